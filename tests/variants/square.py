"""Square's movies: Final Fantasy VII to IX, Chrono Cross and Legend of Mana."""
import struct

import adpcm
from bitstreams import bs
from huffman import STANDARD, AcCoder, code
from manifest import Case, audio, video
from pictures import movie
from sectors import (DATA, FORM2, MDEC_TYPE, REAL_TIME, Sector, cut, dimensions, junk, padded, raw,
                     standard_frame, standard_movie, str_header)

FRAMES = 4
BLOCKS = 105  # of one channel in one frame, at 44,100 Hz
FF9_CODER = AcCoder({mdec: bits for mdec, bits in STANDARD.items() if mdec != code(0, -30)})
FF9_CHUNK = 0x8F4
MBG_MARK = struct.pack("<2H", 4, 0x3123)
MBG_EXTRA = bytes.fromhex("FFFFFFFFFEFFFE41") + b"\xAD" * 32


def akao(index, remaining, pitch, size):
    return b"AKAO" + struct.pack("<I8x5I44x", index, remaining, 0, 0x11, pitch, size)


def sound_frames(block_counts, predicts):
    """The two whole channels, and each frame's share of both."""
    channels = adpcm.stereo_noise(sum(block_counts), predicts, flags=2)
    return channels, list(zip(*(adpcm.split(channel, block_counts) for channel in channels)))


def ff7():
    pictures = movie(320, 224, kind="v1")
    frames = [junk(40, number) + bs(picture, 1) for number, picture in enumerate(pictures)]
    return Case("ff7.str", raw(standard_movie(pictures, frames)),
                [video("ff7", "bs-v1", pictures)])


def ff8(name, predicts, has_video, is_demo=False):
    """The demo disc has FFh in place of the author and of the AKAO structure."""
    pictures, sectors = movie(320, 224, FRAMES, detail=8), []
    channels, shares = sound_frames([BLOCKS] * FRAMES, predicts)
    last, author = (9, b"MORIYA") if has_video else (1, b"SHUN.MORIYA")
    for number, (picture, share) in enumerate(zip(pictures, shares)):
        fields = (b"\xFF" * 96 if is_demo else
                  padded(author, 16) + akao(number, (FRAMES - number) * 0x690, 0x1000, 0x690))
        bodies = [(letter, junk(232, number) + fields + bytes(32) + data)
                  for letter, data in zip((b"N", b"R"), share)]
        if has_video:
            bodies += [(b"J", piece) for piece in cut(bs(picture), 2040, 8)]
        sectors += [Sector(b"SM" + letter + struct.pack("<3BH", 1, index, last, number) + body)
                    for index, (letter, body) in enumerate(bodies)]
    videos = [video("ff8", "bs-v2", pictures)] if has_video else []
    return Case(f"{name}.str", raw(sectors), videos + [audio("ff8", 44100, channels)])


