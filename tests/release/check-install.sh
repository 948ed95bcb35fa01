#!/usr/bin/env bash
# Uses psxfmv as its Debian package holds it, and as a clone installs it. Both are outside the tree,
# so that nothing can be found there.
# Usage, from the top of the tree: check-install.sh BUILD
set -euo pipefail
top=$PWD
build=$(realpath "$1")
work=$(realpath "$(mktemp -d)")
trap 'rm -rf "$work"' EXIT
clip=$build/demo-output/clip.str
vectors=$(find vectors/suites -name '*.vec' | wc -l)

fail() {
    echo "check-install: $1" >&2
    exit 1
}

same() {
    diff <(echo "$2") <(echo "$3") >&2 || fail "$1"
}

holds() {
    grep -qF -- "$2" <<<"$1" || fail "\"$2\" is not in: $1"
}

check_tool() {
    local tool=$1/bin/psxfmv summary
    "$tool" decode "$clip" --range 1..3 -o movie.mkv --force
    ffmpeg -nostdin -v error -i movie.mkv -fps_mode passthrough -f rawvideo -pix_fmt rgb24 - | cmp - frames.raw
    summary=$("$tool" verify)
    holds "$summary" " $vectors passed, 0 failed"
    mv "$1/share/psxfmv" hidden
    holds "$("$tool" verify 2>&1)" "there is no share/psxfmv/suites"
    mv hidden "$1/share/psxfmv"
}

# By the compiler's own list, and not as packaging/exports.sh finds them.
declared_in() {
    printf '#include "%s"\n' "$@" >all.c
    gcc -I"$prefix/include" -aux-info functions.txt -fsyntax-only all.c
    {
        sed -nE 's/^[^ ]+ [^ ]*psxfmv[^ ]* [^ ]+ extern [^(]*[ *]([a-z0-9_]+) \(.*/\1/p' functions.txt
        gcc -I"$prefix/include" -E -P all.c | sed -nE 's/^extern [^(]*[ *](psxfmv_[a-z0-9_]+)[[;].*/\1/p'
    } | sort -u
}

exported_by() {
    nm -DP --defined-only "$1" | cut -d' ' -f1 | sort
}

check_libraries() {
    same "libpsxfmv.so does not export what the headers declare" \
        "$(declared_in "$prefix"/include/psxfmv/*.h)" "$(exported_by "$libdir/libpsxfmv.so")"
    same "libpsxfmv-model.so does not export what the model's headers declare" \
        "$(declared_in "$prefix/include/psxfmv/machine.h")" "$(exported_by "$libdir/libpsxfmv-model.so")"
    if objdump -p "$libdir/libpsxfmv-model.so" | grep NEEDED | grep -v ' libc\.so'; then
        fail "libpsxfmv-model.so needs another library"
    fi
    same "psxfmv-model.pc needs another library" -lpsxfmv-model \
        "$(pkg-config --static --libs-only-l --libs-only-other psxfmv-model | xargs)"
    same "the versions differ" "$("$prefix/bin/psxfmv" --version)" "psxfmv $(pkg-config --modversion psxfmv)"
}

# Usage: build_example NAME LIBRARY shared|static
build_example() {
    local flags
    if [ "$3" = shared ]; then
        flags=$(pkg-config --cflags --libs "$2")
    else
        flags=$(pkg-config --static --cflags --libs "$2" | sed "s/-l$2 /-l:lib$2.a /")
    fi
    # shellcheck disable=SC2086 # lists of flags
    ${CC:-cc} -Wall -Wextra -Werror "$top/examples/$1.c" $flags -o "$1"
    [ "$3" = static ] || holds "$(objdump -p "$1")" " lib$2.so.$(pkg-config --modversion "$2" | cut -d. -f1,2)"
}

# The tests hold the tree's own builds of the examples to the right output.
check_examples() {
    local kind path
    for kind in shared static; do
        path=$([ $kind = static ] || echo "$libdir")
        build_example scheduler psxfmv-model $kind
        same "the $kind scheduler differs" "$("$build/example-scheduler")" "$(LD_LIBRARY_PATH=$path ./scheduler)"
        build_example frames psxfmv $kind
        mkdir $kind
        LD_LIBRARY_PATH=$path ./frames "$clip" $kind >/dev/null
        tail -qc $((320 * 240 * 3)) $kind/1-000[123].ppm | cmp - frames.raw
        build_example in_process psxfmv $kind
        LD_LIBRARY_PATH=$path ./in_process "$prefix/share/psxfmv/suites" >/dev/null
    done
}

