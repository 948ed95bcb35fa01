$1 == "command" {
    command = $2
    emit("command " command)
}

$1 == "option" {
    takes = $3 == "" ? "nothing" : $6 == "" ? "text" : $6
    sub(/^=/, "words ", takes)
    emit(command " --" $2 " " takes)
    if ($5 != "") emit(command " -" $5 " " takes)
}
