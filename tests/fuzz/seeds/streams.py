"""The streams of tests/variants, without most of their pictures and samples."""
import random
import re
import struct

import bitstreams
import chunk_movies
import coded_movies
import header_movies
import lone_files
import odd_movies
import pictures
import sectors
import square
import wacwac
from packing import RAW, files, raw_sectors, sparse

LANDMARKS = re.compile(b"MDEC|au0|ad2|Ad1|KLBS|SCIPPDTS|SDNSSDTS|"
                       b"\x60\1\1\x80|\0\x38[\0-?]\0[\1-\3]\0")
PACKETS = ("ea", "policenauts", "best-sports", "largo-winch", "sentient")
PLAYS = 0xF0


def headers_only(data):
    """Zeros, but for the ends of sectors and what may be the headers of packets."""
    stride = RAW if data.startswith(b"\0\xFF\xFF") else 2048
    spans = [(0, 512)] + [(at - (288 if stride == RAW else 8), 8) for at in
                          range(stride, len(data) + 1, stride)]
    spans += [(at, 32) for at in range(0, len(data), stride)]
    spans += [(max(found.start() - 4, 0), 36) for found in LANDMARKS.finditer(data)]
    kept = bytearray(len(data))
    for at, size in spans:
        kept[at:at + size] = data[at:at + size]
    return sparse(bytes(kept))


def shrunk(case):
    if case.file.startswith(PACKETS):
        return headers_only(case.data[:80 * RAW])
    data = case.data[150 * RAW:] if case.file.startswith(("wacwac", "aconcagua")) else case.data
    return raw_sectors(data[:24 * RAW], 256 if case.file.startswith("metal") else 96)


def small_movie():
    frames = pictures.movie(32, 32, 3)
    return sectors.with_xa([sector for number, picture in enumerate(frames, 1) for sector in
                            sectors.standard_frame(number, picture, bitstreams.bs(picture))], 1)


def nested():
    """A stream's own sectors as the data of others, after a directory's worth of those."""
    stream = sectors.raw([sector._replace(data=sector.data[:64]) for sector in small_movie()])
    bodies = b"".join(stream[at + 16:at + RAW] for at in range(0, len(stream), RAW))
    for inner in stream, bodies, b"RIFF\0\0\0\0CDXA".ljust(44, b"\0") + stream:
        yield sparse(sectors.raw([sectors.NULL] * 8 + sectors.plain_file(inner)))


def containers():
    tables = wacwac.TableSet(2).in_memory()
    modules = header_movies, coded_movies, odd_movies, square, chunk_movies, wacwac
    for case in (case for module in modules for case in module.cases()):
        if "filter0" not in case.file:
            yield bytes(2) + files(shrunk(case), *[tables] * bool(case.beside))
    for data in nested():
        yield bytes(2) + data
    yield bytes([PLAYS, 0]) + raw_sectors(sectors.raw(small_movie()), 400)


def tim(depth, palette):
    def section(halfwords, height):
        return struct.pack("<I4H", 12 + 2 * halfwords * height, 0, 0, halfwords, height) + \
            sectors.junk(2 * halfwords * height)
    return struct.pack("<II", 16, depth | 8 * bool(palette)) + \
        (section(palette, 2) if palette else b"") + section(6, 4)


def frames():
    """Each after its settings. A dialect is forced by its place in bitstream.c, from 1."""
    picture, rng = pictures.frame(32, 32, 0), random.Random(1)
    v3 = pictures.frame(32, 32, 0, coarse_dc=True)
    iki = bitstreams.iki(picture)
    found = [bitstreams.bs(picture), bitstreams.bs(picture, 1), bitstreams.bs(v3, 3),
             bitstreams.bs(picture, magic=0x3000), bitstreams.bs(picture, quant=0x8300),
             bitstreams.xored(picture, 2, rng), bitstreams.swapped(v3, 3, rng),
             bitstreams.lain(pictures.frame(32, 32, 0, kind="v0"), 0x3800),
             iki, bitstreams.panekit(iki),
             struct.pack("<2H", 32, 32) + bitstreams.bs(picture),
             bitstreams.bs(picture).ljust(512, b"\0") + bitstreams.bs(v3, 3) + tim(2, 0),
             tim(0, 16), tim(1, 256), tim(1, 0), tim(3, 0),
             raw_sectors(sectors.raw(sectors.plain_file(tim(0, 16) + bitstreams.bs(picture))))]
    for data in found:
        yield bytes([0, 0, 31, 31]) + data
    values, coder = chunk_movies.ea_table(moves_specials=True)
    yield bytes([0, 10, 31, 31]) + \
        files(bitstreams.bs(picture, coder=coder), struct.pack("<224H", *values))
    tables = wacwac.TableSet(2)
    yield bytes([0, 11, 31, 31]) + \
        files(tables.encode(pictures.frame(320, 208, 0, detail=3))[:400], tables.in_memory())


def sounds():
    for coding in 0, 1, 4, 0x15:
        stream = [sectors.xa(0)._replace(coding=coding, channel=i % 2) for i in range(4)]
        for setting in 1, PLAYS:
            yield bytes([setting]) + raw_sectors(sectors.raw(stream), 160)
    for case in lone_files.cases():
        if case.file.startswith("v") and "filter0" not in case.file:
            yield b"\0" + files(sparse(case.data), *case.beside.values())
            yield b"\0" + sparse(sectors.raw(sectors.plain_file(case.data[:6144])))
    for case in *square.cases(), *odd_movies.cases():
        if case.file.startswith(("ff8.", "ff9.", "chrono-cross-1.", "dance.")):
            yield b"\0" + raw_sectors(case.data[:12 * RAW], 300)


def seeds():
    return {"containers": containers(), "bitstreams": frames(), "audio": sounds()}
