"""Plots of the unsteady panel method: loads against the gap and the angle, the block, the worst pressure."""

import math
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from approval.reports.in_ice import BLADE_LOADS, SHAFT_LOADS, Findings, gap_name, worst_moment
from approval.reports.plots import hydro, style
from approval.reports.plots.plot import Plot

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_GAP_COLOURS = (style.SERIES[1], style.SERIES[0], style.SERIES[2], style.SERIES[3])
_GAP_LINES = ("-", "--", "-.", (0, (5, 1, 1, 1, 1, 1)))
_SHIELDED_RADIUS = 0.7
_NO_LOAD = 1e-6


def in_ice_plots(found: Findings) -> Iterator[Plot]:
    shaded = " The block shields the radius 0.7R in the shaded range." if found["block"] else ""
    if found["block"]:
        yield Plot(
            "in-ice-gaps",
            "Peak force on one blade against the gap",
            "The force acts forward, normal to the chord at 0.7R, as the rule's forward force does. It comes "
            "from the water alone, before any contact with the ice.",
            partial(_draw_gaps, found),
            height_mm=95,
        )
        yield Plot(
            "in-ice-block",
            "Where the block lies",
            "The disc is drawn to scale, as seen from the side from which the blades turn clockwise. The "
            "dotted circle is 0.7R.",
            partial(_draw_block, found),
            height_mm=95,
        )
    yield Plot(
        "in-ice-blade",
        "One blade over a revolution",
        "The bending moments act on the root section, and are positive towards its back and towards its "
        f"trailing edge. The spindle torque is positive towards more pitch.{shaded}",
        partial(_draw_revolution, found, "blade", BLADE_LOADS),
        height_mm=135,
    )
    yield Plot(
        "in-ice-shaft",
        "The shaft over a revolution",
        "These are the sums over all blades. The side force and the bending moment are magnitudes, at the "
        "propeller's centre.",
        partial(_draw_revolution, found, "shaft", SHAFT_LOADS),
        height_mm=135,
    )
    yield Plot(
        "in-ice-pressure",
        f"The worst pressure, {worst_moment(found)}",
        "The plot shows the pressure on the face minus the pressure on the back, on the expanded outline, "
        "when the bending out of plane is greatest. Where it is hatched, the vapour pressure limits the "
        "suction.",
        partial(_draw_pressure, found["worst"]),
        height_mm=95,
    )


def _draw_gaps(found: Findings, figure: "Figure") -> None:
    axes, (*cases, free) = figure.subplots(), found["cases"]
    gaps = [case["gap_mm"] for case in cases]
    peaks = [case["blade"]["force_kn"]["greatest"] for case in cases]
    unlimited = [case["cavitation"]["unlimited_force_kn"] for case in cases]
    axes.plot(gaps, peaks, "o-", color=style.ACCENT, label="Behind the ice", zorder=3)
    if not np.allclose(unlimited, peaks, rtol=0.005):
        axes.plot(
            gaps, unlimited, "s--", color=style.SERIES[1], mfc="white", label="Without the vapour limit"
        )
    axes.axhline(free["blade"]["force_kn"]["greatest"], color=style.INK, linestyle=":", label="No ice")
    if force := found["forward_force_kn"]:
        axes.axhline(force, color=style.BAD, linestyle="-.", label="The rule's forward force")
    axes.set(xscale="log", xlabel="Gap, mm", ylabel="Force, kN", xlim=(gaps[0] / 1.3, gaps[-1] * 1.3))
    axes.set_xticks(gaps, [f"{gap:g}" for gap in gaps])
    axes.minorticks_off()
    _from_zero(axes)
    figure.legend(loc="outside upper center", ncols=4)


def _from_zero(axes: "Axes") -> None:
    """So that a steady load looks steady, and the rounding errors of a load that is zero do not show."""
    least, most = axes.dataLim.intervaly
    if max(-least, most) < _NO_LOAD:
        axes.set_ylim(-1, 1)
    else:
        axes.set_ylim(1.08 * min(0, least), 1.08 * max(0, most))


def _clockwise(radius: float, degrees: float) -> tuple[float, float]:
    return radius * math.sin(math.radians(degrees)), radius * math.cos(math.radians(degrees))


def _corners(block: Findings) -> np.ndarray:
    outward, onward = (np.array(_clockwise(1, block["angle_deg"] + turn)) for turn in (0, 90))
    return np.array(
        [
            (block["distance_m"] + up * block["height_m"]) * outward
            + (block["offset_m"] + side * block["width_m"] / 2) * onward
            for up, side in ((0, -1), (0, 1), (1, 1), (1, -1))
        ]
    )


