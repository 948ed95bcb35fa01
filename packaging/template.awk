# Reads the table of help-table.sh, and then copies a template. The script that follows this one
# turns each row into `generated`, which replaces the template's line that has @GENERATED@.
BEGIN { FS = "\t" }

function emit(line) {
    generated = generated line "\n"
}

# Puts `before` in front of each character of `text` that is among `special`.
function escape(text, special, before,    result, i, character) {
    for (i = 1; i <= length(text); i++) {
        character = substr(text, i, 1)
        result = result (index(special, character) ? before : "") character
    }
    return result
}

NR != FNR {
    gsub(/@VERSION@/, version)
    printf "%s", /@GENERATED@/ ? generated : $0 "\n"
    next
}
