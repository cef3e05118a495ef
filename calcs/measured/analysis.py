"""The analysis of one load record for one design, as strict JSON. Its loads are kN or kNm at full size."""

import re
from collections.abc import Callable
from dataclasses import asdict
from typing import IO, Any

import numpy as np

from calcs.design import Design
from calcs.errors import InputError
from calcs.measured.channel import Array
from calcs.measured.columns import OF_ONE_BLADE, UNITS, describe, quantity_of
from calcs.measured.comparison import unified_model
from calcs.measured.findings import event_table, extremes_of, sort_events, trends_of
from calcs.measured.groups import groups_of
from calcs.measured.peaks import Peaks, Side, find_peaks
from calcs.measured.record import Record, preview_record, read_record
from calcs.measured.responses import check_response, response_for
from calcs.measured.scaling import Running, load_factor, time_factor
from calcs.measured.settings import Quantity, RecordSettings
from calcs.readers.text import quoted
from calcs.readers.units import factor
from calcs.result import Notice
from calcs.version import VERSION

Progress = Callable[[float, str], None]

LOADS = {
    ("torque", 1): ("maximum_torque", "Ice torque"),
    ("torque", -1): ("maximum_torque", "Ice torque"),
    ("thrust", 1): ("forward_thrust", "Forward ice thrust"),
    ("thrust", -1): ("backward_thrust", "Backward ice thrust"),
    ("blade_force", 1): ("forward_force", "Forward blade force"),
    ("blade_force", -1): ("backward_force", "Backward blade force"),
    ("blade_moment", 1): ("forward_moment", "Forward bending moment"),
    ("blade_moment", -1): ("backward_moment", "Backward bending moment"),
    ("in_plane_moment", 1): ("in_plane_moment", "In-plane bending moment"),
    ("in_plane_moment", -1): ("in_plane_moment", "In-plane bending moment"),
    ("spindle_torque", 1): ("spindle_torque", "Spindle torque"),
    ("spindle_torque", -1): ("spindle_torque", "Spindle torque"),
}
COEFFICIENTS = {
    "torque": "K_Q",
    "thrust": "K_T",
    "blade_force": "K_T",
    "blade_moment": "K_M",
    "in_plane_moment": "K_M",
    "spindle_torque": "K_M",
}
FORCE_RADIUS = 0.75  # where the rule's formula for the root puts the blade force
NEAR_BLADE_RATE = 0.03