def _draw_block(found: Findings, figure: "Figure") -> None:
    from matplotlib.patches import Circle, Polygon

    axes, radius = figure.subplots(), found["diameter_m"] / 2
    axes.add_patch(Circle((0, 0), radius, fill=False, color=style.INK, label="Path of the tips"))
    axes.add_patch(Circle((0, 0), _SHIELDED_RADIUS * radius, fill=False, color=style.MUTED, linestyle=":"))
    axes.add_patch(Circle((0, 0), found["hub_diameter_m"] / 2, color=style.GREY, label="Hub"))
    ice: dict[str, Any] = {"facecolor": (style.ACCENT, 0.2), "edgecolor": style.ACCENT}
    axes.add_patch(Polygon(_corners(found["block"]), label="Ice block", **ice))
    for angle in range(0, 360, 90):
        axes.text(*_clockwise(1.2 * radius, angle), f"{angle}°", ha="center", va="center")
    arrow = {"arrowstyle": "->", "connectionstyle": "arc3,rad=-0.15", "color": style.INK}
    axes.annotate("", _clockwise(1.1 * radius, 150), _clockwise(1.1 * radius, 120), arrowprops=arrow)
    axes.update_datalim([(-1.35 * radius, -1.35 * radius), (1.35 * radius, 1.35 * radius)])
    axes.autoscale_view()
    axes.set(aspect="equal", xlabel="Metres from the shaft's axis")
    axes.grid(False)
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))


def _shade_block(found: Findings, axes: "Axes") -> None:
    block, angles = found["block"], np.linspace(-180, 540, 1441)
    turn, radius = np.radians(angles - block["angle_deg"]), _SHIELDED_RADIUS * found["diameter_m"] / 2
    outward, onward = radius * np.cos(turn) - block["distance_m"], radius * np.sin(turn) - block["offset_m"]
    behind = (outward >= 0) & (outward <= block["height_m"]) & (abs(onward) <= block["width_m"] / 2)
    band: dict[str, Any] = {"color": style.GREY, "alpha": 0.2, "linewidth": 0}
    axes.fill_between(angles, 0, 1, where=behind, transform=axes.get_xaxis_transform(), **band)


def _draw_revolution(found: Findings, part: str, loads: dict[str, str], figure: "Figure") -> None:
    panels = figure.subplots(len(loads) // 2, 2, sharex=True)
    # The peak comes at the block, or at the top behind a hull, and so must not be cut by the plot's edge.
    middle = 90 * round(found["block"]["angle_deg"] / 90) % 360 if found["block"] else 0
    ticks = range(middle - 180, middle + 181, 90)
    for axes, (key, label) in zip(panels.flat, loads.items(), strict=True):
        for index, case in enumerate(found["cases"]):
            colour, line = _GAP_COLOURS[index % 4], _GAP_LINES[(index + index // 4) % 4]
            if case["gap_mm"] is None:
                colour, line = style.INK, ":" if index else "-"
            angles, values = np.array(found["angles_deg"]), case[part][key]["values"]
            around = np.concatenate([angles - 360, angles, angles + 360])
            axes.plot(around, np.tile(values, 3), color=colour, linestyle=line, label=gap_name(case))
        axes.set_xticks(ticks, [str(tick % 360) for tick in ticks])
        axes.set(title=label, xlim=(ticks[0], ticks[-1]))
        _from_zero(axes)
        if found["block"] and part == "blade":
            _shade_block(found, axes)
    figure.supxlabel("Angle of the blade from the top, degrees", fontsize="medium")
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=5)


def _draw_pressure(worst: Findings, figure: "Figure") -> None:
    from matplotlib.patches import Patch

    axes, along, radii = hydro.load_map(worst["pressure"], figure)
    shown = []
    for side, hatch in (("back", "//"), ("face", "\\\\")):
        if (limited := np.array(worst[f"{side}_limited"], dtype=float)).any():
            area = axes.contourf(along, radii, limited, [0.5, 2], colors="none", hatches=[hatch])
            area.set(edgecolor=style.BAD, linewidth=1.2)
            shown.append(
                Patch(
                    fill=False, color=style.BAD, hatch=hatch, label=f"At the vapour pressure, on the {side}"
                )
            )
    if shown:
        figure.legend(handles=shown, loc="outside upper center", ncols=2)
