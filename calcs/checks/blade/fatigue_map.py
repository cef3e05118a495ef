"""The fatigue safety factor at every point of the blade's surface."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calcs.blade.interpolation import Floats
from calcs.blade.model import BladeModel
from calcs.checks.blade.fatigue_field import safety_factors
from calcs.study import Study
from calcs.working.sheet import Undetermined

# The forward and the backward load case of each stress cycle. Load case 5 takes no part.
PAIRS = ((3, 1), (4, 2))


@dataclass(frozen=True)
class FatigueSpot:
    """The worst point under one pair of load cases. `mean_governs` if its mean stress lowers the factor."""

    pair: tuple[int, int]
    index: tuple[int, int, int]
    forward: float
    backward: float
    thickness: float
    mean: float | None
    mean_governs: bool
    by_sizes: bool = False

    @property
    def amplitude(self) -> float:
        return float(_amplitude(self.forward, self.backward, self.by_sizes))


def fatigue_map(
    study: Study, model: BladeModel, forces: Mapping[int, float], mean: Floats | None
) -> tuple[Floats | None, list[FatigueSpot]]:
    """The least factor of the pairs at each point, and each pair's worst point."""
    pairs = [pair for pair in PAIRS if pair[0] in forces]
    by_sizes = study.edition.range_of_sizes is not None
    forward, backward = np.stack([_extremes(model, forces, pair, by_sizes) for pair in pairs], axis=1)
    amplitude, thickness = _amplitude(forward, backward, by_sizes), model.section_thickness[:, None]
    try:
        factors = by_default = safety_factors(study, amplitude, thickness)
        if mean is not None:
            # Our mean stress rests on an assumed pressure: it may tighten the rule's default, not relax it.
            factors = np.minimum(by_default, safety_factors(study, amplitude, thickness, mean))
        least = factors.min(axis=0)
    except Undetermined:
        # There is no map, and the check names what is missing at the points of greatest amplitude.
        factors = by_default = -amplitude
        least = None
    spots = []
    for number, pair in enumerate(pairs):
        index = model.mesh.worst(-factors[number])
        at = (number, *index)
        spots.append(
            FatigueSpot(
                pair,
                index,
                float(forward[at]),
                float(backward[at]),
                float(thickness[index[1], 0]),
                None if mean is None else float(mean[index]),
                bool(factors[at] < by_default[at]),
                by_sizes,
            )
        )
    return least, spots


def _amplitude(forward: ArrayLike, backward: ArrayLike, by_sizes: bool) -> Floats:
    stress_range = np.abs(forward) + np.abs(backward) if by_sizes else np.abs(np.subtract(forward, backward))
    return np.asarray(stress_range / 2)


def _extremes(
    model: BladeModel, forces: Mapping[int, float], pair: tuple[int, int], by_sizes: bool
) -> Floats:
    """The principal stress of each load case, chosen so that the range between the two is greatest."""
    (high_f, low_f), (high_b, low_b) = (forces[n] * model.principals[model.cases.index(n)] for n in pair)
    if by_sizes:
        return np.array(
            [np.where(high >= -low, high, low) for high, low in ((high_f, low_f), (high_b, low_b))]
        )
    return np.where(high_f - low_b >= high_b - low_f, [high_f, low_b], [low_f, high_b])
