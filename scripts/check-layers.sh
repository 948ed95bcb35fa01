#!/bin/sh
# Checks the promises of docs/architecture.md that a compiler does not.
set -eu
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "check-layers: $1" >&2
    exit 1
}

for header in include/psxfmv/*.h; do
    "${CC:-cc}" -std=c11 -Wall -Wextra -Wpedantic -Werror -Iinclude -fsyntax-only -x c "$header"
    "${CXX:-c++}" -std=c++11 -Wall -Wextra -Wpedantic -Werror -Iinclude -fsyntax-only -x c++ "$header"
done

# The model sees only the compiler's own headers, and has no floating-point registers.
find model -name '*.c' -exec "${CC:-cc}" -std=c11 -O2 -ffreestanding -fno-pic -fno-stack-protector \
    -mgeneral-regs-only -nostdinc -isystem "$("${CC:-cc}" -print-file-name=include)" -Iinclude -I. \
    -nostdlib -r -o "$scratch/model.o" {} +
# A compiler may call these three for a struct assignment, even in freestanding code.
if nm -u "$scratch/model.o" | grep -vwE 'memcpy|memmove|memset'; then
    fail "model/ calls a library"
fi
if nm "$scratch/model.o" | grep -E ' [bBdDC] '; then
    fail "model/ has a global variable"
fi

must_not_include() {
    if grep -rnE "#include \"($2)/" "$1"; then
        fail "$1/ includes a layer above it"
    fi
}
must_not_include model 'decoder|encoder|vectors|bench|cli'
must_not_include decoder 'encoder|vectors|bench|cli'
must_not_include encoder 'vectors|bench|cli'
must_not_include vectors 'bench|cli'
must_not_include bench 'cli'
must_not_include rtl_ref 'cli'
