"""Our suites, logs in the shape of consoles', dumps, and both sides of the device protocol."""
import io
import struct
import wave
import zlib
from pathlib import Path

from packing import files

SUITES = Path(__file__).resolve().parents[3] / "vectors/suites"
BLOCK = struct.pack("<2H", 0x0400, 0xFE00)
IMPULSE = " ".join(["7"] * 49)
TIMES = "".join(f"Cdl{name}: max 90000\n" for name in "Nop Mute Demute Setloc Setmode".split())
LOGS = [
    "mdec/4bit\n" + "".join(f"{4 * row:x}: 88 88 88 88\n" for row in range(8)),
    "mdec/8bit\n" + "".join(f"{8 * row:x}: {'80' * 8}\n" for row in range(8)),
    "mdec/step-by-step-log\n==== MDEC_STATUS: 0x80040000\nMDEC_DATA <- 0xfe000400\n"
    "MDEC_DATA -> 0x42104210\n",
    "cdrom/header-valid-bit\npsxcd: Init Ok\n> GetStat -> 02\n> GetlocL failed, IRQ = 5\n"
    "> Seeking to [00:02:16]\n> Seek result irq=2 status=02\n> GetlocL succeeded [00:02:16]\n"
    "> Testing read\n> Waiting for read\n"
    "> GetlocP succeeded - track aa index 01 [00:01:00] [70:01:00]\nTest passed\n",
    "cdrom/disc-swap\n(expected 5), status 01\nGetstat: 12\nGetstat: 10\nGetstat: 00\n",
    "cdrom/timing\n" + TIMES,
    f"mdec/mdec-idct\nDC0 (flat)\n -512: {'00' * 32}\nAC (one)\n 1 0 100 {'80' * 64}\n"
    f"QZERO (entry)\n qt[5]=0, k5 100 {'70' * 64}\n alone {'70' * 64}\n",
    "mdec/mdec-time\n8-bit mono, per block 170000\n24 bpp, per macroblock 990000\ndense\n",
    "cdrom/cd-queue\n--- DELAY 2000000\nB late: INT1:00:02:00 INT1:00:02:04 (none)\n"
    "E race: INT1:00:02:00(part-read) INT3:getloc 00:02:03 INT5:stat 03\n",
    "cdrom/cd-xa\nSetmode 48 from LBA 1000: AD?D\nIMPULSE at 37\n"
    f"first sample 100 peak 9000 at 900000 (-24..+24): {IMPULSE}\n",
]
HELLO = "device cat mdec cdrom dma lid sound adpcm regions model-options macroblock-port"
REPLIES = [
    HELLO + "\n# a remark\r\n0\n80040000\nok\n1\n2\nok\n",
    HELLO + " next\n0\n9\nsector 150\nsector 151\nok\n3\n0\n5\nok\n0\nerror no more\n",
    HELLO + "\n0\nok\n1\nsamples 0 0 1 2 3 3\nok\n",
    HELLO + "\nsamples" + " 0" * 2016 + "\nok\n",
    HELLO + "\nok\n" + "0\n" * 101 + "0\n88888888\n" * 8 + "ok\n",
    HELLO + "\nok\n" + "0\n" * 72 + "80808080\n" * 16 + "ok\n",
    "hello 1\ntrack mode2 150 0\ntrack audio 400 150\ndisc 900 0 europe\nconsole europe\n"
    "rounding fine\njitter 3\npower\nlisten\nwrite 1f801801 06\nrun 900000\nunreadable\n"
    "next 1f801803\nread 1f801800\nlid open\nheard\n",
    "adpcm 01 " + "17" * 2304 + "\n",
]


def png(width, height, colour, depth=8):
    def chunk(name, body):
        return struct.pack(">I", len(body)) + name + body + \
            struct.pack(">I", zlib.crc32(name + body))
    row = bytes(1 + width * {0: 1, 2: 3, 6: 4}[colour] * depth // 8)
    return b"\x89PNG\r\n\x1A\n" + \
        chunk(b"IHDR", struct.pack(">IIBB3x", width, height, depth, colour)) + \
        chunk(b"gAMA", struct.pack(">I", 45455)) + chunk(b"IDAT", zlib.compress(row * height)) + \
        chunk(b"IEND", b"")


def wav():
    data = io.BytesIO()
    with wave.open(data, "wb") as out:
        out.setparams((2, 2, 44100, 0, "NONE", ""))
        out.writeframes(bytes(range(16)))
    return data.getvalue()


def captures():
    for log in LOGS:
        yield bytes(6) + files(log.encode(), BLOCK)
    yield bytes(6) + files(b"", b"", BLOCK * 6, png(320, 240, 0))
    for settings, data in enumerate([png(16, 16, 2), png(9, 3, 6, 16), png(40, 16, 0)]):
        yield bytes([2, settings, 8 * settings, 8, 0, 0]) + data
    for layout in range(5):
        yield bytes([2, 4 * layout + 3, 16, 16, 0, 0]) + b"\x11" * 512
    yield b"\3" + bytes(5) + wav()


def seeds():
    suites = [path.read_bytes() for path in sorted(SUITES.glob("*/*.vec"))]
    return {
        "vectors": [bytes([2 if i % 4 else i]) + text
                    for i, text in enumerate(text for text in suites if len(text) < 1400)],
        "importers": captures(),
        "devices": [bytes([min(i, 6)]) + text.encode() for i, text in enumerate(REPLIES)],
    }
