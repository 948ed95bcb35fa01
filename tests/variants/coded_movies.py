"""Movies whose bitstreams are not ordinary BS."""
import math
import random
import runpy
import struct
from collections import deque
from pathlib import Path

import bitstreams
from bitstreams import bs
from manifest import Case, video
from pictures import frame, macroblocks, movie
from sectors import (AUDIO, CHUNK, NULL, dimensions, numbered, raw, standard_movie, str_frame,
                     with_xa)

Mdec = runpy.run_path(str(Path(__file__).resolve().parents[2] / "examples" / "mdec.py"))["Mdec"]
COLOUR_24_BITS = 2 << 27
QUANT = (2, 16, 16, 19, 16, 19, 22, 22, 22, 22, 22, 22, 26, 24, 26, 27, 27, 27, 26, 26, 26, 26,
         27, 27, 27, 29, 29, 29, 34, 34, 34, 29, 29, 29, 27, 27, 29, 29, 32, 32, 34, 34, 37, 38,
         37, 35, 35, 34, 35, 38, 38, 40, 40, 40, 48, 48, 46, 46, 56, 56, 58, 69, 69, 83)
SCALE = tuple(math.floor(32768 * math.cos((2 * x + 1) * u * math.pi / 16 if u else math.pi / 4))
              for u in range(8) for x in range(8))


def magic_3000(version):
    pictures = movie(320, 160, 5, coarse_dc=version == 3)
    magics = (0x3800, 0x3000, 0x3000, 0x3000, 0x3800)
    frames = [bs(picture, version, magic=magic) for picture, magic in zip(pictures, magics)]
    return Case(f"id-3000-v{version}.str", raw(standard_movie(pictures, frames)),
                [video("str", f"bs-v{version}", pictures)])


def star_wars(name, cipher, version, size=(320, 240)):
    pictures, rng = movie(*size, 6, coarse_dc=version == 3), random.Random(version)
    frames = [cipher(picture, version, rng) for picture in pictures]
    return Case(f"{name}-v{version}.str", raw(standard_movie(pictures, frames)),
                [video("str", f"bs-{name}", pictures)])


def fractional_table(quant):
    factor = quant & 0x7FFF if quant & 0x8000 else quant * 0x200
    return bytes([QUANT[0]] + [(entry * factor // 0x200 or 1) & 0xFF for entry in QUANT[1:]])


def pixels(picture, table):
    mdec = Mdec()
    mdec.quant[:], mdec.scale, mdec.command = table * 2, SCALE, COLOUR_24_BITS
    mdec.decode(deque(code for code, in struct.iter_unpack("<H", picture.codes())))
    port = struct.pack(f"<{len(mdec.output)}I", *mdec.output)
    out = bytearray(picture.width * picture.height * 3)
    starts = [((y + dy + row) * picture.width + x + dx) * 3
              for x, y in macroblocks(picture.width, picture.height)
              for dy in (0, 8) for dx in (0, 8) for row in range(8)]
    for index, start in enumerate(starts):
        out[start:start + 24] = port[24 * index:24 * index + 24]
    return bytes(out)


def fraquant(version, quants, leading_sectors):
    pictures = [picture.with_quants(lambda _: 1)
                for picture in movie(64, 64, len(quants), detail=31, coarse_dc=version == 3)]
    frames = [bs(picture, version, quant=quant) for picture, quant in zip(pictures, quants)]
    item = video("str", "fraquant", pictures)
    del item["codes"]
    item["pixels"] = b"".join(map(pixels, pictures, map(fractional_table, quants)))
    sectors = [NULL] * leading_sectors + standard_movie(pictures, frames)
    return Case(f"fraquant-v{version}.str", raw(sectors), [item])


def lain(name, magic_is_frame=False, copy_is_blank=False):
    pictures = [picture.with_quants(lambda block: 1 + number % 2 if block % 6 >= 2 else 3)
                for number, picture in enumerate(movie(320, 240, kind="v0"))]
    sectors = []
    for number, (picture, count) in enumerate(zip(pictures, (9, 10, 9, 9)), 1):
        data = bitstreams.lain(picture, number if magic_is_frame else 0x3800)
        copy = bytes(4) + data[4:8] if copy_is_blank else data[:8]
        sectors += str_frame(number, data, dimensions(picture) + copy, count, size=count * CHUNK)
    return Case(f"{name}.str", raw(with_xa(sectors)), [video("lain", "bs-v0", pictures)])


def with_block_quants(picture):
    return picture.with_quants(lambda block: 1 + (block // 5 + block // 42) % 3)


def iki(name, codec, cipher):
    pictures, sectors = [with_block_quants(picture) for picture in movie(320, 176)], []
    for number, picture, count in numbered(pictures):
        data = bitstreams.iki(picture)
        chunks = str_frame(number, cipher(data), dimensions(picture) + data[:8])
        sectors += chunks + [NULL] * (count - len(chunks))
    sectors = [sector if sector == NULL or sector.submode & AUDIO
               else sector._replace(channel=at % 8) for at, sector in enumerate(with_xa(sectors))]
    return Case(f"{name}.str", raw(sectors), [video("iki", codec, pictures)])


def gran_turismo():
    pictures = [with_block_quants(frame(112, 80, number, detail))
                for number, detail in enumerate((20, 1, 10, 30))]

    def rest(index, count):
        return struct.pack("<2H", len(pictures), (index == 0) << 15 | (index == count - 1) << 14)

    sectors = [sector for number, picture in enumerate(pictures, 1)
               for sector in str_frame(number, bitstreams.iki(picture), rest, kind=0x5349)]
    return Case("gran-turismo.str", raw(sectors), [video("gran-turismo", "iki", pictures)])


def cases():
    return [magic_3000(2), magic_3000(3),
            star_wars("xor", bitstreams.xored, 2), star_wars("xor", bitstreams.xored, 3),
            star_wars("swap", bitstreams.swapped, 2),
            star_wars("swap", bitstreams.swapped, 3, (432, 260)),
            fraquant(2, (0x8333, 0x0002, 0x88C4, 0x9000, 0x8001), 1),
            fraquant(3, (0x8100, 0x862B, 0x93E9), 0),
            lain("lain"), lain("lain-blank-copy", copy_is_blank=True),
            lain("lain-ending", magic_is_frame=True),
            iki("iki", "iki", bytes), iki("panekit", "iki-panekit", bitstreams.panekit),
            gran_turismo()]
