"""Builds the tool with each mutation of the model, and checks what its suites say.

Usage, from the top of the tree: run.py BUILD COMPILER OBJECTS
"""
import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from mutations import MUTATIONS, STAGES

BUILD, COMPILER, OBJECTS = sys.argv[1:]


def users_of(changed):
    """The model's sources that include a file, by the build's own dependency lists."""
    lists = Path(BUILD, "obj").glob("model/**/*.d")
    return [path.relative_to(Path(BUILD, "obj")).with_suffix(".c") for path in lists
            if changed in path.read_text().replace(":", " ").split()]


def verify(changed, right, wrong):
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        shutil.copytree("model", Path(folder, "model"))
        text = Path(changed).read_text()
        assert text.count(right) == 1, f"{changed} has {right!r} {text.count(right)} times"
        Path(folder, changed).write_text(text.replace(right, wrong))
        # These objects come first, so the library's own are left out of the link.
        sources = [str(Path(folder, source)) for source in users_of(changed)]
        compiler, *flags = shlex.split(COMPILER)
        objects = shlex.split(OBJECTS)
        tool = str(Path(folder, "psxfmv"))
        subprocess.run([compiler, "-iquote", folder, *flags, "-w", *sources,
                        *(word for word in objects if word.endswith(".o")),
                        f"{BUILD}/libpsxfmv.a",
                        *(word for word in objects if not word.endswith(".o")), "-o", tool],
                       check=True)
        run = subprocess.run([tool, "verify", "--json", "vectors/suites"], stdout=subprocess.PIPE,
                             timeout=300)
        return json.loads(run.stdout)


def judge(mutation):
    area, changed, right, wrong = mutation
    result = verify(changed, right, wrong)
    stage = result["first_stage"]
    is_fine = result["failed"] > 0 and (area not in STAGES or stage == area)
    print(f"{'ok  ' if is_fine else 'MISS'} {area:12} {result['failed']:3} fail, "
          f"{stage or '-':12} {right.strip()[:40]}", flush=True)
    return is_fine


def main():
    control = verify("model/mdec/arithmetic.h", "SUM_BITS = 17", "SUM_BITS = 16 + 1")
    assert control["failed"] == 0 and control["passed"] > 0, "the unchanged model must pass"
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        verdicts = list(pool.map(judge, MUTATIONS))
    print(f"{sum(verdicts)} of {len(verdicts)} mutations caught, with the right stage")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
