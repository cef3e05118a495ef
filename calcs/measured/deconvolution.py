"""The load on the propeller, recovered from the load measured on its shaft.

Browne et al. (2.1) invert the convolution as a dense matrix. The same inverse is a filter of fixed length,
which is designed once, in the frequency domain, and run over the record block by block. Dividing by the
shaft's response alone would drown the result in noise, so each frequency is weighted by how far the record's
strongest passages stand above its noise there (a Wiener filter).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import fft, ndimage, stats
from scipy.signal import oaconvolve, periodogram, windows

from calcs.errors import InputError
from calcs.measured.channel import BLOCK, Array, Channel, Signal

FRAME_PERIODS = 8
SHORTEST_FRAME_S = 1.0
LONGEST_FRAME = 1 << 17
SHORTEST_FRAME = 32
LOUD_FRAMES = 16
GREATEST_GAIN = 300
FALSE_ALARM = 1e-4


@dataclass(frozen=True)
class Response:
    """Shaft load over propeller load at each frequency in Hz, and the lowest natural frequency."""

    transfer: Callable[[Array], NDArray[np.complex128]]
    frequency_hz: float
    description: str


def oscillator(frequency_hz: float, damping_ratio: float) -> Response:
    def transfer(frequencies: Array) -> NDArray[np.complex128]:
        ratio = frequencies / frequency_hz
        return np.asarray(1 / (1 - ratio**2 + 2j * damping_ratio * ratio), dtype=complex)

    text = f"one mode of {frequency_hz:g} Hz with {100 * damping_ratio:g} % of critical damping"
    return Response(transfer, frequency_hz, text)


@dataclass(frozen=True)
class Recovery:
    """The propeller's load, the highest frequency in it, and the noise that came through (one deviation)."""

    propeller: Signal
    bandwidth_hz: float
    noise: float


