"""The time-domain sweep, 4 cases by 20 speeds on 20 masses, against `solve_ivp` at the same accuracy.

`solve_ivp` gets its best chance: on a sample of the runs, each method is tried at ever tighter tolerances
until its peaks are within half of the 1 % asked of ours, and the fastest then does the whole sweep. Times are
CPU times.
"""

import time

import numpy as np
from threadpoolctl import threadpool_limits

from approval.paths import EXAMPLES
from benchmarks.milling_reference import extremes, geared_diesel
from benchmarks.timing import report
from calcs import assess
from calcs.editions.driveline import FSICR_2021
from calcs.shaft_line.excitation import Milling
from calcs.shaft_line.model import Array
from calcs.shaft_line.plant import Plant
from calcs.shaft_line.run import Run
from calcs.shaft_line.time_domain import simulate

METHODS, TOLERANCES = ("RK23", "RK45", "DOP853", "LSODA"), (1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 1e-5)
ALLOWED = 0.005
SAMPLE = [3, 26, 50, 79]  # one run of each case, from slow to fast


def _solve(plant: Plant, runs: list[Run], method: str, tolerance: float) -> tuple[Array, float]:
    start = time.process_time()
    peaks = np.array([extremes(plant, run, method, tolerance)[0] for run in runs])
    return peaks, time.process_time() - start


def _error(peaks: Array, exact: Array) -> float:
    return float(np.abs(peaks / exact - 1).max())


def _fastest(plant: Plant, runs: list[Run], exact: Array, allowed: float) -> tuple[str, float]:
    best, least = (METHODS[-1], TOLERANCES[-1]), np.inf
    for method in METHODS:
        for tolerance in TOLERANCES:
            peaks, seconds = _solve(plant, runs, method, tolerance)
            if seconds > least:
                break
            if _error(peaks, exact) <= allowed:
                best, least = (method, tolerance), seconds
                break
    return best


def main() -> None:
    plant = geared_diesel(cylinders=8, line_shafts=5, firing=False)
    speeds = plant.bollard_speed * np.linspace(0.5, 1.05, 20)
    runs = [Run(Milling(case, 4, 3), speed, 520e3) for case in FSICR_2021.impacts[4] for speed in speeds]
    start = time.process_time()
    ours = simulate(plant, runs).highest
    own_seconds = time.process_time() - start

    sample = [runs[index] for index in SAMPLE]
    exact = _solve(plant, sample, "DOP853", 1e-8)[0]
    own_error = _error(ours[SAMPLE], exact)
    method, tolerance = _fastest(plant, sample, exact, ALLOWED)
    theirs, their_seconds = _solve(plant, runs, method, tolerance)

    print(f"{len(runs)} runs of {len(plant.model.masses)} masses")
    print(f"ours: {own_seconds:.3f} s, worst peak of the sample {own_error:.3%} from the tight solution")
    their_error = _error(theirs[SAMPLE], exact)
    print(f"solve_ivp, {method} at rtol {tolerance:g}: {their_seconds:.1f} s, {their_error:.3%}")
    report("worst difference between the two over all peaks, %", 100 * _error(ours, theirs), at_most=1)
    report("solve_ivp's time over ours", their_seconds / own_seconds, at_least=10)
    for name in ("shaft-line-cp-ia", "thruster-fp-ia-super"):
        start = time.process_time()
        assess(EXAMPLES / f"{name}.json", fe=False)
        print(f"{name}, whole assessment without finite elements: {time.process_time() - start:.2f} s")


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
