#!/bin/sh
# Prints the tool's help as rows of fields between tabs, and fails on a line of an unknown shape.
#
#     command  NAME  SYNOPSIS  SUMMARY
#     option   NAME  VALUE  HELP  LETTER  COMPLETION
#     example  LINE
#
# A completion is "files", "folders", "=" and a list of words, or nothing.
# Usage: help-table.sh TOOL
set -eu

overview=$("$1" --help)
commands=$(echo "$overview" | awk '/^$/ { paragraph++ } paragraph == 1 && $1 == "psxfmv" { print $2 }')
: "${commands:?the help lists none}"
for command in $commands; do
    help=$("$1" "$command" --help)
    printf '%s\n' "$help" | awk -v name="$command" -v OFS='\t' '
    function trim(text) {
        gsub(/^ +| +$/, "", text)
        return text
    }
    function completion(value, help) {
        if (value ~ /^[a-z0-9]+(\|[a-z0-9]+)+$/) {
            gsub(/\|/, " ", value)
            return "=" value
        }
        if (value == "DIR") return "folders"
        if (value ~ /OUT|FILE|IMAGE|CMD/) return "files"
        gsub(/ \(default\)|;.*/, "", help)
        if (value == "" || help !~ /^[a-z0-9]+(, [a-z0-9]+)+ or [a-z0-9]+$/) return ""
        gsub(/, | or /, " ", help)
        return "=" help
    }
    NR == 1 && (colon = index($0, ": ")) != 0 {
        start = length($1 " " name) + 1
        print "command", name, trim(substr($0, start, colon - start)), substr($0, colon + 2)
        next
    }
    /^$/ { next }
    /^Examples?:$/ { in_example = 1; next }
    in_example && /^ / { print "example", trim($0); next }
    /^  --/ && substr($0, 16, 1) substr($0, 40, 1) == "  " {
        value = trim(substr($0, 17, 24))
        help = substr($0, 41)
        letter = help ~ /; also -[a-z]$/ ? substr(help, length(help)) : ""
        sub(/; also -[a-z]$/, "", help)
        print "option", substr($1, 3), value, help, letter, completion(value, help)
        next
    }
    { print "help-table: cannot read: " $0 >"/dev/stderr"; exit 1 }'
done