def analyse_record(
    file: IO[bytes],
    filename: str,
    design: Design,
    settings: RecordSettings,
    progress: Progress = lambda share, note: None,
) -> dict[str, Any]:
    response = response_for(design, settings)
    record = read_record(
        file,
        filename,
        settings,
        lambda share: progress(0.65 * share, "Reading the record"),
        lambda record: _meaning(record, settings),
    )
    quantity, to_unit = _meaning(record, settings)
    progress(0.65, "Subtracting the open-water load")
    peaks = find_peaks(
        record,
        settings,
        response,
        lambda share: progress(0.7 + 0.2 * share, "Removing the effect of the shaft's vibration"),
    )
    progress(0.9, "Fitting a distribution to the peaks")

    notices = [*record.notices, *peaks.notices, *_cautions(peaks, design, settings, quantity)]
    one_way = LOADS[quantity, 1] == LOADS[quantity, -1]
    sides = [side for side in ([peaks.strongest] if one_way else peaks.sides) if len(side.loads)]
    # A list of backward loads is often written without its minus signs.
    unsigned = (
        not record.is_series and len(sides) == 1 and re.search("backward|negative", record.columns.load.key)
    )
    scaling = _scaling(peaks.strongest, record, design, settings, quantity, to_unit)
    hours = peaks.hours and peaks.hours * (scaling["time_factor"] if scaling else 1)
    loads = []
    ship_rpm = settings.speed_rpm or design.propeller.speed_rpm
    arm = {}
    if quantity == "blade_moment":
        arm["lever_arm_m"], note = _lever_arm(design, settings)
        notices.append(note)
    for side in sides:
        name, title = LOADS[quantity, -1 if unsigned else side.sign]
        factors = np.full(len(side.loads), to_unit)
        if scaling:
            factors *= load_factor(*_model_and_ship(side, record, design, settings), UNITS[quantity] == "kNm")
        sorting = sort_events(peaks, side, record, settings, factors, ship_rpm)
        groups, about_groups = groups_of(
            side.loads * factors, side.conditions, record.condition_units, settings
        )
        load = {
            "id": name,
            "title": title,
            "sign": side.sign,
            **event_table(side, factors, sorting.columns),
            **arm,
            "kinds": sorting.kinds,
            "groups": groups,
            "trends": trends_of(side, factors, record),
        }
        load["extremes"], doubts = extremes_of(
            side.loads * factors, float(np.median(factors)), hours, settings
        )
        if quantity == "torque" and sorting.kinds:
            load["revolution_means"] = _means(sorting.columns["revolution_mean"], hours, settings)
        doubts += [*sorting.notices, *about_groups]
        notices += [Notice(doubt.code, f"{title}: {doubt.text}", doubt.level) for doubt in doubts]
        loads.append(load)
    return {
        "engine_version": VERSION,
        "kind": "series" if record.is_series else "peaks",
        "quantity": quantity,
        "column": record.columns.load.heading or describe(record.columns.load),
        "record_unit": record.unit,
        "unit": UNITS[quantity],
        "condition_units": record.condition_units,
        "rows": record.rows,
        "record_hours": peaks.hours,
        "hours": hours,
        "separation_s": settings.separation_s,
        "sample_rate_hz": None,
        "deconvolution": None,
        "decay": None,
        "passes": None,
        **peaks.facts,
        "scaling": scaling,
        "loads": loads,
        "unified_model": unified_model(design, settings),
        "traces": peaks.traces,
        "warnings": [asdict(notice) for notice in notices],
    }


def check_record(file: IO[bytes], filename: str, design: Design, settings: RecordSettings) -> None:
    """Refuses what the file's first rows already show to be wrong."""
    response_for(design, settings)
    _meaning(preview_record(file, filename, settings), settings)


def _meaning(record: Record, settings: RecordSettings) -> tuple[Quantity, float]:
    """What the record holds, and the factor from its unit to kN or kNm."""
    quantity = quantity_of(record.columns.load, settings.quantity, record.unit)
    if record.unit is None:
        message = (
            f"The file states no unit for {describe(record.columns.load)}. Give the unit, such as kN or kNm."
        )
        raise InputError.at("unit", message)
    if (to_unit := factor(record.unit, UNITS[quantity])) is None:
        raise InputError.at("unit", f"{quoted(record.unit)} is not a unit of {quantity.replace('_', ' ')}.")
    check_response(settings, quantity)
    if settings.gauge_radius_percent is not None and quantity != "blade_moment":
        raise InputError.at(
            "gauge_radius_percent", "This applies only to a blade's out-of-plane bending moment."
        )
    if settings.model_diameter_m and not settings.model_speed_rpm:
        if "rpm" not in record.columns.conditions:
            raise InputError.at("model_speed_rpm", "Scaling needs the model's speed of rotation.")
        record.rpm_factor()
    return quantity, to_unit


def _means(means: Array, hours: float | None, settings: RecordSettings) -> dict[str, Any]:
    """The long-term mean torque, which Browne et al. predict too (4.2). A given cut-off is for peaks."""
    extremes, _ = extremes_of(means, 1.0, hours, settings.model_copy(update={"cutoff": None}))
    return {"greatest": float(means.max()), "extremes": extremes}


