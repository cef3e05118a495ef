"""From a record to its events: the open water taken away, the shaft's dynamics taken out, the peaks found."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from calcs.errors import InputError
from calcs.measured import open_water, traces
from calcs.measured.channel import Array, Channel, Signal
from calcs.measured.decay import Decay, find_decay
from calcs.measured.deconvolution import Recovery, Response, deconvolve, frame_length
from calcs.measured.events import Events, find_events, greatest, peaks_during
from calcs.measured.passes import Passes, find_passes
from calcs.measured.record import Record
from calcs.measured.responses import FromDecay
from calcs.measured.sampling import nearest_rows, resample
from calcs.measured.settings import RecordSettings
from calcs.result import Notice

FEWEST_SAMPLES = 16
LONG_EVENTS = 0.5  # of the record
MODEL_MISMATCH = 0.1
HIGH_THRESHOLD = 0.25  # of the greatest peak


@dataclass(frozen=True)
class Side:
    """The events in one direction, as positive loads in the record's unit. Unknown times are NaN."""

    sign: int
    loads: Array
    times: Array
    conditions: dict[str, Array]
    shaft_loads: Array | None = None
    events: Events | None = None  # in a time series
    blade_angles: Array | None = None


@dataclass
class Peaks:
    """`facts` and `traces` say how the events were found, as plain data."""

    sides: list[Side]
    hours: float | None
    facts: dict[str, Any]
    traces: dict[str, Any] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    signal: Signal | None = None  # the load in which the events were found
    noise: float = 0.0

    @property
    def strongest(self) -> Side:
        return max(self.sides, key=lambda side: side.loads.max(initial=0))


