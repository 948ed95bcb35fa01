#!/bin/sh
# Installs the missing Debian or Ubuntu packages, and does nothing when none is missing.
# Usage: setup.sh build|package|develop
set -eu

packages="gcc libc6-dev libpng-dev libjansson-dev zlib1g-dev liblzma-dev libzstd-dev libflac-dev"
packages="$packages libavformat-dev libavcodec-dev libswscale-dev libswresample-dev"
[ "$1" = build ] || packages="$packages dpkg-dev"
if [ "$1" = develop ]; then
    packages="$packages g++ libcriterion-dev ffmpeg qemu-user mame-tools genisoimage zstd"
    packages="$packages vcdimager graphviz clang libclang-rt-dev"
    packages="$packages clang-format clang-tidy cppcheck shellcheck"
    packages="$packages python3 flake8 mypy verilator yosys"
    packages="$packages git pkg-config zsh man-db gcc-mingw-w64-x86-64-win32"
    packages="$packages gcc-powerpc-linux-gnu libc6-dev-powerpc-cross"
    # Ubuntu has it only as a snap, behind another name.
    if ! command -v "${CHROMIUM:-chromium}" >/dev/null; then
        if grep -qx ID=ubuntu /etc/os-release; then
            packages="$packages chromium-browser"
        else
            packages="$packages chromium"
        fi
    fi
    if [ "$(uname -m)" != aarch64 ]; then
        packages="$packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross"
    fi
fi

if ! command -v dpkg-query >/dev/null; then
    echo "setup: this is not Debian or Ubuntu; install the equivalents of: $packages" >&2
    exit 1
fi

set --
for package in $packages; do
    if ! dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed; then
        set -- "$@" "$package"
    fi
done
[ $# -gt 0 ] || exit 0

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

echo "setup: installing $*"
# One unreachable package source need not stop an install from the others.
as_root apt-get update -q || echo "setup: could not update every package list" >&2
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends "$@"
