"""Every excitation case over the speed range, in the time domain.

A coarse pass over cases, speeds and crank angles comes first; then closer speeds; then closer crank angles.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, compress, product

import numpy as np
from numpy.typing import NDArray

from calcs.shaft_line.excitation import Milling
from calcs.shaft_line.model import Array
from calcs.shaft_line.plant import Plant
from calcs.shaft_line.refinement import closer_speeds
from calcs.shaft_line.run import Run
from calcs.shaft_line.speed_range import BLADE_ORDERS, SpeedRange, firing_speeds
from calcs.shaft_line.time_domain import History, Response, effort, simulate

SPEEDS = 20
REFINEMENTS, MOST_GAPS = 3, 24
# Counts of crank angles. A prime count spreads the phase of every order evenly, unless it divides that order.
COARSE_PHASES, FINE_PHASES = (5, 7, 11, 13), 23
GREATEST_EFFORT = 2e10  # of the coarse pass; the whole sweep then takes about half a minute


@dataclass(frozen=True)
class Service:
    """All that a sweep in the time domain depends on."""

    plant: Plant
    cases: tuple[Milling, ...]
    ice_torque: float
    span: SpeedRange


@dataclass(frozen=True)
class TimeSweep:
    """`highest` and `lowest` are runs by shafts."""

    plant: Plant
    runs: tuple[Run, ...]
    cases: tuple[Milling, ...]
    highest: Array
    lowest: Array
    stalled: tuple[Run, ...]
    # The run that gives the propeller's shaft its peak.
    shown: Run

    @cached_property
    def history(self) -> History:
        return simulate(self.plant, [self.shown], record=True).histories[0]

    @cached_property
    def case_numbers(self) -> NDArray[np.intp]:
        return np.array([self.case_number(run) for run in self.runs])

    def case_number(self, run: Run) -> int:
        return self.cases.index(run.milling) + 1


class _Search:
    """The runs made so far for one service, their extremes as runs by shafts, and the runs to make next."""

    def __init__(self, service: Service) -> None:
        self.plant, self.cases, self.ice_torque = service.plant, service.cases, service.ice_torque
        plant, span = service.plant, service.span
        resonances = span.resonances(plant, self.cases[0].blades * BLADE_ORDERS)
        starts = np.array(span.starts)
        speeds = span.speeds(SPEEDS, resonances, _worst_firing_speeds(plant, span), starts)
        self.span, self.speeds = span, np.union1d(span.steady(speeds), starts)
        self.angles = _crank_angles(plant, _coarse_phase_count(plant, self.speeds))
        self.runs: list[Run] = []
        self.stalled: list[Run] = []
        self.highest = self.lowest = np.empty((0, len(plant.model.springs)))

    def coarse_runs(self) -> list[Run]:
        return self._at_every_angle(product(self.cases, self.speeds))

    def runs_at_closer_speeds(self) -> list[Run]:
        curves = [over_speed(self.runs, self.sought, case) for case in self.cases]
        closer = closer_speeds(curves, MOST_GAPS)
        return self._at_every_angle((self.cases[case], n) for case, n in closer if not self.span.bars(n))

    def runs_at_closer_angles(self) -> list[Run]:
        worst = dict.fromkeys(replace(self.runs[row], crank_angle=0) for row in self.sought.argmax(axis=0))
        fine = _crank_angles(self.plant, FINE_PHASES)[1:]
        return [replace(run, crank_angle=angle) for run in worst for angle in fine]

    def _at_every_angle(self, starts: Iterable[tuple[Milling, float]]) -> list[Run]:
        return [Run(case, speed, self.ice_torque, angle) for case, speed in starts for angle in self.angles]

    def add(self, runs: Sequence[Run], response: Response) -> None:
        self.runs += runs
        self.stalled += compress(runs, response.stalled)
        self.highest = np.vstack([self.highest, response.highest])
        self.lowest = np.vstack([self.lowest, response.lowest])

    @property
    def sought(self) -> Array:
        """For each run, every shaft's peak and then every shaft's range."""
        return np.hstack([np.maximum(self.highest, -self.lowest), self.highest - self.lowest])

    def result(self) -> TimeSweep:
        shown = self.runs[int(self.sought[:, self.plant.model.propeller_shaft].argmax())]
        runs, stalled = tuple(self.runs), tuple(self.stalled)
        return TimeSweep(self.plant, runs, self.cases, self.highest, self.lowest, stalled, shown)


_PASSES = (_Search.coarse_runs, *[_Search.runs_at_closer_speeds] * REFINEMENTS, _Search.runs_at_closer_angles)


def over_speed(runs: Sequence[Run], values: Array, case: Milling) -> tuple[Array, Array]:
    """One case's rising speeds, and for each the greatest of `values` over the crank angles."""
    own = np.array([run.milling == case for run in runs])
    speeds, place = np.unique(np.array([run.speed for run in runs])[own], return_inverse=True)
    greatest = np.full((len(speeds), values.shape[1]), -np.inf)
    np.maximum.at(greatest, place, values[own])
    return speeds, greatest


def time_sweeps(
    services: Iterable[Service], before_pass: Callable[[float], None] = lambda share_done: None
) -> dict[Service, TimeSweep | None]:
    """Each service's sweep as it would be alone, or None where that would be too large.

    Much of a step's cost is the same for one run as for hundreds, so services of one plant share their steps.
    """
    searches = {service: _Search(service) for service in services}
    within_reach = [s for s in searches.values() if effort(s.plant, s.coarse_runs()) <= GREATEST_EFFORT]
    plants = dict.fromkeys(search.plant for search in within_reach)
    passes = list(product(plants, _PASSES))
    for done, (plant, choose) in enumerate(passes):
        before_pass(done / len(passes))
        _run_together(plant, {search: choose(search) for search in within_reach if search.plant == plant})
    return {service: found.result() if found.runs else None for service, found in searches.items()}


def _run_together(plant: Plant, wanted: dict[_Search, list[Run]]) -> None:
    if not (runs := list(chain(*wanted.values()))):
        return
    response, first = simulate(plant, runs), 0
    for search, own in wanted.items():
        search.add(own, response.of_runs(slice(first, first + len(own))))
        first += len(own)


def _crank_angles(plant: Plant, count: int) -> Array:
    return plant.cycle * np.arange(count) / count if plant.harmonics else np.zeros(1)


def _coarse_phase_count(plant: Plant, speeds: Array) -> int:
    """The least count that varies the phase of every order that matters."""
    amplitudes = plant.firing_amplitudes(speeds).max(axis=1, initial=0)
    strong = (amplitudes > 0.1 * amplitudes.sum(axis=0)).any(axis=1)
    cycles = np.rint(plant.engine_orders[strong] * plant.cycle / (2 * np.pi))
    return next((count for count in COARSE_PHASES if (cycles % count).all()), FINE_PHASES)


def _worst_firing_speeds(plant: Plant, span: SpeedRange) -> Array:
    if not plant.harmonics:
        return np.empty(0)
    speeds = firing_speeds(plant, span)
    mean = np.outer(plant.running_torque(speeds), plant.mean_share)
    return speeds[(mean + plant.firing_amplitudes(speeds).sum(axis=0)).argmax(axis=0)]
