"""Measured sections in the design file's keys, and as lines to draw.

`turn` and `level` are the angle and the axial place of the spindle axis.
"""

import math
from typing import Any

import numpy as np

from calcs.blade.interpolation import Floats
from calcs.cad.cylinders import Frame
from calcs.cad.outline import STATIONS, Cut
from calcs.cad.span import Span


def root_of(cut: Cut, unit_mm: float) -> dict[str, float]:
    return {f"{size}_mm": round(getattr(cut, size) * unit_mm, 2) for size in ("radius", "chord", "thickness")}


def section_of(cut: Cut, tip: float, turn: float, level: float, unit_mm: float) -> dict[str, Any]:
    digits = 5 - math.floor(math.log10(tip * unit_mm))

    def mm(length: Any) -> Any:
        return (np.round(length * unit_mm, digits) + 0.0).tolist()

    skew = (turn - cut.turn) * cut.radius / math.cos(cut.angle)
    return {
        "relative_radius": round(cut.radius / tip, 4),
        "chord_mm": mm(cut.chord),
        "thickness_mm": mm(cut.thickness),
        "pitch_mm": mm(cut.pitch),
        "skew_mm": mm(skew),
        "rake_mm": mm(level - cut.axial - skew * math.sin(cut.angle)),
        "camber_mm": mm(cut.camber),
        "offsets": {"x": STATIONS.tolist(), "back_mm": mm(cut.back), "face_mm": mm(cut.face)},
    }


def lines_of(frame: Frame, span: Span, turn: float, level: float) -> dict[str, list[list[list[float]]]]:
    def outline(cut: Cut) -> Floats:
        along = cut.chord * (0.5 - np.concatenate([STATIONS, STATIONS[::-1], [0]]))
        across = np.concatenate([cut.back, cut.face[::-1], cut.back[:1]])
        sin, cos = math.sin(cut.angle), math.cos(cut.angle)
        turns = cut.turn + (along * cos - across * sin) / cut.radius
        return frame.point(cut.radius, turns, cut.axial + along * sin + across * cos)

    tip = span.cuts[-1].radius
    nose = [frame.point(cut.radius, cut.edges[0, 0] / cut.radius, cut.edges[0, 1]) for cut in span.cuts]
    lines = {
        "axis": [frame.point(0, 0, level + tip * np.array([-1.0, 1.0]))],
        "spindle": [np.array([frame.point(radius, turn, level) for radius in (0, 1.15 * tip)])],
        "leading_edge": [np.array(nose)],
        "sections": [outline(cut) for cut in span.cuts],
        "root": [outline(span.root)] if span.root else [],
    }
    digits = 4 - math.floor(math.log10(tip))
    return {kind: [np.round(line, digits).tolist() for line in each] for kind, each in lines.items()}
