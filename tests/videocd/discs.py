"""Builds Video CDs with FFmpeg and vcdimager: discs.py FOLDER NAME...

A name is a kind and a standard, such as vcd11-ntsc, vcd2-pal, svcd-pal or vcd30-ntsc. Each becomes
NAME.cue and NAME.bin, beside the streams that it was made from.
"""
import os
import subprocess
import sys

PACK = 2324
HEIGHTS = {"pal": 288, "ntsc": 240}
RATES = {"pal": "25", "ntsc": "30000/1001"}

MENUS = """<?xml version="1.0"?>
<!DOCTYPE videocd PUBLIC "-//GNU//DTD VideoCD//EN" "videocd.dtd">
<videocd xmlns="http://www.gnu.org/software/vcdimager/1.0/" class="{kind}" version="{version}">
  {options}
  <info><album-id>TWO_DISCS</album-id><volume-count>2</volume-count>
    <volume-number>1</volume-number><restriction>2</restriction></info>
  <pvd><volume-id>MENUS</volume-id></pvd>
  <segment-items>
    <segment-item src="{name}-still.mpg" id="still"/>
    <segment-item src="{name}-1.mpg" id="clip"/>
  </segment-items>
  <sequence-items>
    <sequence-item src="{name}-1.mpg" id="first">
      <entry id="middle">1.0</entry><entry id="late">2.0</entry>
    </sequence-item>
    <sequence-item src="{name}-2.mpg" id="second"/>
  </sequence-items>
  <pbc>
    <selection id="menu">
      <bsn>3</bsn><next ref="film" x1="10" y1="20" x2="30" y2="40"/><default ref="bonus"/>
      <timeout ref="film"/><wait>70</wait><loop jump-timing="delayed">2</loop>
      <play-item ref="still"/>
      <select ref="film" x1="1" y1="2" x2="3" y2="4"/><select ref="bonus"/><select ref="end"/>
    </selection>
    <playlist id="film">
      <prev ref="menu"/><next ref="bonus"/><playtime>2.4</playtime><wait>-1</wait>
      <autowait>4</autowait><play-item ref="first"/><play-item ref="late"/>
    </playlist>
    <playlist id="bonus" rejected="true">
      <next ref="end"/><return ref="menu"/><wait>0</wait>
      <play-item ref="second"/><play-item ref="clip"/>
    </playlist>
    <endlist id="end"><next-volume>2</next-volume><play-item ref="still"/></endlist>
  </pbc>
</videocd>
"""


def run(*words):
    return subprocess.run(words, check=True, capture_output=True).stdout


def source(size, rate, seconds):
    return ["ffmpeg", "-v", "error", "-y", "-f", "lavfi", "-i",
            f"testsrc2=s={size}:r={rate}:d={seconds}"]


def write_movie(path, standard, target, seconds):
    run(*source(f"352x{HEIGHTS[standard]}", RATES[standard], seconds), "-f", "lavfi", "-i",
        f"aevalsrc=sin(2000*t*t)/2|sin(3000*t)/4:d={seconds}", "-target", f"{standard}-{target}",
        "-aspect", "4:3", "-bf", "2", path)


def stamp(kind, ticks):
    bits = kind << 36 | (ticks >> 15) << 17 | (ticks & 0x7FFF) << 1
    return (bits | 0x100010001).to_bytes(5, "big")


def packet(stream, body):
    return bytes([0, 0, 1, stream]) + len(body).to_bytes(2, "big") + body


def packs_of(stream, data):
    for at in range(0, len(data), 2200):
        head = stamp(2, 9000) if at == 0 else b"\x0f"
        pack = b"\0\0\1\xba" + stamp(2, at) + b"\x80\x1b\x91"
        pack += packet(stream, head + data[at:at + 2200])
        yield pack + packet(0xBE, b"\x0f".ljust(PACK - len(pack) - 6, b"\xff"))


def write_still(name, standard):
    """FFmpeg numbers its streams from E0h, and a still's two sizes are E1h and E2h."""
    with open(f"{name}-still.mpg", "wb") as file:
        for scale in (1, 2):
            path = f"{name}-still-{scale}.m1v"
            run(*source(f"{352 * scale}x{HEIGHTS[standard] * scale}", RATES[standard], 1),
                "-frames:v", "1", "-q:v", "4", "-aspect", "4:3", "-f", "mpeg1video", path)
            with open(path, "rb") as picture:
                file.writelines(packs_of(0xE0 + scale, picture.read() + b"\0\0\1\xb7"))


def build(name):
    kind, standard = name.split("-")
    is_super = kind in ("svcd", "vcd30")
    for number, seconds in ((1, 2.8), (2, 0.6)):
        write_movie(f"{name}-{number}.mpg", standard, "svcd" if is_super else "vcd", seconds)
    outputs = ["-c", f"{name}.cue", "-b", f"{name}.bin"]
    if kind == "vcd11":
        run("vcdimager", "-t", kind, *outputs, f"{name}-1.mpg", f"{name}-2.mpg")
        return
    write_still(name, standard)
    options = ["svcd vcd30 entrysvd", "svcd vcd30 tracksvd"] if kind == "vcd30" else []
    with open(f"{name}.xml", "w") as file:
        file.write(MENUS.format(
            name=name, kind="svcd" if is_super else "vcd", version="1.0" if is_super else "2.0",
            options="".join(f'<option name="{option}" value="true"/>' for option in options)))
    run("vcdxbuild", *outputs, f"{name}.xml")


if __name__ == "__main__":
    os.chdir(sys.argv[1])
    for disc in sys.argv[2:]:
        build(disc)
