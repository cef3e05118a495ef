"""A line of 28 masses and 24 engine orders, assessed without finite elements, against release 0.1.0.

Nearly all of the time goes on the time domain. The two take turns, each in a new process, and the least
processor time of each counts, without the imports. The release comes from git, unless a folder holds it.
Usage: python -m benchmarks.large_line [--release FOLDER] [--rounds N]
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.report import unpack_release
from benchmarks.timing import report

HERE = Path(__file__).resolve().parents[1]
DESIGN = HERE / "benchmarks" / "sixteen-cylinders.json"
ASSESS = """
import pathlib, sys, time
from calcs import assess
start = time.process_time()
assess(pathlib.Path(sys.argv[1]), fe=False)
print(time.process_time() - start)
"""


def _seconds(tree: Path) -> float:
    environment = os.environ | {"PYTHONPATH": str(tree), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", ASSESS, str(DESIGN)]
    return float(subprocess.check_output(command, cwd=tree, env=environment))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", type=Path)
    parser.add_argument("--rounds", type=int, default=3)
    asked = parser.parse_args()
    with TemporaryDirectory() as folder:
        release = asked.release or Path(folder) / "release"
        if not asked.release:
            unpack_release(release)
        trees = (release.resolve(), HERE)
        theirs, ours = np.min([[_seconds(tree) for tree in trees] for _ in range(asked.rounds)], 0)
    print(f"The release {theirs:.2f} s, this version {ours:.2f} s")
    report("the release's time over ours", theirs / ours, at_least=3)


if __name__ == "__main__":
    main()
