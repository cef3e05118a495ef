"""A blade's sections from the hub to the tip, and where its root fillet ends."""

import math
from dataclasses import dataclass, replace

import numpy as np

from calcs.blade.geometry import GeometryError
from calcs.blade.interpolation import Floats
from calcs.cad.cylinders import Cylinders, wrapped
from calcs.cad.outline import Cut, measure_outline

_START, _STEP = 0.75, 0.025
_NEAR_TIP = (0.975, 0.99, 0.996)
# Thickness over chord, beyond which a cut is no section: near the root, and for its direction near the tip.
_FOOT, _STUB = 0.75, 0.3
# A fillet thickens the blade faster than this towards the hub, in mm for each mm. No blade tapers so much.
_FILLET_SLOPE = 0.45
# The thickness times its second derivative. A fillet whose radius is three thicknesses has 0.67.
_FILLET_BEND = 0.3
_SIZES = ("turn", "axial", "chord", "thickness", "camber", "pitch")


@dataclass(frozen=True)
class Span:
    """`cuts` describe the blade without its fillet. `root` is where that ends, if there is one."""

    cuts: list[Cut]
    root: Cut | None
    unlike: float  # by which share the thickest blade exceeds this one, at the worst radius


def measure_span(cylinders: Cylinders) -> Span:
    """Of the thinnest blade. Raises `GeometryError` where the model has no section."""
    follower = _Follower(cylinders)
    blades = [follower.blade(start) for start in cylinders.sections(_START)]
    shared = [r for r in blades[0] if r <= 0.95 and all(r - 2 * _STEP >= min(blade) for blade in blades)]
    thickness = np.array([[blade[r].thickness for r in shared] for blade in blades])
    shortfall = (thickness.max(axis=0) / thickness).max(axis=1) - 1
    cuts = blades[int(shortfall.argmax())]

    hub = follower.innermost(cuts[min(cuts)])
    root = follower.end_of_fillet(hub)
    first = (root or hub).radius / cylinders.tip
    kept = [root or hub, *(cuts[r] for r in sorted(cuts) if r > first + 0.01)]
    if hollow := [cut for cut in kept[2:-2] if cut.hollow]:
        raise GeometryError(
            hollow[0].radius / cylinders.tip,
            "the blade has surfaces inside it. It is hollow, or two bodies overlap, and only one solid "
            "blade can be measured",
        )
    inner = follower.without_fillet(hub, root, cuts) if root else []
    rows = [*inner, *_thinned_out(kept, cylinders.tip), _tip(kept, cylinders.tip)]
    return Span(rows, root, float(shortfall.max()))


