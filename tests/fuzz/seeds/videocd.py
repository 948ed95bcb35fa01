"""Tiny MPEG streams from FFmpeg, and discs with each of a Video CD's tables around them."""
import struct
import subprocess

import sectors
from discs import descriptor, record
from packing import RAW, sparse

PACK = b"\0\0\1\xBA"
PACK_BYTES = 400
NO_LINK = 0xFFFF
PLAYS, COPIES, CHAPTER_2 = 0x10, 0x20, 12
FIRST_PACK = 190


def encoded(options):
    command = "ffmpeg -v error -f lavfi -i testsrc=s=32x32:r=25:d=0.28 -f lavfi -i sine=d=0.1 " \
        f"-threads 1 -bitexact -q:v 20 -g 3 -bf 1 -b:a 32k -packetsize {PACK_BYTES} {options} -"
    return subprocess.run(command.split(), check=True, stdout=subprocess.PIPE).stdout


def packs(stream):
    """FFmpeg leaves the header off most of MPEG-1's."""
    return [sectors.Sector(pack if pack.startswith(PACK) else stream[:12] + pack,
                           sectors.VIDEO | sectors.FORM2, coding=0x0F)
            for pack in sectors.cut(stream, PACK_BYTES)]


def address(sector):
    count = sector + 150
    return bytes(n // 10 * 16 + n % 10 for n in (count // 4500, count // 75 % 60, count % 75))


def lists(selection_type):
    """A play list, a selection, an end list and a command list, at offsets 0, 3, 11 and 12."""
    play = struct.pack(">BB5HBB2H", 0x10, 2, 1, NO_LINK, 3, 11, 0, 0, 0, 2, 100)
    selection = struct.pack(">BBBB6HBB3H", selection_type, 1, 2, 1, 2, 0, 11, 12, NO_LINK, 0, 1, 1,
                            1000, 0, 11) + bytes(range(24))
    return play.ljust(24, b"\0") + selection.ljust(64, b"\0") + b"\x1F".ljust(8, b"\0") + \
        struct.pack(">BHHH", 0x20, 1, 4, 0)


def tables(signature, entries_signature):
    """By their sectors."""
    is_super = signature != b"VIDEO_CD"
    psd, lot = lists(0x18), struct.pack(">4H", 0, 0, 3, NO_LINK)
    info = (signature + b"\2\1ALBUM").ljust(0x2C, b"\0") + struct.pack(">I", len(psd)) + \
        address(FIRST_PACK) + b"\x08\0\2\0\2\x05\x25"
    points = address(FIRST_PACK) + address(FIRST_PACK + 2)
    scan = b"\1\0\0\2\0\1\0\0" + address(0) + b"\0\3\2\0\3" if is_super else b"\2\0\0\2"
    folders = {b"EXT": {b"LOT_X.VCD": lot, b"PSD_X.VCD": lists(0x1A),
                        b"SCANDATA.DAT": b"SCAN_VCD" + scan + points},
               b"SVCD": {b"TRACKS.SVD": b"TRACKSVD\1\0\2" + points + b"\x0D\x0D\1\1",
                         b"SPICONTX.SVD": b"SPICONSV\1\0\1\1",
                         b"SEARCH.DAT": b"SEARCHSV\1\0\0\2\1" + points}}
    found = {16: descriptor(1, 18), 18: b"", 150: info, 152: lot, 184: psd,
             151: entries_signature + b"\2\0\0\2\2" + points[:3] + b"\2" + points[3:]}
    for place, (folder, contents) in zip((20, 30), folders.items()):
        found[18] += record(folder, place, 2048, 2)
        found[place] = b""
        for sector, (name, data) in enumerate(contents.items(), place + 1):
            found[place] += record(name, sector, len(data))
            found[sector] = data
    return found


def disc(contents, stream):
    head = b"".join(sectors.raw([sectors.Sector(contents[number], sectors.DATA)])
                    if number in contents else bytes(RAW) for number in range(FIRST_PACK))
    return sparse(head + sectors.raw(packs(stream)))


def seeds():
    one = encoded("-f mpeg")
    two = encoded("-c:v mpeg2video -flags +ildct+ilme -ac 2 -f vob")
    still = encoded("-frames:v 1 -an -f mpeg")
    kinds = (b"VIDEO_CD", b"ENTRYVCD", one), (b"SUPERVCD", b"ENTRYVCD", two), \
        (b"HQ-VCD  ", b"ENTRYSVD", still)
    on_disc = sparse(sectors.raw(packs(one)))
    return {
        "videocd": [bytes([setting]) + disc(tables(signature, entries), stream)
                    for signature, entries, stream in kinds for setting in (1, COPIES | CHAPTER_2)],
        "mpeg": [bytes([setting]) + stream for stream in (one, two, still, on_disc)
                 for setting in (PLAYS, PLAYS | 1, COPIES, COPIES | 7)],
    }
