#!/usr/bin/env python3
"""An adapter from an emulator's MDEC to `psxfmv verify --dut "python3 examples/device.py"`.

Replace Mdec with your own class. The one in mdec.py stands in for it here.
"""
import sys

from mdec import Mdec

DATA_PORT = 0x1F801820


def main() -> None:
    mdec = Mdec()
    for line in sys.stdin:
        request, *words = line.split()
        if request == "hello":
            print("device example.py mdec")  # its name, and then its features
        elif request == "power":
            mdec = Mdec()
        elif request == "write":
            address, value = (int(word, 16) for word in words)
            (mdec.write_data if address == DATA_PORT else mdec.write_control)(value)
        elif request == "read":
            value = mdec.read_data() if int(words[0], 16) == DATA_PORT else mdec.read_status()
            print(f"{value:08x}")
        elif request == "run":
            print("ok")  # this MDEC takes no time; yours may run for int(words[0]) cycles
        else:
            print(f"error: I do not know {request!r}")
        sys.stdout.flush()  # psxfmv waits for each answer


if __name__ == "__main__":
    main()
