function quote(text) {
    gsub(/'/, "'\"'\"'", text)
    return "'" text "'"
}

function action(completion) {
    if (completion == "files") return "_files"
    if (completion == "folders") return "_files -/"
    return completion == "" ? " " : "(" substr(completion, 2) ")"
}

$1 == "command" {
    command = $2
    emit("commands+=(" quote(command ":" $4) ")")
}

$1 == "option" {
    rest = "[" escape($4, "[]:\\", "\\") "]" ($3 == "" ? "" : ":" escape($3, ":", "\\") ":" action($6))
    specs = quote("*--" $2 ($3 == "" ? "" : "=") rest)
    if ($5 != "") specs = specs " " quote("*-" $5 ($3 == "" ? "" : "+") rest)
    emit("[[ $words[2] == " command " ]] && specs+=(" specs ")")
}
