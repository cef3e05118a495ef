"""`iceprop extremes`: fit a distribution to the peaks in a file."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from io import BytesIO
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
import typer
from typer import Option

from approval.cli.inputs import read_files
from calcs.design import Design
from calcs.errors import Fault, InputError
from calcs.measured import extremes, prediction
from calcs.measured.columns import CONDITIONS, UNITS, describe, role_of
from calcs.measured.findings import event_table, sort_events
from calcs.measured.groups import groups_of
from calcs.measured.peaks import Peaks, Side, find_peaks
from calcs.measured.record import Record, read_record
from calcs.measured.responses import check_response, response_for
from calcs.measured.settings import AXIAL_KEYS, GROUP_KEYS, RecordSettings, parse_block, settings_of
from calcs.readers.text import quoted
from calcs.result import Notice

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)

Direction = Literal["positive", "negative"]

# The settings that have no option of their own, and are given with --set.
FURTHER = (
    *("quantity", "speed_rpm", "impact_s", "blockage_ripple_percent", "contact_from_deg", "contact_to_deg"),
    *GROUP_KEYS.values(),
    *(
        "shaft",
        "frequency_hz",
        "damping_percent",
        "damping_from",
        "decay_start_s",
        "decay_end_s",
        "bandwidth_hz",
    ),
    *(*AXIAL_KEYS, "bearing_mass_kg", "gauge_position_percent"),
)
OPTIONS = {
    key: f"--set {key}" if key in FURTHER else f"--{key.replace('_', '-')}"
    for key in RecordSettings.model_fields
}


@app.command()
def command(
    file: Annotated[Path, typer.Argument(help="Peaks or a time series, as CSV, text, xlsx or TDMS.")],
    fit: Annotated[Literal["weibull", "gumbel"], Option(help="The distribution.")] = "weibull",
    method: Annotated[Literal["ml", "plot"], Option(help="Maximum likelihood, or probability plot.")] = "ml",
    cutoff: Annotated[
        float | None,
        Option(
            help="For Weibull, the location parameter (0 gives a fit with two parameters). For Gumbel, "
            "the load at which the tail begins."
        ),
    ] = None,
    exceedance: Annotated[float, Option(help="The probability that one event exceeds the load.")] = 0.01,
    column: Annotated[str | None, Option(help="The load's column, by name or number.")] = None,
    duration_hours: Annotated[
        float | None,
        Option(help="The operating time that the file represents. It is needed for long-term loads."),
    ] = None,
    life_hours: Annotated[
        float | None, Option(help="The ship's life in ice. The default is 25,000 hours.")
    ] = None,
    direction: Annotated[Direction | None, Option(help="Fit only the loads of this sign.")] = None,
    kind: Annotated[
        Literal["series", "peaks"] | None, Option(help="The kind of record, if the file does not show it.")
    ] = None,
    sample_rate_hz: Annotated[
        float | None, Option(help="The sample rate of a series that has no time column.")
    ] = None,
    open_water: Annotated[
        float | None,
        Option(help="The open-water load to subtract. For a series, it is estimated by default."),
    ] = None,
    threshold: Annotated[float | None, Option(help="The ice load above which an event counts.")] = None,
    separation_s: Annotated[
        float | None, Option(help="Peaks that are closer than this count as one event. The default is 1 s.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print the result as JSON.")] = False,
    response: Annotated[
        Literal["none", "shaft_line", "oscillator", "axial", "decay"] | None,
        Option(help="The shaft dynamics to remove. With decay, they are found from the record itself."),
    ] = None,
    design: Annotated[
        Path | None, Option(help="The design file. A model of the shaft line needs it.")
    ] = None,
    further: Annotated[
        list[str] | None, Option("--set", metavar="KEY=VALUE", help=f"One of: {', '.join(FURTHER)}.")
    ] = None,
) -> None:
    """Fit a Weibull or Gumbel distribution to event loads. All loads are in the file's own unit."""
    given = {
        "column": column,
        "duration_hours": duration_hours,
        "life_hours": life_hours,
        "kind": kind,
        "sample_rate_hz": sample_rate_hz,
        "open_water": open_water,
        "threshold": threshold,
        "separation_s": separation_s,
        "response": response,
        "fit": fit,
        "method": method,
    }
    ship = read_files(design)[0].design if design else None
    try:
        if not 1e-30 <= exceedance < 1:
            message = f"must be a probability between 0 and 1, such as 0.01, not {exceedance:g}"
            raise InputError.at("--exceedance", message)
        settings = parse_block(RecordSettings, given | _further(further or []))
        record = _read(file, settings)
        peaks, side = _peaks(record, settings, direction, ship)
        found, notices = _findings(peaks, side, record, settings, ship, exceedance)
        if cutoff is not None and side.sign < 0:
            cutoff = abs(cutoff)
        result, doubts = _distribution(side, peaks, settings, cutoff, exceedance)
    except InputError as error:
        places = OPTIONS | {"values": file.name}
        raise InputError(Fault(places.get(f.place, f.place), f.message) for f in error.faults) from None

    result |= {
        "column": record.columns.load.heading or describe(record.columns.load),
        "unit": record.unit,
        "sign": side.sign,
        "exceedance": exceedance,
        "hours": peaks.hours,
        **found,
        "warnings": [asdict(notice) for notice in (*notices, *doubts)],
    }
    typer.echo(json.dumps(result, indent=2, allow_nan=False) if as_json else _text(result))


