"""The shaft line's free vibration: where the excitation meets its modes, and what they look like."""

import math
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from approval.reports import wording
from approval.reports.driveline import counts_as_resonance
from approval.reports.plots import style
from approval.reports.plots.plot import Plot
from approval.reports.source import ReportSource

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_NAMES = 34
ON_THE_LINE: dict[str, Any] = {
    "ha": "center",
    "va": "center",
    "size": 7.5,
    "bbox": {"facecolor": "white", "edgecolor": "none", "pad": 0.6},
}


def plots(source: ReportSource) -> Iterator[Plot]:
    if not (line := source.details.get("shaft_line")):
        return
    engine = " Grey lines are the engine's strongest orders." if line["engine_orders"] else ""
    barred = " Hatched speeds are barred." if line.get("barred_rpm") else ""
    yield Plot(
        "campbell",
        "Campbell diagram",
        "The plot shows the natural frequencies and the blade orders. A crossing of the first blade order "
        f"in the shaded range is a resonance by the rule, and is marked with a filled dot.{engine}{barred}",
        partial(_draw_campbell, line),
        on_result_page=False,
    )
    yield Plot(
        "mode-shapes",
        "Mode shapes",
        "The plot shows the lowest modes. The angles are converted to the propeller's speed, so that a "
        "gear causes no step in a curve. Where a curve crosses zero, the shaft has a node.",
        partial(_draw_shapes, line),
        max(45, 22 + 4.5 * min(len(line["masses"]), MOST_NAMES)),
        on_result_page=False,
    )


def _draw_campbell(line: dict[str, Any], figure: "Figure") -> None:
    (low, high), blades = line["resonance_range_rpm"], line["blades"]
    right = 1.08 * max(high, line["mcr_rpm"])
    second_order = 2 * blades * right / 60
    top = 1.12 * max(second_order, min(line["frequencies_hz"][0], 4 * second_order))
    axes = figure.subplots()
    axes.axvspan(low, high, color=style.SOFT, zorder=0)
    for ends in line.get("barred_rpm", ()):
        axes.axvspan(*ends, facecolor="none", edgecolor=style.GREY, hatch="//", linewidth=0, zorder=0)
    for order, per_revolution in line["engine_orders"]:
        axes.plot([0, right], [0, per_revolution * right / 60], color=style.GREY, linewidth=0.6)
        end = min(0.97 * right, 0.95 * top * 60 / per_revolution)
        axes.text(end, per_revolution * end / 60, f"{order:g}", **ON_THE_LINE)
    for multiple, name, dashes in ((1, "First", "-"), (2, "Second", "--")):
        slope, colour = multiple * blades / 60, style.SERIES[1]
        axes.plot([0, right], [0, slope * right], dashes, color=colour, label=f"{name} blade order")
        for hertz in line["frequencies_hz"]:
            counts = multiple == 1 and counts_as_resonance(line, hertz / slope)
            fill = style.BAD if counts else "white"
            axes.plot(
                hertz / slope, hertz, "o", color=style.INK, markerfacecolor=fill, markersize=6, zorder=3
            )
    _draw_frequencies(axes, line["frequencies_hz"], top)
    mark_speeds(axes, line)
    axes.set(xlabel="Propeller speed, rpm", ylabel="Frequency, Hz", xlim=(0, right), ylim=(0, top))
    axes.grid(False)
    figure.legend(loc="outside lower center", ncols=3)


def _draw_frequencies(axes: "Axes", frequencies: list[float], top: float) -> None:
    free_from = 0.0
    for mode, hertz in enumerate(frequencies, start=1):
        if hertz > top:
            break
        axes.axhline(hertz, color=style.ACCENT, label="Natural frequencies" if mode == 1 else None)
        height = max(hertz, free_from)
        if height - hertz < 0.1 * top:  # among crowded modes, some go unnamed
            label = f"Mode {mode}, {hertz:.3g} Hz"
            axes.text(1.01, height, label, va="center", size=8, transform=axes.get_yaxis_transform())
            free_from = height + 0.05 * top
    if frequencies[0] > top:
        above = f"Mode 1 lies above, at {frequencies[0]:.0f} Hz"
        axes.text(0.02, 0.93, above, color=style.ACCENT, transform=axes.transAxes)


def mark_speeds(axes: "Axes", line: dict[str, Any]) -> None:
    mcr, bollard = line["mcr_rpm"], line["bollard_rpm"]
    marks = [(mcr, "MCR", "center")]
    if not math.isclose(mcr, bollard):
        sides = ("left", "right") if bollard < mcr else ("right", "left")
        marks = [(mcr, "MCR", sides[0]), (bollard, "Bollard", sides[1])]
    for speed, name, side in marks:
        axes.axvline(speed, color=style.MUTED, linewidth=0.7, linestyle=":")
        place = axes.get_xaxis_transform()
        axes.text(speed, 1.01, name, ha=side, va="bottom", size=7.5, color=style.MUTED, transform=place)


def _outward(joints: list[list[int]]) -> list[int]:
    """The masses from the propeller outward, each branch whole and the shorter ones first."""

    def branch(mass: int) -> list[int]:
        branches = sorted((branch(far) for near, far in joints if near == mass), key=len)
        return [mass, *(member for members in branches for member in members)]

    return branch(0)


def _draw_shapes(line: dict[str, Any], figure: "Figure") -> None:
    order, shapes = _outward(line["joints"]), line["mode_shapes"]
    row = {mass: place for place, mass in enumerate(order)}
    panels = figure.subplots(1, len(shapes), sharey=True, squeeze=False)[0]
    for mode, (axes, shape) in enumerate(zip(panels, shapes, strict=True)):
        axes.axvline(0, color=style.GREY, linewidth=0.8)
        for near, far in line["joints"]:
            axes.plot([shape[near], shape[far]], [row[near], row[far]], color=style.ACCENT)
        axes.plot([shape[mass] for mass in order], range(len(order)), "o", color=style.NAVY, markersize=3.5)
        axes.set_title(f"Mode {mode + 1}, {line['frequencies_hz'][mode]:.4g} Hz", size=9)
        axes.set(xlim=(-1.12, 1.12), xticks=[-1, 0, 1])
    named = order[:: math.ceil(len(order) / MOST_NAMES)]
    names = [wording.shortened(line["masses"][mass], 24) for mass in named]
    panels[0].set_yticks([row[mass] for mass in named], names)
    panels[0].set_ylim(len(order) - 0.6, -0.4)
    figure.supxlabel("Relative amplitude", size=9)
