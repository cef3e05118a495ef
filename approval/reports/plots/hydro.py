"""Plots of the panel method: open-water curves, and the pressure on the blade."""

import math
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from approval.reports.plots import style
from approval.reports.plots.plot import Plot

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Result = dict[str, Any]

SECTION_RADII = (0.5, 0.7, 0.9)


def open_water_plots(curves: Result, thrust_at: float | None = None) -> Iterator[Plot]:
    yield Plot(
        "open-water",
        f"Open-water curves at P/D = {curves['pitch_ratio']:.3f}",
        "The method is not trusted in the shaded ranges.",
        partial(_draw_curves, curves, thrust_at),
        height_mm=95,
    )


def hydrodynamics_plots(result: Result) -> Iterator[Plot]:
    rated = {point["given"]: point["advance"] for point in result["rating"]["points"]}
    yield from open_water_plots(result["open_water"], rated.get("thrust"))
    if not (conditions := result["conditions"]):
        return
    yield Plot(
        "section-pressures",
        f"Pressure along the chord, J = {conditions[0]['advance']:.2f}",
        "The pressure is divided by the dynamic pressure of each section's inflow. Peaks at the leading "
        "edge are cut off.",
        partial(_draw_sections, conditions[0]["pressure"]),
        height_mm=95,
    )
    for condition in conditions:
        scaled = (f" The load is scaled from J = {condition['advance']:.2f}.") if condition["scaled"] else ""
        yield Plot(
            f"pressure-{condition['name'].replace(' ', '-')}",
            f"Load on the blade, {condition['name']}",
            "The plot shows the pressure on the face minus the pressure on the back, on the expanded "
            f"outline.{scaled}",
            partial(_draw_load, condition["pressure"]),
            height_mm=95,
        )


def _draw_curves(curves: Result, thrust_at: float | None, figure: "Figure") -> None:
    axes, points = figure.subplots(), sorted(curves["points"], key=lambda point: point["advance"])
    advances, marker = [point["advance"] for point in points], "o" if len(points) < 8 else ""
    for key, factor, label, line, colour in (
        ("kt", 1, "Thrust, KT", "-", style.SERIES[0]),
        ("kq", 10, "Torque, 10 KQ", "--", style.SERIES[1]),
        ("efficiency", 1, "Efficiency", "-.", style.SERIES[2]),
    ):
        values = [math.nan if point[key] is None else factor * point[key] for point in points]
        axes.plot(advances, values, marker + line, color=colour, label=label)
    if thrust_at is not None:
        axes.axvline(thrust_at, color=style.INK, linestyle=":", label="At the declared thrust")
    end = 1.02 * max(advances[-1], curves["trusted_to"])
    for untrusted in ((0, curves["trusted_from"]), (curves["trusted_to"], end)):
        axes.axvspan(*untrusted, color=style.GREY, alpha=0.15, linewidth=0)
    axes.set(xlabel="Advance ratio J", xlim=(0, end), ylim=(min(0, *(point["kt"] for point in points)), None))
    figure.legend(loc="outside upper center", ncols=4)


def _draw_sections(pressure: Result, figure: "Figure") -> None:
    radii, x = pressure["radii"], pressure["chord_fractions"]
    for axes, wanted in zip(figure.subplots(1, len(SECTION_RADII)), SECTION_RADII, strict=True):
        strip = min(range(len(radii)), key=lambda index: abs(radii[index] - wanted))
        shown = [0.0]
        for side, line, colour in (("back", "-", style.SERIES[0]), ("face", "--", style.SERIES[1])):
            suction = [-cp for cp in pressure[f"{side}_cp"][strip]]
            axes.plot(x, suction, line, color=colour, label=side.capitalize())
            shown += [value for value, at in zip(suction, x, strict=True) if at > 0.02]
        axes.set(title=f"{radii[strip]:.2f}R", xlim=(0, 1), ylim=(1.15 * min(shown), 1.15 * max(shown)))
    figure.axes[0].set_ylabel("Suction, −Cp")
    figure.axes[1].set_xlabel("Fraction of the chord from the leading edge")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)


def _draw_load(pressure: Result, figure: "Figure") -> None:
    load_map(pressure, figure)


def load_map(pressure: Result, figure: "Figure") -> tuple["Axes", Any, Any]:
    """The axes, and the two coordinates of each panel in them."""
    import numpy as np
    from matplotlib.ticker import MaxNLocator

    axes, x = figure.subplots(), np.array(pressure["chord_fractions"])
    radii, chords, skews = (np.array(pressure[key])[:, None] for key in ("radii", "chords_mm", "skews_mm"))
    along, load = skews + (x - 0.5) * chords, np.array(pressure["difference_kpa"])
    # The peaks at the leading edge and the tip would otherwise take all the colours.
    inside = load[radii[:, 0] < 0.97][:, x > 0.03]
    levels = MaxNLocator(10).tick_values(0, float(np.percentile(abs(inside), 98)))
    radii = np.broadcast_to(radii, load.shape)
    filled = axes.contourf(along, radii, load, levels, extend="both")
    axes.axvline(0, color=style.INK, linestyle=":", linewidth=1)
    axes.set(xlabel="From the spindle axis towards the trailing edge, mm", ylabel="Relative radius r/R")
    axes.grid(False)
    figure.colorbar(filled, label="kPa")
    return axes, along, radii
