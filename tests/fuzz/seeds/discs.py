"""A tiny disc in every image format, and file systems."""
import re
import struct
import subprocess
import sys
from pathlib import Path

import sectors
from packing import RAW, files, sparse

TESTS = Path(__file__).resolve().parents[2]
CUE = """FILE "game.bin" BINARY
TRACK 01 MODE2/2352
INDEX 01 00:00:00
TRACK 02 AUDIO
INDEX 00 00:00:24
INDEX 01 00:00:26
TRACK 03 AUDIO
INDEX 00 00:00:32
INDEX 01 00:00:33
"""
CONFIG = b"BOOT = cdrom:\\SLES_123.45;1\r\nTCB = 4\r\n"


def record(name, sector, size, flags=0, attributes=0x0D55):
    body = struct.pack("<xI4xI11xB6xB", sector, size, flags, len(name)) + name
    body += bytes(len(name) % 2 == 0) + struct.pack(">4xH2sB5x", attributes, b"XA", 1)
    return bytes([len(body) + 1]) + body


def descriptor(kind, root, escapes=b""):
    head = (bytes([kind]) + b"CD001\1").ljust(40, b"\0") + b"GAME".ljust(48) + escapes
    return (head.ljust(156, b"\0") + record(b"\0", root, 2048, 2)).ljust(1024, b"\0") + b"CD-XA001"


def volume(movie, has_joliet):
    """24 sectors, of which `movie` is the last two."""
    folder = record(b"\1", 18, 2048, 2) + record(b"A.STR;1", 22, 4096, attributes=0x2555)
    root = record(b"\0", 18, 2048, 2) + record(b"MOVIE", 19, 2048, 2) + \
        record(b"SYSTEM.CNF;1", 21, len(CONFIG))
    wide = b""
    if has_joliet:
        folder += record(b"\x83\x65.XA;1", 22, 2048, 0x80) + record(b"\x83\x65.XA;1", 23, 9)
        wide = record("Long é.str;1".encode("utf-16-be"), 22, 4096)
    head = [b""] * 16 + [descriptor(1, 18), descriptor(2, 20, b"%/E") if wide else b"\xFFCD001\1",
                         root, folder, wide, CONFIG]
    head[4] = b"Sony Computer Entertainment Euro pe"
    return [sectors.Sector(data, sectors.DATA, 0, 0) for data in head] + movie


def tiny_movie():
    frame = struct.pack("<4H", 32, 0x3800, 1, 2) + b"\x20\x00\x00\x02\x02\x20" * 2
    sound = sectors.xa(0)
    return sectors.str_frame(1, frame, struct.pack("<2H", 16, 16) + frame[:8]) + \
        [sound._replace(data=sound.data[:128])]


def volumes():
    for has_joliet in False, True:
        disc = volume(tiny_movie(), has_joliet)
        yield sparse(sectors.raw(disc))
        yield sparse(b"".join(sector.data.ljust(2048, b"\0") for sector in disc))


def sheets(read):
    """The target has three names for track files, and the last is an ECM's."""
    for name in "game", "2448", "mixed", "split", "wave", "appended", "ecm":
        text = read(name + ".cue").decode()
        if name == "ecm":
            yield files(text.replace("packed", "3").encode(), b"", b"",
                        sparse(read("packed.bin.ecm")))
            continue
        tracks = re.findall(r'"(.*)"', text)
        for number, track in enumerate(tracks, 1):
            text = text.replace(f'"{track}"', f'"{number}.BIN"')
        yield files(text.encode(), *(sparse(read(track)) for track in tracks))
    for text in "REM é\r\n" + CUE.replace('"game.bin"', "“1.bin”"), "FILE 1.bin\rTRACK 1 CDG":
        for encoding in "utf-16", "utf-16-be", "utf-8-sig":
            yield files(text.encode(encoding), sparse(read("game.bin")))


def track_at_once(data):
    """Nero's other chunks, which images.py does not write."""
    for name, entry in (b"ETNF", ">III8x"), (b"ETN2", ">QQI12x"), (b"TINF", ">III"):
        body = struct.pack(entry, 0, 24 * RAW, 6) + struct.pack(entry, 24 * RAW, 9 * RAW, 7)
        yield data + name + struct.pack(">I", len(body)) + body + \
            struct.pack(">4s4x4sI", b"END!", b"NERO", len(data))


def ecm_of(data):
    """Any file, as one record of bytes."""
    count = len(data) - 1
    return b"ECM\0" + bytes([0x80 | count % 32 << 2, count >> 5]) + data


def seeds(work):
    game = sectors.raw(volume(tiny_movie(), False)) + b"\1\2\3\4".ljust(RAW, b"\0") * 11
    (work / "game.bin").write_bytes(game)
    (work / "game.cue").write_text(CUE)
    subprocess.run([sys.executable, "-B", TESTS / "discs/images.py", work], check=True)

    def read(name):
        return (work / name).read_bytes()

    def each(pattern):
        return [sparse(path.read_bytes()) for path in sorted(work.glob(pattern))]

    riff = b"RIFF\0\0\0\0CDXAfmt \x10\0\0\0" + bytes(16) + b"data\0\0\0\0" + read("data.bin")
    sbi = b"SBI\0\0\2\x05\1" + b"0123456789" + b"\0\2\x10\3abc"
    m3s = bytes([0x41, 1, 1, 2, 0x58, 0, 0, 3, 0, 0]).ljust(72000, b"\0")
    mode_1 = b"ECM\0\5" + (b"\0\2\0" + b"data".ljust(2048, b"\0")) * 2 + b"\xFC\xFF\xFF\xFF\x3F1234"
    return {
        "raw": each("data*") + each("early.bin") +
        [sparse(riff), files(sparse(game), sbi, sparse(m3s))],
        "cue": sheets(read),
        "chd": each("*.chd"),
        "ecm": each("*.ecm") + [sparse(mode_1)] +
        [ecm_of(read(name)) for name in ("cdzl.chd", "v2.cdz", "game.cue")],
        "pbp": each("*.pbp"),
        "ccd": [files(read("clone.ccd"), *each("clone.img"), *each("clone.sub"))],
        "mds": [files(read("alcohol.mds"), *each("alcohol.mdf"))],
        "nrg": each("*.nrg") + [sparse(image) for image in track_at_once(game)],
        "cdi": each("*.cdi"),
        "cdz": each("*.cdz"),
        "iso9660": volumes(),
    }
