"""The hub's parts, against the blade, each other and the ice load."""

import math
from collections.abc import Iterator

from calcs.assessment.doubts.comparisons.usual import is_within, other_value, outside, radius_or_diameter
from calcs.assessment.doubts.doubt import Doubt, compares
from calcs.design.hub import (
    AMONG_THE_BOLTS,
    ICE_PRESSURE,
    INSIDE_THE_BEARING,
    INSIDE_THE_ROOT,
    PIN_CIRCLES,
    USUAL_RELIEF_MPA,
)
from calcs.study import Study


@compares(INSIDE_THE_ROOT)
def _radius(study: Study, key: str) -> Iterator[Doubt]:
    if (root := study.design.blade.root) and (radius := study.get(key)) > root.radius_mm:
        text = f"{key} is {radius:g}, but it cannot be more than the root's radius, {root.radius_mm:g} mm"
        yield Doubt(text, {key: root.radius_mm})
        yield from radius_or_diameter(study, key, root.radius_mm / 2, root.radius_mm)


@compares(AMONG_THE_BOLTS)
def _pin_circle(study: Study, key: str) -> Iterator[Doubt]:
    """The pins share the blade's flange with the bolts, and a wider circle lowers the force on them."""
    if bolts := study.get("bolts.pitch_circle_mm"):
        ordinary, most = (share * bolts for share in PIN_CIRCLES)
        if not is_within(circle := study.get(key), None, most):
            text = f"{key} is {circle:g}, far outside the bolt circle of {bolts:g} mm"
            yield Doubt(f"{text} (an ordinary one is {ordinary:.0f})", {key: ordinary})


@compares(INSIDE_THE_BEARING)
def _crank_radius(study: Study, key: str) -> Iterator[Doubt]:
    """A diameter given for the radius halves the force on the whole mechanism."""
    if (bore := study.get("bearing.bore_mm")) and (breadth := study.get("bearing.breadth_mm")):
        yield from outside(study, key, None, bore / 2 + breadth, "the blade bearing's outer radius")


@compares(ICE_PRESSURE)
def _relief_pressure(study: Study, key: str) -> Iterator[Doubt]:
    bore, force = study.get("mechanism.servo.bore_mm"), study.values.get("hub.crank_force.ice")
    if not bore or not force:
        return
    area = math.pi * (bore**2 - (study.get("mechanism.rod.diameter_mm") or 0) ** 2) / 4
    if not is_within(relief := study.get(key), needed := 1000 * force.value / area, None):
        other = max(needed, other_value(relief, needed, max(needed, USUAL_RELIEF_MPA[1])))
        text = f"{key} is {relief:g}, but it takes {needed:.3g} MPa to hold a blade against the ice load"
        yield Doubt(text if other == needed else f"{text} (perhaps {other:g} was meant)", {key: other})
