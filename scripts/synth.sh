#!/bin/sh
# Synthesises one block for the ECP5, fails on a latch, and prints what it takes.
# Usage: synth.sh FOLDER TOP SOURCE...
set -eu
folder=$1
top=$2
shift 2

yosys -q -l "$folder/$top.log" -p "read_verilog -sv $*; hierarchy -check -top $top; proc;
    select -assert-none t:\$*latch* t:\$sr; synth_ecp5 -top $top -json $folder/$top.json;
    check -assert; tee -q -o $folder/$top.txt stat"
awk -v top="$top" '{ count[$1] = $2 } END {
    printf "%s: no latch; %d LUT4, %d carry cells, %d flip-flops, %d 16x4 LUT RAMs, %d block RAMs, %d multipliers\n",
        top, count["LUT4"], count["CCU2C"], count["TRELLIS_FF"], count["TRELLIS_DPR16X4"],
        count["DP16KD"] + count["PDPW16KD"], count["MULT18X18D"]
}' "$folder/$top.txt"
