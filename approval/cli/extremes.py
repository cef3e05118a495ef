"""`iceprop extremes`: fit a distribution to the peaks in a file."""

import json
from dataclasses import asdict
from io import BytesIO
from pathlib import Path
from typing import Annotated, Any, Literal

import typer
from typer import Option

from calcs.errors import Fault, InputError
from calcs.measured import extremes, prediction
from calcs.measured.channel import Array
from calcs.measured.columns import describe
from calcs.measured.peaks import find_peaks
from calcs.measured.record import Record, read_record
from calcs.measured.settings import RecordSettings, parse_block
from calcs.readers.text import quoted
from calcs.result import Notice

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)

Direction = Literal["positive", "negative"]

OPTIONS = {key: f"--{key.replace('_', '-')}" for key in RecordSettings.model_fields}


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
    }
    try:
        if not 1e-30 <= exceedance < 1:
            message = f"must be a probability between 0 and 1, such as 0.01, not {exceedance:g}"
            raise InputError.at("--exceedance", message)
        settings = parse_block(RecordSettings, given)
        record = _read(file, settings)
        loads, sign, hours, notices = _loads(record, settings, direction)
        if cutoff is not None and sign < 0:
            cutoff = abs(cutoff)
        fitted = extremes.fit(loads, fit, method, cutoff)
    except InputError as error:
        places = OPTIONS | {"values": file.name}
        raise InputError(Fault(places.get(f.place, f.place), f.message) for f in error.faults) from None

    rows = prediction.long_term(fitted, hours, settings.life_hours) if hours else []
    least = min([exceedance, *(row["exceedance"] for row in rows)])
    result = prediction.parameters(fitted) | prediction.load_at(fitted, exceedance)
    result |= {
        "column": record.columns.load.heading or describe(record.columns.load),
        "unit": record.unit,
        "sign": sign,
        "greatest": float(fitted.sample[-1]),
        "hours": hours,
        "long_term": rows,
        "plot": prediction.probability_plot(fitted, least),
        "warnings": [asdict(notice) for notice in (*notices, *prediction.doubts(fitted, least))],
    }
    typer.echo(json.dumps(result, indent=2, allow_nan=False) if as_json else _text(result))


def _read(path: Path, settings: RecordSettings) -> Record:
    try:
        with path.open("rb") as file:
            return read_record(file if file.seekable() else BytesIO(file.read()), path.name, settings)
    except OSError as error:
        raise InputError.at(str(path), f"The file cannot be read: {error.strerror}.") from None


def _loads(
    record: Record, settings: RecordSettings, direction: Direction | None
) -> tuple[Array, int, float | None, list[Notice]]:
    """The values to fit, their sign in the file, the hours that they stand for, and what to tell the user."""
    notices = list(record.notices)
    if (
        record.is_series
        or direction
        or settings.model_fields_set & {"open_water", "threshold", "separation_s"}
    ):
        peaks = find_peaks(record, settings)
        side = peaks.sides[direction == "negative"] if direction else peaks.strongest
        loads, sign, hours = side.loads, side.sign, peaks.hours
        text = f"Events with an ice load beyond {sign * peaks.facts['threshold']:.4g}: {len(loads):,}."
        notices += [*peaks.notices, Notice("events", text, "note")]
    else:
        loads, hours = record.load.read(), settings.duration_hours
        sign = -1 if loads.max() <= 0 else 1
        loads = sign * loads
        if loads.min() < 0:
            text = "Values of both signs are fitted together. To fit only one sign, give --direction."
            notices.append(Notice("both-signs", text))
    if sign < 0:
        notices.append(Notice("magnitudes", "The loads are negative; their magnitudes are fitted.", "note"))
    return loads, sign, hours, notices


def _text(result: dict[str, Any]) -> str:
    unit = f" {result['unit']}" if result["unit"] else ""

    def with_band(row: dict[str, Any]) -> str:
        return f"{row['load']:.5g}{unit}  (90 % band {row['lower']:.5g} to {row['upper']:.5g})"

    rows = [
        (name.capitalize(), f"{result[name]:.5g}")
        for name in ("location", "scale", "shape")
        if result[name] is not None
    ]
    rows.append(("Greatest value", f"{result['greatest']:.5g}{unit}"))
    rows.append((f"Load at exceedance {result['exceedance']:g}", with_band(result)))
    rows += [
        (f"Load exceeded once in {row['hours']:,.0f} hours", with_band(row)) for row in result["long_term"]
    ]
    width = max(len(label) for label, _ in rows)
    return "\n".join(
        [
            f"{result['title']}, fitted to {result['count']:,} values of {quoted(result['column'])}",
            *(f"  {label:<{width}}  {text}" for label, text in rows),
            *(f"{warning['level'].capitalize()}: {warning['text']}" for warning in result["warnings"]),
        ]
    )
