"""What the events in one direction show, as plain data: their table, their trends and their extremes."""

from contextlib import suppress
from dataclasses import dataclass, field
from itertools import product
from typing import Any, get_args

import numpy as np

from calcs.errors import InputError
from calcs.measured import prediction
from calcs.measured.channel import Array
from calcs.measured.columns import CONDITIONS, OF_ONE_BLADE, role_of
from calcs.measured.estimators import Method
from calcs.measured.extremes import Family, Fit, fit, tail_cutoff
from calcs.measured.kinds import BEAT_SHARE, KINDS, shapes_of
from calcs.measured.peaks import Peaks, Side
from calcs.measured.record import Record
from calcs.measured.settings import RecordSettings
from calcs.measured.trends import trend
from calcs.result import Notice

LISTED_EVENTS = 2000
ASSUMED_RPM = 120.0  # where there is no design either


@dataclass(frozen=True)
class Sorting:
    """Further columns of the events' table, and a row for each kind of event."""

    columns: dict[str, np.ndarray] = field(default_factory=dict)
    kinds: list[dict[str, Any]] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)


def sort_events(
    peaks: Peaks, side: Side, record: Record, settings: RecordSettings, factors: Array, ship_rpm: float | None
) -> Sorting:
    """Empty for a list of peaks. One blade's load, or one pass, does not show the kind of an event."""
    if peaks.signal is None or side.events is None or not len(side.loads):
        return Sorting()
    rpm = speeds_rpm(side, record, settings, ship_rpm)
    shapes = shapes_of(peaks.signal, side.events, side.sign, 60 / rpm, peaks.noise)
    columns = {"duration_s": shapes.durations_s, "mean": shapes.means * factors}
    if settings.contact or (settings.quantity or role_of(record.columns.load)) in OF_ONE_BLADE:
        return Sorting(columns)
    slower = rpm / ship_rpm if settings.model_diameter_m and ship_rpm else 1.0
    kinds = shapes.kinds(settings.impact_s / slower, settings.blockage_ripple_percent / 100)
    columns |= {"revolution_mean": shapes.revolution_means * factors, "kind": kinds}
    rows = [
        {
            "id": kind,
            "title": title,
            "count": int(own.sum()),
            "duration_s": float(np.median(shapes.durations_s[own])),
            "greatest": float((side.loads * factors)[own].max()),
            "greatest_mean": float(columns["mean"][own].max()),
            "greatest_revolution_mean": float(columns["revolution_mean"][own].max()),
        }
        for kind, title in KINDS.items()
        if (own := kinds == kind).any()
    ]
    notices = []
    if not ship_rpm and "rpm" not in side.conditions:
        text = f"The speed of rotation is not known. A revolution is taken to last {60 / ASSUMED_RPM:g} s."
        notices.append(Notice("speed-assumed", text, "note"))
    if "blockage" in kinds:
        notices += _blockage_doubts(shapes.means[kinds == "blockage"], peaks.noise, settings)
    return Sorting(columns, rows, notices)


def _blockage_doubts(means: Array, noise: float, settings: RecordSettings) -> list[Notice]:
    if settings.deconvolved:
        cause = "Deconvolution may not recover the weak beat of blows that overlap"
    elif settings.response != "none":
        cause = "The shaft dynamics were not removed, and a shaft smooths out the blows of the blades"
    elif noise > BEAT_SHARE * settings.blockage_ripple_percent / 100 * means.min():
        cause = "The record's noise can hide the weak beat of blows that overlap"
    else:
        return []
    return [Notice("blockage-doubtful", f"{cause}. An event that is sorted as a blockage may be milling.")]


def speeds_rpm(side: Side, record: Record, settings: RecordSettings, ship_rpm: float | None) -> Array:
    """The speed of the measured propeller in each event: as recorded, or else as given."""
    given = settings.model_speed_rpm or ship_rpm or ASSUMED_RPM
    with suppress(InputError):  # The column may have no unit.
        if "rpm" in side.conditions:
            recorded = np.abs(side.conditions["rpm"]) * record.rpm_factor()
            return np.where(recorded >= 1, recorded, given)
    return np.full(len(side.loads), given)


def event_table(side: Side, factors: Array, more: dict[str, np.ndarray] | None = None) -> dict[str, Any]:
    loads = side.loads * factors
    shaft = None if side.shaft_loads is None else side.shaft_loads * factors
    columns = {"time_s": side.times, "load": loads, **side.conditions}
    ratios = None
    if shaft is not None and (seen := shaft > 0).any():
        columns["shaft_load"] = shaft
        ratios = {
            "shaft_greatest": float(shaft.max()),
            "of_greatest": float(loads.max() / shaft.max()),
            "mean": float(np.mean(loads[seen] / shaft[seen])),
        }
    if side.blade_angles is not None:
        columns["blade_angle"] = side.blade_angles
    columns |= more or {}
    events = [
        {name: _plain(values[row].item()) for name, values in columns.items()}
        for row in np.argsort(-loads)[:LISTED_EVENTS]
    ]
    return {"count": len(loads), "greatest": float(loads.max()), "peak_ratio": ratios, "events": events}


def _plain(value: float | str) -> float | str | None:
    return None if isinstance(value, float) and np.isnan(value) else value


def trends_of(side: Side, factors: Array, record: Record) -> list[dict[str, Any]]:
    return [
        {"id": role, "title": CONDITIONS[role], "unit": record.condition_units[role], **found}
        for role, values in side.conditions.items()
        if (found := trend(values, side.loads * factors, power_law=role.startswith("ice")))
    ]


def extremes_of(
    loads: Array, to_full_size: float, hours: float | None, settings: RecordSettings
) -> tuple[dict[str, Any] | None, list[Notice]]:
    """The chosen fit with its band, and beside it the others, whose spread shows what the choice is worth."""
    given = None if settings.cutoff is None else settings.cutoff * to_full_size
    usual: dict[Family, float | None] = {"weibull": None, "gumbel": tail_cutoff(loads)}
    if given is not None:
        usual[settings.fit] = given
    try:
        chosen = fit(loads, settings.fit, settings.method, usual[settings.fit])
    except InputError as error:
        return None, [Notice("no-fit", error.faults[0].message)]
    rows = prediction.long_term(chosen, hours, settings.life_hours) if hours else []
    least = min((row["exceedance"] for row in rows), default=0.1 / chosen.events)

    def summary(other: Fit) -> dict[str, Any]:
        share = chosen.events / other.events
        return prediction.parameters(other) | {
            "loads": [float(other.load(min(r["exceedance"] * share, 0.999))) for r in rows]
        }

    others = []
    for family, method in product(usual, get_args(Method)):
        with suppress(InputError):
            if (family, method) != (settings.fit, settings.method):
                others.append(summary(fit(loads, family, method, usual[family])))
    plot = prediction.probability_plot(chosen, least)
    found = prediction.parameters(chosen) | {"long_term": rows, "other_fits": others, "plot": plot}
    return found, prediction.doubts(chosen, least)
