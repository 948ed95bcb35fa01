#!/bin/sh
# Makes a Debian package of what is installed in BUILD/deb/debian/psxfmv.
# Usage: deb.sh BUILD VERSION ABI
set -eu
version=$2
abi=$3
umask 022

# FFmpeg is loaded when it is first needed, and must be the version of these headers.
recommends=
if [ -n "${AVCODEC:-}" ]; then
    for name in avcodec avformat swscale swresample; do
        # shellcheck disable=SC2086 # CC may have flags in it
        major=$(echo "LIB${name}_VERSION_MAJOR" | tr '[:lower:]' '[:upper:]' |
            ${CC:-cc} -E -P -include "lib$name/version.h" -x c - | tail -n 1)
        recommends="${recommends:+$recommends, }lib$name$major"
    done
fi

cd "$1/deb"
root=debian/psxfmv
mkdir $root/DEBIAN
set -- $root/usr/bin/psxfmv $root/usr/lib/*/*.so."$version"
strip --strip-unneeded "$@"
strip --strip-debug $root/usr/lib/*/*.a
gzip -9n $root/usr/share/man/man1/psxfmv.1
mv $root/usr/share/doc/psxfmv/LICENSE $root/usr/share/doc/psxfmv/copyright

: >debian/control # dpkg-shlibdeps wants one
depends=$(dpkg-shlibdeps -O "$@")
{
    echo "Package: psxfmv"
    echo "Version: $version"
    echo "Architecture: $(dpkg-architecture -qDEB_HOST_ARCH)"
    echo "Maintainer: psxfmv developers <developers@psxfmv.invalid>"
    echo "Installed-Size: $(du -sk $root/usr | cut -f1)"
    echo "Depends: ${depends#*=}"
    [ -z "$recommends" ] || echo "Recommends: $recommends"
    echo "Suggests: libpng-dev, libjansson-dev, zlib1g-dev, liblzma-dev, libzstd-dev, libflac-dev"
    echo "Section: video"
    echo "Priority: optional"
    echo "Description: decode PlayStation movies to the console's exact pixels"
    echo " The psxfmv tool, its test vectors for emulators, and the headers and"
    echo " libraries of its decoder and of its models of the MDEC and CD controller."
} >$root/DEBIAN/control
for name in libpsxfmv libpsxfmv-model; do
    echo "$name $abi psxfmv (>= $version)"
done >$root/DEBIAN/shlibs
echo 'activate-noawait ldconfig' >$root/DEBIAN/triggers
(cd $root && find usr -type f | LC_ALL=C sort | xargs md5sum >DEBIAN/md5sums)
dpkg-deb --root-owner-group --build $root ..
