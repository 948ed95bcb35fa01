"""SPU-ADPCM blocks, and the samples that they stand for."""
import random
import struct
from functools import lru_cache

BLOCK = 16
FILTERS = ((0, 0), (60, 0), (115, -52), (98, -55), (122, -60))
SILENT = 7
END_BLOCK = bytes([0, SILENT]) + b"\x77" * 14

# A suffix for the case's name, and whether it predicts. Decoders round predictions differently.
KINDS = (("", True), ("-filter0", False))


def noise(blocks, seed, predicts, flags=0):
    """If it predicts, a few blocks also clip and a few have a shift over 12."""
    rng = random.Random(seed)
    data = bytearray()
    for number in range(blocks):
        if not predicts:
            parameter = rng.randrange(13)
        elif number % 41 == 40:
            parameter = rng.randrange(5) << 4 | rng.choice((0, 1, 13, 14, 15))
        else:
            parameter = rng.randrange(5) << 4 | rng.randrange(4, 13)
        data += bytes([parameter, flags]) + rng.randbytes(14)
    return bytes(data)


def stereo_noise(blocks, predicts, flags=0):
    return [noise(blocks, side, predicts, flags) for side in ("left", "right")]


def split(data, block_counts):
    pieces, start = [], 0
    for count in block_counts:
        pieces.append(data[start:start + count * BLOCK])
        start += count * BLOCK
    return pieces


@lru_cache(maxsize=None)
def decode(data):
    out = [0, 0]
    for parameter, flags, body in struct.iter_unpack("BB14s", data):
        if flags == SILENT:
            out += [0] * 28
            continue
        shift = parameter & 15 if parameter & 15 <= 12 else 9
        a, b = FILTERS[parameter >> 4]
        for byte in body:
            for nibble in (byte & 15, byte >> 4):
                value = ((nibble ^ 8) - 8 << 12 >> shift) + (out[-1] * a + out[-2] * b + 32 >> 6)
                out.append(-32768 if value < -32768 else 32767 if value > 32767 else value)
    return out[2:]


def samples(channels):
    mixed = [0] * (len(decode(channels[0])) * len(channels))
    for index, data in enumerate(channels):
        mixed[index::len(channels)] = decode(data)
    return struct.pack(f"<{len(mixed)}h", *mixed)
