"""Spoils a movie's packs of pictures one at a time, and checks that only the pictures in the pack
change, and those that are predicted from them: damage_packs.py PSXFMV NAME ITEM STEP"""
import json
import subprocess
import sys

RAW, PACK_AT, PACK = 2352, 24, 2324


def stored_order(types):
    order, waiting = [], []
    for index, kind in enumerate(types):
        waiting.append(index)
        if kind != "B":
            order += waiting[-1:] + waiting[:-1]
            waiting = []
    return order


def dependants(types, index):
    if types[index] == "B":
        return {index}
    return set(range(len(types[:index].rstrip("B")), (types + "I").index("I", index + 1)))


def main(program, name, item, step):
    def run(*words):
        return subprocess.run([program, *words, f"{name}.cue"], check=True, capture_output=True)

    movie = json.loads(run("info", "--json", "--frames").stdout)["items"][int(item) - 1]
    types = "".join(frame["type"] for frame in movie["frame_list"])
    order = stored_order(types)
    starts = [movie["frame_list"][index]["sector"] for index in order]
    size = 3 * movie["width"] * movie["height"]
    whole = run("decode", "--item", item, "-o", "-").stdout
    with open(f"{name}.bin", "rb") as file:
        image = file.read()
    # Nothing says how many pictures were lost at either end.
    packs = [sector for sector in range(starts[0] + 1, starts[-4])
             if b"\0\0\1\xe0" in image[sector * RAW + PACK_AT:][:40]][::int(step)]
    harmed = 0
    for sector in packs:
        with open(f"{name}.bin", "wb") as file:
            at = sector * RAW + PACK_AT
            file.write(image[:at] + b"U" * PACK + image[at + PACK:])
        result = run("decode", "--item", item, "-o", "-")
        assert f"sector {sector}: an MPEG pack is damaged" in result.stderr.decode(), sector
        assert len(result.stdout) == len(whole), sector
        changed = {at // size for at in range(0, len(whole), size)
                   if result.stdout[at:at + size] != whole[at:at + size]}
        harmed += len(changed) != 0
        for index, start, end in zip(order, starts, starts[1:]):
            if start <= sector <= end:
                changed -= dependants(types, index)
        assert not changed, f"sector {sector} also cost {sorted(changed)}"
    assert 2 * harmed > len(packs)
    print(len(packs), "packs")


if __name__ == "__main__":
    main(*sys.argv[1:])
