"""Writes a folder of seeds for each fuzz target. Usage: write.py FOLDER"""
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[2] / "variants"))
import chips  # noqa: E402
import discs  # noqa: E402
import streams  # noqa: E402
import vectors  # noqa: E402
import videocd  # noqa: E402


def main():
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as work:
        seeds = discs.seeds(Path(work)) | streams.seeds() | videocd.seeds()
        seeds |= vectors.seeds() | chips.seeds()
        for target, inputs in seeds.items():
            folder = Path(sys.argv[1]) / target
            folder.mkdir(parents=True)
            for number, data in enumerate(inputs):
                (folder / f"{number:03}").write_bytes(data)


main()