def find_peaks(
    record: Record,
    settings: RecordSettings,
    response: Response | FromDecay | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Peaks:
    peaks = (
        _of_series(record, settings, response, progress) if record.is_series else _of_list(record, settings)
    )
    if not len(peaks.strongest.loads):
        text = (
            f"No ice load passes the threshold of {peaks.facts['threshold']:.4g} {record.unit or ''}".rstrip()
            + ". Give a lower threshold, or check the open-water load."
        )
        # A record may hold nothing but a free decay.
        if "decay" not in peaks.facts:
            raise InputError.at("threshold", text)
        peaks.notices.append(Notice("no-events", text))
    peaks.hours = settings.duration_hours or peaks.hours
    return peaks


def _of_list(record: Record, settings: RecordSettings) -> Peaks:
    loads, times = record.load.read() - (settings.open_water or 0), record.time.read()
    conditions = {role: channel.read() for role, channel in record.conditions.items()}
    threshold = settings.threshold or 0.0
    # Dates without a time of day tell neither the separation nor the hours in ice.
    timed = bool(np.isfinite(times).all() and (np.diff(times) % 86_400).any())
    sides, merged = [], 0
    for sign in (1, -1):
        rows = np.flatnonzero(sign * loads > threshold)
        if timed and len(rows):
            rows = rows[np.argsort(times[rows], kind="stable")]
            steps = np.diff(times[rows])  # equal times are rounded ones
            runs = np.split(rows, np.flatnonzero((steps >= settings.separation_s) | (steps == 0)) + 1)
            merged += len(rows) - len(runs)
            rows = np.array([run[np.argmax(sign * loads[run])] for run in runs])
        found = {role: values[rows] for role, values in conditions.items()}
        sides.append(Side(sign, sign * loads[rows], times[rows], found))

    source = "column" if record.open_water_subtracted else "none" if settings.open_water is None else "given"
    facts = {"open_water": {"source": source, "level": settings.open_water}, "threshold": threshold}
    # n events span n − 1 of the intervals between them.
    hours = float(np.ptp(times)) * len(times) / (len(times) - 1) / 3600 if timed else None
    peaks = Peaks(sides, hours, facts)
    if 0 < (untimed := np.count_nonzero(np.isnan(times))) < len(times):
        text = (
            f"Some peaks have no time ({untimed:,} in all). The times are therefore not used to separate "
            "the events or to count the hours in ice."
        )
        peaks.notices.append(Notice("times-missing", text))
    if merged:
        text = (
            f"Peaks that lie within {settings.separation_s:g} s of each other count as one event. This "
            f"reduces the number of peaks by {merged:,}."
        )
        peaks.notices.append(Notice("peaks-joined", text, "note"))
    if hours and not settings.duration_hours:
        text = (
            "All the time from the first peak to the last counts as time in ice. If the real time in ice "
            "was shorter, give the hours in ice."
        )
        peaks.notices.append(Notice("duration-from-times", text, "note"))
    return peaks


def _of_series(
    record: Record,
    settings: RecordSettings,
    response: Response | FromDecay | None,
    progress: Callable[[float], None],
) -> Peaks:
    measured, notices = resample(record.time, record.load)
    if max(stretch.stop - stretch.start for stretch in measured.stretches) < FEWEST_SAMPLES:
        raise InputError.at("kind", f"A time series needs {FEWEST_SAMPLES} samples in a row without a gap.")
    passes = (
        find_passes(measured, record.time, record.blade_angle, *settings.contact)
        if settings.contact
        else None
    )
    ice, level = _ice_load(measured, record, settings, passes)
    decay = None
    if callable(response):
        decay = find_decay(ice, settings.separation_s, settings.decay_start_s, settings.decay_end_s)
        response = response(decay)
    recovery = deconvolve(ice, response, settings.bandwidth_hz, progress) if response else None
    load = recovery.propeller if recovery else ice

    heights = {sign: greatest(load.values, sign) for sign in (1, -1)}
    cells = passes.between(load) if passes else open_water.Cells.of(load)
    threshold = settings.threshold
    if threshold is None:
        threshold = open_water.default_threshold(load, max(heights.values()), cells)
    facts = {"open_water": level, "threshold": threshold, "sample_rate_hz": load.rate_hz}
    peaks = Peaks(
        [], load.duration_s / 3600, facts, notices=notices, signal=load, noise=open_water.noise_of(cells)
    )

    if passes:
        events = {sign: passes.hits(load, threshold, sign) for sign in heights}
        facts["passes"] = {"count": len(passes.first), "angles_deg": settings.contact}
    else:
        events = {sign: find_events(load, threshold, settings.separation_s, sign) for sign in heights}
    for sign, found in events.items():
        times = load.times(found.at)
        rows = nearest_rows(record.time, times) if record.conditions or passes else times
        conditions = {role: _pick(channel, rows) for role, channel in record.conditions.items()}
        shaft = peaks_during(ice, found, 1 / response.frequency_hz, sign) if response else None
        angles = _pick(record.blade_angle, rows) % 360 if passes else None
        peaks.sides.append(Side(sign, found.peaks, times, conditions, shaft, found, angles))

    if response and decay:
        _add_decay(peaks, response, decay)
    strongest = events[peaks.strongest.sign]
    if not len(strongest.peaks):
        return peaks
    top = int(strongest.at[np.argmax(strongest.peaks)])
    signals = {"measured": ice, **({"propeller": load} if recovery else {})}
    peaks.traces |= {
        "whole": {name: traces.envelope(signal) for name, signal in signals.items()},
        "greatest": {name: traces.around(signal, top, 1.5) for name, signal in signals.items()},
    }
    if response and recovery:
        _add_recovery(peaks, ice, response, recovery)
    if passes and max(heights.values()) > strongest.peaks.max():
        text = (
            f"The record's greatest ice load, {max(heights.values()):.4g} {record.unit or ''}".rstrip()
            + ", lies outside the blade angles of contact, and is not counted. Check those angles."
        )
        peaks.notices.append(Notice("outside-contact", text, "serious"))
    if settings.threshold is None and (share := threshold / strongest.peaks.max()) > HIGH_THRESHOLD:
        text = (
            f"The threshold was set at {share:.0%} of the greatest peak, so lesser events are not counted. "
            "The record is noisy, or it has no parts without ice. Give the open-water load and the threshold"
        )
        if record.columns.blade_angle and not passes:
            text += ", or the blade angles of contact"
        peaks.notices.append(Notice("threshold-high", f"{text}."))
    loaded = np.sum(strongest.last - strongest.first) / len(ice.values)
    if level["source"] == "estimated" and not passes and loaded > LONG_EVENTS:
        text = "Ice loads act during most of the record, so the estimated open-water load may be too high."
        peaks.notices.append(Notice("open-water-doubtful", text))
    if _is_clipped(measured.values, peaks.strongest.sign):
        text = (
            "The record reaches exactly the same extreme value many times. If this is the limit of the "
            "gauge's range, the higher peaks are lost."
        )
        peaks.notices.append(Notice("clipped", text))
    return peaks


def _ice_load(
    measured: Signal, record: Record, settings: RecordSettings, passes: Passes | None
) -> tuple[Signal, dict[str, Any]]:
    if record.open_water_subtracted:
        return measured, {"source": "column", "level": None}
    if settings.open_water is None:
        cells = passes.between(measured) if passes else None
        source, (indices, levels) = "estimated", open_water.estimate_open_water(measured, cells)
    else:
        source, indices, levels = "given", np.zeros(1), np.array([settings.open_water])
    return open_water.subtract(measured, indices, levels), {
        "source": source,
        "level": float(np.median(levels)),
    }


def _add_recovery(peaks: Peaks, shaft: Signal, response: Response, recovery: Recovery) -> None:
    peaks.facts["deconvolution"] = {
        "response": response.description,
        "frequency_hz": response.frequency_hz,
        "bandwidth_hz": recovery.bandwidth_hz,
        "noise": recovery.noise,
    }
    highest = max(1.5 * recovery.bandwidth_hz, 3 * response.frequency_hz)
    frame = frame_length(shaft, response.frequency_hz)
    peaks.traces["spectra"] = traces.spectra(shaft, recovery.propeller, frame, highest)
    if (share := recovery.noise / peaks.strongest.loads.max()) > 0.05:
        text = (
            f"Noise in the recovered load is {share:.0%} of its greatest peak, so the peaks may be too high."
        )
        peaks.notices.append(Notice("noisy-recovery", text))


def _add_decay(peaks: Peaks, response: Response, decay: Decay) -> None:
    peaks.facts["decay"] = {
        "frequency_hz": decay.frequency_hz,
        "damping_percent": 100 * decay.damping_ratio,
        "frequency_error_percent": 100 * decay.frequency_error,
        "damping_error_percent": 100 * decay.damping_error,
        "starts_s": [passage.start_s for passage in decay.passages],
    }
    peaks.traces["decay"] = traces.ringing(decay.passages[0])
    peaks.notices += decay.doubts()
    if abs(response.frequency_hz / decay.frequency_hz - 1) > MODEL_MISMATCH:
        text = (
            f"The record rings at {decay.frequency_hz:.3g} Hz, but the lowest natural frequency of the model "
            f"is {response.frequency_hz:.3g} Hz. Unless the record rings in a higher mode, the model's "
            "masses or stiffnesses are wrong, and so are the recovered loads."
        )
        peaks.notices.append(Notice("model-differs", text, "serious"))


def _is_clipped(values: Channel, sign: int) -> bool:
    extreme = sign * greatest(values, sign)
    flat = (
        (block[2:] == extreme) & (block[1:-1] == extreme) & (block[:-2] == extreme)
        for _, block in values.blocks()
    )
    return sum(map(np.count_nonzero, flat)) >= 10


def _pick(channel: Channel, rows: Array) -> Array:
    return np.array([channel.read(row, row + 1)[0] for row in rows.tolist()])