bash_offers() {
    bash -c '. "$0"; COMP_WORDS=(psxfmv "$@"); COMP_CWORD=$#; _psxfmv; printf "%s\n" "${COMPREPLY[@]}"' \
        "$prefix/share/bash-completion/completions/psxfmv" "$@"
}

zsh_offers() {
    zsh -f "$top/tests/release/complete.zsh" "$prefix/share/zsh/vendor-completions" "psxfmv $*"
}

check_help() {
    local page command options section word shell
    page=$(LC_ALL=C MANWIDTH=200 man --warnings -l "$prefix/share/man/man1/psxfmv.1.gz" 2>&1 >page.txt)
    same "the man page has warnings" "" "$page"
    for command in $(sed -nE 's/^ +\.name = "([a-z]+)",$/\1/p' "$top"/cli/*.c | xargs); do
        "$prefix/bin/psxfmv" "$command" --help >help.txt
        options=$(grep -oE '^  --[a-z0-9-]+' help.txt | tr -d ' ' | sort)
        section=$(awk -v name="$command" '/^ ? ? ?[^ ]/ { is_in = $2 == name } is_in' page.txt)
        while read -r word; do
            holds "$section" "$word"
        done < <(echo "$options"; sed '1,/^Example/d' help.txt)
        for shell in bash zsh; do
            holds "$(${shell}_offers "${command%?}")" "$command"
            same "$shell does not offer the options of $command" "$options" "$(${shell}_offers "$command" -- | sort -u)"
        done
    done
    for shell in bash zsh; do
        same "$shell does not offer an option's values" "15 24 4 8" "$(${shell}_offers decode --depth '' | sort -u | xargs)"
    done
}

# A tree that is not a repository, as from an archive, is made into one.
clone() {
    local origin=$top
    if [ "$(git -C "$top" rev-parse --show-toplevel 2>/dev/null)" != "$(realpath "$top")" ]; then
        origin=$work/origin.git
        git init -q --bare "$origin"
        git -C "$top" --git-dir="$origin" --work-tree=. add -A
        git -C "$top" --git-dir="$origin" --work-tree=. -c user.name=check -c user.email=check@psxfmv.invalid commit -qm tree
    fi
    git -c advice.detachedHead=false clone -q "file://$origin" "$work/clone"
}

make_clone() {
    PATH=$work/no-python:$PATH "${MAKE:-make}" -s --no-print-directory -C "$work/clone" BUILD=build CFLAGS=-O0 \
        DESTDIR="$work/a stage" PREFIX=/opt/psx "$@"
}

mkdir "$work/elsewhere" "$work/no-python"
ln -s /bin/false "$work/no-python/python3"
ln -s /bin/false "$work/no-python/python"
cd "$work/elsewhere"
"$build/psxfmv" decode "$clip" --range 1..3 -o frames.raw

dpkg-deb -x "$build"/psxfmv_*.deb "$work/package"
holds "$(dpkg-deb -f "$build"/psxfmv_*.deb Recommends)" libavcodec
prefix=$work/package/usr
libdir=$prefix/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)
export PKG_CONFIG_SYSROOT_DIR=$work/package PKG_CONFIG_LIBDIR=$libdir/pkgconfig
check_tool "$prefix"
check_libraries
check_examples
check_help
echo "package: the tool, the libraries, the examples, the man page and the completions work"

clone
make_clone install
prefix="$work/a stage/opt/psx"
mv "$work/clone" "$work/away"
check_tool "$prefix"
mv "$work/away" "$work/clone"
holds "$(cat "$prefix/lib/pkgconfig/psxfmv.pc")" prefix=/opt/psx
make_clone uninstall
same "uninstall leaves these" "" "$(find "$work/a stage" ! -type d -o -name '*psxfmv*')"

make_clone AVCODEC= build/psxfmv
"$work/clone/build/psxfmv" decode "$clip" --range 1..3 -o - | cmp - frames.raw
refusal=$("$work/clone/build/psxfmv" decode "$clip" -o none.mkv 2>&1) && fail "it wrote MKV without FFmpeg"
holds "$refusal" "needs a build with the packages libavformat-dev"
echo "clone: it installs, works, uninstalls, and builds without FFmpeg"
