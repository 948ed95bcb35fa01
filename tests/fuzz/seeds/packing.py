"""The marks that tests/fuzz/files.c unpacks."""
import re

MARK = b"\xF5\x9A\xC3"
RAW = 2352


def sparse(data):
    """Without its runs of zeros."""
    return re.sub(rb"\0{48,}", lambda run: MARK + b"g" + run.end().to_bytes(3, "little"), data)


def files(*contents):
    return (MARK + b"f").join(contents)


def raw_sectors(data, kept=2324):
    """Only the first `kept` bytes of each sector's data."""
    return b"".join(MARK + b"r" + data[at + 16:at + 20] + data[at + 24:][:kept].rstrip(b"\0")
                    for at in range(0, len(data), RAW))


def data_sectors(data, kept=2048):
    return b"".join(MARK + b"d" + (data[at:at + kept].rstrip(b"\0") or b"\0")
                    for at in range(0, len(data), 2048))
