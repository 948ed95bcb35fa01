#!/bin/sh
# Usage: run.sh BUILD SECONDS|short [TARGET...]. It runs every target, even after one has failed.
set -eu

build=$(cd "$1" && pwd)
length=$2
shift 2
if [ $# -eq 0 ]; then
    for seeds in "$build"/seeds/*; do
        set -- "$@" "${seeds##*/}"
    done
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$build/logs" "$build/faults"
export UBSAN_OPTIONS=print_stacktrace=1

fuzz() {
    PSXFMV_FUZZ_TARGET=$target PSXFMV_FUZZ_FOLDER=$scratch/$target "$build/fuzzer" \
        -timeout=10 -malloc_limit_mb=256 -rss_limit_mb=1024 -len_control=0 \
        -artifact_prefix="$build/faults/$target-" "$@" "$build/seeds/$target" >"$log" 2>&1
}

# The short run must not depend on the clock, on addresses, or on what earlier runs found.
fuzz_for_length() {
    if [ "$length" = short ]; then
        mkdir "$scratch/$target.corpus"
        fuzz -seed=1 -runs=400 -use_cmp=0 -reload=0 "$scratch/$target.corpus"
    else
        mkdir -p "$build/corpus/$target"
        fuzz -max_total_time="$length" -entropic_scale_per_exec_time=1 "$build/corpus/$target"
    fi
}

status=0
for target; do
    log=$build/logs/$target
    mkdir "$scratch/$target"
    if fuzz_for_length; then
        awk -v target="$target" '$2 == "DONE" {
            printf "%-12s %9d runs %6d edges\n", target, substr($1, 2), $4 }' "$log"
    else
        grep -v '^#[0-9]' "$log" >&2
        echo "$target failed" >&2
        status=1
    fi
done
exit $status
