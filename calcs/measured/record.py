"""A load record, read in one pass from CSV, text, xlsx or TDMS: a time series, or a list of peaks."""

import io
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import IO

import numpy as np

from calcs.errors import InputError
from calcs.measured.channel import Array, Channel
from calcs.measured.columns import CONDITIONS, Columns, choose_columns, describe
from calcs.measured.events import MOST_EVENTS
from calcs.measured.settings import GROUP_KEYS, HUGE, RECORD_LIMITS, RecordSettings
from calcs.readers.stream import TableStream
from calcs.readers.text import quoted
from calcs.readers.units import factor
from calcs.result import Notice

# Samples of a load that comes at blade rate are never further apart, and listed events rarely so close.
SLOWEST_SERIES_S = 0.5


@dataclass
class Record:
    """The rows that have a load, in the record's own unit. Times are seconds, and rise in a series."""

    columns: Columns
    unit: str | None
    is_series: bool
    load: Channel = field(default_factory=Channel)
    time: Channel = field(default_factory=Channel)
    conditions: dict[str, Channel] = field(default_factory=dict)
    rows: int = 0
    open_water_subtracted: bool = False
    notices: list[Notice] = field(default_factory=list)
    blade_angle: Channel = field(default_factory=Channel)  # in degrees; read only for events by angle

    @property
    def condition_units(self) -> dict[str, str]:
        return {
            role: "°" if role == "azimuth" else column.unit or ""
            for role, column in self.columns.conditions.items()
        }

    def rpm_factor(self) -> float:
        column = self.columns.conditions["rpm"]
        return column.factor("rpm", next((word for word in ("rpm", "rps") if word in column.key), None))


def read_record(
    file: IO[bytes],
    filename: str,
    settings: RecordSettings,
    progress: Callable[[float], None] = lambda share: None,
    check: Callable[[Record], object] = lambda record: None,
) -> Record:
    """`check` sees the record once its columns are known, and may refuse it before its rows are read."""
    size = file.seek(0, io.SEEK_END)
    stream = _open(file, filename)
    record = _empty_record(stream, settings)
    check(record)
    columns = record.columns
    time = None if settings.sample_rate_hz else columns.time
    level = columns.open_water if settings.open_water is None else None
    angle = columns.blade_angle if settings.contact else None
    to_degrees = {
        column: column.factor("deg", "deg") for column in (angle, columns.conditions.get("azimuth")) if column
    }
    wanted = [columns.load, *filter(None, (time, level, angle)), *columns.conditions.values()]
    to_seconds = _seconds_per_unit(stream, record) if time else 1.0
    to_load = level.factor(record.unit, record.unit) if level and record.unit else 1.0
    record.open_water_subtracted = level is not None

    rate = settings.sample_rate_hz or 1 / (columns.step_s or np.nan)
    latest, first_hole = -np.inf, ""
    for chunk in stream.chunks(wanted, gaps=True):
        for row, position in np.argwhere(np.abs(chunk.values) > HUGE)[:1]:
            place = stream.place(chunk.lines[row], wanted[position])
            raise InputError.at(
                place,
                "This value is too large to be a measurement. If it marks a missing value, leave the "
                "cell empty.",
            )
        values = dict(zip(wanted, chunk.values.T, strict=True))
        values |= {column: np.round(values[column] * size, 6) for column, size in to_degrees.items()}
        load = values[columns.load] - (values[level] * to_load if level else 0)
        counted = np.arange(record.rows, record.rows + len(load))
        times = values[time] * to_seconds if time else counted / rate
        kept = ~np.isnan(load + times if record.is_series else load)
        if not first_hole and not kept.all():
            first_hole = stream.place(chunk.lines[np.argmin(kept)])
        record.rows += len(load)
        times = times[kept]
        if record.is_series and len(times):
            for row in np.flatnonzero(np.diff(times, prepend=latest) <= 0)[:1]:
                raise InputError.at(
                    stream.place(chunk.lines[kept][row], time),
                    "The time in this row is not later than in the row before. Sort the rows by time. If "
                    "the times are equal only because they are rounded, give the sample rate.",
                )
            latest = times[-1]
        elif len(record.load) + len(times) > MOST_EVENTS:
            raise InputError.at(
                filename,
                f"A list holds at most {MOST_EVENTS:,} peaks. For a time series, give the sample rate.",
            )
        record.load.append(load[kept])
        record.time.append(times)
        for role, column in columns.conditions.items():
            record.conditions[role].append(values[column][kept])
        if angle:
            record.blade_angle.append(values[angle][kept])
        progress(file.tell() / size)

    if len(record.load) < 2:
        raise InputError.at(
            columns.load.place, f"There are fewer than two numbers in {describe(columns.load)}."
        )
    record.notices += [Notice("reading", note, "note") for note in stream.notes]
    record.notices += [Notice("reading", warning) for warning in stream.warnings]
    for column in columns.other_rates:
        text = f"{describe(column)} is not used, because it has another sample rate than the load."
        record.notices.append(Notice("other-rate", text))
    for column in columns.as_text:
        text = f"{describe(column)} is not used, because its cells are not plain numbers."
        record.notices.append(Notice("text-column", text))
    if not record.is_series and settings.kind is None and _is_smooth(record.load.read()):
        text = (
            "The rows are taken as one peak for each event, but each value is close to the one before, as "
            "in a time series. If the record is a time series, give its sample rate."
        )
        record.notices.append(Notice("looks-like-series", text, "serious"))
    if holes := record.rows - len(record.load):
        text = (
            f"Rows with an empty cell are left out ({holes:,} of {record.rows:,}). The first is at "
            f"{first_hole}."
        )
        record.notices.append(Notice("empty-cells", text))
    return record


