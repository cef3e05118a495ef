"""Signals cut down to what a plot can show."""

from typing import Any

import numpy as np

from calcs.measured.channel import Array, Signal
from calcs.measured.decay import Passage
from calcs.measured.deconvolution import loud_and_quiet_frames, spectrum

POINTS = 600


def envelope(signal: Signal, start: int = 0, stop: int | None = None) -> dict[str, list[float]]:
    """The least and greatest value in each of a few hundred spans, so that no peak is lost."""
    stop = len(signal.values) if stop is None else stop
    size = -(-(stop - start) // POINTS)
    spans = [(first, block.min(), block.max()) for first, block in signal.values.blocks(start, stop, size)]
    first, low, high = np.array(spans).T
    return {"time": signal.times(first.astype(int)).tolist(), "low": _rounded(low), "high": _rounded(high)}


def around(signal: Signal, index: int, reach_s: float) -> dict[str, list[float]]:
    stretch = next(stretch for stretch in signal.stretches if index < stretch.stop)
    reach = max(round(reach_s * signal.rate_hz), 20)
    return envelope(signal, max(index - reach, stretch.start), min(index + reach, stretch.stop))


def spectra(shaft: Signal, propeller: Signal, frame: int, highest_hz: float) -> dict[str, Any]:
    """Amplitudes of both signals over the strongest passages."""
    starts, _ = loud_and_quiet_frames(shaft, frame)
    found = {}
    for name, signal in (("shaft", shaft), ("propeller", propeller)):
        frequencies, density = spectrum(signal, starts, frame, 2 * frame)
        shown = np.flatnonzero(frequencies <= highest_hz)
        groups = shown[:: len(shown) // POINTS + 1]
        # A Hann window spreads a line over 1.5 bins, and a sine's power is half its amplitude squared.
        amplitude = np.sqrt(3 * density[shown] * signal.rate_hz / frame)
        found[name] = _rounded(np.maximum.reduceat(amplitude, groups))
    return {"frequency_hz": _rounded(frequencies[groups]), **found}


def ringing(passage: Passage) -> dict[str, list[float]]:
    """A free decay and the damped sine that was fitted to it."""
    samples, fitted = passage.ringing.samples[: 3 * POINTS], passage.ringing.fitted[: 3 * POINTS]
    time = passage.start_s + passage.step_s * np.arange(len(samples))
    return {"time": time.tolist(), "measured": _rounded(samples), "fitted": _rounded(fitted)}


def _rounded(values: Array) -> list[float]:
    return [float(f"{value:.5g}") for value in values]
