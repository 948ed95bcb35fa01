"""Movies that are ordinary files, and whose parts take no notice of sectors."""
import random
import struct

import adpcm
from bitstreams import aligned, bs
from huffman import EA_PLACES, END, END_BITS, ESCAPE_BITS, STANDARD, AcCoder
from manifest import Case, audio, video
from pictures import movie
from sectors import cut, junk, padded, plain_file, raw, standard_frame

EA_ESCAPE = 0x7C1F
KLBS_SIZE = 0x40000


def both_ways(name, suffix, data, items):
    """The file as sectors, and as it would be copied from the disc."""
    return [Case(f"{name}.str", raw(plain_file(data)), items),
            Case(f"{name}-copied.{suffix}", data, items)]


def chunk(name, body):
    return name + struct.pack(">I", 8 + len(body)) + body


def picture_chunk(picture, tag, data):
    return chunk(b"MDEC", struct.pack(">2HI", picture.width, picture.height, tag) + data)


def sound_chunks(stem, block_counts, predicts, body_of):
    """The two whole channels, and the chunks. The last chunk's name ends in 1."""
    channels = adpcm.stereo_noise(sum(block_counts), predicts)
    shares = zip(*(adpcm.split(channel, block_counts) for channel in channels))
    return channels, [chunk(stem + (b"1" if index == len(block_counts) - 1 else b"0"),
                            body_of(28 * sum(block_counts[:index]), left + right))
                      for index, (left, right) in enumerate(shares)]


def counted_sound(samples_before, blocks):
    return struct.pack(">I2H", samples_before, 0x800, 0x200) + blocks


def flagless_sound(samples_before, blocks):
    blocks = b"".join(block[:1] + block[2:] for block in cut(blocks, adpcm.BLOCK))
    return aligned(counted_sound(samples_before, blocks), 4, b"\x5A")


def ea_table(moves_specials):
    """A VLC0 chunk's values, shuffled among codes of like length, and a coder for them."""
    meanings = {bits: mdec for mdec, bits in STANDARD.items()}
    meanings.update({END_BITS: END, ESCAPE_BITS: EA_ESCAPE})
    values, rng = [meanings[EA_PLACES[place]] for place in range(224)], random.Random(224)
    for start in range(0, 224, 16):
        places = [place for place in range(start, start + 16)
                  if moves_specials or values[place] not in (END, EA_ESCAPE)]
        for place, value in zip(places, rng.sample([values[p] for p in places], len(places))):
            values[place] = value
    table = {value: EA_PLACES[place] for place, value in enumerate(values)}
    escape, end = table.pop(EA_ESCAPE), table.pop(END)
    return values, AcCoder(table, escape=escape, end=end)


def ea(name, predicts, fill):
    """The case that predicts also moves the end and escape codes. `fill` pads the last sector."""
    pictures, (values, coder) = movie(320, 160), ea_table(moves_specials=predicts)
    channels, sounds = sound_chunks(b"au0", (53, 52, 53, 52), predicts, flagless_sound)
    data = chunk(b"VLC0", struct.pack("<224H", *values))
    for number, (picture, sound) in enumerate(zip(pictures, sounds)):
        data += sound + picture_chunk(picture, number, bs(picture, coder=coder))
    return both_ways(name, "wve", aligned(data, 2048, fill),
                     [video("ea", "ea-vlc0", pictures), audio("ea", 22050, channels)])


def crusader(name, predicts):
    pictures = movie(240, 176, 6)
    channels, sounds = sound_chunks(b"ad2", (210, 211), predicts, counted_sound)
    frames = [picture_chunk(picture, number, bs(picture))
              for number, picture in enumerate(pictures)]
    stream = b"".join([sounds[0], *frames[:4], sounds[1], *frames[4:]])
    data = b"".join(struct.pack(">2I", 0xAABBCCDD, index) + piece
                    for index, piece in enumerate(cut(stream, 2040))) + b"\xFF" * 24
    return both_ways(name, "str", data, [video("ea-crusader", "bs-v2", pictures),
                                         audio("ea-crusader", 22050, channels)])


