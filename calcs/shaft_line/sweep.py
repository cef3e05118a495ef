"""Every excitation case over the speed range, in the time domain and in the frequency domain."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from calcs.shaft_line.excitation import BladeOrders, Milling
from calcs.shaft_line.frequency_domain import blade_order_amplitudes, resonant_speeds
from calcs.shaft_line.model import Array
from calcs.shaft_line.plant import Plant
from calcs.shaft_line.refinement import closer_speeds
from calcs.shaft_line.run import Run
from calcs.shaft_line.time_domain import History, effort, simulate

TIME_DOMAIN_SPEEDS, FREQUENCY_DOMAIN_SPEEDS = 20, 120
REFINEMENTS, MOST_GAPS = 3, 24
# Counts of crank angles. A prime count spreads the phase of every order evenly, unless it divides that order.
COARSE_PHASES, FINE_PHASES = (5, 7, 11, 13), 23
ICE_TORQUE_EXPONENT = 0.17  # Q_max grows with the speed to this power, in every edition
GREATEST_EFFORT = 2e10  # of the coarse pass; the whole sweep then takes about half a minute


class TooLarge(Exception):
    """The time domain would take too long for an assessment."""


@dataclass(frozen=True)
class SpeedRange:
    """Propeller speeds in rad/s. `named` are run whatever the spacing of the others."""

    lowest: float
    highest: float
    named: tuple[float, ...]

    def speeds(self, count: int, *more: Array) -> Array:
        """`count` even steps, less those that a named or further speed stands in for."""
        even, spacing = np.linspace(self.lowest, self.highest, count, retstep=True)
        special = np.concatenate([self.named, even[[0, -1]], *more])
        apart = np.abs(even[:, None] - special).min(axis=1) > spacing / 4
        return np.unique(np.r_[special, even[apart]])


@dataclass(frozen=True)
class TimeSweep:
    """`highest` and `lowest` are runs by shafts."""

    runs: tuple[Run, ...]
    cases: tuple[Milling, ...]
    highest: Array
    lowest: Array
    stalled: tuple[Run, ...]
    # The run that gives the propeller's shaft its peak.
    shown: Run
    history: History

    def case_number(self, run: Run) -> int:
        return self.cases.index(run.milling) + 1


class _Findings:
    """The runs made so far, and their extremes as runs by shafts."""

    def __init__(self, plant: Plant) -> None:
        self.plant = plant
        self.runs: list[Run] = []
        self.stalled: list[Run] = []
        self.highest = self.lowest = np.empty((0, len(plant.model.springs)))

    def add(self, runs: Sequence[Run]) -> None:
        if not runs:
            return
        response = simulate(self.plant, runs)
        self.runs += runs
        self.stalled += compress(runs, response.stalled)
        self.highest = np.vstack([self.highest, response.highest])
        self.lowest = np.vstack([self.lowest, response.lowest])

    @property
    def sought(self) -> Array:
        """For each run, every shaft's peak and then every shaft's range."""
        return np.hstack([np.maximum(self.highest, -self.lowest), self.highest - self.lowest])


def over_speed(runs: Sequence[Run], values: Array, case: Milling) -> tuple[Array, Array]:
    """One case's rising speeds, and for each the greatest of `values` over the crank angles."""
    own = np.array([run.milling == case for run in runs])
    speeds, place = np.unique(np.array([run.speed for run in runs])[own], return_inverse=True)
    greatest = np.full((len(speeds), values.shape[1]), -np.inf)
    np.maximum.at(greatest, place, values[own])
    return speeds, greatest