def ff9_video(number, picture, extra):
    data = bs(picture, coder=FF9_CODER)
    pieces, sectors = cut(data + extra, FF9_CHUNK, 8, b"\xFF"), []
    for place in reversed(range(8)):
        has_extra = extra and place == len(data) // FF9_CHUNK
        rest = dimensions(picture) + data[:8] + (MBG_MARK if has_extra else b"")
        sectors.append(Sector(str_header(4, 9 - place, 10, number, len(data) // 4, rest)
                              + pieces[place], DATA | FORM2 | REAL_TIME))
    return sectors


def ff9_sound(number, frames, side, body):
    head = str_header(8, side, 10, number, 0, bytes([any(body)]))
    return Sector(padded(head, 0x60) + struct.pack("<I", frames) + b"\xEE" * 28 + body)


def ff9(name, predicts, pitch, rate, block_counts):
    """A count of 0 gives the sectors full of ABh that end a movie on disc 4."""
    pictures, sectors = movie(320, 224, len(block_counts), detail=8), []
    channels, shares = sound_frames(block_counts, predicts)
    for number, (picture, share) in enumerate(zip(pictures, shares), 1):
        for side, data in enumerate(share):
            body = (akao(number - 1, 16 * sum(block_counts[number - 1:]), pitch, len(data)) + data
                    + junk(0x730 - len(data), number)) if data else b"\xAB" * 0x780
            sectors.append(ff9_sound(number, len(pictures), side, body))
        sectors += ff9_video(number, picture, b"")
    return Case(f"{name}.str", raw(sectors),
                [video("ff9", "bs-v2", pictures), audio("ff9", rate, channels)])


def ff9_background():
    pictures, sectors = movie(320, 224), []
    for number, picture in enumerate(pictures, 1):
        sectors += [ff9_sound(number, len(pictures), side, b"") for side in range(2)]
        sectors += ff9_video(number, picture, MBG_EXTRA)
    return Case("ff9-background.mbg", raw(sectors), [video("ff9", "bs-v2", pictures)])


def chrono_sound(number, share, disc_bit, is_mana=False):
    for side, data in enumerate(share):
        head = (str_header(number == FRAMES, side, 2, number, 0xFC0) if is_mana
                else str_header(disc_bit | side, side, 2, number, 0)[:12])
        yield Sector(padded(head, 0x80, b"\xFF")
                     + akao(number - 1, (FRAMES - number + 1) * 0x690, 0x1000, 0x690)
                     + data + padded(b"\0\3", 16) * 10)


def chrono_cross(name, predicts, disc_bit=0, is_mana=False):
    pictures, sectors = movie(256, 176, FRAMES), []
    channels, shares = sound_frames([BLOCKS] * FRAMES, predicts)
    for number, (picture, share) in enumerate(zip(pictures, shares), 1):
        sectors += chrono_sound(number, share, disc_bit, is_mana)
        sectors += standard_frame(number, picture, bs(picture), 8, kind=MDEC_TYPE | disc_bit)
    return Case(f"{name}.str", raw(sectors),
                [video("chrono-cross" if disc_bit else "str", "bs-v2", pictures),
                 audio("chrono-cross", 44100, channels)])


def chrono_cross_odd():
    """What jPSXdec accepts and the documents omit: type 0103h, and frames that are all FFh."""
    pictures, sectors = movie(160, 112, FRAMES - 1, detail=10), []
    channels, shares = sound_frames([BLOCKS] * FRAMES, False)
    for number, (picture, share) in enumerate(zip(pictures + [None], shares), 1):
        sectors += chrono_sound(number, share, 0x100)
        if picture:
            sectors += standard_frame(number, picture, bs(picture), 8, kind=0x103)
        else:
            sectors += [Sector(padded(str_header(0x103, index, 8, number, 0)[:10], 2048, b"\xFF"))
                        for index in range(8)]
    return Case("chrono-cross-0103.str", raw(sectors),
                [video("chrono-cross", "bs-v2", pictures), audio("chrono-cross", 44100, channels)])


def cases():
    yield ff7()
    yield ff8("ff8-demo", False, True, is_demo=True)
    yield chrono_cross_odd()
    yield ff9_background()
    for suffix, predicts in adpcm.KINDS:
        yield ff8(f"ff8{suffix}", predicts, True)
        yield ff8(f"ff8-sound-only{suffix}", predicts, False)
        yield ff9(f"ff9{suffix}", predicts, 0x116A, 48000, (115, 114, 114, 115, 0))
        yield ff9(f"ff9-final{suffix}", predicts, 0x1000, 44100, (BLOCKS,) * 3)
        yield chrono_cross(f"chrono-cross-1{suffix}", predicts)
        yield chrono_cross(f"chrono-cross-2{suffix}", predicts, disc_bit=0x100)
        yield chrono_cross(f"legend-of-mana{suffix}", predicts, is_mana=True)
