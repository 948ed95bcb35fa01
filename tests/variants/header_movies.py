"""Movies of ordinary BS, whose STR headers are a little different."""
import struct

from bitstreams import bs
from manifest import Case, video
from pictures import flat, movie
from sectors import (CHUNK, MDEC_TYPE, REAL_TIME, VIDEO, Sector, chunk_counts, cut, dimensions,
                     junk, numbered, padded, raw, standard_frame, standard_movie, str_frame,
                     str_header, with_xa)


def case(name, sectors, pictures, container="str", codec="bs-v2"):
    return Case(f"{name}.str", raw(sectors), [video(container, codec, pictures)])


def standard(version):
    pictures = movie(200, 136, detail=6, kind="v1" if version == 1 else "v2",
                     coarse_dc=version == 3)
    sectors = standard_movie(pictures, [bs(picture, version) for picture in pictures])
    return case(f"standard-v{version}", sectors, pictures, codec=f"bs-v{version}")


def viewpoint():
    pictures, sectors = movie(256, 176, kind="v1"), []
    for number, picture, count in numbered(pictures, first=0):
        data = bs(picture, 1)
        rest = dimensions(picture) + data[:8] + struct.pack("<2H", 0xD351, len(pictures))
        sectors += str_frame(number, data, rest, count)
    return case("viewpoint", with_xa(sectors), pictures, codec="bs-v1")


def capcom():
    pictures, sectors = movie(320, 160), []
    for number, picture, count in numbered(pictures):
        data, first_sector = bs(picture), len(with_xa(sectors))
        rest = dimensions(picture) + data[:8] + struct.pack("<I", first_sector)
        sectors += str_frame(number, data, rest, count)
    return case("capcom", with_xa(sectors), pictures)


def need_for_speed():
    pictures, sectors = movie(320, 160, 5), []
    for number, picture, count in numbered(pictures):
        data = bs(picture)
        rest = dimensions(picture) + struct.pack("<I", len(pictures) - 1) + data[4:8]
        sectors += str_frame(number, data, rest, count)
    return case("need-for-speed-3", with_xa(sectors), pictures)


def reboot(name, empty_size):
    pictures, sectors = movie(320, 160), []
    for number, picture, count in numbered(pictures + [None] * 2, phase=0):
        size, kind = ((320, 160), 0) if picture else (empty_size, 0x1FF)
        rest = struct.pack("<4H", *size, kind, len(pictures))
        sectors += str_frame(number, bs(picture) if picture else b"", rest, count)
    return case(name, with_xa(sectors, phase=0), pictures)


def pga_tour(name, version, copy=None):
    pictures, sectors = movie(320, 160, kind=f"v{version}"), []
    for number, picture, count in numbered(pictures):
        data = bs(picture, version)
        rest = dimensions(picture) + (copy or data[:8])
        sectors += str_frame(number, data, rest, count, size=len(data) - 8)
    return case(name, with_xa(sectors), pictures, codec=f"bs-v{version}")


def bugriders(name, pictures):
    too_wide = [picture._replace(width=640) for picture in pictures]
    return case(name, standard_movie(too_wide, map(bs, pictures)), pictures)


def mat_hoffman():
    pictures = movie(320, 160)
    sectors = [Sector(padded(str_header(kind, 12, 4, 0x98967F, 0x100)[:16], 2048, b"\xEA"))
               for kind in (0x5673, MDEC_TYPE)]
    for number in range(1, 5):
        sectors += str_frame(number, junk(0x7D0, number), b"\xEA" * 16, fill=b"\xEA")
    for number, picture, count in numbered(pictures):
        data, start = bs(picture), len(sectors) - 6
        sectors += str_frame(number, data, lambda index, _: (
            dimensions(picture) + data[:8] + struct.pack("<I", start + index)), count)
    sectors = with_xa(sectors)
    for number in range(len(pictures) + 1, len(pictures) + 151):
        sectors += str_frame(number, bytes(32), struct.pack("<2H", 64, 64), kind=0x78)
    return case("mat-hoffman", sectors, pictures)


def porsche_challenge():
    pictures = movie(320, 160)
    data = bytearray(raw(standard_movie(pictures, map(bs, pictures))))
    text = padded(b"\x01D-R\x01M Generator for Windows", 0x2A1, b" ")
    data[16:16 + len(text)] = text
    return Case("porsche-challenge.str", bytes(data),
                [video("str", "bs-v2", [flat(320, 160, 0)] + pictures[1:])])


def alice(height):
    """The documents give 240 lines and jPSXdec decodes 224, so a reader has to count."""
    pictures, sectors = movie(320, height, 5), []
    counts = (4, 9, 13, 9, 4)  # the frame rate varies
    for number, (picture, count) in enumerate(zip(pictures, counts), 1):
        last = 0x8000 if number == len(pictures) else 0
        sectors += str_frame(number | last, bs(picture), b"", count, kind=0)
    sectors += str_frame(0xFFFF, b"", b"", 9, kind=0)
    return case(f"alice-{height}", with_xa(sectors, phase=0), pictures, "alice")