def time_sweep(plant: Plant, cases: Sequence[Milling], ice_torque: float, span: SpeedRange) -> TimeSweep:
    """A coarse pass over cases, speeds and crank angles; then closer speeds; then closer crank angles."""
    orders = cases[0].blades * np.array([1.0, 2.0, 4.0])
    resonances = resonant_speeds(plant, orders, span.lowest, span.highest)
    speeds = span.speeds(TIME_DOMAIN_SPEEDS, resonances, _worst_firing_speeds(plant, span))
    angles = _crank_angles(plant, _coarse_phase_count(plant, speeds))
    coarse = [Run(case, speed, ice_torque, angle) for case in cases for speed in speeds for angle in angles]
    if effort(plant, coarse) > GREATEST_EFFORT:
        raise TooLarge
    found = _Findings(plant)
    found.add(coarse)
    for _ in range(REFINEMENTS):
        closer = closer_speeds([over_speed(found.runs, found.sought, case) for case in cases], MOST_GAPS)
        found.add([Run(cases[case], speed, ice_torque, angle) for case, speed in closer for angle in angles])

    worst = dict.fromkeys(replace(found.runs[row], crank_angle=0) for row in found.sought.argmax(axis=0))
    fine = _crank_angles(plant, FINE_PHASES)[1:]
    found.add([replace(run, crank_angle=angle) for run in worst for angle in fine])

    shown = found.runs[int(found.sought[:, plant.model.propeller_shaft].argmax())]
    history = simulate(plant, [shown], record=True).histories[0]
    stalled = tuple(found.stalled)
    return TimeSweep(tuple(found.runs), tuple(cases), found.highest, found.lowest, stalled, shown, history)


def _crank_angles(plant: Plant, count: int) -> Array:
    return plant.cycle * np.arange(count) / count if plant.harmonics else np.zeros(1)


def _coarse_phase_count(plant: Plant, speeds: Array) -> int:
    """The least count that varies the phase of every order that matters."""
    amplitudes = plant.firing_amplitudes(speeds).max(axis=1, initial=0)
    strong = (amplitudes > 0.1 * amplitudes.sum(axis=0)).any(axis=1)
    cycles = np.rint(plant.engine_orders[strong] * plant.cycle / (2 * np.pi))
    return next((count for count in COARSE_PHASES if (cycles % count).all()), FINE_PHASES)


def firing_speeds(plant: Plant, span: SpeedRange) -> Array:
    """The range finely, with every resonance of the engine's orders."""
    resonances = resonant_speeds(plant, plant.engine_orders * plant.engine_ratio, span.lowest, span.highest)
    return span.speeds(FREQUENCY_DOMAIN_SPEEDS // 3, resonances)


def _worst_firing_speeds(plant: Plant, span: SpeedRange) -> Array:
    if not plant.harmonics:
        return np.empty(0)
    speeds = firing_speeds(plant, span)
    mean = np.outer(plant.running_torque(speeds), plant.mean_share)
    return speeds[(mean + plant.firing_amplitudes(speeds).sum(axis=0)).argmax(axis=0)]


@dataclass(frozen=True)
class FrequencySweep:
    """The terms of the rule's sum, as cases by speeds by shafts, or as far as they vary."""

    speeds: Array
    cases: tuple[BladeOrders, ...]
    ice_mean: Array
    first: Array
    second: Array
    firing: Array

    @property
    def above_engine_torque(self) -> Array:
        return self.firing + self.ice_mean + self.first + self.second

    @property
    def amplitude(self) -> Array:
        """Half the range, from the peak down to the trough or to open-water running, whichever is lower."""
        swing = self.first + self.second
        return self.firing + (swing + np.maximum(swing, self.ice_mean)) / 2


def frequency_sweep(
    plant: Plant, cases: Sequence[BladeOrders], blades: int, ice_torque: float, span: SpeedRange
) -> FrequencySweep:
    """`ice_torque` is Q_max at the bollard speed."""
    orders = np.r_[blades * np.array([1.0, 2.0, 4.0]), plant.engine_orders * plant.engine_ratio]
    speeds = span.speeds(FREQUENCY_DOMAIN_SPEEDS, resonant_speeds(plant, orders, span.lowest, span.highest))
    ice = ice_torque * (speeds[:, None] / plant.bollard_speed) ** ICE_TORQUE_EXPONENT
    share = plant.model.inertia_share / plant.model.shaft_ratio
    responses = ice * np.array([blade_order_amplitudes(plant, blades, case, speeds) for case in cases])
    return FrequencySweep(
        speeds,
        tuple(cases),
        np.array([case.mean * ice * share for case in cases]),
        responses[:, 0],
        responses[:, 1],
        plant.firing_amplitudes(speeds).sum(axis=0),
    )
