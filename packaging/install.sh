#!/bin/sh
# Installs or removes one list of files. packaging/install.mk sets the variables.
# Usage: install.sh install|uninstall
set -eu
: "${BUILD:?}" "${VERSION:?}" "${ABI:?}" "${LIBS:?}" "${LIBDIR:?}" "${ZSHDIR:?}" "${PREFIX?}" "${DESTDIR?}"
action=$1
share=$PREFIX/share
umask 022

# Clears the way for a file, and says whether to write it.
prepare() {
    rm -f "$DESTDIR$1" || exit
    [ "$action" = install ] || return 1
    mkdir -p "$DESTDIR${1%/*}" || exit
}

copy() {
    if prepare "$3"; then install -m "$1" "$2" "$DESTDIR$3"; fi
}

link() {
    if prepare "$2"; then ln -s "$1" "$DESTDIR$2"; fi
}

# Usage: library NAME DESCRIPTION DEPENDENCIES
library() {
    copy 644 "$BUILD/lib$1.a" "$LIBDIR/lib$1.a"
    copy 644 "$BUILD/lib$1.so.$VERSION" "$LIBDIR/lib$1.so.$VERSION"
    link "lib$1.so.$VERSION" "$LIBDIR/lib$1.so.$ABI"
    link "lib$1.so.$ABI" "$LIBDIR/lib$1.so"
    prepare "$LIBDIR/pkgconfig/$1.pc" || return 0
    case $LIBDIR in
    "$PREFIX"/*) libdir="\${prefix}${LIBDIR#"$PREFIX"}" ;;
    *) libdir=$LIBDIR ;;
    esac
    cat >"$DESTDIR$LIBDIR/pkgconfig/$1.pc" <<END
prefix=$PREFIX
libdir=$libdir
includedir=\${prefix}/include

Name: $1
Description: $2
Version: $VERSION
Cflags: "-I\${includedir}"
Libs: "-L\${libdir}" -l$1
${3:+Libs.private: $3}
END
}

copy 755 "$BUILD/psxfmv" "$PREFIX/bin/psxfmv"
library psxfmv "Decodes and encodes PlayStation movies and sound" "$LIBS"
library psxfmv-model "Cycle-level models of the PlayStation's MDEC and CD controller" ""
for header in include/psxfmv/*.h; do
    copy 644 "$header" "$PREFIX/$header"
done
for vector in vectors/suites/*/*; do
    copy 644 "$vector" "$share/psxfmv/${vector#vectors/}"
done
for page in LICENSE README.md docs/*.*; do
    copy 644 "$page" "$share/doc/psxfmv/$page"
done
copy 644 "$BUILD/psxfmv.1" "$share/man/man1/psxfmv.1"
copy 644 "$BUILD/psxfmv.bash" "$share/bash-completion/completions/psxfmv"
copy 644 "$BUILD/psxfmv.zsh" "$ZSHDIR/_psxfmv"

if [ "$action" = uninstall ]; then
    for folder in "$PREFIX/include/psxfmv" "$share/psxfmv" "$share/doc/psxfmv"; do
        [ ! -d "$DESTDIR$folder" ] || find "$DESTDIR$folder" -type d -empty -delete
    done
fi
