"""Writes a test input for each game's format, what it must decode to, and cases.json.

Usage: python3 -B tests/variants/write.py FOLDER

cases.json lists each case's `name`, `file`, command-line `options` and `items`. An item has the
keys that `psxfmv info --json` must print, and one of these. File names are relative to FOLDER.

    codes    a file for each frame, of bare MDEC codes for the standard tables
    pixels   RGB24, frames back to back
    samples  signed 16-bit little-endian, channels interleaved
    text     SRT

XA sound is in the streams and not in the list. The streams follow psx-spx and Michael Sabin's
"The PlayStation 1 Video (STR) Format", and share no table with the readers that they test.
"""
import json
import sys
from pathlib import Path

import chunk_movies
import coded_movies
import header_movies
import lone_files
import odd_movies
import square
import wacwac

SUFFIXES = {"pixels": "rgb", "samples": "pcm", "text": "srt"}


def store(folder, name, data):
    (folder / name).write_bytes(data)
    return name


def store_item(folder, stem, item):
    """The item, with the names of files in place of its expected output."""
    entry = dict(item)
    if "codes" in item:
        entry["codes"] = [store(folder, f"{stem}.{number}.mdec", codes)
                          for number, codes in enumerate(item["codes"], 1)]
    for key, suffix in SUFFIXES.items():
        if key in item:
            entry[key] = store(folder, f"{stem}.{suffix}", item[key])
    return entry


def store_case(folder, case):
    name = Path(case.file).stem
    for file, data in case.beside.items():
        store(folder, file, data)
    entry = {"name": name, "file": store(folder, case.file, case.data), "options": case.options,
             "items": [store_item(folder, f"{name}.{number}", item)
                       for number, item in enumerate(case.items, 1)]}
    if case.polygon_sectors:
        entry["polygon_sectors"] = case.polygon_sectors
    return entry


def main():
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    modules = (header_movies, coded_movies, odd_movies, square, chunk_movies, wacwac, lone_files)
    entries = [store_case(folder, case) for module in modules for case in module.cases()]
    (folder / "cases.json").write_text(json.dumps(entries, indent=1) + "\n")


if __name__ == "__main__":
    main()
