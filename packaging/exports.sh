#!/bin/sh
# Prints a linker's version script: those of an archive's symbols that the headers name.
# Usage: exports.sh ARCHIVE HEADER...
set -eu
archive=$1
shift

# shellcheck disable=SC2086 # CC may have flags in it
declarations=$(printf '#include "%s"\n' "$@" | ${CC:-cc} -E -P -Iinclude -x c -)
symbols=$(nm -gP --defined-only "$archive" | cut -d' ' -f1)
public=$(echo "$declarations" | grep -owE 'psxfmv_[a-z0-9_]+' | grep -xF "$symbols")
echo '{ global:'
echo "$public" | sort -u | sed 's/$/;/'
echo 'local: *; };'
