"""The shape that a section needs so that potential flow about it gives its real lift.

Ordinates are in chords, at fractions `x` of the chord from the leading edge.
"""

import numpy as np

from calcs.blade.interpolation import Floats
from calcs.hydro.boundary_layer import CHORD_FRACTIONS, viscous_circulation
from calcs.hydro.section_flow import SectionFlow

NOSE = 0.05  # over which a blunt leading edge is rounded
BEND_FROM = 0.7  # ahead of this, the layers on face and back are about equally thick
GREATEST_BEND = 0.01  # beyond it much of the flow has separated, which the layer's equations do not cover
TAIL = 0.01  # the flow does not follow a rounding of the edge that is shorter than the layer is thick


def closed(x: Floats, thickness: Floats) -> Floats:
    """Ice-class edges are blunt, but the blade's panels need a round nose and a sharp tail."""
    return round_nosed(x, thickness - thickness[-1] * np.maximum(2 * x - 1, 0) ** 2)


def round_nosed(x: Floats, thickness: Floats) -> Floats:
    nose = np.sqrt(1 - (1 - np.minimum(x / NOSE, 1)) ** 2)
    return np.maximum(thickness - thickness[0] * (1 - nose), 0.004 * x * (1 - x))


def bend_shape(x: Floats) -> Floats:
    """The boundary layer thickens on the back towards the tail, and so acts as a raised flap."""
    return np.maximum((x - BEND_FROM) / (1 - BEND_FROM), 0) ** 2


def viscous_bend(thickness: Floats, mean_line: Floats, reynolds: float) -> float:
    """How far to bend the tail towards the back, to lose the lift that viscosity takes at shock-free entry.

    The ordinates are at `CHORD_FRACTIONS`. The result is NaN where the flow does not settle.
    """
    x, trial = CHORD_FRACTIONS, GREATEST_BEND / 5
    drawn, bent = (
        SectionFlow.about(x, closed(x, thickness), mean_line + bend * bend_shape(x)) for bend in (0, trial)
    )
    angle = drawn.shock_free_angle
    blunt = round_nosed(x, np.maximum(thickness, _straight_tailed(x, thickness)))
    real = viscous_circulation(SectionFlow.about(x, blunt, _straight_tailed(x, mean_line)), angle, reynolds)
    if real is None:
        return np.nan
    inviscid, lessened = (section.circulation(section.speeds(angle)) for section in (drawn, bent))
    return float(np.clip(trial * (inviscid - real) / (inviscid - lessened), -GREATEST_BEND, GREATEST_BEND))


def _straight_tailed(x: Floats, ordinates: Floats) -> Floats:
    last = np.searchsorted(x, 1 - TAIL)
    slope = (ordinates[last] - ordinates[last - 1]) / (x[last] - x[last - 1])
    return np.where(x > x[last], ordinates[last] + slope * (x - x[last]), ordinates)
