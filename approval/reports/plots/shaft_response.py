"""The ice torque on the propeller, and what the shafts make of it."""

import math
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from approval.reports import wording
from approval.reports.plots import style
from approval.reports.plots.plot import Plot
from approval.reports.plots.shaft_modes import mark_speeds
from approval.reports.source import ReportSource

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MARKERS = "os^v"
DASHES = ("-", "--", "-.", ":")
RAMPS = {
    "linear": "The ramps are linear, as the rule's text requires. The rule's figure 6-4 draws them as "
    "quarter sines.",
    "sine": "The ramps are quarter sines, as the rule's figure 6-4 draws them.",
}


def plots(source: ReportSource) -> Iterator[Plot]:
    line = source.details.get("shaft_line", {})
    if "time_domain" in line or "frequency_domain" in line:
        some = len(line["shown"]) < len(line["shafts"])
        which = "the propeller's shaft and the most utilised of the others" if some else "each shaft"
        yield Plot(
            "peak-torque",
            "Peak torque against speed",
            f"The plot shows the torque in {which}. The time domain gives each case's peak against the "
            "speed at which milling starts. The frequency domain gives its worst case. The checks use the "
            "design torque.",
            partial(_draw_peaks, line),
            75 if len(line["shown"]) <= 2 else 105,
            on_result_page=False,
        )
    if history := line.get("history"):
        yield Plot(
            "torque-history",
            "Torque and speed over time",
            "This simulation gives the greatest torque in the propeller's shaft. It is excitation case "
            f"{history['case']}, from {history['first_speed_rpm']:.1f} rpm. Each torque is given at the "
            "speed of its own shaft.",
            partial(_draw_history, line),
            100,
            on_result_page=False,
        )
    if excitation := line.get("excitation"):
        yield Plot(
            "ice-excitation",
            "Ice torque on the propeller",
            f"The plot shows the milling sequence of each case for {line['blades']} blades, against the "
            "propeller's angle. " + RAMPS[excitation["ramp"]],
            partial(_draw_excitation, excitation),
            on_result_page=False,
        )


def _name(shaft: dict[str, Any]) -> str:
    return wording.shortened(shaft["name"][:1].upper() + shaft["name"][1:], 28)


def _grid(figure: "Figure", count: int, *, sharey: bool = False) -> list["Axes"]:
    panels = list(figure.subplots(math.ceil(count / 2), min(count, 2), sharey=sharey, squeeze=False).flat)
    for spare in panels[count:]:
        spare.remove()
    return panels[:count]


def _draw_peaks(line: dict[str, Any], figure: "Figure") -> None:
    legend: dict[str, Any] = {}
    for column, axes in enumerate(_grid(figure, len(line["shown"]))):
        shaft = line["shafts"][line["shown"][column]]
        for case, curve in enumerate(line.get("time_domain", ())):
            speeds, peaks = curve["speed_rpm"], curve["peak_knm"][column]
            axes.plot(speeds, peaks, marker=MARKERS[case], markersize=2.5, lw=1, label=f"Case {case + 1}")
        if steady := line.get("frequency_domain"):
            speeds, peaks = steady["speed_rpm"], steady["peak_knm"][column]
            axes.plot(speeds, peaks, "--", color=style.GREY, linewidth=1, label="Frequency domain")
        if shaft["peak_knm"]:
            axes.axhline(shaft["peak_knm"], color=style.INK, linewidth=0.9, ls="-.", label="Design torque")
        if shaft["limit_knm"]:
            axes.axhline(shaft["limit_knm"], color=style.BAD, linewidth=1.8, label="Limit")
        axes.set_ylim(0, _ceiling(line, column))
        mark_speeds(axes, line)
        axes.set_title(_name(shaft), pad=12, size=9)
        axes.set_ylabel("" if column % 2 else "Peak torque, kNm")
        axes.set_xlabel("Propeller speed, rpm" if column >= len(line["shown"]) - 2 else "")
        handles, labels = axes.get_legend_handles_labels()
        legend |= dict(zip(labels, handles, strict=True))
    figure.legend(handles=list(legend.values()), loc="outside lower center", ncols=7, columnspacing=1.1)


def _ceiling(line: dict[str, Any], column: int) -> float:
    """A lightly damped resonance in the frequency domain may leave the frame, lest it flatten the rest."""
    shaft = line["shafts"][line["shown"][column]]
    simulated = [max(curve["peak_knm"][column]) for curve in line.get("time_domain", ())]
    needed = max(shaft["peak_knm"] or 0, shaft["limit_knm"] or 0, *simulated)
    steady = max(line["frequency_domain"]["peak_knm"][column]) if "frequency_domain" in line else 0
    return float(1.08 * max(needed, min(steady, 1.5 * needed or steady)))


def _draw_history(line: dict[str, Any], figure: "Figure") -> None:
    history = line["history"]
    time = history["time_s"]
    ice, shafts, speed = figure.subplots(3, 1, sharex=True, height_ratios=(2, 5, 2))
    ice.plot(time, history["ice_knm"], color=style.NAVY, linewidth=1)
    for place, (index, torque) in enumerate(zip(line["shown"], history["torque_knm"], strict=True)):
        shafts.plot(time, torque, DASHES[place], linewidth=1.1, label=_name(line["shafts"][index]))
    speed.plot(time, history["speed_rpm"], color=style.NAVY, linewidth=1)
    ice.set_ylabel("Ice torque,\nkNm")
    shafts.set_ylabel("Shaft torque, kNm")
    speed.set(xlabel="Time, s", ylabel="Propeller\nspeed, rpm", xlim=(0, time[-1] or None))
    figure.align_ylabels()
    figure.legend(loc="outside lower center", ncols=2 if len(line["shown"]) > 3 else 3)


def _draw_excitation(excitation: dict[str, Any], figure: "Figure") -> None:
    cases = excitation["cases"]
    for number, axes in enumerate(_grid(figure, len(cases), sharey=True)):
        angles = excitation["step_deg"] * np.arange(len(cases[number]))
        axes.plot(angles, cases[number], linewidth=1.1)
        axes.set_title(f"Case {number + 1}", size=9)
        axes.set(
            xticks=angles[angles % 360 == 0], xlim=(0, angles[-1]), ylim=(0, 1.08 * max(map(max, cases)))
        )
    figure.supxlabel("Rotation angle, degrees", size=9)
    figure.supylabel("Ice torque / design value", size=9)
