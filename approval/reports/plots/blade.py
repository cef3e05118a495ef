"""Stress contours and the fatigue map, on the expanded face and back."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from approval.reports.blade_maps import BladeMap, fatigue_map, stress_map
from approval.reports.plots import style
from approval.reports.plots.plot import Plot
from approval.reports.source import ReportSource
from calcs.blade.fields import BladeFields
from calcs.blade.interpolation import Floats
from calcs.blade.mesh import BladeMesh
from calcs.checks.blade.stresses import SIDES

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

HEIGHT_MM = 62
# Fixed places, as shares of the figure: laying it out would take longer than drawing it.
_BOTTOM, _HEIGHT = 0.17, 0.72
_BLADES, _SCALE, _ENVELOPE = (0.05, 0.57), (0.635, 0.014), (0.76, 0.225)


def plots(source: ReportSource) -> Iterator[Plot]:
    model = source.details.get("blade_model")
    if not model:
        return
    for case in model["cases"]:
        yield Plot(
            f"blade-stress-{case['case']}",
            f"Blade stress in load case {case['case']}",
            f"A force of {case['force_kn']:,.0f} kN acts on the hatched patch. The ring marks the peak, "
            f"{case['peak_mpa']:.0f} MPa on the {case['place']}. The root zone is below the line.",
            partial(_draw_stress, source, case),
            HEIGHT_MM,
            on_result_page=False,
        )
    if fatigue := model["fatigue"]:
        yield Plot(
            "blade-fatigue-map",
            "Fatigue safety factor over the blade",
            "The factors come from the computed stresses, for the worse pair of load cases at each point. "
            f"Red is below the required {fatigue['required']:g}. The ring marks the lowest factor, on the "
            f"{fatigue['place']}.",
            partial(_draw_fatigue, source, fatigue["required"]),
            HEIGHT_MM,
            on_result_page=False,
        )


def _draw_stress(source: ReportSource, case: dict[str, Any], figure: "Figure") -> None:
    fields = BladeFields.unpack(source.artifacts)
    shown = stress_map(fields, case["case"])
    draw_map(figure, fields.mesh, fields.expanded, shown, fields.pressures[case["case"]])
    envelope = shown.values.max(axis=(0, 2))
    limits = {"Declared": case["declared_mpa"]}
    strength, check = source.value("blade.reference_strength"), source.check("blade.static")
    if strength and check and check["required"]:
        limits["Allowed"] = strength / check["required"]
    axes = draw_envelope(figure, fields.mesh, envelope, limits)
    axes.set(xlabel="Greatest at each radius, MPa")
    axes.set_xlim(0, 1.15 * max(envelope.max(), *(limit or 0 for limit in limits.values())))


def _draw_fatigue(source: ReportSource, required: float, figure: "Figure") -> None:
    fields = BladeFields.unpack(source.artifacts)
    shown = fatigue_map(fields, required)
    draw_map(figure, fields.mesh, fields.expanded, shown)
    axes = draw_envelope(figure, fields.mesh, shown.values.min(axis=(0, 2)), {"Required": required})
    axes.set(xlabel="Least at each radius", xlim=(0, 2.5 * max(required, shown.values[shown.worst])))


def draw_map(
    figure: "Figure", mesh: BladeMesh, expanded: Floats, shown: BladeMap, pressures: Floats | None = None
) -> None:
    figure.set_layout_engine("none")
    axes = _axes(figure, *_BLADES)
    radii = np.broadcast_to(mesh.radii[:, None], expanded.shape)
    pitch, zone_row = 1.1 * np.ptp(expanded), int(mesh.judged.argmax())
    for side in range(2):
        x = expanded + side * pitch
        contours = axes.contourf(
            x, radii, shown.values[side], shown.levels, colors=shown.colours, extend="both"
        )
        if zone_row:
            axes.plot(x[zone_row], radii[zone_row], color=style.INK, linewidth=0.8)
        axes.fill(*_rim(x, radii, np.s_[:, :]), fill=False, edgecolor=style.NAVY, linewidth=0.8)
        if pressures is not None and pressures[side].any():
            patch = tuple(slice(2 * at.min(), 2 * at.max() + 3) for at in np.nonzero(pressures[side]))
            axes.fill(*_rim(x, radii, patch), fill=False, edgecolor=style.ACCENT, hatch="///", linewidth=0.8)
        if side == shown.worst[0]:
            for colour, width in (("white", 2.6), (style.INK, 1)):
                at = shown.worst[1:]
                axes.plot(x[at], radii[at], "o", markersize=8, mfc="none", mec=colour, mew=width)
    middle = expanded[0].mean()
    axes.set_xticks([middle, middle + pitch], [side.capitalize() for side in SIDES])
    levels = [level for level in (0.3, 0.5, 0.7, 0.9, 1) if level >= mesh.radii[0]]
    axes.set_yticks(levels, [f"{level:g}R" for level in levels])
    axes.tick_params(length=0, labelcolor=style.INK)
    axes.set_xlabel("Expanded outline, with the leading edge to the left", color=style.MUTED, size=8)
    axes.xaxis.grid(False)
    axes.spines[:].set_visible(False)
    axes.use_sticky_edges = False
    axes.margins(0.02, 0.02)
    axes.set_aspect("equal")
    scale = figure.colorbar(contours, _axes(figure, *_SCALE), ticks=shown.levels, format="{x:g}")
    scale.ax.set_title(shown.label, loc="center", size=8.5, pad=13)


def draw_envelope(
    figure: "Figure", mesh: BladeMesh, values: Floats, limits: dict[str, float | None], whole: bool = False
) -> "Axes":
    """The root zone is grey, unless the `whole` blade counts."""
    axes, counts = _axes(figure, *_ENVELOPE), mesh.judged | whole
    axes.plot(values, mesh.radii, color=style.GREY, linewidth=1)
    axes.plot(values[counts], mesh.radii[counts], color=style.ACCENT)
    for label, limit in limits.items():
        if limit is not None:
            line, colour = (":", style.INK) if label == "Declared" else ("--", style.BAD)
            axes.plot([limit, limit], [mesh.zone, 1], line, color=colour, linewidth=1, label=label)
    if any(limits.values()):
        axes.legend(
            loc="lower center", bbox_to_anchor=(0.5, 0.97), ncols=2, handlelength=1.4, columnspacing=1
        )
    axes.set_ylim(mesh.radii[0], 1)
    axes.locator_params(nbins=4)
    axes.yaxis.set_major_formatter("{x:g}R")
    return axes


def _axes(figure: "Figure", left: float, width: float) -> "Axes":
    return figure.add_axes((left, _BOTTOM, width, _HEIGHT))


def _rim(x: Floats, y: Floats, part: tuple[slice, ...]) -> list[Floats]:
    return [np.concatenate([a[0], a[:, -1], a[-1, ::-1], a[::-1, 0]]) for a in (x[part], y[part])]