def starblade():
    pictures, sectors = movie(256, 176, coarse_dc=True), []
    for number, picture, count in numbered(pictures):
        data, extra = bs(picture, 3), junk(600 + 100 * number, number)
        data = struct.pack("<2H", len(data), len(extra)) + data + extra
        sectors += standard_frame(number, picture, data, count)
    sectors = [sector._replace(submode=VIDEO | REAL_TIME) for sector in sectors]
    return case("starblade", with_xa(sectors), pictures, "starblade", "bs-v3")


def player_manager():
    pictures, sectors, eighth = movie(240, 80, detail=20), [], bytes(CHUNK)
    for number, (picture, count) in enumerate(zip(pictures, (10, 9, 10, 9)), 1):
        pieces = [b"\0\xFF" * 8 + junk(CHUNK - 16, number)]
        pieces += cut(bs(picture), CHUNK, count - 2, b"\xFF")
        pieces.append(eighth if count == 9 else bytes(CHUNK))
        eighth = pieces[8]
        sectors += [Sector(str_header(MDEC_TYPE, index, count - 1, number, (count - 1) * CHUNK,
                                      dimensions(picture)) + piece)
                    for index, piece in enumerate(pieces)]
    return case("player-manager", with_xa(sectors), pictures, "player-manager")


def microman(name, has_sound):
    pictures, sectors = movie(320, 208, 6), []
    counts = chunk_counts(6, period=5) if has_sound else [5] * 6
    for number, (picture, count) in enumerate(zip(pictures, counts), 1):
        data, drift = bs(picture), (0x7A0 + 24 * number ^ 0x800) - 0x800
        sizes = ((6, drift), (-drift, 0), (number, 16 * number), (drift, 208), (320, 208))
        sectors += str_frame(number, data,
                             lambda index, _: struct.pack("<2h", *sizes[index]) + data[:8], count)
    if has_sound:
        sectors = with_xa(sectors + [Sector(b"")] * (-len(sectors) % 7))
    return case(name, sectors, pictures, "microman")


def ridge_racer():
    pictures, sectors = movie(320, 176, 5, detail=4, coarse_dc=True), []
    for number, picture, count in numbered(pictures, period=6):
        sectors += str_frame(number, bs(picture, 3), dimensions(picture), count, kind=1,
                             size=count * CHUNK, fill=b"\xFF")
    return case("ridge-racer-4", with_xa(sectors), pictures, "ridge-racer-4", "bs-v3")


def subtitle_sector(lines):
    entries = b""
    for index, (first, frames, text) in enumerate(lines, 1):
        text = text.encode("latin-1").replace(b"\n", b"\x80\x7B").replace(b"\xFC", b"\x1F\x20")
        text += bytes(4 - len(text) % 4)
        step = 16 + len(text) if index < len(lines) else 0
        entries += struct.pack("<4I", step, first, frames, 0) + text
    data = struct.pack("<4I", 2, 0x1AA, 0x100000, 16 + len(entries)) + entries
    return str_frame(1, data, b"", kind=1, size=len(data) // 4)


def subtitle_item(lines):
    def time(frame):
        seconds, thousandths = divmod(round((frame - 1) * 1000 / 15), 1000)
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02},{thousandths:03}"

    text = "".join(f"{index}\n{time(first)} --> {time(first + frames)}\n{words}\n\n"
                   for index, (first, frames, words) in enumerate(lines, 1))
    return {"type": "subtitles", "container": "metal-gear", "codec": "srt", "text": text.encode()}


def metal_gear():
    """An archive: a sector that lists the movies, then each behind its subtitles."""
    scripts = ([(1, 1, "One"), (2, 1, "Two lines,\nthe second"), (3, 2, "Z\xFCrich, 1964")],
               [(2, 2, "Four"), (1000, 47, "After the last frame")])
    listing, sectors, videos = struct.pack("<I", len(scripts)), [], []
    for index, lines in enumerate(scripts):
        pictures = movie(320, 160, 4 - index, first=index)
        listing += struct.pack("<2HI", 0x97ED - 0x36B6 * index, len(pictures), 1 + len(sectors))
        sectors += subtitle_sector(lines) + standard_movie(pictures, map(bs, pictures))
        videos.append(video("str", "bs-v2", pictures))
    return Case("metal-gear.str", raw([Sector(listing)] + sectors),
                videos + [subtitle_item(lines) for lines in scripts])


def ape_escape():
    sectors = []
    for number in range(1, 7):
        data = bytes.fromhex("140003FF2A020000") + junk(900 * number, number)
        sectors += str_frame(number, data, b"")
    return Case("ape-escape.str", raw([Sector(b"")] * 4 + with_xa(sectors)), [],
                polygon_sectors=len(sectors))


def cases():
    return [standard(1), standard(2), standard(3), viewpoint(), capcom(), need_for_speed(),
            reboot("reboot", (320, 160)), reboot("reboot-1x1", (1, 1)),
            pga_tour("pga-tour", 2), pga_tour("pga-tour-spyglass", 1, bytes(12)),
            pga_tour("pga-tour-spytest", 1, bytes.fromhex("0000100000000009000007EE")),
            bugriders("bugriders", movie(320, 192)),
            bugriders("bugriders-black", [flat(320, 192, -512)] * 3),
            mat_hoffman(), porsche_challenge(), alice(240), alice(224), starblade(),
            player_manager(), microman("microman", True), microman("microman-silent", False),
            ridge_racer(), metal_gear(), ape_escape()]