def _further(options: list[str]) -> dict[str, Any]:
    numbers = {setting.key for setting in settings_of(RecordSettings) if setting.is_number}
    found: dict[str, Any] = {}
    for option in options:
        key, _, value = (part.strip() for part in option.partition("="))
        if key not in FURTHER or not value:
            raise InputError.at(
                "--set", f"{quoted(option)} is not KEY=VALUE with one of: {', '.join(FURTHER)}."
            )
        if key in found:
            raise InputError.at(key, "is given twice")
        try:
            found[key] = float(value) if key in numbers else value
        except ValueError:
            raise InputError.at(key, f"must be a number, not {quoted(value)}") from None
    return found


def _read(path: Path, settings: RecordSettings) -> Record:
    try:
        with path.open("rb") as file:
            return read_record(file if file.seekable() else BytesIO(file.read()), path.name, settings)
    except OSError as error:
        raise InputError.at(str(path), f"The file cannot be read: {error.strerror}.") from None


def _peaks(
    record: Record, settings: RecordSettings, direction: Direction | None, design: Design | None
) -> tuple[Peaks, Side]:
    """The events, and those of them that are to be fitted."""
    if (
        record.is_series
        or direction
        or settings.model_fields_set & {"open_water", "threshold", "separation_s"}
    ):
        role = role_of(record.columns.load)
        check_response(settings, settings.quantity or (role if role in (*UNITS, "other_load") else None))
        peaks = find_peaks(record, settings, response_for(design, settings))
        side = peaks.sides[direction == "negative"] if direction else peaks.strongest
        text = (
            f"Events with an ice load beyond {side.sign * peaks.facts['threshold']:.4g}: {len(side.loads):,}."
        )
        peaks.notices.append(Notice("events", text, "note"))
    else:
        loads = record.load.read()
        sign = -1 if loads.max() <= 0 else 1
        conditions = {role: channel.read() for role, channel in record.conditions.items()}
        side = Side(sign, sign * loads, record.time.read(), conditions)
        peaks = Peaks([side], settings.duration_hours, {})
        if side.loads.min() < 0:
            text = "Values of both signs are fitted together. To fit only one sign, give --direction."
            peaks.notices.append(Notice("both-signs", text))
    if side.sign < 0:
        peaks.notices.append(
            Notice("magnitudes", "The loads are negative; their magnitudes are fitted.", "note")
        )
    return peaks, side


