"""Checks psxfmv's reading of a Video CD's tables against vcd-info's: same_tables.py PSXFMV IMAGE"""
import json
import re
import subprocess
import sys

KEYS = {"prev": "previous", "retn": "return"}
FIRST_ITEMS = {"track": 0, "entry": 99, "segment": 999}


def output(*words):
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout


def numbers(pattern, text, base=10):
    return [int(found, base) for found in re.findall(pattern, text)]


def same(what, ours, theirs):
    assert ours == theirs, f"{what}: psxfmv has {ours}, and vcd-info {theirs}"


def seconds(text):
    minutes, rest, frames = map(int, text.split(":"))
    return round(minutes * 60 + rest + frames / 75, 3)


def item_number(name):
    return 0 if name == "nothing" else FIRST_ITEMS[name.split()[0]] + int(name.split()[1])


def check_list(ours, text):
    first = numbers(r"BSN: (\d+)", text)

    def key(name, index):
        return str(first[0] + int(index)) if index else KEYS.get(name, name)

    same("type", ours["type"], re.search(r"(\w+) list descriptor", text)[1])
    same("offset", ours["offset"], numbers(r"@0x(\w+)\)", text, 16)[0])
    same("links", {link["key"]: link["offset"] for link in ours["links"]},
         {key(name, index): int(offset, 16) for name, index, offset
          in re.findall(r"(\w+)(?:\[(\d+)\])?: LID\[\d+\] @0x(\w+)", text)})
    same("areas", {link["key"]: link["area"] for link in ours["links"] if "area" in link},
         {key(name, index): numbers(r"\d+", area) for name, index, area
          in re.findall(r"(?:(\w+)_area|area\[(\d+)\]): (\[.*?\] - \[.*?\])", text)})
    same("items", [item_number(name) for name in ours["items"]],
         numbers(r"item.*\(0x(\w+)\)", text, 16) or [0])
    if ours["type"] == "end":
        same("next disc", [ours["next_disc"]], numbers(r"next disc number: (\d+)", text) or [0])
        return
    same("id", (str(ours["id"]), "yes" if ours["rejected"] else "no"),
         re.search(r"LID#?: (\d+) \(rejected: (\w+)", text).groups())
    same("wait", [ours["wait"]], numbers(r"\bwait: (-?\d+)", text))
    if ours["type"] == "play":
        same("times", [round(15 * ours["play_time"]), ours["pause"]],
             numbers(r"(?:playtime|autowait): (-?\d+)", text))
    else:
        same("plays", [ours["plays"]], numbers(r"loop: (\d+)", text))
        same("delay", ours["finishes_item"], "delayed: yes" in text)


def check_control(ours, lot, psd):
    same("playback control", ours is not None, psd != "")
    if ours is None:
        return
    same("LOT", {id: 8 * offset for id, offset in enumerate(ours["lot"], 1) if offset is not None},
         {int(id): int(at) for id, at in re.findall(r"LID\[(\d+)\]: offset = (\d+)", lot)})
    lists = psd.split(" PSD[")[1:]
    same("lists", len(ours["lists"]), len(lists))
    for pair in zip(ours["lists"], lists):
        check_list(*pair)
    same("faults", ours["faults"], [])


def main(program, image):
    root = json.loads(output(program, "info", "--json", image))
    disc = root["video_cd"]
    report = output("vcd-info", f"--{image[-3:]}-file={image}")
    parts = {re.sub(r"^\w+/|\..*", "", part.split("\n")[0]): part
             for part in re.split(r"-{70,}\n", report)}
    info = parts["INFO"]
    same("kind", disc["kind"], re.search(r"(.*) detected", report)[1])
    same("album", disc["album"], re.search(r"album id: `(.*)'", info)[1])
    same("volumes", [disc["volumes"], disc["volume"], disc["restriction"]],
         numbers(r"(?:volume count|volume number|restriction): (\d+)", info) + [0] * (
             "restriction" not in info))
    flags = re.search(r"pal flags: ([01]+)", info)
    same("PAL", disc["pal_tracks"], [i + 2 for i, bit in enumerate(flags[1] if flags else "")
                                     if bit == "1"])
    same("tracks", [track["first_sector"] for track in root["tracks"]],
         numbers(r"\d+: \S+  (\d+)  XA", report))
    same("entries", [(entry["track"] - 1, entry["sector"]) for entry in disc["entries"]],
         [tuple(map(int, found))
          for found in re.findall(r"track# +(\d+) .*LSN +(\d+)", parts["ENTRIES"])])
    same("segments", [(part["sector"], part["continues"]) for part in disc["segments"]],
         list(zip(numbers(r"SEGMENT.*LSN +(\d+)", info),
                  [word == "yes" for word in re.findall(r"continuation (yes|no)", info)])))
    for key, name in (("search", "SEARCH"), ("scan_data", "SCANDATA")):
        same(name, disc.get(key, {}).get("sectors", []), numbers(r"LSN (\d+)", parts.get(name, "")))
    times = [round(track["seconds"], 3) for track in disc["tracks"]]
    pattern = r"\n track\[\d+\]: ([\d:]+),"
    if "ENTRYSVD" in parts["ENTRIES"]:
        pattern = r"([\d:]+) \(cumulated"
        times = [round(sum(track["seconds"] for track in disc["tracks"][:i + 1]), 3)
                 for i in range(len(times))]
    same("TRACKS", times, [seconds(time) for time in re.findall(pattern, parts.get("TRACKS", ""))])
    check_control(disc.get("playback_control"), parts.get("LOT", ""), parts.get("PSD", ""))
    check_control(disc.get("extended_playback_control"), parts.get("LOT_X", ""),
                  parts.get("PSD_X", ""))
    print(len(root["tracks"]), "tracks,", len(disc["entries"]), "entries,",
          len(disc.get("playback_control", {}).get("lists", [])), "lists")


if __name__ == "__main__":
    main(*sys.argv[1:])
