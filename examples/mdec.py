"""An MDEC with the console's arithmetic, as docs/mdec.md gives it, and none of its timing."""
import struct
from collections import deque

END_CODE = 0xFE00
ZIGZAG = sorted(range(64), key=lambda i: (i // 8 + i % 8, i // 8 if (i // 8 + i) % 2 else i % 8))


def wrap(value: int, bits: int) -> int:
    return (value + (1 << bits - 1)) % (1 << bits) - (1 << bits - 1)


def clamp(value: int, bits: int) -> int:
    return max(-(1 << bits - 1), min(value, (1 << bits - 1) - 1))


def dequantise(codes: deque[int], quant: bytes) -> list[int]:
    block = [0] * 64
    scale, position = codes[0] >> 10, 0
    while position < 64:
        level = wrap(codes.popleft(), 10)
        value = level * quant[position] * (scale if position else 8) >> 2
        if value % 2 == 0 and value != 0:
            value -= 1 if value > 0 else -1
        if scale == 0:
            block[position] = level * 4
        else:
            block[ZIGZAG[position]] = max(-2047, min(value, 2047))
        position += (codes[0] >> 10) + 1 if codes else 64
    return block


def idct(block: list[int], scale: tuple[int, ...]) -> list[int]:
    columns = [wrap(sum(block[8 * v + u] * (scale[8 * v + y] >> 3) >> 7 for v in range(8)), 17) >> 4
               for y in range(8) for u in range(8)]
    sums = [sum(columns[8 * y + u] * (scale[8 * u + x] >> 4) >> 7 for u in range(8))
            for y in range(8) for x in range(8)]
    return [clamp(wrap(total, 17) + 128 >> 8, 8) for total in sums]


def pack(blocks: list[list[int]], command: int) -> bytes:
    """One grey block, or a macroblock's six, in the order of the data port."""
    bits = (4, 8, 8, 5)[command >> 27 & 3]
    sums = [256 * y for y in blocks[0]] if len(blocks) == 1 else []
    for quadrant, luma in enumerate(blocks[2:]):
        for i, y in enumerate(luma):
            at = quadrant // 2 * 32 + quadrant % 2 * 4 + i // 16 * 8 + i % 8 // 2
            cr, cb = blocks[0][at], blocks[1][at]
            green = (-88 * cb & ~31) + (-183 * cr & ~7)
            sums += [256 * y + 359 * cr, 256 * y + green, 256 * y + 454 * cb]
    flip = 0 if command >> 26 & 1 else 1 << bits - 1
    fields = [clamp(wrap(total, 17) + (1 << 15 - bits) >> 16 - bits, bits) % (1 << bits) ^ flip
              for total in sums]
    if bits == 4:
        return bytes(low | high << 4 for low, high in zip(fields[::2], fields[1::2]))
    if bits == 5:
        return b"".join(struct.pack("<H", r | g << 5 | b << 10 | (command >> 25 & 1) << 15)
                        for r, g, b in zip(fields[::3], fields[1::3], fields[2::3]))
    return bytes(fields)


class Mdec:
    def __init__(self) -> None:
        self.quant = bytearray(128)
        self.scale: tuple[int, ...] = (0,) * 64
        self.command = self.words_left = 0
        self.parameters = bytearray()
        self.output: deque[int] = deque()

    def write_control(self, word: int) -> None:
        if word >> 31:
            self.words_left = 0
            self.output.clear()

    def read_status(self) -> int:
        return (not self.output) << 31 | bool(self.words_left or self.output) << 29

    def read_data(self) -> int:
        return self.output.popleft() if self.output else 0

    def write_data(self, word: int) -> None:
        if self.words_left == 0:
            self.command, self.parameters = word, bytearray()
            lengths = {1: word & 0xFFFF, 2: 32 if word & 1 else 16, 3: 32}
            self.words_left = lengths.get(word >> 29, 0)
            return
        self.parameters += struct.pack("<I", word)
        self.words_left -= 1
        if self.words_left == 0 and self.command >> 29 == 1:
            self.decode(deque(code for code, in struct.iter_unpack("<H", self.parameters)))
        elif self.words_left == 0 and self.command >> 29 == 2:
            self.quant[:len(self.parameters)] = self.parameters
        elif self.words_left == 0:
            self.scale = struct.unpack("<64h", self.parameters)

    def decode(self, codes: deque[int]) -> None:
        is_colour = self.command >> 28 & 1
        blocks: list[list[int]] = []
        while codes:
            if codes[0] == END_CODE:
                codes.popleft()
                continue
            quant = self.quant[64:] if is_colour and len(blocks) < 2 else self.quant[:64]
            blocks.append(idct(dequantise(codes, bytes(quant)), self.scale))
            if len(blocks) == (6 if is_colour else 1):
                pixels = pack(blocks, self.command)
                self.output += (word for word, in struct.iter_unpack("<I", pixels))
                blocks = []
