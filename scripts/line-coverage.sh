#!/bin/sh
# Prints how many lines of some folders have run, and the files with most that have not. Fails
# below LEAST percent.
# A line counts once, however many files include it, and a file that never ran counts too.
# Usage: line-coverage.sh LEAST OBJECTS FOLDER...
set -eu
least=$1
objects=$2
shift 2

listing=$objects/lines.gcov
find "$@" -name '*.c' | sed "s,^,$objects/,; s,c$,gcno," | xargs "${GCOV:-gcov}" --stdout >"$listing"
awk -F: -v least="$least" -v folders="$*" '
BEGIN { pattern = folders; gsub(/ /, "|", pattern) }
$3 == "Source" && $2 == 0 { file = $4; sub(/^\.\//, "", file) }
file ~ "^(" pattern ")/" && $1 ~ /^ *([0-9]+\*?|#####|=====)$/ && $2 > 0 {
    line = file ":" ($2 + 0)
    if (!(line in known)) { known[line] = 1; lines[file]++ }
    if ($1 + 0 > 0 && !(line in has_run)) { has_run[line] = 1; run[file]++ }
}
END {
    worst = "sort -k2,2nr | sed 15q"
    for (file in lines) {
        all += lines[file]
        all_run += run[file]
        printf "%5.1f%%  %4d lines not run  %s\n", 100 * run[file] / lines[file],
            lines[file] - run[file], file | worst
    }
    close(worst)
    printf "%s: %d of %d lines run, %.1f%%; at least %d%% must\n", folders, all_run, all,
        all == 0 ? 0 : 100 * all_run / all, least
    exit all == 0 || 100 * all_run < least * all
}' "$listing"
