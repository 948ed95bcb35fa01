#!/bin/sh
# Compiles the amalgamation as emulators would, and runs the suites on it in both byte orders.
# Usage, from the top of the tree: check-amalgamation.sh FOLDER
# shellcheck disable=SC2086 # lists of flags and of files
set -eu
: "${WARNINGS:?}" "${LANGUAGE:?}"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "$1/psxfmv_model.c" "$1/psxfmv_model.h" "$work"

fail() {
    echo "check-amalgamation: $1" >&2
    exit 1
}

compile() {
    compiler=$1
    shift
    "$compiler" -std=c11 -O2 $WARNINGS -Werror "$@" -c "$work/psxfmv_model.c" -o "$work/$compiler.o"
}

for compiler in gcc clang; do
    compile $compiler -ffreestanding -fno-stack-protector -nostdinc \
        -isystem "$($compiler -print-file-name=include)"
    if nm -u "$work/$compiler.o" | grep -vwE 'memcpy|memmove|memset|_GLOBAL_OFFSET_TABLE_'; then
        fail "with $compiler it calls a library"
    fi
    if nm -gP --defined-only "$work/$compiler.o" | grep -v '^psxfmv_'; then
        fail "those names could clash with an emulator's"
    fi
done

for pair in g++:gcc clang++:clang; do
    "${pair%:*}" -std=c++11 -Wall -Wextra -Wpedantic -Werror -I"$work" \
        tests/release/programs/from_cxx.cpp "$work/${pair#*:}.o" -o "$work/from_cxx"
    "$work/from_cxx" || fail "the program from ${pair%:*} gets wrong answers"
done

compile x86_64-w64-mingw32-gcc
x86_64-w64-mingw32-gcc -shared "$work/x86_64-w64-mingw32-gcc.o" -o "$work/model.dll"

# The linker drops what would need libpng.
runner=$(find tests/release/programs/run_vectors.c vectors/*.c vectors/parse vectors/diagnosis \
    vectors/device/model.c vectors/device/protocol.c decoder/base -name '*.c')
build_runner() {
    "$1" $LANGUAGE -ffunction-sections -fdata-sections -Wl,--gc-sections -static $runner \
        "$work/$1.o" -lm -o "$work/$2"
}
compile powerpc-linux-gnu-gcc
build_runner powerpc-linux-gnu-gcc big
build_runner gcc native

set -- vectors/suites/*/*.vec tests/release/version-1/*
"$work/native" "$@" >"$work/native.txt" || fail "$(grep -v ^pass "$work/native.txt")"
qemu-ppc "$work/big" "$@" >"$work/big.txt" || fail "on PowerPC: $(grep -v ^pass "$work/big.txt")"
cmp "$work/native.txt" "$work/big.txt"
[ "$(grep -c ^pass "$work/big.txt")" -eq $# ] || fail "not every file was run"
echo "amalgamation: $# vectors and states give the same here and on big-endian PowerPC"
