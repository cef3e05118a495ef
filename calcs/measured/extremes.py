"""The distribution of event loads, and the load that it predicts for a longer exposure.

Weibull after Browne et al., "Propeller design load model", 4.1; the Gumbel tail with Poisson arrivals after
Wang et al., "Model podded propeller-ice interaction in extreme conditions using a probabilistic model", 3.2.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from calcs.errors import InputError
from calcs.measured import estimators
from calcs.measured.channel import Array
from calcs.measured.estimators import Method, Parameters

Family = Literal["weibull", "gumbel"]

FEWEST_VALUES = 5
CONFIDENCE = 0.9
RESAMPLES = 999
LARGEST_RESAMPLE = 300
GUMBEL_TAIL = 0.25
FEWEST_IN_TAIL = 20


@dataclass(frozen=True, eq=False)
class Fit:
    """A distribution fitted to `sample`, the ascending values above the cut-off if one was given.

    A Weibull describes those values alone. A Gumbel also counts the `below` others, by their number.
    """

    family: Family
    method: Method
    location: float
    scale: float
    shape: float | None
    sample: Array
    cutoff: float | None = None
    below: int = 0
    resamples: int = RESAMPLES

    @property
    def events(self) -> int:
        """The number of events of which an exceedance is a share."""
        return len(self.sample) + (self.below if self.family == "gumbel" else 0)

    @cached_property
    def distribution(self) -> Any:
        if self.family == "weibull":
            return stats.weibull_min(self.shape, self.location, self.scale)
        return stats.gumbel_r(self.location, self.scale)

    @property
    def exceedances(self) -> Array:
        """Where the sample's values lie on a probability plot."""
        return estimators.plotting_positions(len(self.sample), self.events)

    def load(self, exceedance: ArrayLike) -> Array:
        """The load that one event exceeds with this probability."""
        return self.distribution.isf(exceedance)

    def band(self, exceedance: ArrayLike, confidence: float = CONFIDENCE) -> tuple[Array, Array]:
        """The confidence band of `load`, by a parametric bootstrap.

        Each refit to a simulated sample gives the true load some reduced variate. The spread of that variate
        does not depend on location or scale, so the band is exact for two parameters and close for three.
        """
        refits, shrinkage = self._refits
        load = np.atleast_1d(self.load(exceedance))
        variates = (load - refits.location[:, None]) / refits.scale[:, None]
        own = (load - self.location) / self.scale
        if self.shape is not None:
            variates = refits.shape[:, None] * np.log(np.maximum(variates, 1e-300))
            own = self.shape * np.log(own)
        ends = np.quantile(variates, [(1 - confidence) / 2, (1 + confidence) / 2], axis=0, method="weibull")
        ends = own + shrinkage * (ends - own)
        if self.shape is not None:
            ends = np.exp(np.minimum(ends / self.shape, 100))
        low, high = self.location + self.scale * ends
        return low.reshape(np.shape(exceedance)), high.reshape(np.shape(exceedance))

    @cached_property
    def _refits(self) -> tuple[Parameters, float]:
        """Fits to simulated samples, and by how much their errors shrink if those had to be smaller."""
        count = min(len(self.sample), LARGEST_RESAMPLE)
        share = count / len(self.sample)
        below = round((self.events - len(self.sample)) * share)
        # Seeded by the sample: the same data always get the same band.
        random = np.random.default_rng(np.frombuffer(self.sample[-4:].tobytes(), dtype=np.uint64))
        # The greatest of many uniform values, without drawing the rest: sums of exponential spacings.
        sums = random.exponential(size=(self.resamples, count + 1)).cumsum(axis=1)
        totals = sums[:, -1:] + random.gamma(below, size=(self.resamples, 1))
        samples = self.load(sums[:, -2::-1] / totals)
        if self.family == "weibull":
            floor = np.nextafter(self.location, np.inf)
            return estimators.weibull(np.maximum(samples, floor), self.method, self.cutoff), share**0.5
        cutoff = self.load(sums[:, -1] / totals[:, 0]) if below else None
        return estimators.gumbel(samples, self.method, cutoff, below), share**0.5


def fit(
    values: ArrayLike,
    family: Family,
    method: Method = "ml",
    cutoff: float | None = None,
    *,
    resamples: int = RESAMPLES,
) -> Fit:
    """Fit the values above `cutoff`, which for a Weibull is also its location. Else that is fitted."""
    everything = np.sort(np.asarray(values, dtype=float))
    if not np.isfinite(everything).all():
        raise InputError.at("values", "Every value must be a finite number.")
    if cutoff is not None and not abs(cutoff) < 1e30:
        raise InputError.at("cutoff", "The cut-off must be a finite number.")
    sample = everything if cutoff is None else everything[everything > cutoff]
    below = len(everything) - len(sample)
    if len(sample) < FEWEST_VALUES:
        where = f" above the cut-off {cutoff:g}" if below else ""
        raise InputError.at(
            "cutoff" if below else "values",
            f"A fit needs at least {FEWEST_VALUES} values{where}; found {len(sample)}.",
        )
    if np.ptp(sample) <= 1e-9 * max(np.abs(sample).max(), abs(cutoff or 0), 1e-30):
        raise InputError.at("values", "All values are the same, so no distribution can be fitted.")
    if family == "weibull":
        found = estimators.weibull(sample[None], method, cutoff)
    else:
        found = estimators.gumbel(sample[None], method, np.array([cutoff]) if below else None, below)
    location, scale, shape = (float(parameter[0]) for parameter in found)
    return Fit(
        family,
        method,
        location,
        scale,
        shape if family == "weibull" else None,
        sample,
        cutoff,
        below,
        resamples,
    )


def tail_cutoff(loads: Array) -> float | None:
    """Where a Gumbel tail begins unless the user says. None if the sample is too small to leave any out."""
    tail = max(round(GUMBEL_TAIL * len(loads)), FEWEST_IN_TAIL)
    return float(np.sort(loads)[-tail - 1]) if tail < len(loads) else None


def exceedance_in(expected_events: float, risk: float | None = None) -> float:
    """The exceedance per event of the load that is passed once, on average, in so many events.

    With `risk`, that of the load which is passed at all with this probability, the events being Poisson
    arrivals (Wang et al., equation 12).
    """
    return (1.0 if risk is None else -float(np.log1p(-risk))) / expected_events
