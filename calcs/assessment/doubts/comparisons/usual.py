"""A value against a usual range."""

import math
from collections.abc import Iterator

from calcs.assessment.doubts.doubt import Doubt
from calcs.design.block import unit_of
from calcs.design.comparisons import Usual
from calcs.study import Study

# A value that was rounded from a limit is not beyond it.
ROUNDING = 1e-3
# A value that lies further beyond a limit than this factor is more than a bold design.
_WELL_BEYOND = 1.1
# A value that lies beyond what is possible by more than this factor says nothing of the true one.
_GROSS = 2
_SCALES = {("m", "mm"): 1e3, ("mm", "m"): 1e-3}


def is_within(value: float, least: float | None, most: float | None) -> bool:
    return (least or 0) * (1 - ROUNDING) <= value <= (most or math.inf) * (1 + ROUNDING)


def is_gross(value: float, least: float, most: float) -> bool:
    return not is_within(value, least / _GROSS, most * _GROSS)


def other_value(value: float, least: float | None, most: float | None) -> float:
    """What a positive value outside a range may have been meant to be.

    It is the same figures with the decimal point moved, if that comes nearer to the range. Otherwise it is
    the nearer end of the range.
    """

    def nearest(number: float) -> float:
        return min(max(number, least or 0), most or math.inf)

    def distance(number: float) -> float:
        return abs(math.log(number / nearest(number)))

    if not (least and most) and distance(value) < math.log(10) / 2:
        return nearest(value)
    moved, step = value, 10 if value < nearest(value) else 0.1
    while distance(moved * step) < distance(moved):
        moved *= step
    return nearest(value) if moved == value else float(f"{moved:.12g}")


def outside(study: Study, key: str, least: float | None, most: float | None, usual: str) -> Iterator[Doubt]:
    """A doubt if the size of the key's value lies outside a range, which `usual` describes."""
    value = study.get(key)
    if value and not is_within(abs(value), least, most):
        other = math.copysign(other_value(abs(value), least, most), value)
        side, limit = ("above", most) if most and abs(value) > most else ("below", least)
        text = f"{key} is {value:g}, {side} {usual} {limit:.4g}"
        if abs(other) != limit:
            text += f" (perhaps {other:g} was meant)"
        yield Doubt(text, {key: round(other) if isinstance(value, int) and not unit_of(key) else other})
        yield from radius_or_diameter(study, key, least, most)


def radius_or_diameter(study: Study, key: str, least: float | None, most: float | None) -> Iterator[Doubt]:
    """The end of a range is the kindest guess. One of these two given for the other is a likelier one."""
    value, name = study.get(key), key.rpartition(".")[2]
    if "radius" in name and most and value > _WELL_BEYOND * most:
        meant, given = value / 2, "diameter"
    elif "diameter" in name and least and value < least / _WELL_BEYOND:
        meant, given = value * 2, "radius"
    else:
        return
    if is_within(meant, least, most):
        yield Doubt(f"{key} may be {meant:g}, if the {given} was given for it", {key: meant}, rival=True)


def outside_usual(study: Study, key: str, usual: Usual) -> Iterator[Doubt]:
    scale, name = 1.0, "the usual"
    if of := usual.of:
        of = key.rpartition(".")[0] + of if of.startswith(".") else of
        if not (measure := study.get(of)):
            return
        scale, name = measure * _SCALES.get((unit_of(of), unit_of(key)), 1), f"what is usual for this {of},"
    yield from outside(
        study, key, usual.least and usual.least * scale, usual.most and usual.most * scale, name
    )
