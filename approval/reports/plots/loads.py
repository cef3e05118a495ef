"""Where the ice acts on the blade, and how its force grows with size and class."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from approval.reports.plots import style
from approval.reports.plots.plot import Plot
from approval.reports.source import ReportSource

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SIDE_STYLES = {"back": (style.ACCENT, None), "face": (style.SERIES[1], "////")}
LEADER = {"arrowstyle": "-", "color": style.GREY, "linewidth": 0.5, "relpos": (0, 0.5), "shrinkA": 0}
FORCES = {
    "backward_kn": ("load.backward_force", "Backward force"),
    "forward_kn": ("load.forward_force", "Forward force"),
}


def plots(source: ReportSource) -> Iterator[Plot]:
    details = source.details
    if details.get("blade_outline") and details.get("load_cases"):
        yield Plot(
            "load-cases",
            "Load patches on the blade",
            "The blade's expanded outline is drawn with the leading edge to the left. The dashed line is "
            "the spindle axis. Each force is a uniform pressure on its patch. A plain patch is on the back "
            "of the blade, and a hatched patch is on the face.",
            partial(_draw_patches, source),
            50,
        )
    if "force_curves" in details:
        yield Plot(
            "blade-forces",
            "Blade forces against diameter",
            "The curves show each ice class of this edition, for propellers of this shape and tip speed. "
            "The dot is this design.",
            partial(_draw_forces, source),
            72,
        )


def _strip(outline: dict[str, Any], inner: float, start: float, end: float) -> tuple[np.ndarray, np.ndarray]:
    """The boundary of the blade outside the radius `inner`, between two fractions of the chord."""
    known = np.array(outline["radius_mm"])
    radii = np.concatenate([[max(inner, known[0])], known[known > inner]])
    leading, trailing = (np.interp(radii, known, outline[edge]) for edge in ("leading_mm", "trailing_mm"))
    fore, aft = (leading + fraction * (trailing - leading) for fraction in (start, end))
    return -np.concatenate([fore, aft[::-1]]), np.concatenate([radii, radii[::-1]])


def _draw_patches(source: ReportSource, figure: "Figure") -> None:
    outline, cases = source.details["blade_outline"], source.details["load_cases"]
    tip = 500 * source.design.propeller.diameter_m
    x, y = _strip(outline, 0, 0, 1)
    pitch = 1.12 * np.ptp(x)  # The blades stand side by side in one frame, so that they share one scale.
    axes = figure.subplots()
    for place, case in enumerate(cases):
        shift = place * pitch - x.min()
        colour, hatch = SIDE_STYLES[case["side"]]
        patch_x, patch_y = _strip(outline, case["inner_radius"] * tip, case["chord_from"], case["chord_to"])
        axes.fill(x + shift, y, facecolor=style.SOFT, edgecolor=style.NAVY, linewidth=0.9)
        axes.fill(
            patch_x + shift, patch_y, facecolor=colour, edgecolor=style.NAVY, hatch=hatch, linewidth=0.6
        )
        axes.plot([shift, shift], [y.min(), tip], "--", color=style.MUTED, linewidth=0.6)
    labels = [f"Case {case['number']}, {case['side']}\n{case['force_kn']:,.0f} kN" for case in cases]
    axes.set_xticks([place * pitch + np.ptp(x) / 2 for place in range(len(cases))], labels)
    levels = [level for level in (0.4, 0.6, 0.9, 1) if level * tip >= y.min()]
    axes.set_yticks([level * tip for level in levels], [f"{level:g}R" for level in levels])
    axes.tick_params(length=0, labelcolor=style.INK)
    axes.xaxis.grid(False)
    axes.spines[:].set_visible(False)
    axes.margins(0.02, 0.04)
    axes.set_aspect("equal")


def _draw_forces(source: ReportSource, figure: "Figure") -> None:
    curves, own_class = source.details["force_curves"], source.result["design_ice_class"]
    diameters = curves["diameter_m"]
    top = 1.05 * max(max(curve[key]) for curve in curves["classes"].values() for key in FORCES)
    pair = figure.subplots(1, 2, sharey=True)
    for axes, (key, (value_id, title)) in zip(pair, FORCES.items(), strict=True):
        ends = []
        for name, curve in curves["classes"].items():
            colour, width = (style.ACCENT, 2) if name == own_class else (style.GREY, 0.9)
            axes.plot(diameters, curve[key], color=colour, linewidth=width, zorder=1 + width / 2)
            ends.append((curve[key][-1], name))
        for end, height, name in _spread(ends, gap=0.052 * top):
            axes.annotate(
                name,
                (1, end),
                (1.07, height),
                xycoords=axes.get_yaxis_transform(),
                va="center",
                size=8,
                arrowprops=LEADER,
            )
        if (force := source.value(value_id)) is not None:
            here = (source.design.propeller.diameter_m, force)
            axes.plot(*here, "o", color=style.SERIES[1], markeredgecolor=style.INK, markersize=6.5)
            axes.set_title(f"{title}: {force:,.0f} kN in {own_class}")
        axes.set(xlabel="Diameter, m", xlim=(diameters[0], diameters[-1]), ylim=(0, top))
    pair[0].set_ylabel("Force, kN")


def _spread(ends: list[tuple[float, str]], gap: float) -> list[tuple[float, float, str]]:
    """Each end with its label's height, moved apart where they would overlap. Equal ends keep their order."""
    placed: list[tuple[float, float, str]] = []
    for end, name in sorted(ends, key=lambda each: -each[0]):
        placed.append((end, min(end, placed[-1][1] - gap) if placed else end, name))
    return placed
