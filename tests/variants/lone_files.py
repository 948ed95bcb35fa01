"""Still pictures and sound samples, alone and in an archive on a disc."""
import random
import struct

import adpcm
from bitstreams import aligned, bs, iki, swapped
from manifest import Case, audio, still
from pictures import smooth
from sectors import NULL, cut, dimensions, junk, padded, plain_file, raw

TIM_TYPES = {4: 0, 8: 1, 16: 2, 24: 3}


def slots(file, version, width, height, size, count):
    pictures = [smooth(width, height, f"{file}{number}") for number in range(count)]
    return Case(file, b"".join(padded(bs(picture, version), size) for picture in pictures),
                [still(f"bs-v{version}", picture, True) for picture in pictures])


def stills():
    for width, height, version in ((320, 240, 2), (512, 240, 3), (640, 192, 1)):
        picture = smooth(width, height, version)
        yield Case(f"still-{width}x{height}.bs", bs(picture, version),
                   [still(f"bs-v{version}", picture, True)])
    yield slots("backgrounds.bss", 3, 320, 240, 0x8000, 3)
    yield slots("slots.sbs", 2, 192, 144, 0x2000, 4)
    picture = smooth(640, 480, "sized")
    yield Case("still-sized.bs", dimensions(picture) + bs(picture),
               [still("bs-v2", picture, False)])
    picture = smooth(232, 40, "iki")
    yield Case("still-iki.bs", iki(picture), [still("iki", picture, False)])
    picture = smooth(320, 224, "swap")
    yield Case("still-swap.bs", swapped(picture, 3, random.Random(0)),
               [still("bs-swap", picture, True)])


def tim_section(x, y, rows, data):
    return struct.pack("<I4H", 12 + len(data), x, y, len(data) // rows // 2, rows) + data


def colours(data):
    return [bytes(field << 3 | field >> 2 for field in (word & 31, word >> 5 & 31, word >> 10 & 31))
            for word, in struct.iter_unpack("<H", data)]


def tim(depth, width, height, palettes=0):
    """The file and its item."""
    body = junk(width * height * depth // 8, depth)
    data = struct.pack("<2I", 0x10, TIM_TYPES[depth] | (8 if palettes else 0))
    if palettes:
        clut = junk(palettes * 2 << depth, "palette")
        data += tim_section(0, 480, palettes, clut)
        indices = body if depth == 8 else [byte >> shift & 15 for byte in body for shift in (0, 4)]
        pixels = b"".join(palette[index] for palette in map(colours, cut(clut, 2 << depth))
                          for index in indices)
    else:
        pixels = body if depth == 24 else b"".join(colours(body))
    return data + tim_section(640, 256, height, body), {
        "type": "image", "container": "tim", "codec": "tim", "width": width, "height": height,
        "frames": palettes or 1, "pixels": pixels}


def tims():
    for name, *shape in (("4", 4, 44, 30, 3), ("8", 8, 50, 22, 2), ("8-one-palette", 8, 64, 16, 1),
                         ("16", 16, 40, 24), ("16-odd", 16, 27, 27), ("24", 24, 34, 20)):
        data, item = tim(*shape)
        yield Case(f"tim-{name}.tim", data, [item])


def sample(blocks, seed, predicts):
    """As Sony's tools write one: a blank block, the sound, a block that ends it, and a filler."""
    return (bytes(adpcm.BLOCK) + adpcm.noise(blocks - 3, seed, predicts)
            + adpcm.noise(1, f"end {seed}", predicts, flags=1)
            + (adpcm.END_BLOCK if predicts else padded(adpcm.END_BLOCK[:2], adpcm.BLOCK)))


def vag_header(magic, interleave, size, rate):
    return (magic + struct.pack(">I", 0x20) + struct.pack("<I", interleave)
            + struct.pack(">2I12x16s", size, rate, b"noise"))


def vag(predicts):
    """The file and its item."""
    data = sample(200, "vag", predicts)
    return vag_header(b"VAGp", 0, len(data), 22050) + data, audio("vag", 22050, [data])


def stereo_vag(name, predicts):
    channels = [sample(300, side, predicts) for side in ("left", "right")]
    turns = zip(*(cut(channel, 0x800) for channel in channels))
    data = padded(vag_header(b"VAGi", 0x800, len(channels[0]), 32000), 0x800)
    return Case(f"{name}.vag", data + b"".join(left + right for left, right in turns),
                [audio("vag", 32000, channels)])


def bank(predicts):
    """The VH, the VB and the items, for two programs with three tones between them."""
    samples = [sample(blocks, blocks, predicts) for blocks in (60, 131, 17)]
    programs, body = ((1, 2), (3,)), b"".join(samples)
    tables = padded(b"".join(struct.pack("<5B11x", len(vags), 127, 0, 0, 64) for vags in programs),
                    0x800)
    for program, vags in enumerate(programs):
        tones = [struct.pack("<2x6B8x4H8x", 127, 64, 60, 0, 0, 127, 0x80FF, 0x5FC0, program, vag)
                 for vag in vags]
        tables += padded(b"".join(tones), 0x200)
    tables += padded(b"".join(struct.pack("<H", len(data) // 8) for data in (b"", *samples)), 0x200)
    head = b"pBAV" + struct.pack("<3I4H4BI", 7, 0, 32 + len(tables) + len(body), 0xEEEE,
                                 len(programs), 3, len(samples), 127, 64, 0, 0, 0xFFFFFFFF)
    return head + tables, body, [audio("vab", 44100, [data]) for data in samples]


def archive_disc():
    picture = smooth(320, 240, "archive")
    (texture, texture_item), (sound, sound_item) = tim(8, 96, 40, 2), vag(True)
    files = [aligned(data, 4) + junk(20) for data in (bs(picture), texture, sound)]
    listing, offset = struct.pack("<I", len(files)), 4 + 8 * len(files)
    for data in files:
        assert offset % 2048
        listing += struct.pack("<2I", offset, len(data))
        offset += len(data)
    return Case("archive.bin", raw([NULL] * 16 + plain_file(listing + b"".join(files))),
                [sound_item, still("bs-v2", picture, True), texture_item])


def cases():
    yield from stills()
    yield from tims()
    for suffix, predicts in adpcm.KINDS:
        data, item = vag(predicts)
        yield Case(f"vag{suffix}.vag", data, [item])
        yield stereo_vag(f"vagi{suffix}", predicts)
        head, body, items = bank(predicts)
        yield Case(f"vab{suffix}.vab", head + body, items)
        yield Case(f"vh{suffix}.vh", head, items, beside={f"vh{suffix}.vb": body})
    yield archive_disc()
