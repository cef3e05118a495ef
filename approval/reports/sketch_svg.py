"""A sketch of the form, as the report shows it."""

from collections.abc import Collection

from approval import paths
from approval.reports.plots.style import ACCENT, GREY, MUTED
from approval.reports.sketches import Sketch

_FILLS = {"body": "#dde3e9", "part": "#f3f5f8", "blade": "#f3e3c0", "bolt": "#aab6c2", "void": "#fff"}
_LOOKS = {
    name: f'fill="{fill}" stroke="{MUTED}" stroke-linejoin="round"' for name, fill in _FILLS.items()
} | {"axis": f'fill="none" stroke="{GREY}" stroke-dasharray="8 3 2 3"'}


def sketch_svg(sketch: Sketch, keys: Collection[str]) -> str:
    """With the dimensions of these keys only."""
    drawing = (paths.TEMPLATES / sketch.template).read_text(encoding="utf-8")
    for name, look in _LOOKS.items():
        drawing = drawing.replace(f'class="{name}"', look)
    for dimension in sketch.dimensions:
        if dimension.key in keys:
            x, y = dimension.label_at.real, dimension.label_at.imag
            drawing += (
                f'<path d="{dimension.lines}" fill="none" stroke="{ACCENT}"/>'
                f'<path d="{dimension.arrows}" fill="{ACCENT}"/>'
                f'<circle cx="{x}" cy="{y}" r="9" fill="#fff" stroke="{ACCENT}"/>'
                f'<text x="{x}" y="{y + 4}" fill="{ACCENT}" font-weight="600" text-anchor="middle">'
                f"{dimension.letter}</text>"
            )
    return (
        f'<svg viewBox="0 -6 760 226" fill="{MUTED}" font-family="Report Text" font-size="12">{drawing}</svg>'
    )
