function roff(text) {
    text = escape(text, "\\-", "\\")
    gsub(/'/, "\\(aq", text)
    return "\\&" text
}

$1 == "command" {
    emit(".SS psxfmv " $2 ($3 == "" ? "" : " " roff($3)))
    emit(roff(toupper(substr($4, 1, 1)) substr($4, 2) ($4 ~ /[.?]$/ ? "" : ".")))
}

$1 == "option" {
    emit(".TP")
    emit("\\fB" roff(($5 == "" ? "" : "-" $5 ", ") "--" $2) "\\fR" ($3 == "" ? "" : " \\fI" roff($3) "\\fR"))
    emit(roff($4))
}

$1 == "example" {
    if (previous != "example") emit(".PP\nExample:")
    emit(".RS 4\n.nf\n" roff($2) "\n.fi\n.RE")
}

{ previous = $1 }
