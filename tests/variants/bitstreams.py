"""Pictures to BS, in each version and cipher."""
import struct
from functools import lru_cache

from huffman import LAIN_CODER, STANDARD_CODER, bits, level_of

CHROMA_SIZES = "00 01 10 110 1110 11110 111110 1111110 11111110".split()
LUMA_SIZES = "100 00 01 101 110 1110 11110 111110 1111110".split()
TEN_BITS = [bits(value, 10) for value in range(1024)]
XOR_KEYS = {2: 0xBE67, 3: 0xE67B}


def aligned(data, size, fill=b"\0"):
    return data + fill * (-len(data) % size)


def as_bytes(text):
    text += "0" * (-len(text) % 16)
    return int(text, 2).to_bytes(len(text) // 8, "big")


def as_halfwords(text):
    data = bytearray(as_bytes(text))
    data[0::2], data[1::2] = data[1::2], data[0::2]
    return bytes(data)


def mdec_words(picture):
    return (picture.code_count() + 63) // 64 * 32


@lru_cache(maxsize=None)
def difference_bits(difference, is_luma):
    size = abs(difference).bit_length()
    prefix = (LUMA_SIZES if is_luma else CHROMA_SIZES)[size]
    return prefix + bits(difference if difference > 0 else difference - 1, size)


def v3_dcs(picture):
    last = [0, 0, 0]
    for index, first in enumerate(picture.firsts):
        plane, dc = min(index % 6, 2), level_of(first)
        assert dc % 4 == 0
        yield difference_bits((dc - last[plane]) // 4, plane == 2)
        last[plane] = dc


def v2_dcs(picture):
    return [TEN_BITS[first & 0x3FF] for first in picture.firsts]


def block_bits(dcs, picture, coder):
    return "".join([dc + coder[ac] for dc, ac in zip(dcs, picture.acs)])


def frame_bits(picture, version, coder=STANDARD_CODER):
    if version == 3:
        return block_bits(v3_dcs(picture), picture, coder) + "1111111111"
    return block_bits(v2_dcs(picture), picture, coder) + "0111111111"


def header(picture, version, magic=0x3800, quant=None):
    return struct.pack("<4H", mdec_words(picture), magic, quant or picture.quant, version)


def bs(picture, version=2, coder=STANDARD_CODER, **fields):
    body = as_halfwords(frame_bits(picture, version, coder))
    return aligned(header(picture, version, **fields) + body, 4)


def xored(picture, version, rng):
    body = as_halfwords(frame_bits(picture, version))
    key = struct.pack("<H", XOR_KEYS[version]) * (len(body) // 2)
    mark = rng.randrange(0x100, 0x8000) | (version == 3) << 15
    return aligned(header(picture, mark) + bytes(a ^ b for a, b in zip(body, key)), 4)


def swapped(picture, version, rng):
    body = as_halfwords(frame_bits(picture, version))
    mark = rng.choice((0x53, *rng.sample(range(0x100, 0x10000), 3)))
    return aligned(header(picture, mark) + body[2:4] + body[:2] + body[4:], 4)


def lain(picture, magic):
    luma, chroma = picture.firsts[2] >> 10, picture.firsts[0] >> 10
    return (struct.pack("<BBHI", luma, chroma, magic, picture.code_count())
            + as_bytes(block_bits(v2_dcs(picture), picture, LAIN_CODER)))


def gt_zip(data):
    """Greedy LZSS. It copies from the first match, so that both sizes of distance occur."""
    tokens, at = [], 0
    while at < len(data):
        source = data.find(data[at:at + 3], max(0, at - 0x8000), at + 2)
        if source < 0 or at + 3 > len(data):
            tokens.append(data[at:at + 1])
            at += 1
            continue
        length, distance = 3, at - source - 1
        while length < min(258, len(data) - at) and data[source + length] == data[at + length]:
            length += 1
        tokens.append(bytes([length - 3, distance]) if distance < 0x80
                      else struct.pack(">BH", length - 3, 0x8000 | distance))
        at += length
    groups = [tokens[start:start + 8] for start in range(0, len(tokens), 8)]
    return b"".join(bytes([sum((len(token) > 1) << bit for bit, token in enumerate(group))])
                    + b"".join(group) for group in groups)


def iki(picture):
    firsts = struct.pack(f">{len(picture.firsts)}H", *picture.firsts)
    packed = aligned(gt_zip(firsts[0::2] + firsts[1::2]), 2)
    head = struct.pack("<5H", mdec_words(picture), 0x3800, picture.width, picture.height,
                       len(packed))
    body = as_halfwords("".join(STANDARD_CODER[ac] for ac in picture.acs))
    return aligned(head + packed + body, 4)


def panekit(plain):
    first, second, third, low, high, *rest = struct.unpack_from("<3I2H4I", plain)
    addends = (0xFFFF6F7B, 0x69140000, 0xFFFF7761, 0x6B040000)
    rest = [(word - addend) % (1 << 32) for word, addend in zip(rest, addends)]
    return struct.pack("<3I2H4I", first ^ 0xFFFFFFFF, third, second, high, low, *rest) + plain[32:]
