"""The fields that are painted on the blade, with their colours, for the plots and the 3D view alike."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from calcs.blade.fields import BladeFields
from calcs.blade.interpolation import Floats
from calcs.blade.mesh import BladeMesh

# Each ramp darkens steadily towards danger, so that it also reads in grey.
_STRESS_RAMP = np.array(
    [(251, 247, 228), (248, 220, 140), (242, 166, 90), (221, 96, 64), (168, 38, 72), (74, 20, 66)]
)
_MOST_BANDS = 10
_FATIGUE_STEPS = (0.8, 1, 1.2, 1.6, 2, 3, 6)  # times the required factor
_FATIGUE_COLOURS = ("#5c1010", "#c0302a", "#3d7fae", "#62a0c6", "#8bbcd8", "#b1d2e5", "#d3e5f0", "#f0f5f9")
_GREATEST_FACTOR = 99


@dataclass(frozen=True, eq=False)
class BladeMap:
    """`values` are [side, row, column]. `levels` divide the `colours`, of which there is one more."""

    label: str
    values: Floats
    levels: list[float]
    colours: list[str]
    worst: tuple[int, int, int]
    unit: str = ""
    digits: int = 0

    def amount(self, value: float) -> str:
        # A safety factor is rounded down, so that one that falls short never reads as the required one.
        return f"{value:.{self.digits}f} {self.unit}" if self.unit else f"{math.floor(100 * value) / 100:.2f}"


def stress_map(fields: BladeFields, case: int) -> BladeMap:
    """The scale ends at the judged peak; the root zone may go beyond it."""
    values = fields.von_mises[case]
    worst = fields.mesh.worst(values)
    return banded_map("Von Mises stress, MPa", values, worst, values[worst], "MPa")


def banded_map(
    label: str, values: Floats, worst: tuple[int, int, int], top: float, unit: str, digits: int = 0
) -> BladeMap:
    """In round steps from 0 to `top`."""
    least_step = top / _MOST_BANDS
    decade = 10.0 ** math.floor(math.log10(least_step))
    step = next(factor * decade for factor in (1, 2, 2.5, 5, 10) if factor * decade >= least_step)
    levels = [step * band for band in range(1, math.ceil(top / step) + 1)]
    along = np.linspace(0, len(_STRESS_RAMP) - 1, len(levels) + 1)
    channels = [np.interp(along, range(len(_STRESS_RAMP)), ramp).astype(int) for ramp in _STRESS_RAMP.T]
    colours = ["#{:02x}{:02x}{:02x}".format(*colour) for colour in zip(*channels, strict=True)]
    return BladeMap(label, values, levels, colours, worst, unit, digits)


def fatigue_map(fields: BladeFields, required: float) -> BladeMap:
    assert fields.fatigue is not None
    levels = [round(required * step, 3) for step in _FATIGUE_STEPS]
    values, worst = np.minimum(fields.fatigue, _GREATEST_FACTOR), fields.mesh.worst(-fields.fatigue)
    return BladeMap("Fatigue safety factor", values, levels, list(_FATIGUE_COLOURS), worst)


def view_data(fields: BladeFields, model: dict[str, Any]) -> dict[str, Any]:
    """What the 3D view draws."""
    maps = {
        str(case): map_data(stress_map(fields, case), f"Peak in load case {case}")
        for case in fields.von_mises
    }
    if model["fatigue"]:
        shown = fatigue_map(fields, model["fatigue"]["required"])
        maps["fatigue"] = map_data(shown, "Least fatigue safety factor")
    return shape_data(fields.mesh) | {"maps": maps}


def shape_data(mesh: BladeMesh) -> dict[str, Any]:
    """Points run over [side, row, column], in mm."""
    return {
        "points": mesh.surface.round(2).ravel().tolist(),
        "triangles": mesh.triangles.ravel().tolist(),
        "radii": mesh.radii.round(4).tolist(),
        "chords": mesh.x.round(4).tolist(),
        "zoneRow": int(mesh.judged.argmax()),
    }


def map_data(shown: BladeMap, title: str) -> dict[str, Any]:
    return {
        "title": title,
        "label": shown.label,
        "unit": shown.unit,
        "digits": shown.digits,
        "values": shown.values.astype(float).round(3).ravel().tolist(),
        "levels": shown.levels,
        "colours": shown.colours,
        "worst": int(np.ravel_multi_index(shown.worst, shown.values.shape)),
        "worstAmount": shown.amount(shown.values[shown.worst]),
    }