def oldest_ea(name, predicts):
    pictures = movie(320, 160, 5)
    channels, sounds = sound_chunks(b"Ad1", (105, 105, 40), predicts, lambda _, blocks: blocks)
    frames = [picture_chunk(picture, 0x7FFFAD14 + number % 2 * 16,
                            aligned(bs(picture) + b"\xFF" * 8, 16, b"\xFF"))
              for number, picture in enumerate(pictures)]
    data = b"".join([sounds[0], *frames[:2], sounds[1], *frames[2:4], sounds[2], frames[4]])
    return both_ways(name, "wve", data, [video("ea-oldest", "bs-v2", pictures),
                                         audio("ea-oldest", 22050, channels)])


def klbs(entries):
    """Each entry is a name, a time, a duration and data."""
    listing, body = b"", b""
    for name, time, duration, data in entries:
        offset = 32 + 48 * len(entries) + len(body)
        listing += struct.pack("<8x8s4I16x", name, time, duration, offset, len(data))
        body += aligned(data, 4)
    head = struct.pack("<8x4s3I8x", b"KLBS", KLBS_SIZE, len(entries), len(entries))
    return padded(head + listing + body, KLBS_SIZE)


def policenauts(name, predicts):
    pictures = movie(288, 144, 5, detail=14, kind="v1")
    sound = adpcm.noise(1024 + 301, "policenauts", predicts)
    sound_head = padded(struct.pack(">5I", 0x800, 0x800, len(sound), 0xFFFFFFFF, 0x7FFF), 0x800)
    frames = [(b"SCIPPDTS", 20 * number, 20, bs(picture, 1))
              for number, picture in enumerate(pictures)]
    data = padded(b"VMNK" + struct.pack("<8I", 1, 1, 0xF0, KLBS_SIZE, 16, 16, 288, 144), 0x800)
    data += klbs([(b"SDNSHDTS", 0, 0, sound_head), (b"SDNSSDTS", 0, 156, sound[:0x4000]),
                  *frames[:2], (b"SCTELLEC", 30, 1, junk(12)), (b"SCTEGOLD", 30, 39, junk(25)),
                  frames[2]])
    data += klbs([*frames[3:], (b"SDNSSDTS", 156, 156, sound[0x4000:])])
    return both_ways(name, "mov", data, [video("policenauts", "bs-v1", pictures),
                                         audio("policenauts", 44100, [sound])])


def best_sports(name, version, words, count):
    pictures, mark = movie(320, 256, count, coarse_dc=version == 3), struct.pack("<I", 0x62DCCACE)
    data = struct.pack("<I4H", 0x08895574, 320, 256, words, count) + mark
    data += b"".join(padded(bs(picture, version), 4 * words, b"\xFF") + mark
                     for picture in pictures)
    return both_ways(name, "vlc", data, [video("best-sports", f"bs-v{version}", pictures)])


def largo_winch():
    """There are more than 64 headers, so that they spill into a second sector."""
    pictures = movie(256, 176, 5)
    chunks = [sector.data for number, picture in enumerate(pictures, 1)
              for sector in standard_frame(number, picture, bs(picture), 15)]
    data = b"".join([piece[:32] for piece in chunks] + [piece[32:] for piece in chunks])
    return both_ways("largo-winch", "rng", data, [video("largo-winch", "bs-v2", pictures)])


def cases():
    for suffix, predicts in adpcm.KINDS:
        yield from ea(f"ea{suffix}", predicts, b"" if predicts else b"\0")
        yield from crusader(f"ea-crusader{suffix}", predicts)
        yield from oldest_ea(f"ea-oldest{suffix}", predicts)
        yield from policenauts(f"policenauts{suffix}", predicts)
    yield from ea("ea-55-padded", False, b"\x55")
    yield from best_sports("best-sports", 2, 0x13B0, 3)
    yield from best_sports("best-sports-one-frame", 3, 0x17A0, 1)
    yield from largo_winch()
