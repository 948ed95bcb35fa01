#!/bin/sh
# Lists the lines and branches of the Verilog that were never reached, and fails below 95%.
# Usage: rtl-coverage.sh MERGED.dat
set -eu

tr '\001\002' '  ' <"$1" | awk '$1 == "C" {
    total++
    if ($NF > 0) reached++
    else print "not reached: " $4 ":" $6
} END {
    printf "%d of %d points reached\n", reached, total
    exit total == 0 || 100 * reached < 95 * total
}'