def _findings(
    peaks: Peaks,
    side: Side,
    record: Record,
    settings: RecordSettings,
    design: Design | None,
    exceedance: float,
) -> tuple[dict[str, Any], list[Notice]]:
    """What the events show beside their distribution, and what to tell the user."""
    ones = np.ones(len(side.loads))
    rpm = settings.speed_rpm or (design.propeller.speed_rpm if design else None)
    sorting = sort_events(peaks, side, record, settings, ones, rpm)
    groups, about_groups = groups_of(
        side.loads, side.conditions, record.condition_units, settings, exceedance
    )
    found = {
        **{key: peaks.facts.get(key) for key in ("deconvolution", "decay", "passes")},
        "events": event_table(side, ones, sorting.columns)["events"] if sorting.columns else [],
        "kinds": sorting.kinds,
        "groups": groups,
    }
    return found, [*record.notices, *peaks.notices, *sorting.notices, *about_groups]


def _distribution(
    side: Side, peaks: Peaks, settings: RecordSettings, cutoff: float | None, exceedance: float
) -> tuple[dict[str, Any], list[Notice]]:
    """Empty for a record of a free decay that has too few events: its frequency and damping still count."""
    try:
        fitted = extremes.fit(side.loads, settings.fit, settings.method, cutoff)
    except InputError as error:
        if "decay" not in peaks.facts:
            raise
        return {}, [Notice("no-fit", error.faults[0].message)]
    rows = prediction.long_term(fitted, peaks.hours, settings.life_hours) if peaks.hours else []
    least = min([exceedance, *(row["exceedance"] for row in rows)])
    found = prediction.parameters(fitted) | prediction.load_at(fitted, exceedance)
    found |= {
        "greatest": float(fitted.sample[-1]),
        "long_term": rows,
        "plot": prediction.probability_plot(fitted, least),
    }
    return found, prediction.doubts(fitted, least)


def _details(result: dict[str, Any], unit: str) -> Iterator[str]:
    if decay := result["decay"]:
        yield (
            f"The free decay gives {decay['frequency_hz']:.4g} Hz and {decay['damping_percent']:.3g} % of "
            "critical damping."
        )
    if recovered := result["deconvolution"]:
        yield f"Shaft dynamics removed: {recovered['response']}."
    if passes := result["passes"]:
        yield f"The blade passes the angles of contact {passes['count']:,} times."
    if result["kinds"]:
        yield "Kinds of event, with the greatest peak and the greatest mean over an event"
    for kind in result["kinds"]:
        loads = f"peak {kind['greatest']:.5g}{unit}, mean {kind['greatest_mean']:.5g}{unit}"
        yield f"  {kind['title']}: {kind['count']:,}, {loads}"
    if result["groups"]:
        yield f"Groups, with the load of a Gumbel tail at exceedance {result['exceedance']:g}"
    for group in result["groups"]:
        name = ", ".join(f"{CONDITIONS[role].lower()} {group[role]}" for role in GROUP_KEYS if role in group)
        load = _with_band(group["extremes"], unit) if group["extremes"] else "no fit"
        events = f"{group['count']:,} event{'' if group['count'] == 1 else 's'}"
        yield f"  {name[0].upper()}{name[1:]} ({events}): {load}"


def _with_band(row: dict[str, Any], unit: str) -> str:
    return f"{row['load']:.5g}{unit}  (90 % band {row['lower']:.5g} to {row['upper']:.5g})"


def _text(result: dict[str, Any]) -> str:
    unit = f" {result['unit']}" if result["unit"] else ""
    warnings = (f"{warning['level'].capitalize()}: {warning['text']}" for warning in result["warnings"])
    return "\n".join(
        [*(_fitted(result, unit) if "load" in result else ()), *_details(result, unit), *warnings]
    )


def _fitted(result: dict[str, Any], unit: str) -> Iterator[str]:
    rows = [
        (name.capitalize(), f"{result[name]:.5g}")
        for name in ("location", "scale", "shape")
        if result[name] is not None
    ]
    rows.append(("Greatest value", f"{result['greatest']:.5g}{unit}"))
    rows.append((f"Load at exceedance {result['exceedance']:g}", _with_band(result, unit)))
    rows += [
        (f"Load exceeded once in {row['hours']:,.0f} hours", _with_band(row, unit))
        for row in result["long_term"]
    ]
    width = max(len(label) for label, _ in rows)
    yield f"{result['title']}, fitted to {result['count']:,} values of {quoted(result['column'])}"
    yield from (f"  {label:<{width}}  {text}" for label, text in rows)
