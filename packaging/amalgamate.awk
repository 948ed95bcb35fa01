# Joins sources and the headers that they include, each once. The public headers make the part "h",
# and the rest the part "c".
# Usage: awk -f amalgamate.awk -v part=c|h -v version=VERSION SOURCE...

function join(path,    is_wanted, status, line, words) {
    if (path in joined) return
    joined[path] = 1
    is_wanted = (path ~ /^include\//) == (part == "h")
    if (is_wanted) print "\n/* ---- " path " ---- */"
    while ((status = (getline line <path)) > 0) {
        split(line, words, /[<>"]/)
        if (line ~ /^#include <psxfmv\//) join("include/" words[2])
        else if (line ~ /^#include "/) join(words[2])
        else if (is_wanted) print line
    }
    if (status < 0) {
        print "amalgamate: cannot read " path >"/dev/stderr"
        exit 1
    }
    close(path)
}

BEGIN {
    print "/* psxfmv " version ": the PlayStation's MDEC, CD controller and their DMA channels."
    print " * Written by `make amalgamation`.\n *"
    while ((getline line <"LICENSE") > 0) print " *" (line == "" ? "" : " " line)
    print " */"
    if (part == "c") {
        print "#include \"psxfmv_model.h\"\n"
        print "/* The private headers have inline functions that only the rest of psxfmv calls. */"
        print "#ifdef __clang__\n#pragma clang diagnostic ignored \"-Wunused-function\"\n#endif"
    }
    join("include/psxfmv/version.h")
    for (i = 1; i < ARGC; i++) join(ARGV[i])
}
