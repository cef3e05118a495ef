"""Runs CalculiX (Debian's calculix-ccx) on an exported deck, and reads its results."""

import os
import subprocess
from pathlib import Path

import numpy as np

from calcs.blade.interpolation import Floats


def environment(threads: int) -> dict[str, str]:
    """Gives CalculiX, or NumPy, this many threads."""
    names = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "CCX_NPROC_EQUATION_SOLVER", "NUMBER_OF_CPUS")
    return os.environ | dict.fromkeys(names, str(threads))


def solve(deck: Path, threads: int = 1) -> None:
    run = subprocess.run(
        ["ccx", "-i", deck.stem], cwd=deck.parent, env=environment(threads), capture_output=True, text=True
    )
    # CalculiX can report an error and still exit with 0.
    if run.returncode or "*ERROR" in run.stdout or "Job finished" not in run.stdout:
        raise RuntimeError(f"CalculiX failed on {deck}:\n{run.stdout[-2000:]}{run.stderr}")


def printed(deck: Path, heading: str) -> Floats:
    """The vector under each such heading of the printed output, as [increment, axis]."""
    blocks = deck.with_suffix(".dat").read_text().split(f" {heading} ")[1:]
    return np.array([block.split("\n")[2].split()[-3:] for block in blocks], float)


def results(deck: Path, name: str) -> Floats:
    """The field DISP or STRESS of a solved deck, as [step, node, component]."""
    steps = []
    for block in deck.with_suffix(".frd").read_text().split(f"\n -4  {name}")[1:]:
        lines = [line for line in block.partition("\n -3")[0].splitlines() if line.startswith(" -1")]
        steps.append([[float(line[at : at + 12]) for at in range(13, len(line), 12)] for line in lines])
    return np.array(steps)
