"""Writes game.bin and game.cue again in each image format, from psx-spx's layouts.

Usage: images.py FOLDER. Where a format has subchannels, sector 30's Q has a bad checksum.
"""
import binascii
import os
import re
import struct
import subprocess
import sys
import wave
import zlib
from collections import namedtuple
from pathlib import Path

RAW = 2352
BAD_Q = 30
Track = namedtuple("Track", "number first start end")

os.chdir(sys.argv[1])
BIN = Path("game.bin").read_bytes()
CUE = Path("game.cue").read_text()
TOTAL = len(BIN) // RAW
CUTS = [0] + [int(m) * 4500 + int(s) * 75 + int(f)
              for m, s, f in re.findall(r"(\d+):(\d+):(\d+)", CUE)] + [TOTAL]
TRACKS = [Track(i + 1, *CUTS[2 * i:2 * i + 3]) for i in range(3)]


def put(name, data):
    Path(name).write_bytes(data.encode() if isinstance(data, str) else data)


def msf(count):
    return count // 4500, count // 75 % 60, count % 75


def bcd(count):
    return bytes(part // 10 * 16 + part % 10 for part in msf(count))


def time(count):
    return "%02d:%02d:%02d" % msf(count)


def q_of(n):
    track = next(track for track in TRACKS if n < track.end)
    q = bytes([0x41 if track.number == 1 else 1, track.number, n >= track.start])
    q += bcd(n - track.start if n >= track.start else track.start - 1 - n) + b"\0" + bcd(n + 150)
    return q + struct.pack(">H", binascii.crc_hqx(q, 0) ^ (0x7FFE if n == BAD_Q else 0xFFFF))


def interleaved(n):
    return bytes((byte >> 7 - bit & 1) << 6 for byte in q_of(n) for bit in range(8))


def sectors(first, end, size=RAW):
    """As stored at that size. Those before the first track are blank."""
    def one(n):
        raw = BIN[n * RAW:(n + 1) * RAW]
        tail = interleaved(n) if size == 2448 else q_of(n) + bytes(4)
        return {2336: raw[16:], 2048: raw[24:2072], RAW: raw}.get(size, raw + tail)
    return b"".join(one(n) if n >= 0 else bytes(size) for n in range(first, end))


def write_cues():
    one, two, three = TRACKS
    put("data.bin", sectors(0, one.end))
    put("early.bin", sectors(-150, one.end))
    put("data2336.bin", sectors(0, one.end, 2336))
    put("data2448.bin", sectors(0, one.end, 2448))
    put("data.iso", sectors(0, one.end, 2048))
    put("all2448.bin", sectors(0, TOTAL, 2448))
    put("2448.cue", CUE.replace("game.bin", "all2448.bin"))
    put("ecm.cue", CUE.replace("game.bin", "packed.bin"))
    head = 'FILE "data.bin" BINARY\nTRACK 01 MODE2/2352\nINDEX 01 00:00:00\n'
    split = head
    for track in two, three:
        put(f"{track.number}.bin", sectors(track.first, track.end))
        split += f'FILE "{track.number}.bin" BINARY\nTRACK 0{track.number} AUDIO\n'
        split += f"INDEX 00 00:00:00\nINDEX 01 {time(track.start - track.first)}\n"
    put("split.cue", split)
    for name, first, end in ("2", two.start, two.end - 4), ("2+", two.start, three.start), \
            ("3", three.start, three.end):
        with wave.open(name + ".wav", "wb") as out:
            out.setparams((2, 2, 44100, 0, "NONE", ""))
            out.writeframes(sectors(first, end))
    swapped = bytearray(sectors(three.start, three.end))
    swapped[0::2], swapped[1::2] = swapped[1::2], swapped[0::2]
    put("3.be", swapped)
    second = f"TRACK 02 AUDIO\nPREGAP {time(two.start - two.first)}\nINDEX 01 00:00:00\n"
    put("wave.cue", f'{head}FILE "2.wav" WAVE\n{second}POSTGAP 00:00:04\n'
        'FILE "3.be" MOTOROLA\nTRACK 03 AUDIO\nPREGAP 00:00:10\nINDEX 01 00:00:00\n')
    put("appended.cue", f'{head}FILE "2+.wav" WAVE\n{second}TRACK 03 AUDIO\n'
        f'INDEX 00 {time(two.end - two.start)}\nFILE "3.wav" WAVE\nINDEX 01 00:00:00\n')
    put("mixed.bin", sectors(0, one.end, 2336) + sectors(one.end, TOTAL))
    put("mixed.cue", CUE.replace("game.bin", "mixed.bin").replace("/2352", "/2336"))


def edc(data):
    table = list(range(256))
    for _ in range(8):
        table = [value >> 1 ^ (0xD8018001 if value & 1 else 0) for value in table]
    crc = 0
    for byte in data:
        crc = crc >> 8 ^ table[(crc ^ byte) & 255]
    return crc


def ecm_record(kind, count, data=b""):
    count -= 1
    head = [(count & 31) << 2 | kind]
    count >>= 5
    while count:
        head[-1] |= 0x80
        head.append(count & 127)
        count >>= 7
    return bytes(head) + data


def ecm():
    out = b"ECM\0"
    for n in range(TRACKS[0].end):
        raw = sectors(n, n + 1)
        body = (3, 1, raw[20:2348]) if raw[18] & 0x20 else (2, 1, raw[20:2072])
        out += ecm_record(0, 16, raw[:16]) + ecm_record(*body)
    rest = sectors(TRACKS[0].end, TOTAL)
    return out + ecm_record(0, len(rest), rest) + ecm_record(0, 1 << 32) + \
        struct.pack("<I", edc(BIN))


def ccd():
    text = "[CloneCD]\nVersion=3\n[Disc]\nTocEntries=6\nSessions=1\n[Session 1]\nPreGapMode=2\n"
    points = [(0xA0, 4, 4350), (0xA1, 0, 13350), (0xA2, 0, TOTAL)]
    points += [(track.number, 4 * (track.number == 1), track.start) for track in TRACKS]
    for i, (point, control, start) in enumerate(points):
        text += f"[Entry {i}]\nSession=1\nPoint=0x{point:02x}\nADR=0x01\nControl=0x{control:02x}\n"
        text += "ALBA=-150\nPMin=%d\nPSec=%d\nPFrame=%d\nPLBA=%d\n" % (*msf(start + 150), start)
    for track in TRACKS:
        text += f"[TRACK {track.number}]\nMODE={2 * (track.number == 1)}\n"
        text += f"INDEX 0={track.first}\n" * (track.number > 1) + f"INDEX 1={track.start}\n"
    return text.replace("\n", "\r\n").encode()


def mds():
    """The second track's pregap is left out, and the third's is stored."""
    lengths_at = 0x70 + 6 * 0x50
    name_at = lengths_at + 3 * 8
    data = lengths = b""
    blocks = b"".join(struct.pack("<4xB75x", point) for point in (0xA0, 0xA1, 0xA2))
    for track in TRACKS:
        data += sectors(track.first, track.start, 2448) * (track.number == 3)
        blocks += struct.pack("<BBBxB7xIH18xIQII24x", 0xEC if track.number == 1 else 0xA9, 8,
                              0x14 if track.number == 1 else 0x10, track.number,
                              lengths_at + len(lengths), 2448, track.start, len(data), 1, name_at)
        lengths += struct.pack("<II", track.start - track.first or 150, track.end - track.start)
        data += sectors(track.start, track.end, 2448)
    head = struct.pack("<16sBBHHI54xII", b"MEDIA DESCRIPTOR", 1, 3, 0, 1, 2, 0x58, 0)
    session = struct.pack("<iIHBBHH4xI", -150, TOTAL, 1, 6, 3, 1, 3, 0x70)
    name = struct.pack("<IB11x", name_at + 16, 1) + "*.mdf\0".encode("utf-16-le")
    return head + session + blocks + lengths + name, data


def nrg(is_new):
    def chunk(name, body):
        return name + struct.pack(">I", len(body)) + body
    data = cues = b""
    table = struct.pack(">I14xBBBB", 0, 0x20, 1, 1, 3)
    for track in TRACKS:
        first = -150 if track.number == 1 else track.first
        size, mode = (RAW, 7) if track.number > 1 else (RAW, 6) if is_new else (2336, 3)
        for index, at in enumerate((first, track.start)):
            cues += bytes([0x41 if track.number == 1 else 1, track.number, index, 0])
            cues += struct.pack(">i", at) if is_new else b"\0" + bcd(at + 150)
        places = [len(data) + (at - first) * size for at in (first, track.start, track.end)]
        table += struct.pack(">12xHB2xB3" + "IQ"[is_new], size, mode, 1, *places)
        data += sectors(first, track.end, size)
    chunks = chunk(b"CUEX" if is_new else b"CUES", cues)
    chunks += chunk(b"DAOX" if is_new else b"DAOI", table) + chunk(b"SINF", b"\0\0\0\3")
    pointer = struct.pack(">4s" + "IQ"[is_new], b"NER5" if is_new else b"NERO", len(data))
    return data + chunks + chunk(b"END!", b"") + pointer


def cdi():
    name = rb"C:\rips\game.cdi"
    header = bytes.fromhex("ffff000001000000ffffffffda0ad503") + bytes([len(name)]) + name
    header += struct.pack("<11xB10xBI2xH", 2, 0x80, 360000, 0x98)
    data = b""
    footer = b"\1" + struct.pack("<xB7xB3xH", 3, 1, 0xFFFF)
    for track, storage in zip(TRACKS, (3, 2, 4)):
        first = -150 if track.number == 1 else track.first
        data += sectors(first, track.end, {2: RAW, 3: 2368, 4: 2448}[storage])
        footer += header + struct.pack("<HIII", 2, track.start - first, track.end - track.start, 0)
        footer += struct.pack("<2xB7x4I16xII", 2 * (track.number == 1), 0, track.number - 1,
                              first + 150, track.end - first, storage,
                              4 * (track.number == 1)).ljust(0xE4 - 0x36, b"\0")
    footer += struct.pack("<9xB3xH", 1, 0xFFFF) + header + struct.pack("<I39xI", TOTAL, 0x80000006)
    return data + footer + struct.pack("<I", len(footer) + 4)


def pieces(data, size):
    return [data[at:at + size] for at in range(0, len(data), size)]


def pbp_disc(tracks):
    end = tracks[-1].end
    toc = bytes.fromhex(f"4100a000000000012000 4100a1000000000{len(tracks)}0000 4100a200000000")
    toc += bcd(end + 150)
    for track in tracks:
        toc += bytes([0x41 if track.number == 1 else 1, 0, track.number])
        toc += bcd(track.first + 150) + b"\0" + bcd(track.start + 150)
    index = body = b""
    for i, block in enumerate(pieces(sectors(0, end), 0x9300)):
        block = block.ljust(0x9300, b"\0")
        packed = zlib.compress(block)[2:-4]
        packed = block if i == 2 or len(packed) >= 0x9300 else packed
        index += struct.pack("<IH26x", len(body), len(packed))
        body += packed
    head = b"PSISOIMG0000".ljust(0x400, b"\0") + b"_SLES_12345".ljust(0x400, b"\0") + toc
    return (head.ljust(0x4000, b"\0") + index).ljust(0x100000, b"\0") + body


def pbp(*discs):
    head = struct.pack("<4s9I", b"\0PBP", 0x10000, *[0x28] * 7, 0x10000).ljust(0x10000, b"\0")
    if len(discs) == 1:
        return head + discs[0]
    places = struct.pack("<II", 0x8000, 0x8000 + len(discs[0]))
    return head + (b"PSTITLEIMG000000".ljust(0x200, b"\0") + places).ljust(0x8000, b"\0") + \
        b"".join(discs)


def cdz(version, *chunks):
    out = b"CDZ" + bytes([version == 2])
    for name, data in chunks:
        blocks = [(zlib.compress(piece), len(piece)) for piece in pieces(data, 0x10000)]
        body = b"ZLIB" + struct.pack("<Q", len(data)) if version else struct.pack("<I", len(data))
        body += struct.pack("<I", len(blocks))
        body += b"".join(struct.pack("<II", len(packed), size) + packed for packed, size in blocks)
        out += (name + struct.pack("<Q", len(body))) * (version == 2) + body
    return out


def zstd(data):
    return subprocess.run(["zstd", "-c"], input=data, stdout=subprocess.PIPE, check=True).stdout


def chd_with_zstd():
    """Debian 12's chdman is older than cdzs, so this repacks the hunks of its uncompressed file."""
    plain = Path("none.chd").read_bytes()
    size, map_at, metadata_at, hunk_size = struct.unpack_from(">QQQI", plain, 0x20)
    entries, at = [], metadata_at
    while at:
        tag, length, after = struct.unpack_from(">4sIQ", plain, at)
        entries.append((tag, length, plain[at + 16:at + 16 + (length & 0xFFFFFF)]))
        at = after
    out = bytearray(plain[:0x7C])
    for i, (tag, length, text) in enumerate(entries):
        out += struct.pack(">4sIQ", tag, length, (len(out) + 16 + len(text)) * (i < 2)) + text
    first, table, bits = len(out), b"", ""
    count = -(-size // hunk_size)
    for (place,) in struct.iter_unpack(">I", plain[map_at:map_at + 4 * count]):
        hunk = plain[place * hunk_size:][:hunk_size] if place else bytes(hunk_size)
        frames = pieces(hunk, 2448)
        body = zstd(b"".join(frame[:RAW] for frame in frames))
        packed = struct.pack(">xH", len(body)) + body + zstd(b"".join(f[RAW:] for f in frames))
        crc = binascii.crc_hqx(hunk, 0xFFFF)
        table += struct.pack(">IQ", len(packed), len(out) << 16 | crc)
        bits += f"{len(packed):016b}{crc:016b}"
        out += packed
    bits = "0100" * 16 + "0000" * count + bits + "0000" * (count % 2)
    struct.pack_into(">4s20xQQ", out, 0x10, b"cdzs", len(out), 0x7C)
    struct.pack_into(">Q", out, 0x20, size)
    return out + struct.pack(">IQB3x", len(bits) // 8,
                             first << 16 | binascii.crc_hqx(table, 0xFFFF), 16) + \
        int(bits, 2).to_bytes(len(bits) // 8, "big")


def chdman(name, cue, *options):
    subprocess.run(["chdman", "createcd", "-i", cue, "-o", name, *options], check=True,
                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def main():
    write_cues()
    put("packed.bin.ecm", ecm())
    put("clone.ccd", ccd())
    put("clone.img", BIN)
    put("clone.sub", b"".join(bytes(12) + q_of(n) + bytes(72) for n in range(TOTAL)))
    descriptor, data = mds()
    put("alcohol.mds", descriptor)
    put("alcohol.mdf", data)
    put("old.nrg", nrg(False))
    put("new.nrg", nrg(True))
    put("juggler.cdi", cdi())
    put("one.pbp", pbp(pbp_disc(TRACKS)))
    put("two.pbp", pbp(pbp_disc(TRACKS[:1]), pbp_disc(TRACKS)))
    for version in 0, 1, 2:
        put(f"v{version}.cdz", cdz(version, (b"CUE\0", CUE.encode()), (b"BIN\0", BIN)))
    put("bare.cdz", cdz(2, (b"BIN\0", sectors(0, TRACKS[0].end))))
    put("ccd.cdz", cdz(2, (b"CCD\0", ccd()), (b"BIN\1", sectors(0, TOTAL, 2448))))
    put("mds.cdz", cdz(2, (b"MDS\0", descriptor), (b"BIN\0", data)))
    chdman("default.chd", "game.cue")
    chdman("split.chd", "split.cue", "-hs", str(2448 * 32))
    for codec in "cdlz", "cdzl", "cdfl", "none":
        chdman(codec + ".chd", "game.cue", "-c", codec)
    put("cdzs.chd", chd_with_zstd())


main()
