"""Builds the bench with each fault in the Verilog, and checks that random traffic finds it.

Usage, from the top of the tree: run_rtl.py BUILD
"""
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from rtl_faults import FAULTS

BUILD = sys.argv[1]
SOURCES = {path.stem: path for block in ("mdec", "cd")
           for path in Path("rtl_ref", block).glob("*.v")}
REPORT = re.compile(r"MISMATCH in .*, seed \d+\n  cycle \d+: [\w.]+ is \w+ in the model, and \w+ ")


def is_caught(fault):
    module, right, wrong = fault
    block = SOURCES[module].parent.name
    other = "cd" if block == "mdec" else "mdec"
    text = SOURCES[module].read_text()
    assert text.count(right) == 1, f"{module} has {right!r} {text.count(right)} times"
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        changed = Path(folder, module + ".v")
        changed.write_text(text.replace(right, wrong))
        sources = [str(changed if name == module else path) for name, path in SOURCES.items()
                   if path.parent.name == block]
        # The other block and the shim are those of the right design, and are not built again.
        kept = [str(Path(folder, name)) for name in (other + ".o", "shim.o")]
        for path in kept:
            Path(path).symlink_to(Path(BUILD, "rtl", Path(path).name).resolve())
        subprocess.run(["make", "-s", f"BUILD={BUILD}", f"RTL_BUILD={folder}", "RTL_CXXFLAGS=-O1",
                        f"{block.upper()}_RTL={' '.join(sources)}", f"{folder}/cosim",
                        *(f"--assume-old={path}" for path in kept)],
                       check=True, env={**os.environ, "MAKEFLAGS": ""})
        run = subprocess.run([f"{folder}/cosim", f"--{block}", "20", "--trace", f"{folder}/t"],
                             stdout=subprocess.PIPE, text=True)
        has_trace = Path(folder, "t.gtkw").exists() and Path(folder, "t.fst").stat().st_size > 1000
    caught = run.returncode == 1 and REPORT.match(run.stdout) is not None and has_trace
    print(f"{'ok  ' if caught else 'MISS'} {module:17}", *run.stdout.splitlines()[:2], flush=True)
    return caught


def main():
    missing = set(SOURCES) - {module for module, _, _ in FAULTS}
    assert not missing, f"no fault is planted in {missing}"
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        verdicts = list(pool.map(is_caught, FAULTS))
    print(f"{sum(verdicts)} of {len(verdicts)} faults caught")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
