"""What the shaft line's plots and tables are drawn from. Speeds are in rpm and torques in kNm."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from calcs.design.tree import walk
from calcs.loads.torsion import harmonic
from calcs.loads.torsion.frequencies import RESONANCES
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.simulated import simulated_peaks
from calcs.loads.torsion.torques import shaft_id
from calcs.result import Check
from calcs.shaft_line.from_design import RPM
from calcs.shaft_line.model import Array
from calcs.shaft_line.speed_range import firing_speeds
from calcs.shaft_line.time_sweep import TimeSweep, over_speed
from calcs.study import Study

MODES_SHOWN, SHAFTS_SHOWN, ORDERS_SHOWN, SAMPLES = 4, 4, 6, 500


def _short(values: ArrayLike) -> list[float]:
    return [float(f"{value:.4g}") for value in np.asarray(values)]


def shaft_line_details(study: Study, torsion: Torsion) -> dict[str, Any]:
    line, model = torsion.line, torsion.model
    shafts = [_shaft(study, torsion, index) for index in range(len(line.shafts))]
    by_load = sorted(
        range(len(shafts)), key=lambda i: (i != model.propeller_shaft, -(shafts[i]["usage"] or 0))
    )
    shown = by_load[:SHAFTS_SHOWN]
    shapes = model.shapes[:, :MODES_SHOWN]
    shapes = shapes / np.abs(shapes).max(axis=0) * np.where(shapes[0] < 0, -1, 1)
    test = {step.symbol: step.value for step in study.values[RESONANCES].steps}
    blades = study.design.propeller.blades
    details = {
        "method": torsion.method,
        "obstacle": torsion.obstacle,
        "masses": [mass.name for mass in line.masses],
        "joints": [[near, far] for _, near, far in walk([(s.first, s.second) for s in model.springs])],
        "shafts": shafts,
        "shown": shown,
        "frequencies_hz": model.frequencies_hz.tolist(),
        "mode_shapes": [_short(shape) for shape in shapes.T],
        "blades": blades,
        "engine_orders": _engine_orders(torsion),
        "mcr_rpm": study.design.propeller.speed_rpm,
        "bollard_rpm": 60 * study.values["load.bollard_speed"].value,
        "resonance_range_rpm": [60 * test[end] / blades for end in ("f_low", "f_high")],
        "barred_rpm": [[low / RPM, high / RPM] for low, high in torsion.span.barred],
        "bollard_margin_rpm": 60 * test["Δn"],
    }
    if torsion.millings:
        angles = np.arange(0, torsion.millings[0].length_deg + 1, 3.0)
        cases = [_short(milling.torque(angles).round(3)) for milling in torsion.millings]
        details["excitation"] = {"step_deg": 3, "ramp": torsion.millings[0].ramp, "cases": cases}
    declared = np.array([shaft.vibratory_torque_knm or 0 for shaft in line.shafts])
    if torsion.in_time:
        details["time_domain"] = _over_speed(torsion, torsion.in_time, declared, shown)
        details["history"] = _history(torsion, torsion.in_time, shown)
    if torsion.in_frequency and torsion.plant:
        peaks = declared + harmonic.peaks(study, torsion).max(axis=0)
        details["frequency_domain"] = _curves(torsion.in_frequency.speeds, peaks, shown)
    return details


def _engine_orders(torsion: Torsion) -> list[list[float]]:
    """The strongest, each with its cycles in a revolution of the propeller."""
    if (plant := torsion.plant) is None:
        return []
    strength = plant.firing_amplitudes(firing_speeds(plant, torsion.span)).max(axis=(1, 2))
    orders = np.sort(plant.engine_orders[np.argsort(-strength)[:ORDERS_SHOWN]])
    return [[order, order * plant.engine_ratio] for order in orders.tolist()]


def _shaft(study: Study, torsion: Torsion, index: int) -> dict[str, Any]:
    name, shaft = shaft_id(index), torsion.line.shafts[index]
    peak, amplitude = (study.values.get(f"{name}.{value}") for value in ("peak_torque", "torque_amplitude"))
    checks = [study.checks[key] for key in (f"{name}.ice", f"{name}.notch") if key in study.checks]
    usage = max(filter(None, (check.utilisation for check in checks)), default=None)
    return {
        "id": name,
        "name": shaft.name,
        "kind": shaft.kind or "shaft",
        "speed_ratio": float(torsion.model.shaft_ratio[index]),
        "peak_knm": peak and peak.value,
        "amplitude_knm": amplitude and amplitude.value,
        "usage": usage,
        "limit_knm": peak.value * _room(checks[0], usage) if peak and usage else None,
    }


def _room(check: Check, usage: float) -> float:
    """The factor on the torque alone that uses the part up. Bending and thrust stay as they are."""
    steps = {step.symbol: step.value for step in check.steps}
    if "σ_n" not in steps:
        return 1 / usage
    return math.sqrt(max(0, (steps["σ"] / usage) ** 2 - steps["σ_n"] ** 2) / 3) / steps["τ"]


def _curves(speeds: Array, peaks: Array, shown: list[int]) -> dict[str, Any]:
    return {"speed_rpm": _short(speeds / RPM), "peak_knm": [_short(peaks[:, index]) for index in shown]}


def _over_speed(
    torsion: Torsion, sweep: TimeSweep, declared: Array, shown: list[int]
) -> list[dict[str, Any]]:
    """For each case, the peaks at the worst crank angle."""
    peaks = simulated_peaks(torsion, sweep) + declared
    return [_curves(*over_speed(sweep.runs, peaks, case), shown) for case in sweep.cases]


def _history(torsion: Torsion, sweep: TimeSweep, shown: list[int]) -> dict[str, Any]:
    history = sweep.history
    torques = (history.torque / 1e3 + torsion.take_off)[:, shown]
    stride = np.arange(0, len(history.time), max(1, len(history.time) // SAMPLES))
    rows = np.unique(np.r_[stride, torques.argmax(axis=0), torques.argmin(axis=0)])
    return {
        "case": sweep.case_number(sweep.shown),
        "first_speed_rpm": float(sweep.shown.speed / RPM),
        "time_s": _short(history.time[rows]),
        "speed_rpm": _short(history.speed[rows] / RPM),
        "ice_knm": _short(history.ice_torque[rows] / 1e3),
        "torque_knm": [_short(torque) for torque in torques[rows].T],
    }