def preview_record(file: IO[bytes], filename: str, settings: RecordSettings) -> Record:
    """The record with its columns, and none of its rows."""
    return _empty_record(_open(file, filename), settings)


def _open(file: IO[bytes], filename: str) -> TableStream:
    file.seek(0)
    is_tdms = file.read(4) in (b"TDSm", b"TDSh")
    file.seek(0)
    if is_tdms:
        from calcs.readers.tdms import TdmsStream

        return TdmsStream(file, filename, RECORD_LIMITS)
    return TableStream(file, filename, RECORD_LIMITS)


def _is_smooth(values: Array) -> bool:
    steps = np.diff(values)
    is_sorted = (steps >= 0).all() or (steps <= 0).all()
    return len(values) >= 300 and not is_sorted and steps.var() < 0.4 * values.var()


def _empty_record(stream: TableStream, settings: RecordSettings) -> Record:
    columns = choose_columns(stream, settings.column, settings.quantity)
    stated = columns.load.unit
    if stated and settings.unit and factor(settings.unit, stated) not in (1, None):
        message = f"The file says {quoted(stated)}, but the unit given is {quoted(settings.unit)}."
        raise InputError.at("unit", message)
    if settings.kind == "series" and not (columns.time or columns.step_s or settings.sample_rate_hz):
        raise InputError.at("sample_rate_hz", "A time series needs a time column or a sample rate.")
    is_series = settings.kind == "series" or bool(settings.sample_rate_hz)
    if settings.kind is None and columns.time and not is_series:
        is_series = _is_evenly_and_densely_timed(stream, columns)
    elif settings.kind is None and columns.step_s and not is_series:
        is_series = _is_series_step(columns.step_s, is_even=True)
    _check_needs(columns, is_series, settings)
    unit = stated if stated and (factor(stated, "N") or factor(stated, "Nm")) else settings.unit or stated
    unit = next((usual for usual in ("kNm", "kN", "Nm", "N") if factor(unit or "", usual) == 1), unit)
    return Record(columns, unit, is_series, conditions={role: Channel() for role in columns.conditions})


def _check_needs(columns: Columns, is_series: bool, settings: RecordSettings) -> None:
    if settings.deconvolved and not is_series:
        raise InputError.at(
            "response",
            "The effect of shaft dynamics can be removed only from a time series, but this record is a "
            "list of peaks.",
        )
    if settings.contact and not (is_series and columns.blade_angle):
        raise InputError.at(
            "contact_from_deg",
            'Events by blade angle need a time series with a column such as "Blade angle (deg)", sampled '
            "at the same rate as the load.",
        )
    for role, limits in settings.group_limits.items():
        if limits and role not in columns.conditions:
            raise InputError.at(GROUP_KEYS[role], f'The file has no column such as "{CONDITIONS[role]}".')


def _is_evenly_and_densely_timed(stream: TableStream, columns: Columns) -> bool:
    assert columns.time
    if stream.is_time(columns.time):
        filled = [cell for cell in stream.head.cells(columns.time) if cell is not None]
        moments = stream.head.dates(columns.time) if len(filled) == len(stream.head) else []
        times: Array = np.array([(moment - moments[0]).total_seconds() for moment in moments])
    else:
        times = stream.head.numbers(columns.time, gaps=True) * (
            factor(columns.time.unit or "s", "s") or np.nan
        )
    steps = np.abs(np.diff(times[~np.isnan(times)]))
    if len(steps) < 20 or not steps.any():
        return False
    step = float(np.median(steps))
    return _is_series_step(step, is_even=bool(np.mean(np.isclose(steps, step, 0.01)) > 0.8))


def _is_series_step(step: float, *, is_even: bool) -> bool:
    if step <= SLOWEST_SERIES_S:
        return True
    if step <= 10 and is_even:
        raise InputError.at(
            "kind", f"The rows are {step:g} s apart. Say whether they are a time series or a list of peaks."
        )
    return False


def _seconds_per_unit(stream: TableStream, record: Record) -> float:
    time = record.columns.time
    assert time
    if stream.is_time(time):
        return 1.0
    if time.unit is None:
        text = f"The times in {describe(time)} have no unit, and are taken as seconds."
        record.notices.append(Notice("time-unit", text, "note"))
    return time.factor("s", "s")
