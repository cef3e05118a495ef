"""The plastic analysis: force against deflection, the hinge, the spindle torque and the pyramid."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from approval.reports.bent_blade import bent_blade
from approval.reports.collapse import Findings, findings_in
from approval.reports.plots import blade, overview, style
from approval.reports.plots.plot import Plot
from approval.reports.source import ReportSource

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LINES: dict[str, dict[str, Any]] = {
    "backward": {"color": style.SERIES[0], "marker": "o"},
    "forward": {"color": style.SERIES[1], "marker": "s", "linestyle": "--"},
}


def plots(source: ReportSource) -> Iterator[Plot]:
    if found := findings_in(source):
        yield from collapse_plots(found)


def collapse_plots(found: Findings) -> Iterator[Plot]:
    plot = partial(Plot, on_result_page=False)
    if found["directions"]:
        yield plot(
            "collapse-force",
            "Force against deflection",
            "The force acts at 0.8R and mid-chord. The failure force is the highest point of a curve. A "
            "diamond marks the force at which the surface first yields.",
            partial(_draw_force, found),
        )
    if found["spindle_torque_knm"] is not None:
        yield plot(
            "collapse-spindle",
            "Failure force and spindle torque along the chord",
            "Each point is one analysis, with the force at that place on the chord at 0.8R. The torque is "
            "positive for a force on the trailing side of the spindle axis. The ring marks the greatest.",
            partial(_draw_along_chord, found),
        )
    for direction, course in found["directions"].items() if "surfaces" in found else ():
        yield plot(
            f"collapse-hinge-{direction}",
            f"The hinge under the {direction} force",
            f"The plastic strain just under the surface, when the blade has failed. The line marks the hinge "
            f"at {course['hinge_radius']:.2f}R, where the mean strain of a section is greatest.",
            partial(_draw_hinge, found, direction),
            blade.HEIGHT_MM,
        )
    if data := found.get("pyramid"):
        yield overview.pyramid_plot(
            data, "collapse-pyramid", "Strength pyramid under the computed loads", False
        )


def _draw_force(found: Findings, figure: "Figure") -> None:
    axes = figure.subplots()
    for direction, course in found["directions"].items():
        tip, force, first = course["tip_mm"], course["force_kn"], course["first_yield_kn"]
        label = f"{direction.capitalize()}, {course['failure_kn']:,.0f} kN"
        axes.plot(tip, force, markersize=3, label=label, **_LINES[direction])
        at = np.interp(first, np.maximum.accumulate(force), tip)
        axes.plot(at, first, "D", color="white", markeredgecolor=_LINES[direction]["color"], zorder=4)
    if formula := found.get("formula_kn"):
        label = f"The rule's formula, {formula:,.0f} kN"
        axes.axhline(formula, color=style.INK, linestyle=":", linewidth=1, label=label)
    axes.set(xlabel="Deflection of the middle of the tip, mm", ylabel="Force, kN")
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    axes.legend(loc="lower right")


def _draw_along_chord(found: Findings, figure: "Figure") -> None:
    forces, torques = figure.subplots(1, 2)
    for direction, line in _LINES.items():
        places = [place for place in found["along_chord"] if place["direction"] == direction]
        chords = [place["chord"] for place in places]
        forces.plot(chords, [place["force_kn"] for place in places], label=direction.capitalize(), **line)
        torques.plot(chords, [place["spindle_torque_knm"] for place in places], **line)
    worst = found["greatest_spindle"]
    torques.plot(worst["chord"], worst["spindle_torque_knm"], "o", markersize=11, mfc="none", mec=style.INK)
    if force := found.get("formula_kn"):
        forces.axhline(force, color=style.INK, linestyle=":", linewidth=1, label="The rule's formula")
    if torque := found.get("formula_spindle_torque_knm"):
        for sign in (-1, 1):
            torques.axhline(sign * torque, color=style.INK, linestyle=":", linewidth=1)
    for axes, label in ((forces, "Failure force, kN"), (torques, "Spindle torque, kNm")):
        axes.set(xlim=(0, 1), xlabel="Share of the chord, from the leading edge", ylabel=label)
    forces.set_ylim(0, 1.05 * forces.get_ylim()[1])
    forces.legend(loc="lower left")


def _draw_hinge(found: Findings, direction: str, figure: "Figure") -> None:
    mesh, strain = bent_blade(found, direction)
    blade.draw_map(figure, mesh, np.array(found["surfaces"]["expanded"]), strain)
    axes = blade.draw_envelope(figure, mesh, strain.values.max(axis=(0, 2)), {}, whole=True)
    axes.set_xlabel("Greatest at each radius, %")
    axes.set_xlim(left=0)