class _Follower:
    """Finds one blade again on the next cylinder."""

    def __init__(self, cylinders: Cylinders) -> None:
        self._cylinders, self._tip = cylinders, cylinders.tip
        self._cut: dict[float, tuple[list[Floats], list[tuple[float, float]]]] = {}

    def blade(self, start: Cut) -> dict[float, Cut]:
        cuts = {_START: start}
        last = start
        for radius in (*_steps(_START + _STEP, 0.96), *_NEAR_TIP):
            if (cut := self._next(last, radius)) is None:
                if radius > _NEAR_TIP[0]:
                    break
                raise GeometryError(radius, "a part of the blade's back or face is missing")
            cuts[radius] = last = cut
        last = start
        for radius in reversed(_steps(0.075, _START - 0.01)):
            if (cut := self._inward(last, radius)) is None:
                if radius > 0.55 or self._resumes(last, radius):
                    raise GeometryError(radius, "a part of the blade's back or face is missing")
                break
            cuts[radius] = last = cut
        return cuts

    def innermost(self, cut: Cut) -> Cut:
        step = _STEP
        for _ in range(5):
            step /= 2
            cut = self._inward(cut, cut.radius / self._tip - step) or cut
        # A little further out, clear of the facets of the hub.
        return self._next(cut, math.ceil(cut.radius / self._tip * 1000 + 0.5) / 1000) or cut

    def end_of_fillet(self, hub: Cut) -> Cut | None:
        cuts, step = [hub], 0.004
        while len(cuts) < 70 and (cut := self._next(cuts[-1], round(cuts[-1].radius / self._tip + step, 4))):
            cuts.append(cut)
        radii, thickness = np.array([(cut.radius, cut.thickness) for cut in cuts]).T
        if len(cuts) < 20 or (-np.diff(thickness) / np.diff(radii))[:5].max() < _FILLET_SLOPE:
            return None
        reach = max(2, round(thickness[15] / 5 / (step * self._tip)))
        second = thickness[: -2 * reach] - 2 * thickness[reach:-reach] + thickness[2 * reach :]
        bend = thickness[reach:-reach] * second / (reach * step * self._tip) ** 2
        after = np.flatnonzero((bend < _FILLET_BEND) & (np.arange(len(bend)) >= bend.argmax()))
        return cuts[after[0] + reach] if len(after) else None

    def without_fillet(self, hub: Cut, root: Cut, cuts: dict[float, Cut]) -> list[Cut]:
        """The blade's own run, continued inwards. It is nowhere thicker or wider than the model."""
        start, outside = root.radius / self._tip, [root]
        for count in range(1, 7):
            outside.append(self._next(outside[-1], start + 0.015 * count) or outside[-1])
        inside = [cuts[r] for r in _steps(0.1, start - 0.01, 2 * _STEP) if r > hub.radius / self._tip + 0.01]
        return [_continued(outside, root, model, degree=2) for model in (hub, *inside)]

    def _resumes(self, last: Cut, radius: float) -> bool:
        """Whether the blade goes on further in, so that this was a hole and not the hub."""
        further = (self._inward(last, round(radius - count * _STEP, 4)) for count in (1, 2, 3))
        return not self._meets_hub(last, radius) and any(
            cut and cut.thickness < 1.5 * last.thickness for cut in further
        )

    def _outlines(self, radius: float) -> tuple[list[Floats], list[tuple[float, float]]]:
        if radius not in self._cut:
            self._cut[radius] = self._cylinders.outlines(radius)
        return self._cut[radius]

    def _meets_hub(self, last: Cut, radius: float) -> bool:
        reach = last.chord + 0.1 * self._tip
        return any(low - reach < last.axial < high + reach for low, high in self._outlines(radius)[1])

    def _inward(self, last: Cut, radius: float) -> Cut | None:
        if radius < 0.05 or self._meets_hub(last, radius) or (cut := self._next(last, radius)) is None:
            return None
        goes_on = cut.thickness > 0.7 * last.thickness and 0.75 < cut.chord / last.chord < 1.4
        return cut if goes_on and cut.thickness < _FOOT * cut.chord else None

    def _next(self, last: Cut, radius: float) -> Cut | None:
        def apart(outline: Floats) -> float:
            arc, axial = (outline.min(axis=(0, 1)) + outline.max(axis=(0, 1))) / 2
            return math.hypot(wrapped(arc / size - last.turn) * size, axial - last.axial)

        size = radius * self._tip
        outline = min(self._outlines(radius)[0], key=apart, default=None)
        if outline is None or apart(outline) > last.chord / 2 + 0.05 * self._tip:
            return None
        cut = measure_outline(outline, size)
        if radius > _NEAR_TIP[0] and (not cut or _is_stub(cut, last)):
            cut = measure_outline(outline, size, math.atan2(last.pitch, 2 * math.pi * size))
            if cut:
                shape = last.resized(cut.thickness, last.camber * cut.chord / last.chord)
                cut = replace(cut, camber=shape.camber, back=shape.back, face=shape.face)
        return cut and replace(cut, turn=last.turn + wrapped(cut.turn - last.turn))


def _is_stub(cut: Cut, last: Cut) -> bool:
    return cut.thickness > _STUB * cut.chord or abs(cut.pitch / last.pitch - 1) > 0.1


def _steps(first: float, end: float, step: float = _STEP) -> list[float]:
    return np.round(np.arange(first, end, step), 4).tolist()


def _thinned_out(cuts: list[Cut], tip: float) -> list[Cut]:
    """A row at every 0.05R. One between them stays if it is thinner than they imply."""

    def stays(inner: Cut, cut: Cut, outer: Cut) -> bool:
        radius = cut.radius / tip
        implied = np.interp(cut.radius, (inner.radius, outer.radius), (inner.thickness, outer.thickness))
        return radius > 0.9 or round(radius / _STEP) % 2 == 0 or bool(cut.thickness < 0.99 * implied)

    middle = [
        cut for inner, cut, outer in zip(cuts, cuts[1:], cuts[2:], strict=False) if stays(inner, cut, outer)
    ]
    return [cuts[0], *middle, cuts[-1]]


def _tip(cuts: list[Cut], tip: float) -> Cut:
    """No cylinder cuts the very tip, so the last two sections are continued to it."""
    return _continued(cuts[-2:], cuts[-1], replace(cuts[-1], radius=tip), degree=1)


def _continued(known: list[Cut], shape: Cut, limit: Cut, degree: int) -> Cut:
    """The section at the radius of `limit`, which it does not exceed in chord or thickness."""
    offsets = [cut.radius / limit.radius - 1 for cut in known]
    fitted = np.polyfit(offsets, [[getattr(cut, size) for size in _SIZES] for cut in known], degree)[-1]
    turn, axial, chord, thickness, camber, pitch = fitted.tolist()
    thickness = min(max(thickness, shape.thickness / 2), limit.thickness)
    chord = min(max(chord, shape.chord / 2), limit.chord)
    camber = sorted((0, camber, 1.5 * shape.camber))[1]
    pitch = float(np.clip(pitch, 0.8 * shape.pitch, 1.2 * shape.pitch))
    angle = math.atan2(pitch, 2 * math.pi * limit.radius)
    placed = replace(shape, radius=limit.radius, turn=turn, axial=axial, angle=angle, chord=chord)
    return placed.resized(thickness, camber)