def deconvolve(
    shaft: Signal,
    response: Response,
    bandwidth_hz: float | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Recovery:
    """`shaft` is the ice load alone. A given bandwidth replaces the weighting by a plain low-pass filter."""
    if response.frequency_hz >= shaft.rate_hz / 2:
        raise InputError.at(
            "response",
            f"At {shaft.rate_hz:.4g} samples a second the record cannot show the shaft's natural frequency "
            f"of {response.frequency_hz:.4g} Hz, so the effect of the shaft's vibration cannot be removed.",
        )
    frame = frame_length(shaft, response.frequency_hz)
    frequencies = fft.rfftfreq(4 * frame, 1 / shaft.rate_hz)
    transfer = response.transfer(frequencies)
    static = abs(transfer[0])
    inverse = transfer.conj() / (np.abs(transfer) ** 2 + (static / (2 * GREATEST_GAIN)) ** 2)
    weights, noise_density = _weights(shaft, frame, frequencies, np.abs(transfer) / static)
    if bandwidth_hz is not None:
        weights = np.cos(np.pi / 2 * np.clip(2 * (frequencies / bandwidth_hz - 1), 0, 1)) ** 2
    bandwidth = float(frequencies[weights * np.abs(inverse * transfer) >= 0.5].max(initial=frequencies[1]))
    noise = float(np.sqrt(np.sum(noise_density * np.abs(weights * inverse) ** 2) * frequencies[1]))

    # Two passes: where a stretch ends the inverse is wrong, and is faded out before the weights spread that.
    unweighted = _filtered(shaft, inverse, round(shaft.rate_hz / bandwidth), lambda done: progress(done / 2))
    propeller = _filtered(unweighted, weights, 0, lambda done: progress((1 + done) / 2))
    return Recovery(propeller, bandwidth, noise)


def frame_length(signal: Signal, frequency_hz: float) -> int:
    """Samples enough to tell a natural frequency from its neighbours."""
    longest = max(stretch.stop - stretch.start for stretch in signal.stretches)
    if longest < max(2 * signal.rate_hz / frequency_hz, SHORTEST_FRAME):
        raise InputError.at(
            "response",
            f"The longest part of the record without a gap is too short. It needs {SHORTEST_FRAME} samples "
            f"and two periods of the shaft's natural frequency, {frequency_hz:.4g} Hz.",
        )
    wanted = round(max(SHORTEST_FRAME_S, FRAME_PERIODS / frequency_hz) * signal.rate_hz)
    return min(fft.next_fast_len(max(wanted, SHORTEST_FRAME), real=True), longest, LONGEST_FRAME) // 2 * 2


def loud_and_quiet_frames(signal: Signal, frame: int) -> tuple[list[int], list[int]]:
    """Where the strongest frames begin, and where frames without ice do. Frames overlap by three quarters."""
    hop = frame // 4
    starts, energies = [], []
    for stretch in signal.stretches:
        if stretch.stop - stretch.start >= frame:
            cells = Signal(signal.values, signal.rate_hz, (stretch,)).cells(hop)
            power = np.concatenate([(rows**2).mean(axis=1) for _, rows in cells])
            first = stretch.start + hop * np.arange(len(power) - 3)
            energies.append(np.convolve(power, [0.1, 0.4, 0.4, 0.1], mode="valid"))
            starts.append(np.minimum(first, stretch.stop - frame))
    start, energy = np.concatenate(starts), np.concatenate(energies)
    loud = np.argsort(-energy)[: min(LOUD_FRAMES, np.count_nonzero(energy >= energy.max() / 4))]
    quiet = np.flatnonzero(energy <= min(2 * np.quantile(energy, 0.1), energy.max() / 30))
    return start[loud].tolist(), start[quiet[:: len(quiet) // 64 + 1]].tolist()


def spectrum(signal: Signal, starts: list[int], frame: int, length: int | None = None) -> tuple[Array, Array]:
    """Frequencies, and the mean power density of the frames that begin at `starts`."""
    total: Array | float = 0.0
    for start in starts:
        samples = signal.values.read(start, start + frame)
        frequencies, density = periodogram(samples, signal.rate_hz, "hann", length, detrend=False)
        total = total + density
    return frequencies, np.asarray(total) / len(starts)


def _weights(shaft: Signal, frame: int, frequencies: Array, passed: Array) -> tuple[Array, Array]:
    """The share of each frequency that is kept, and the density of the noise."""
    loud, quiet = loud_and_quiet_frames(shaft, frame)
    _, power = spectrum(shaft, loud, frame, 4 * frame)
    independent = max(len(np.unique(np.array(loud) // (frame // 2))) * 0.75, 1)
    scatter = stats.gamma(independent, scale=1 / independent)

    # Just beyond the last frequency that the shaft passes, the record holds only noise. Higher up, an
    # anti-aliasing filter may have taken that away.
    limit = frequencies[passed >= 1 / GREATEST_GAIN].max(initial=0)
    beyond = (frequencies >= min(limit, frequencies[-1] / 2)) & (
        frequencies <= max(2 * limit, frequencies[64])
    )
    noise = np.full(len(frequencies), np.median(power[beyond]) / scatter.median())
    if len(quiet) >= 8:
        # Hum and engine orders are there without ice too, and must not be taken for it.
        noise = np.maximum(noise, spectrum(shaft, quiet, frame, 4 * frame)[1])

    # Noise taken for load is raised by the gain, so the less the shaft passes, the surer one must be.
    false_alarm = FALSE_ALARM * np.clip(passed, 1 / GREATEST_GAIN, 1) ** 2
    clear = ndimage.maximum_filter1d((power > scatter.isf(false_alarm) * noise).astype(float), 9)
    weights = clear * np.clip(1 - noise / np.maximum(power, 1e-300), 0, 1)
    weights[passed >= 0.5] = 1
    weights[frequencies > limit] = 0
    return ndimage.gaussian_filter1d(weights, 1.5, mode="mirror"), noise


def _filtered(signal: Signal, gain: np.ndarray, fade: int, progress: Callable[[float], None]) -> Signal:
    """Convolve each stretch, mirrored at its ends. Within `fade` samples of an end the result dies away."""
    kernel = fft.fftshift(fft.irfft(gain))[1:]
    kernel *= windows.tukey(len(kernel), 0.5)
    reach, step = len(kernel) // 2, max(BLOCK, 2 * len(kernel))
    result = Channel()
    for stretch in signal.stretches:
        for start in range(stretch.start, stretch.stop, step):
            stop = min(start + step, stretch.stop)
            low, high = max(start - reach, stretch.start), min(stop + reach, stretch.stop)
            padded = np.pad(
                signal.values.read(low, high), (low - start + reach, stop + reach - high), "reflect"
            )
            block = oaconvolve(padded, kernel, mode="valid")
            if fade and min(start - stretch.start, stretch.stop - stop) < 3 * fade:
                index = np.arange(start, stop)
                inside = np.minimum(index - stretch.start, stretch.stop - 1 - index) / fade
                block *= np.sin(np.pi / 2 * np.clip((inside - 0.5) / 2, 0, 1)) ** 2
            result.append(block)
            progress(stop / len(signal.values))
    return signal.with_values(result)
