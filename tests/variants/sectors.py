"""Mode 2 sectors, XA sound between them, and the standard STR header."""
import random
import struct
from typing import NamedTuple

END_OF_RECORD, VIDEO, AUDIO, DATA, FORM2, REAL_TIME, END_OF_FILE = 1, 2, 4, 8, 0x20, 0x40, 0x80
CHUNK = 2016
MDEC_TYPE = 0x8001


class Sector(NamedTuple):
    data: bytes
    submode: int = DATA | REAL_TIME
    channel: int = 1
    file: int = 1
    coding: int = 0


NULL = Sector(b"", submode=0, channel=0, file=0)


def junk(size, seed=0):
    return random.Random(f"junk {seed}").randbytes(size)


def padded(data, size, fill=b"\0"):
    assert len(data) <= size, (len(data), size)
    return data.ljust(size, fill)


def cut(data, size, count=None, fill=b"\0"):
    """`count` pieces of `size` bytes, or as many as the data needs."""
    data = padded(data, size * (count or -(-len(data) // size)), fill)
    return [data[start:start + size] for start in range(0, len(data), size)]


def raw(sectors):
    """2352 bytes for each sector, with no EDC or ECC."""
    out = bytearray()
    for address, sector in enumerate(sectors, 150):
        time = (address // 4500, address // 75 % 60, address % 75)
        out += b"\0" + b"\xFF" * 10 + b"\0" + bytes(n // 10 * 16 + n % 10 for n in time) + b"\2"
        out += bytes([sector.file, sector.channel, sector.submode, sector.coding]) * 2
        out += padded(sector.data, 2324 if sector.submode & FORM2 else 2048).ljust(2328, b"\0")
    return bytes(out)


def plain_file(data):
    """The sectors of a file that is not a real-time stream."""
    sectors = [Sector(piece, DATA, 0, 0) for piece in cut(data, 2048)]
    return sectors[:-1] + [sectors[-1]._replace(submode=DATA | END_OF_RECORD | END_OF_FILE)]


def xa(seed):
    """Quiet noise at 37,800 Hz in stereo, which takes every 8th sector at double speed."""
    groups = [b"\x08" * 16 + body for body in cut(junk(18 * 112, seed), 112)]
    return Sector(b"".join(groups), AUDIO | FORM2 | REAL_TIME, coding=1)


def with_xa(sectors, phase=7):
    out = []
    for sector in sectors:
        if len(out) % 8 == phase:
            out.append(xa(len(out)))
        out.append(sector)
    return out + [xa(len(out))] * (len(out) % 8 == phase)


def chunk_counts(frames, period=10, phase=7):
    """What `with_xa` leaves to each frame, if a frame comes every `period` sectors."""
    return [sum(at % 8 != phase for at in range(frame * period, (frame + 1) * period))
            for frame in range(frames)]


def str_header(kind, index, count, number, size, rest=b""):
    return padded(struct.pack("<4H2I", 0x160, kind, index, count, number, size) + rest, 32)


def dimensions(picture):
    return struct.pack("<2H", picture.width, picture.height)


def str_frame(number, data, rest, count=None, kind=MDEC_TYPE, size=None, fill=b"\0"):
    """`rest` is the header from offset 16, or a function from a chunk's index and count to it."""
    pieces = cut(data, CHUNK, count, fill)
    return [Sector(str_header(kind, index, len(pieces), number, len(data) if size is None else size,
                              rest(index, len(pieces)) if callable(rest) else rest) + piece)
            for index, piece in enumerate(pieces)]


def standard_frame(number, picture, data, count=None, **options):
    return str_frame(number, data, dimensions(picture) + data[:8], count, **options)


def numbered(pictures, period=10, phase=7, first=1):
    """Each picture with its frame number and its number of chunks."""
    counts = chunk_counts(len(pictures), period, phase)
    return zip(range(first, first + len(pictures)), pictures, counts)


def standard_movie(pictures, frames):
    """A whole stream at 15 frames a second, with sound."""
    return with_xa([sector for (number, picture, count), data in zip(numbered(pictures), frames)
                    for sector in standard_frame(number, picture, data, count)])
