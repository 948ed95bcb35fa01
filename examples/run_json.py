#!/usr/bin/env python3
"""Runs the pictures of `psxfmv verify --export-json DIR` with no other help: run_json.py DIR"""
import json
import struct
import sys
from pathlib import Path
from typing import Any

from mdec import Mdec


def passes(step: dict[str, Any]) -> bool:
    codes = step["codes"] + [0xFE00] * (-len(step["codes"]) % 64)
    depth = (4, 8, 24, 15).index(step["depth"])
    command = 1 << 29 | depth << 27 | step["signed"] << 26 | step["bit15"] << 25 | len(codes) // 2
    words = struct.pack(f"<I128BI64hI{len(codes)}H", 0x40000001, *step["luma_quant"],
                        *step["chroma_quant"], 0x60000000, *step["scale"], command, *codes)
    mdec = Mdec()
    for word, in struct.iter_unpack("<I", words):
        mdec.write_data(word)
    actual = b"".join(struct.pack("<I", mdec.read_data()) for _ in step["pixels"][::4])
    mask = step.get("mask", [0xFF] * len(actual))
    return not any((a ^ b) & bits for a, b, bits in zip(actual, step["pixels"], mask))


def main() -> None:
    verdicts = [all(map(passes, vector["steps"]))
                for path in sorted(Path(sys.argv[1]).glob("*.json"))
                for vector in json.loads(path.read_text(encoding="utf-8"))
                if all(step["op"] == "picture" and not step["dma"] for step in vector["steps"])]
    print(f"{verdicts.count(True)} passed, {verdicts.count(False)} failed")
    sys.exit(not verdicts or not all(verdicts))


if __name__ == "__main__":
    main()
