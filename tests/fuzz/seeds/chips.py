"""Accesses as tests/fuzz/traffic.c reads them."""
import struct

AWAIT = b"\4"


def write(word, count=1):
    return struct.pack("<BBI", 0, count - 1, word)


def wait(cycles):
    return struct.pack("<BH", 3, cycles)


def mdec_sessions():
    tables = b"\2\x60" + write(0x40000001) + write(0x10080402, 32) + wait(200) + \
        write(0x60000000) + write(0x30FB5A82, 32) + wait(200)
    for depth in range(4):
        command = 0x20000000 | depth << 27
        yield tables + write(command | 32) + write(0x04050410, 3) + write(0xFE000423, 29) + \
            (wait(1500) + b"\1\x30") * 3
        stores = b"".join(struct.pack("<BBBI", 6, at, 63, 0xFE000423 + at) for at in (0, 64, 128))
        yield tables + stores + write(command | 192) + b"\4\0\0\x20\6" + b"\4\1\x40\x20\x80" + \
            struct.pack("<BBI", 5, 29, 0x00830000) + wait(700) + wait(9000)


def command(number, parameters=b"", answers=1):
    return bytes([2, number, len(parameters)]) + parameters + AWAIT * answers


def port(bank, number, value, repeats=0):
    return bytes([0, repeats << 4 | bank << 2 | number, value])


def cd_sessions():
    data = port(0, 3, 0x80) + b"\1\x32" + b"\6\0\x80\4" + wait(0x0C08)
    for mode, second in (0x80, 2), (0xE8, 3), (0x40, 0x18), (0x20, 0x30), (1, 0x40):
        yield command(0x0D, b"\1\0") + command(0x0E, bytes([mode])) + \
            command(2, bytes([0, second, 0])) + command(6, answers=3) + data + command(0x10) + \
            command(9, answers=2)
    yield command(0x0E, b"\7") + command(3, b"\3", 3) + command(4, answers=2) + command(5) + \
        command(0x11) + AWAIT * 3
    yield b"\5\0" + AWAIT + b"\5\2" + wait(0x12FF) + command(1) + command(0x1A, answers=2)
    yield port(3, 1, 1) + port(0, 3, 0x60) + port(1, 1, 0x17, 15) + port(3, 3, 0x20) + wait(0x0E80)
    for number, parameters in (7, b""), (8, b""), (0x0A, b""), (0x12, b"\1"), (0x13, b""), \
            (0x14, b"\2"), (0x15, b""), (0x16, b""), (0x19, b"\x20"), (0x1B, b""), (0x1C, b""), \
            (0x1D, b"\1\1"), (0x1E, b""), (0x1F, b"\1\2\3\4\5"), (0x50, b""):
        yield command(number, parameters, 2)


def state(chip, setting, session):
    """With no byte changed, and the same accesses before the save and after it."""
    return bytes([chip, setting]) + bytes(24) + bytes([len(session)]) + session * 2


def seeds():
    mdec, cd = list(mdec_sessions()), list(cd_sessions())
    return {
        "mdec": mdec,
        "cdrom": [bytes([18 + 45 * (i % 2)]) + session for i, session in enumerate(cd)],
        "states": [state(i % 2, 0, session) for i, session in enumerate(mdec)] +
        [state(2, 18, session.removesuffix(command(9, answers=2))) for session in cd[:9]],
    }
