"""The blade analysis against CalculiX on the exported deck, with two threads allowed to each.

The analysis is timed from the section table to the stresses, with nothing kept from an earlier run. It
includes the mean stress and the second mesh of the error estimate, which CalculiX is spared. The two
programs take turns, and the least time of each counts, since other work on a machine can only add time.
The factorisation alone is that of the default mesh, from element matrices that are ready.
Name examples on the command line to run only those.
"""

import compileall
import os
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from approval.paths import EXAMPLES
from benchmarks import calculix
from benchmarks.timing import report
from calcs import Design, assess, read_design
from calcs.blade.export import deck
from calcs.blade.fe.block import block_of
from calcs.blade.fe.cholesky import Factor
from calcs.blade.fe.elements import Bricks
from calcs.blade.fields import BladeFields
from calcs.blade.geometry import BladeGeometry
from calcs.blade.model import analyse, one_thread
from calcs.loads.cases import load_cases

PROPELLERS = ("open-fp-pc2", "open-cp-pc4", "ferry-cp-ia-2017", "ducted-cp-ia-super")
THREADS, ROUNDS = 2, 7
ICEPROP = Path(sys.executable).with_name("iceprop")
# A process of its own, so that the child's peak does not start from that of the benchmark.
PEAK_OF_CHILD = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _analyse(design: Design) -> None:
    block_of.cache_clear()
    cases = tuple(load_cases(design.propeller).values())
    analyse(BladeGeometry.of(design), design.blade.material.elasticity, cases)


def _factorisation(fields: BladeFields) -> Callable[[], None]:
    block = fields.mesh.block
    bricks = Bricks(fields.mesh.nodes[block.elements])
    matrices = bricks.stiffness(fields.material, block.element_numbers.ravel())

    def factorise() -> None:
        with one_thread():
            Factor(block.fronts, matrices.__getitem__)

    return factorise


def _run(*command: str | Path) -> str:
    environment = calculix.environment(THREADS)
    return subprocess.run(command, env=environment, check=True, capture_output=True, text=True).stdout


def _compare(name: str, folder: Path) -> None:
    path, exported = EXAMPLES / f"{name}.json", folder / f"{name}.inp"
    design = read_design(path.read_bytes())
    fields = BladeFields.unpack(assess(design).artifacts)
    exported.write_bytes(deck(fields, design.name))
    contenders = (
        partial(calculix.solve, exported, THREADS),
        partial(_analyse, design),
        _factorisation(fields),
        partial(_run, ICEPROP, "check", path),
    )
    times = [[_seconds(work) for work in contenders] for _ in range(ROUNDS)]
    theirs, analysis, factorisation, process = np.min(times, axis=0)
    ours = np.array(list(fields.displacements.values()))
    difference = abs(calculix.results(exported, "DISP") - ours).max(axis=(1, 2)) / abs(ours).max(axis=(1, 2))
    memory = float(_run(sys.executable, "-c", PEAK_OF_CHILD, ICEPROP, "check", path))

    print(f"\n{name}: {len(ours)} load cases, {3 * fields.mesh.block.free_count} unknowns")
    print(f"CalculiX {theirs:.3f} s, the analysis {analysis:.3f} s, iceprop check {process:.3f} s")
    report("CalculiX over the analysis", theirs / analysis, at_least=10)
    report("the analysis over its factorisation alone", analysis / factorisation, at_most=2)
    report("CalculiX over iceprop check", theirs / process, at_least=3)
    report("peak memory of iceprop check, MB", memory, at_most=1000)
    report("difference in displacements, %", 100 * difference.max(), at_most=0.1)


def main() -> None:
    # As pip does for an installed wheel.
    for package in ("approval", "calcs"):
        compileall.compile_dir(Path(__file__).parent.parent / package, quiet=1)
    print(f"Load average {os.getloadavg()[0]:.1f}. The ratios hold only on an otherwise idle machine.")
    with TemporaryDirectory() as folder:
        for name in sys.argv[1:] or PROPELLERS:
            _compare(name, Path(folder))


if __name__ == "__main__":
    main()
