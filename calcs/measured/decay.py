"""A shaft's natural frequency and damping, from where it rings on after an event (Browne et al., 2.2).

A damped sine is fitted to the tail of each strong event. The fit is then carried back in time for as long as
the record follows it, which is up to the last blow of the ice.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import fft, optimize

from calcs.errors import InputError
from calcs.measured import open_water
from calcs.measured.channel import BLOCK, Array, Signal, Stretch
from calcs.measured.events import find_events, greatest
from calcs.result import Notice

MOST_TRIED = 12
MOST_PERIODS = 60  # on each side of an event's end
SAMPLES_PER_PERIOD = (4, 24)  # the fewest that show a sine, and as many as a fit needs
FEWEST_PERIODS = 2
DAMPING_RANGE = (0.001, 0.25)
# Of the amplitude: what the ice may still add where a decay begins, and what a clean decay leaves unfitted.
FORCED, MISFIT = 0.01, 0.1
FREQUENCY_AIM, DAMPING_AIM = 0.01, 0.1
SAME_MODE = 0.05


@dataclass(frozen=True)
class Ringing:
    """A damped sine on a sloping line, fitted to samples. `rates` are its decay and its angle per sample."""

    samples: Array
    rates: Array
    fitted: Array
    amplitude: float
    jacobian: Array

    @classmethod
    def fit(cls, samples: Array, guess: Array) -> "Ringing":
        steps = np.arange(len(samples))

        def linear(rates: Array) -> tuple[Array, Array]:
            wave = np.exp((1j * rates[1] - abs(rates[0])) * steps)
            basis = np.column_stack([wave.real, wave.imag, np.ones(len(steps)), steps / len(steps)])
            weights = np.linalg.lstsq(basis, samples)[0]
            return basis @ weights, weights.astype(np.float64)

        found = optimize.least_squares(
            lambda rates: linear(rates)[0] - samples, guess, method="lm", ftol=1e-6, xtol=1e-6, max_nfev=60
        )
        fitted, weights = linear(found.x)
        return cls(samples, np.abs(found.x), fitted, float(np.hypot(*weights[:2])), found.jac)

    @property
    def period(self) -> float:
        return float(2 * np.pi / self.rates[1])

    @property
    def damping(self) -> float:
        return float(self.rates[0] / np.hypot(*self.rates))

    def scaled(self, size: float) -> "Ringing":
        return Ringing(
            size * self.samples, self.rates, size * self.fitted, size * self.amplitude, size * self.jacobian
        )

    def misfits(self) -> tuple[float, float]:
        """The squared amplitude left over at the ringing's frequency: in its first period, and by chance."""
        size = min(max(round(self.period), 1), len(self.samples))
        left = self.samples - self.fitted
        turned = (left * np.exp(1j * self.rates[1] * np.arange(len(left))))[: len(left) // size * size]
        squares = np.abs(2 * turned.reshape(-1, size).mean(axis=1)) ** 2
        # Hum and ripple are not white, so the later periods are asked too.
        later = np.median(squares[1:]) / np.log(2) if len(squares) > 1 else 0
        return float(squares[0]), float(max(4 * left[len(left) // 2 :].var() / size, later))

    def errors(self) -> Array:
        """One standard deviation of the frequency and of the damping, each as a share of itself."""
        variance = max(self.misfits()[1] * self.period / 4, float(np.var(self.samples - self.fitted)))
        deviations = np.sqrt(variance * np.linalg.pinv(self.jacobian.T @ self.jacobian).diagonal())
        return np.maximum(deviations / self.rates, 1e-6)[::-1]

    def is_clean(self, noise: float) -> bool:
        if not DAMPING_RANGE[0] <= self.damping <= DAMPING_RANGE[1] or self.period < SAMPLES_PER_PERIOD[0]:
            return False
        halved = np.log(2) / self.rates[0]
        left = (self.samples - self.fitted)[: round(max(halved, FEWEST_PERIODS * self.period))]
        after = self.amplitude * np.exp(-self.rates[0] * FEWEST_PERIODS * self.period)
        return bool(
            len(self.samples) >= max(halved, FEWEST_PERIODS * self.period)
            and self.amplitude > 4 * noise
            and after > left.std()
            and left.std() <= np.hypot(1.5 * noise, MISFIT * self.amplitude / 2)
        )


@dataclass(frozen=True)
class Passage:
    """One free decay. It has a sample every `step_s`, from `start_s` in the record's time."""

    ringing: Ringing
    start_s: float
    step_s: float

    @property
    def frequency_hz(self) -> float:
        """Without damping, as a model of masses and springs has it."""
        return float(np.hypot(*self.ringing.rates) / (2 * np.pi * self.step_s))


@dataclass(frozen=True)
class Decay:
    """What the clean passages agree on. Each error is two standard deviations, as a share of the value."""

    frequency_hz: float
    damping_ratio: float
    frequency_error: float
    damping_error: float
    passages: tuple[Passage, ...]  # the clearest first
    other_frequencies_hz: tuple[float, ...]

    def doubts(self) -> Iterator[Notice]:
        if self.frequency_error > FREQUENCY_AIM or self.damping_error > DAMPING_AIM:
            text = (
                f"The free decay gives the frequency only to within {100 * self.frequency_error:.1f} %, and "
                f"the damping to within {100 * self.damping_error:.0f} %. The recovered loads are uncertain."
            )
            yield Notice("decay-uncertain", text)
        if self.other_frequencies_hz:
            listed = ", ".join(dict.fromkeys(f"{each:.3g}" for each in sorted(self.other_frequencies_hz)))
            text = (
                f"Other passages of the record die away at {listed} Hz, and not at {self.frequency_hz:.3g} "
                "Hz. Check in the plot that the passage which was used is a free decay of the shaft."
            )
            yield Notice("decays-differ", text)


def find_decay(
    shaft: Signal, separation_s: float = 1.0, start_s: float | None = None, end_s: float | None = None
) -> Decay:
    """`shaft` is the ice load at the gauge. Only the times from `start_s` to `end_s` are searched."""
    noise = open_water.noise_of(open_water.Cells.of(shaft))
    searched = Signal(shaft.values, shaft.rate_hz, tuple(_between(shaft, start_s, end_s)))
    if not searched.stretches:
        raise InputError.at(
            "decay_start_s", "The record has no samples in the time given for the free decay."
        )
    passages = sorted(_passages(searched, noise, separation_s), key=lambda each: each.ringing.errors()[1])
    if not passages:
        raise InputError.at(
            "response",
            f"The record has no clean free decay. After an ice load, the shaft must ring at one frequency "
            f"for {FEWEST_PERIODS} periods or more, well above the noise, until its amplitude has halved. "
            "Give the times between which a decay lies, or give the frequency and the damping.",
        )

    def like(one: Passage) -> list[Passage]:
        return [each for each in passages if abs(each.frequency_hz / one.frequency_hz - 1) <= SAME_MODE]

    agreeing = max(map(like, passages), key=len)
    values = np.array([(each.frequency_hz, each.ringing.damping) for each in agreeing])
    weights = np.array([each.ringing.errors() for each in agreeing]) ** -2
    mean = np.average(values, axis=0, weights=weights)
    scatter = np.average((values / mean - 1) ** 2, axis=0, weights=weights) / max(len(agreeing) - 1, 1)
    errors = 2 * np.sqrt(np.maximum(1 / weights.sum(axis=0), scatter))
    others = tuple(each.frequency_hz for each in passages if all(each is not one for one in agreeing))
    return Decay(float(mean[0]), float(mean[1]), float(errors[0]), float(errors[1]), tuple(agreeing), others)


def _between(signal: Signal, start_s: float | None, end_s: float | None) -> Iterator[Stretch]:
    limits = np.array([-np.inf if start_s is None else start_s, np.inf if end_s is None else end_s])
    for stretch in signal.stretches:
        indices = stretch.start + (limits - stretch.time) * signal.rate_hz
        start, stop = np.clip(indices, stretch.start, stretch.stop).round().astype(int).tolist()
        if stop > start:
            yield Stretch(start, stop, stretch.time + (start - stretch.start) / signal.rate_hz)


def _passages(shaft: Signal, noise: float, separation_s: float) -> Iterator[Passage]:
    top = max(
        greatest(shaft.values, sign, each.start, each.stop) for each in shaft.stretches for sign in (1, -1)
    )
    threshold = min(max(open_water.NOISE_MULTIPLE * noise, open_water.LEAST_SHARE_OF_PEAK * top), top / 2)
    events = find_events(shaft, threshold, separation_s, sign=0)
    following = np.append(events.first[1:], len(shaft.values))
    for event in np.argsort(-events.peaks)[:MOST_TRIED]:
        end = int(events.last[event])
        stretch = next(each for each in shaft.stretches if end < each.stop)
        start = max(stretch.start, int(events.first[event]), end - BLOCK)
        stop = min(stretch.stop, int(following[event]), end + BLOCK)
        if found := _ringing(shaft.values.read(start, stop) / top, end - start, noise / top):
            ringing, first, size = found
            begins = float(shaft.times(start + first)) + (size - 1) / 2 / shaft.rate_hz
            yield Passage(ringing.scaled(top), begins, size / shaft.rate_hz)


def _ringing(samples: Array, end: int, noise: float) -> tuple[Ringing, int, int] | None:
    """The free decay around an event's `end`, its first sample, and how many samples it joins into one."""
    period = _rough_period(samples, end)
    # Means over equal spans lower the noise, and leave a damped sine's frequency and decay as they are.
    size = max(int(period / SAMPLES_PER_PERIOD[1]), 1)
    samples = samples[: len(samples) // size * size].reshape(-1, size).mean(axis=1)
    end, period = end // size, period / size
    # The next event rises from before it passes the threshold.
    last = len(samples) - round(period / 2)
    first = max(min(end - round(period / 4), last - round(3 * period)), 0)
    if last - first < FEWEST_PERIODS * max(period, SAMPLES_PER_PERIOD[0]):
        return None
    earliest = max(end - round(MOST_PERIODS * period), 0)

    def fit(start: int, rates: Array) -> Ringing:
        reach = np.clip(1.5 / max(rates[0], 1e-9), 2.5 * period, MOST_PERIODS * period)
        return Ringing.fit(samples[start : min(end + round(reach), last)], rates)

    ringing = fit(first, 2 * np.pi / period * np.array([0.05, 1]))
    # A fit that takes in a blow is poor all along, so its own misfit must not set the limit.
    most_by_chance = 2 * ringing.misfits()[1]
    while first > earliest:
        # The time in which the amplitude changes by a tenth.
        step = round(np.clip(0.1 / max(ringing.rates[0], 1e-9), period / 4, 4 * period))
        longer = fit(max(first - step, earliest), ringing.rates)
        misfit, by_chance = longer.misfits()
        if misfit > 5 * min(by_chance, most_by_chance) + (FORCED * longer.amplitude) ** 2:
            break
        first, ringing = max(first - step, earliest), longer
    # A blow ends softly, and its last part hides in the noise.
    first += round(np.clip(0.25 / max(ringing.rates[0], 1e-9), period / 2, (end - first) / 2 + period / 2))
    if last - first < FEWEST_PERIODS * max(period, SAMPLES_PER_PERIOD[0]):
        return None
    ringing = fit(first, ringing.rates)
    return (ringing, first * size, size) if ringing.is_clean(noise) else None


def _rough_period(samples: Array, end: int) -> float:
    """In samples: from the width of the event's last swing, and then from the spectrum around it."""
    other_side = np.flatnonzero(samples * samples[end] <= 0)
    before, after = (
        other_side[other_side < end].max(initial=-1),
        other_side[other_side > end].min(initial=len(samples)),
    )
    period = 2 * (after - before)
    around = samples[max(end - period, 0) : end + 4 * period]
    length = fft.next_fast_len(8 * len(around), real=True)
    lowest = length // (2 * period) + 1
    spectrum = np.abs(fft.rfft(around - around.mean(), length))[lowest:]
    return length / (lowest + int(np.argmax(spectrum)))