def _lever_arm(design: Design, settings: RecordSettings) -> tuple[float, Notice]:
    """From the gauge to the rule's blade force, in metres at full scale."""
    tip, root = design.propeller.diameter_m / 2, design.blade.root
    if settings.gauge_radius_percent is not None:
        radius, where = settings.gauge_radius_percent / 100 * tip, "as given"
    elif root:
        radius, where = root.radius_mm / 1000, "which is the root section"
    else:
        radius, where = design.propeller.hub_diameter_m / 2, "which is the surface of the hub"
    arm = FORCE_RADIUS * tip - radius
    text = (
        f"The bending moment is taken to be out of plane, and measured at {radius / tip:.3g}R, {where}. The "
        f"rule's moment is its blade force at {FORCE_RADIUS}R, times a lever arm of {arm:.3g} m."
    )
    return arm, Notice("lever-arm", text, "note")


def _model_and_ship(
    side: Side, record: Record, design: Design, settings: RecordSettings
) -> tuple[Running, Running]:
    assert settings.model_diameter_m
    speed = settings.model_speed_rpm or np.abs(side.conditions["rpm"]) * record.rpm_factor()
    if not np.all(speed >= 1):
        raise InputError.at(
            "model_speed_rpm",
            "Some events cannot be scaled, because they have no speed of rotation. Give the model's "
            "speed of rotation.",
        )
    return (
        Running(settings.model_diameter_m, speed, settings.model_water_density),
        Running(design.propeller.diameter_m, settings.speed_rpm or design.propeller.speed_rpm),
    )


def _scaling(
    side: Side, record: Record, design: Design, settings: RecordSettings, quantity: Quantity, to_unit: float
) -> dict[str, Any] | None:
    if settings.model_diameter_m is None or not len(side.loads):
        return None
    model, ship = _model_and_ship(side, record, design, settings)
    torque = UNITS[quantity] == "kNm"
    return {
        "coefficient": COEFFICIENTS[quantity],
        "greatest_coefficient": float(np.max(side.loads * to_unit / model.unit_load(torque))),
        "load_factor": float(np.median(load_factor(model, ship, torque))),
        "time_factor": float(np.median(time_factor(model, ship))),
        "speed_rpm": ship.speed_rpm,
    }


def _cautions(peaks: Peaks, design: Design, settings: RecordSettings, quantity: Quantity) -> list[Notice]:
    found = []
    if peaks.hours is None:
        text = "The record does not say how long it lasted. Give its hours in ice to get long-term loads."
        found.append(Notice("no-duration", text))
    if peaks.facts["open_water"]["source"] == "none":
        text = "No open-water load is given, so the peaks are taken as ice loads alone."
        found.append(Notice("no-open-water", text, "note"))
    rpm = settings.speed_rpm or design.propeller.speed_rpm
    rpm = (settings.model_speed_rpm or 0) if settings.model_diameter_m else rpm
    blade_hz = design.propeller.blades * rpm / 60
    decay = peaks.facts.get("decay")
    if decay and abs(decay["frequency_hz"] - blade_hz) < NEAR_BLADE_RATE * blade_hz:
        text = (
            f"The free decay has nearly the blade frequency of {blade_hz:.3g} Hz. It may be an ice load "
            "that fades, and not the ringing of the shaft."
        )
        found.append(Notice("decay-at-blade-rate", text))
    if recovered := peaks.facts.get("deconvolution"):
        if recovered["bandwidth_hz"] < 2 * blade_hz:
            text = (
                f"The load is recovered up to {recovered['bandwidth_hz']:.3g} Hz, which is less than twice "
                f"the blade frequency of {blade_hz:.3g} Hz. The loads of sharp impacts may be too low."
            )
            found.append(Notice("narrow-band", text))
    elif settings.response is None and quantity not in OF_ONE_BLADE:
        text = (
            "The recorded load is taken as the load on the propeller. A load that was measured on the "
            "shaft is different. Browne et al. (table 2) found that the propeller's torque was up to 1.74 "
            "times the shaft's torque, and its thrust 0.40 to 0.65 times the shaft's thrust."
        )
        found.append(Notice("not-deconvolved", text, "note"))
    if settings.model_diameter_m:
        text = "The scaling is valid only if the thickness and the strength of the model ice were scaled too."
        found.append(Notice("model-scale", text, "note"))
    return found
