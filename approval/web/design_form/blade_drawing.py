"""A blade's sections as one SVG drawing, with all views at the same scale."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from django.template.loader import render_to_string

from calcs.readers.blades.views import blade_views

_RADIUS, _TOP, _LEAST_WIDTH, _GAP = 260, 34, 170, 30


def _points(line: np.ndarray, scale: float) -> str:
    return " ".join(f"{right * scale:.1f},{-up * scale:.1f}" for right, up in line)


def blade_svg(sections: Sequence[Mapping[str, Any]], diameter_m: float) -> str:
    scale = _RADIUS / (500 * diameter_m)
    views, start = [], 0.0
    for view in blade_views(sections, diameter_m):
        low, high = min(view.outline[:, 0].min() * scale, 0), max(view.outline[:, 0].max() * scale, 0)
        half = max(high - low, _LEAST_WIDTH) / 2
        middle = (low + high) / 2
        views.append(
            {
                "view": view,
                "origin": round(start + _GAP / 2 + half - middle),
                "left": round(middle - half),
                "middle": round(middle),
                "right": round(middle + half),
                "outline": _points(view.outline, scale),
                "lines": [_points(line, scale) for line in view.lines],
            }
        )
        start += 2 * half + _GAP
    context = {"views": views, "width": round(start), "radius": _RADIUS, "axis": _TOP + _RADIUS}
    return render_to_string("uploads/blade.svg", context)
