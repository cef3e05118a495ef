"""The fatigue safety factor at every point of the blade's surface."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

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

    @property
    def amplitude(self) -> float:
        return abs(self.forward - self.backward) / 2


def fatigue_map(
    study: Study, model: BladeModel, forces: Mapping[int, float], mean: Floats | None
) -> tuple[Floats | None, list[FatigueSpot]]:
    """The least factor of the pairs at each point, and each pair's worst point."""
    pairs = [pair for pair in PAIRS if pair[0] in forces]
    forward, backward = np.stack([_extremes(model, forces, pair) for pair in pairs], axis=1)
    amplitude, thickness = abs(forward - backward) / 2, model.section_thickness[:, None]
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
            )
        )
    return least, spots


def _extremes(model: BladeModel, forces: Mapping[int, float], pair: tuple[int, int]) -> Floats:
    """The principal stress of each load case, chosen so that the range between the two is greatest."""
    (high_f, low_f), (high_b, low_b) = (forces[n] * model.principals[model.cases.index(n)] for n in pair)
    return np.where(high_f - low_b >= high_b - low_f, [high_f, low_b], [low_f, high_b])
