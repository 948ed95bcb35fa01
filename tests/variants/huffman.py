"""The AC codes of BS, as psx-spx prints them. Codes are strings of "0" and "1"."""
END = 0xFE00
END_BITS = "10"
ESCAPE_BITS = "000001"

# A prefix, then a value for each setting of the bits that follow it. A sign bit comes last.
STANDARD_ROWS = """
    11: 0001; 011: 0401; 010: 0002 0801; 0011: 1001 0C01; 00101: 0003;
    00100: 3401 0006 3001 2C01 0C02 0403 0005 2801;
    0001: 1C01 1801 0402 1401; 00001: 0802 2401 0004 2001;
    0000001: 4001 1402 0007 0803 0404 3C01 3801 1002;
    00000001: 000B 2002 1003 000A 0804 1C02 5401 5001 0009 4C01 4801 0405 0C03 0008 1802 4401;
    000000001: 2802 2402 1403 0C04 0805 0407 0406 000F 000E 000D 000C 6801 6401 6001 5C01 5801;
    0000000001: 001F 001E 001D 001C 001B 001A 0019 0018 0017 0016 0015 0014 0013 0012 0011 0010;
    00000000001: 0028 0027 0026 0025 0024 0023 0022 0021 0020 040E 040D 040C 040B 040A 0409 0408;
    000000000001: 0412 0411 0410 040F 1803 4002 3C02 3802 3402 3002 2C02 7C01 7801 7401 7001 6C01
"""
LAIN_ROWS = """
    11: 0001; 011: 0002; 010: 0401 0003; 0011: 0801 0005; 00101: 0004;
    00100: 000A 000B 0403 1801 000C 000D 1C01 000E;
    0001: 0006 0C01 0402 0007; 00001: 0008 1001 0009 1401;
    0000001: 000F 0802 2001 0404 0010 0011 2401 0012;
    00000001: 0013 0405 0014 2801 0015 0C02 3001 0017 0016 2C01 0018 001C 0019 0406 0803 001B;
    000000001: 001A 3401 001D 0407 1002 001F 001E 3801 0020 0021 0408 0023 0022 1402 0024 0025;
    0000000001: 0804 0409 0418 0026 3C01 0027 0C03 1C03 0028 0029 002A 002B 040A 002C 1802 002D;
    00000000001: 002F 002E 4001 0805 0030 040B 0031 0033 0032 1C02 0034 1003 0035 4401 040C 0037;
    000000000001: 0036 0038 0039 5401 003A 0C04 040D 5C01 2002 003B 0806 4C01 003C 2402 6001 4801
"""
# Here the values are places in a VLC0 chunk, and there is no sign bit.
EA_ROWS = """
    10: 00; 11: 01 02; 011: 03 04; 010: 05 06 07 08; 0011: 0D 0E 0B 0C; 00101: 09 0A;
    00100: 2E 2F 22 23 2C 2D 2A 2B 26 27 24 25 20 21 28 29;
    0001: 15 16 13 14 0F 10 11 12; 00001: 1A 1B 1E 1F 18 19 1C 1D; 000001: 17;
    0000001: 3E 3F 38 39 30 31 34 35 32 33 3C 3D 3A 3B 36 37;
    00000001: 46 47 54 55 4E 4F 44 45 4A 4B 52 53 5E 5F 5C 5D
              42 43 5A 5B 58 59 48 49 4C 4D 40 41 50 51 56 57;
    000000001: 74 75 72 73 70 71 6E 6F 6C 6D 6A 6B 68 69 66 67
               64 65 62 63 60 61 7E 7F 7C 7D 7A 7B 78 79 76 77;
    0000000001: 9E 9F 9C 9D 9A 9B 98 99 96 97 94 95 92 93 90 91
                8E 8F 8C 8D 8A 8B 88 89 86 87 84 85 82 83 80 81;
    00000000001: B0 B1 AE AF AC AD AA AB A8 A9 A6 A7 A4 A5 A2 A3
                 A0 A1 BE BF BC BD BA BB B8 B9 B6 B7 B4 B5 B2 B3;
    000000000001: C6 C7 C4 C5 C2 C3 C0 C1 C8 C9 D4 D5 D2 D3 D0 D1
                  CE CF CC CD CA CB DE DF DC DD DA DB D8 D9 D6 D7
"""


def bits(value, count):
    return format(value % (1 << count), f"0{count}b") if count else ""


def code(run, level):
    return run << 10 | level & 0x3FF


def level_of(mdec):
    return (mdec & 0x3FF ^ 0x200) - 0x200


def parse(rows):
    table = {}
    for row in rows.split(";"):
        prefix, values = row.split(":")
        values = values.split()
        for index, value in enumerate(values):
            table[int(value, 16)] = prefix.strip() + bits(index, len(values).bit_length() - 1)
    return table


def with_signs(table):
    return {code(mdec >> 10, sign * level_of(mdec)): prefix + bit
            for mdec, prefix in table.items() for sign, bit in ((1, "0"), (-1, "1"))}


STANDARD = with_signs(parse(STANDARD_ROWS))
LAIN = with_signs(parse(LAIN_ROWS))
EA_PLACES = parse(EA_ROWS)


def whole_code(mdec):
    return bits(mdec, 16)


def mpeg_run_and_level(mdec):
    level = level_of(mdec)
    assert 0 < abs(level) < 256
    extension = "" if abs(level) < 128 else "00000000" if level > 0 else "10000000"
    return bits(mdec >> 10, 6) + extension + bits(level, 8)


class AcCoder(dict):
    """Maps a tuple of a block's AC codes to their bits, with the end of the block."""

    def __init__(self, table, escaped=whole_code, escape=ESCAPE_BITS, end=END_BITS):
        super().__init__()
        self.table, self.escaped, self.escape, self.end = table, escaped, escape, end

    def __missing__(self, codes):
        self[codes] = "".join(self.table.get(mdec) or self.escape + self.escaped(mdec)
                              for mdec in codes) + self.end
        return self[codes]


STANDARD_CODER = AcCoder(STANDARD)
LAIN_CODER = AcCoder(LAIN, mpeg_run_and_level)
