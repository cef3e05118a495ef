"""The plastic analysis of one direction, as a whole process, against CalculiX on the exported deck.

The deck has the same mesh and the same longest step, and two threads are allowed to each program. They take
turns, and the least time of each counts. Name examples on the command line to run only those.
"""

import compileall
import json
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from approval.paths import EXAMPLES
from benchmarks import calculix
from benchmarks.blade import ICEPROP, PEAK_OF_CHILD, THREADS
from benchmarks.timing import report

# Backward forces from CalculiX 2.20, on separately made meshes of three layers.
REFERENCE_KN = {
    "ferry-cp-ia-2017": 1745,
    "ducted-cp-ia-super": 1546,
    "open-fp-pc2": 10_100,
    "open-cp-pc4": 9102,
}
ROUNDS, OURS_PER_ROUND = 2, 3


def _run(*command: str | Path) -> str:
    environment = calculix.environment(THREADS)
    return subprocess.run(command, env=environment, check=True, capture_output=True, text=True).stdout


def _seconds(work: Callable[[], object]) -> tuple[float, float]:
    """By the clock, and of the processor."""

    def now() -> np.ndarray:
        return np.array([time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])])

    start = now()
    work()
    wall, processor = now() - start
    return wall, processor


def _compare(name: str, folder: Path) -> None:
    command = (ICEPROP, "blade", "collapse", EXAMPLES / f"{name}.json", "--direction", "backward", "--json")
    deck = folder / f"{name}.inp"
    found = json.loads(_run(*command, "--deck", deck))
    their_times, our_times = [], []
    for _ in range(ROUNDS):
        their_times.append(_seconds(lambda: calculix.solve(deck, THREADS)))
        our_times += [_seconds(lambda: _run(*command)) for _ in range(OURS_PER_ROUND)]
    theirs, ours = np.min(their_times, axis=0), np.min(our_times, axis=0)
    forces = np.linalg.norm(calculix.printed(deck, "total force"), axis=1) / 1000
    steps = len(found["directions"]["backward"]["force_kn"]) - 1

    print(f"\n{name}: {found['model']['unknowns']} unknowns")
    print(
        f"CalculiX {forces.max():.0f} kN in {len(forces)} steps, {theirs[0]:.2f} s ({theirs[1]:.2f} s of CPU)"
    )
    print(f"Iceprop {found['backward_kn']:.0f} kN in {steps} steps, {ours[0]:.2f} s ({ours[1]:.2f} s of CPU)")
    report("CalculiX over iceprop blade collapse", theirs[0] / ours[0], at_least=20)
    report("the same in CPU time", theirs[1] / ours[1], at_least=20)
    report("peak memory, MB", float(_run(sys.executable, "-c", PEAK_OF_CHILD, *command)), at_most=1000)
    report("difference in the force, %", 100 * abs(found["backward_kn"] / forces.max() - 1), at_most=1)


def main() -> None:
    # As pip does for an installed wheel.
    for package in ("approval", "calcs"):
        compileall.compile_dir(Path(__file__).parent.parent / package, quiet=1)
    print(f"Load average {os.getloadavg()[0]:.1f}. The ratios hold only on an otherwise idle machine.")
    with TemporaryDirectory() as folder:
        for name in sys.argv[1:] or REFERENCE_KN:
            _compare(name, Path(folder))


if __name__ == "__main__":
    main()
