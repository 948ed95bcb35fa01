"""Aconcagua's movies, with made-up tables of the same shape as the game's.

Bits are strings in the order that they are read. The first is the lowest of its byte, and of a
code in a table.
"""
import struct
from typing import NamedTuple

from huffman import bits, code, level_of
from manifest import Case, video
from pictures import movie
from sectors import NULL, Sector, dimensions, junk, numbered, raw, str_frame, with_xa

SLICE_BLOCKS = 6 * 208 // 16
SHORT_ESCAPES = ((0, 7), (3, 5), (4, 4))  # bits of run and of level, in each AC table


class Shape(NamedTuple):
    longest: int
    entries: int
    escape_sizes: tuple = ()


# By STR type: the table of counts, the DC table and the three AC tables.
SHAPES = {
    2: (Shape(10, 0x40), Shape(11, 0x100, (3,)), Shape(14, 0xDA, (9, 9)),
        Shape(14, 0xAA, (10, 10)), Shape(14, 0x87, (10, 10))),
    3: (Shape(9, 0x40), Shape(11, 0x100, (6,)), Shape(11, 0x100, (7, 7)),
        Shape(14, 0xF4, (9, 9)), Shape(14, 0xB2, (9, 9))),
}


def low_first(value, count):
    return bits(value, count)[::-1]


def number_of(text):
    return int(text[::-1], 2)


class Table:
    """A complete prefix code, in which earlier symbols are shorter."""

    def __init__(self, shape, symbols):
        self.shape, longest = shape, shape.longest
        sizes = [longest] * shape.entries
        spare = (1 << longest) - len(sizes) - sum(1 << longest - n for n in shape.escape_sizes)
        for share in (8, 1):
            for index in range(len(sizes)):
                while share << longest - sizes[index] <= spare:
                    spare -= 1 << longest - sizes[index]
                    sizes[index] -= 1
        sizes += shape.escape_sizes
        words, used = [""] * len(sizes), 0
        for index in sorted(range(len(sizes)), key=sizes.__getitem__):
            words[index] = bits(used >> longest - sizes[index], sizes[index])
            used += 1 << longest - sizes[index]
        self.words = dict(zip(symbols, words[:shape.entries]))
        self.escapes = words[shape.entries:]

    def header(self):
        fields = (*self.shape[:2], *map(number_of, self.escapes), *self.shape.escape_sizes)
        return struct.pack(f"<{len(fields)}H", *fields)


class TableSet:
    def __init__(self, kind):
        shapes = SHAPES[kind]
        self.splits = [tuple((total + (turn + kind) % 3) // 3 for turn in range(3))
                       for total in range(64)]
        self.counts = Table(shapes[0], self.splits)
        self.dc = Table(shapes[1], [step & 0x3FF for step in sorted(range(-128, 128), key=abs)])
        self.acs = []
        for weight, shape in enumerate(shapes[2:], kind):
            pairs = sorted(((run, level) for run in range(32) for level in range(-40, 41) if level),
                           key=lambda pair: (pair[0] + weight) * abs(pair[1]))
            self.acs.append(Table(shape, [code(*pair) for pair in pairs]))

    def in_memory(self):
        body = b"".join(struct.pack("<I4B", number_of(word) << 2, *split, len(word))
                        for split, word in self.counts.words.items())
        body += b"".join(struct.pack("<2H", step | len(word) << 10, number_of(word))
                         for step, word in self.dc.words.items())
        body += b"".join(struct.pack("<I2H", number_of(word) << 2, mdec, len(word))
                         for table in self.acs for mdec, word in table.words.items())
        exploded = (2 << self.dc.shape.longest) + sum(4 << table.shape.longest
                                                      for table in (self.counts, *self.acs))
        headers = b"".join(table.header() for table in (self.counts, self.dc, *self.acs))
        return struct.pack("<2I", 8 + len(headers) + len(body), exploded) + headers + body

    def ac_bits(self, which, mdec):
        table, (run_bits, level_bits) = self.acs[which], SHORT_ESCAPES[which]
        run, level = mdec >> 10, level_of(mdec)
        if mdec in table.words:
            return table.words[mdec]
        if run < 1 << run_bits and -(1 << level_bits - 1) <= level < 1 << level_bits - 1:
            return table.escapes[0] + low_first(level, level_bits) + low_first(run, run_bits)
        return table.escapes[1] + low_first(mdec, 16)

    def slice_bits(self, firsts, acs):
        text, last = "", [0, 0, 0]
        for index, (first, ac) in enumerate(zip(firsts, acs)):
            plane, split = min(index % 6, 2), self.splits[len(ac)]
            text += (self.dc.words.get(first - last[plane] & 0x3FF)
                     or self.dc.escapes[0] + low_first(first, 10))
            if index % 6 not in (3, 5):
                last[plane] = first
            tables = [which for which, count in enumerate(split) for _ in range(count)]
            text += self.counts.words[split] + "".join(map(self.ac_bits, tables, ac))
        return text + "0" * (-len(text) % 32)

    def encode(self, picture):
        text = "".join(self.slice_bits(picture.firsts[start:start + SLICE_BLOCKS],
                                       picture.acs[start:start + SLICE_BLOCKS])
                       for start in range(0, len(picture.firsts), SLICE_BLOCKS))
        return number_of(text).to_bytes(len(text) // 8, "little")


def polygon_frames(first, count):
    return [sector for number in range(first, first + count)
            for sector in str_frame(number, junk(1500 + number % 2 * 1500, number), b"", kind=0)]


def stream(sectors):
    return raw([NULL] * 150 + with_xa(sectors, phase=0))


def movie_case(name, kind, tables, memory, frames_before, frames_after):
    pictures, sectors = movie(320, 208, detail=3), []
    for number, picture, count in numbered(pictures, first=frames_before + 1):
        data = tables.encode(picture)
        chunks = str_frame(number, data, dimensions(picture) + struct.pack("<I", picture.quant),
                           kind=kind, fill=b"\xC9")
        sectors += chunks + [Sector(b"")] * (count - len(chunks))
    before = polygon_frames(1, frames_before)
    after = polygon_frames(frames_before + len(pictures) + 1, frames_after)
    return Case(f"{name}.str", stream(before + sectors + after),
                [video("wacwac", "wacwac", pictures)], ["--tables", "wacwac.ram"],
                {"wacwac.ram": memory}, len(before + after))


def cases():
    intro, ending = TableSet(2), TableSet(3)
    memory = junk(0x2AF8) + intro.in_memory() + ending.in_memory() + junk(0x310, 1)
    polygons = polygon_frames(1, 12)
    return [movie_case("wacwac-intro", 2, intro, memory, 5, 3),
            movie_case("wacwac-ending", 3, ending, memory, 10, 0),
            Case("aconcagua-polygons.str", stream(polygons), [], polygon_sectors=len(polygons))]
