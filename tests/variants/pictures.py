"""Pictures as MDEC codes: smooth waves of colour, with texture and every Huffman code on top."""
import math
import random
import struct
from functools import lru_cache
from typing import NamedTuple

from huffman import END, LAIN, STANDARD, code

# A block's plane, its centre in the macroblock, and the pixels between its samples.
BLOCKS = ((0, 8, 8, 2), (1, 8, 8, 2), (2, 4, 4, 1), (2, 12, 4, 1), (2, 4, 12, 1), (2, 12, 12, 1))
SWINGS = (70, 70, 130)

# Each edge of each form of escape. (31, 31) is also the value that marks EA's escape.
ESCAPES = [(code(run, level),) for run, level in (
    (0, 61), (0, -61), (0, 127), (0, -127), (0, 128), (0, -128), (1, 129), (1, -129), (0, 255),
    (0, -255), (31, 31), (32, 1), (62, -1), (40, 2), (7, 15), (7, -16), (15, 7), (15, -8),
    (0, 63), (0, -64))]
FULL_BLOCK = tuple(code(0, (1, -1, 1)[i % 3]) for i in range(63))
RARE = ESCAPES + [FULL_BLOCK] + [(mdec,) for mdec in sorted({*STANDARD, *LAIN})]
EXTRAS = {
    "v0": [],
    "v1": [(code(6, 0),), (code(0, 2), code(3, 0), code(1, -1)), (code(0, 300),)],
    "v2": [(code(0, 256),), (code(1, -300),)],
}


class Picture(NamedTuple):
    width: int
    height: int
    firsts: tuple  # each block's quantiser and DC
    acs: tuple  # a tuple of codes for each block

    @property
    def quant(self):
        return self.firsts[0] >> 10

    def code_count(self):
        return 2 * len(self.firsts) + sum(map(len, self.acs))

    def codes(self):
        codes = []
        for first, ac in zip(self.firsts, self.acs):
            codes += (first, *ac, END)
        return struct.pack(f"<{len(codes)}H", *codes)

    def with_quants(self, quant_of_block):
        return self._replace(firsts=tuple(code(quant_of_block(index), first)
                                          for index, first in enumerate(self.firsts)))


def macroblocks(width, height):
    return [(x, y) for x in range(0, width, 16) for y in range(0, height, 16)]


def waves(length, seed):
    """For each plane, the DC that each pixel of one axis adds. They are multiples of 4, for v3."""
    rng = random.Random(seed)
    planes = []
    for swing in SWINGS:
        phase, period = rng.uniform(0, 7), rng.uniform(25, 50)
        planes.append([4 * round(swing / 4 * math.sin(phase + at / period))
                       for at in range(length + 32)])
    return planes


@lru_cache(maxsize=None)
def textures(detail):
    """Blocks of `detail` small codes on average."""
    rng = random.Random(detail)
    longest_run = 2 if detail <= 10 else 0
    return [tuple(code(rng.randint(0, longest_run), rng.choice((1, -1, 1, -1, 2, -2, 3, -4)))
                  for _ in range(rng.randint(0, 2 * detail))) for _ in range(200)]


@lru_cache(maxsize=None)
def frame(width, height, number, detail=2, kind="v2", coarse_dc=False):
    rng = random.Random(f"{width} {height} {number}")
    across, down = waves(width, f"x{number}"), waves(height, f"y{number}")
    dcs = [across[plane][x + dx] + down[plane][y + dy]
           for x, y in macroblocks(width, height) for plane, dx, dy, _ in BLOCKS]
    if not coarse_dc:
        dcs = [dc + fine for dc, fine in zip(dcs, rng.choices(range(4), k=len(dcs)))]
    dcs[8:11] = (-400, 400, -400)  # the longest differences
    acs = rng.choices(textures(detail), k=len(dcs))
    always = EXTRAS[kind] + ESCAPES[number % 4::4]
    places = range(number % 5, len(acs), 11)
    for turn, place in enumerate(places):
        acs[place] = (always[turn] if turn < len(always)
                      else RARE[(number * len(places) + turn) % len(RARE)])
    quant = 1 + (number + 1) % 2
    return Picture(width, height, tuple(code(quant, dc) for dc in dcs), tuple(acs))


def movie(width, height, count=4, first=0, **style):
    return [frame(width, height, first + number, **style) for number in range(count)]


def smooth(width, height, seed):
    """A picture whose blocks slope to meet their neighbours, so that its size can be guessed."""
    across, down = waves(width, f"x{seed}"), waves(height, f"y{seed}")
    firsts, acs = [], []
    for x, y in macroblocks(width, height):
        for plane, dx, dy, step in BLOCKS:
            firsts.append(code(2, across[plane][x + dx] + down[plane][y + dy]))
            ac, run = [], 0
            for wave, at in ((across[plane], x + dx), (down[plane], y + dy)):
                level = round((wave[at - 4] - wave[at + 4]) * step / 7)
                ac += [code(run, level)] if level else []
                run = 0 if level else run + 1
            acs.append((*ac, code(40, 1)) if len(acs) % 97 == 0 else tuple(ac))
    return Picture(width, height, tuple(firsts), tuple(acs))


def flat(width, height, luma):
    firsts = ((code(1, 0),) * 2 + (code(1, luma),) * 4) * len(macroblocks(width, height))
    return Picture(width, height, firsts, ((),) * len(firsts))
