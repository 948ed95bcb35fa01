"""Streams whose sectors have a header of their own, or none."""
import itertools
import struct

import adpcm
from bitstreams import bs, frame_bits, mdec_words
from huffman import code
from manifest import Case, audio, video
from pictures import movie
from sectors import (CHUNK, DATA, Sector, cut, dimensions, junk, numbered, padded, raw, str_frame,
                     with_xa, xa)

SENTIENT_PATTERN = "vvvvvvvAD" "vvvvvvAD" "vvvvvvAD" "vvvvvvA" "vvvvvvvA"
SENTIENT_BITSTREAM = 0x3FF8


def ace_combat_sectors(pictures, channel):
    sectors = []
    for number, picture, count in numbered(pictures, phase=0):
        for index, piece in enumerate(cut(bs(picture, 3), CHUNK, count)):
            tick = len(sectors)
            head = struct.pack("<2B3H", 1, index, count, 1 + 2 * (channel % 2),
                               len(pictures) - number) + dimensions(picture) + bytes(4)
            timers = struct.pack("<2H3xBH2B2H", 900 - tick // 2, 900 - tick, 2, 0, 1, tick, 77,
                                 0x204)
            sectors.append(Sector(head + (timers if channel else bytes(16)) + piece,
                                  channel=channel))
    return sectors


def ace_combat():
    pictures = movie(304, 224, coarse_dc=True)
    return Case("ace-combat-3.str", raw(with_xa(ace_combat_sectors(pictures, 0), phase=0)),
                [video("ace-combat-3", "bs-v3", pictures)])


def ace_combat_parallel():
    """The Japanese version runs two movies at once, and has timers in its headers."""
    movies = [movie(320, 176, coarse_dc=True), movie(128, 96, detail=10, coarse_dc=True)]
    streams = [ace_combat_sectors(pictures, channel) for channel, pictures in enumerate(movies, 1)]
    sectors = with_xa(itertools.chain(*zip(*streams)), phase=0)
    return Case("ace-combat-3-parallel.str", raw(sectors),
                [video("ace-combat-3", "bs-v3", pictures) for pictures in movies])


def dredd_sectors(data, count):
    return [Sector(struct.pack("<I", index) + piece, DATA, channel=2)
            for index, piece in enumerate(cut(data, 2044, count))]


def dredd_cuts(name, versions):
    """A version of None is a frame full of FFh, which is no picture."""
    pictures, sectors = [], []
    for picture, version in zip(movie(320, 240, len(versions), detail=8, coarse_dc=True), versions):
        sectors += dredd_sectors(bs(picture, version) if version else b"\xFF" * 20440, 10)
        pictures += [picture] if version else []
    return Case(f"{name}.str", raw([xa(1)] + with_xa(sectors, phase=0)),
                [video("judge-dredd", f"bs-v{versions[0]}", pictures)])


def dredd_levels():
    pictures, sectors = movie(320, 352, detail=4, coarse_dc=True), []
    for number, picture in enumerate(pictures):
        data = bs(picture, 3)
        offsets = [0x28] + [0x28 + len(data) + 64 * extra for extra in range(6)]
        sectors += dredd_sectors(struct.pack("<7I12x", *offsets) + data + junk(6 * 64, number), 9)
    return Case("judge-dredd-levels.str", raw(with_xa(sectors, phase=0)),
                [video("judge-dredd", "bs-v3", pictures)])


def filled(picture, size):
    """The picture with codes of 3 bits added, until its v1 bitstream has `size` bytes."""
    wanted, acs = (8 * size - len(frame_bits(picture, 1))) // 3, list(picture.acs)
    for index, ac in enumerate(acs):
        count = min(wanted, 8, 63 - sum((mdec >> 10) + 1 for mdec in ac))
        acs[index] += (code(0, 1 if index % 2 else -1),) * count
        wanted -= count
    assert wanted == 0
    return picture._replace(acs=tuple(acs))


def sentient(name, has_list):
    pictures = movie(320, 240, 6, detail=8, kind="v1")
    pictures[1] = filled(pictures[1], SENTIENT_BITSTREAM)  # so that it wraps to the frame's start
    places = [at for at in range(80) if SENTIENT_PATTERN[at % 40] == "v"][:1 + 8 * len(pictures)]
    end = places[-1] + 1
    head = b"\x01XSP" + struct.pack("<4H3I", 1, 0x40, 320, 240, len(pictures), 8, 8 * len(pictures))
    if has_list:
        head += bytes([0, 40] + ["DAv".index(kind) for kind in SENTIENT_PATTERN])
    pieces, buffer = [padded(head, 0x740) + junk(24)], junk(SENTIENT_BITSTREAM)
    for number, (picture, following) in enumerate(zip(pictures, places[9::8] + [end])):
        body = bs(picture, 1)[8:]
        buffer = body + buffer[len(body):]
        footer = struct.pack("<H2B2H", mdec_words(picture) | picture.quant, following & 0xFF, 0x38,
                             number, following)
        pieces += cut(buffer[-8:] + buffer[:-8] + footer, 2048)
    content = dict(zip(places, pieces))
    sectors = [xa(at) if SENTIENT_PATTERN[at % 40] == "A"
               else Sector(content.get(at) or b"\xFF" * 4 + junk(2044, at)) for at in range(end)]
    return Case(f"{name}.fxa", raw(sectors), [video("sentient", "bs-v1", pictures)])


def dance(suffix, predicts):
    sound, sectors = adpcm.noise(3 * 1024, "dance", predicts), []
    rest = struct.pack("<2H8xI", 0xA0, 0xA0, 0xDDCCBBAA)
    for number, data in enumerate(cut(sound, 0x4000)):
        leftover = data[8 * CHUNK - 0x6E0:8 * CHUNK]
        sectors += str_frame(number, data + leftover, rest, size=0x4000)
    return Case(f"dance{suffix}.str", raw(sectors), [audio("dance", 22200, [sound])])


def cases():
    return [ace_combat(), ace_combat_parallel(), dredd_cuts("judge-dredd-cuts", (3, 3, 3, 3)),
            dredd_cuts("judge-dredd-mixed", (2, 3, None, 2, 3)), dredd_levels(),
            sentient("sentient", True), sentient("sentient-no-list", False),
            *(dance(*kind) for kind in adpcm.KINDS)]
