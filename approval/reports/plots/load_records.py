"""Plots of a load record's analysis, and of the Unified Load Model among the trials."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from approval.reports.plots import style
from approval.reports.plots.plot import Plot
from approval.reports.source import ReportSource
from calcs.measured.comparison import LOADS, THRUSTS, side_by_side
from calcs.measured.settings import GROUP_KEYS

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Data = Mapping[str, Any]

RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
ORANGE = style.SERIES[1]
SIGNALS = {"propeller": ("Propeller, recovered", style.ACCENT), "measured": ("Measured", ORANGE)}


def plots(source: ReportSource) -> Iterator[Plot]:
    for entry in source.extras.get("load_records") or ():
        yield from analysis_plots(entry, source.result["values"], annex_prefix(entry))


def annex_prefix(entry: Data) -> str:
    return f"record-{entry['analysis']}-"


def analysis_plots(entry: Data, rule_values: Data, prefix: str = "") -> Iterator[Plot]:
    mark = " (simulated)" if entry["simulated"] else ""
    for plot in _record_plots(entry["result"], rule_values, prefix):
        yield replace(plot, title=plot.title + mark)
    yield trials_plot(entry["result"]["unified_model"], rule_values, prefix)


def _record_plots(result: Data, rule_values: Data, prefix: str) -> Iterator[Plot]:
    if "whole" in result["traces"]:
        caption = (
            "The ice load is the load minus the open-water load. It is shown for the whole record, and for "
            "the seconds around the greatest peak."
        )
        yield Plot(f"{prefix}signals", "Ice load over time", caption, partial(_signals, result), 105)
    if result.get("decay"):
        caption = "This is the clearest passage in which the shaft rings freely after an ice load."
        yield Plot(f"{prefix}decay", "Free decay", caption, partial(_decay, result), 62)
    if result["deconvolution"]:
        caption = (
            "The plot shows the amplitudes in the parts of the record with the highest loads, on the shaft "
            "and on the propeller."
        )
        yield Plot(f"{prefix}spectra", "Spectra", caption, partial(_spectra, result), 62)
    rows = {row["id"]: row for row in side_by_side(rule_values, result["unified_model"], result)}
    for load in result["loads"]:
        name, label = prefix + load["id"].replace("_", "-"), f"{load['title']} ({result['unit']})"
        if load["extremes"]:
            title = f"{load['title']}: probability plot"
            caption = (
                "The i-th greatest of n events is plotted at the exceedance i/(n + 1). On these axes, the "
                "tail of a Gumbel distribution is a straight line."
            )
            yield Plot(name, title, caption, partial(_probability, load["extremes"], rows[load["id"]], label))
        if groups := [group for group in load.get("groups", ()) if group["extremes"]]:
            caption = "The points are the highest events of each group, and the lines are their Gumbel fits."
            yield Plot(f"{name}-groups", f"{load['title']}: groups", caption, partial(_groups, groups, label))
        if trends := load["trends"]:
            caption = (
                "Each event's load is plotted against the conditions at its peak. A line marks a clear trend."
            )
            height = 58 * -(-len(trends) // 3)
            yield Plot(
                f"{name}-trends", f"{load['title']}: trends", caption, partial(_trends, trends, label), height
            )


def trials_plot(model: Data, rule_values: Data, prefix: str = "") -> Plot:
    caption = (
        "The points are the ice thrust in 10,000 hours from the trials of Browne et al. Each trial had its "
        "own ice conditions. The line is the model for propellers of this shape and tip speed."
    )
    return Plot(
        f"{prefix}trials",
        "The Unified Load Model and the trials",
        caption,
        partial(_trials, model, rule_values),
    )


def _signals(result: Data, figure: "Figure") -> None:
    whole, close = figure.subplots(2)
    for axes, traces in ((whole, result["traces"]["whole"]), (close, result["traces"]["greatest"])):
        # The taller signal goes behind, so that both stay in sight.
        for name, trace in sorted(traces.items(), key=lambda item: -max(item[1]["high"])):
            label, colour = SIGNALS[name]
            time, load = np.repeat(trace["time"], 2), np.column_stack([trace["low"], trace["high"]]).ravel()
            steps = np.diff(trace["time"])
            gaps = 2 + 2 * np.flatnonzero(steps > 3 * np.median(steps))
            time, load = np.insert(time, gaps, np.nan), np.insert(load, gaps, np.nan)
            width = 1.5 if name == "measured" and len(traces) > 1 else 0.8
            axes.plot(time, load, color=colour, linewidth=0.6 if axes is whole else width, label=label)
        for sign in {load["sign"] for load in result["loads"]}:
            threshold = axes.axhline(
                sign * result["threshold"], color=style.INK, linestyle=":", linewidth=0.9
            )
        axes.set_ylabel(f"Ice load ({result['record_unit']})")
        axes.margins(x=0)
    threshold.set_label("Event threshold")
    close.set_xlabel("Time (s)")
    figure.legend(*close.get_legend_handles_labels(), loc="outside upper right", ncols=3)


def _decay(result: Data, figure: "Figure") -> None:
    axes, trace = figure.subplots(), result["traces"]["decay"]
    axes.plot(trace["time"], trace["measured"], ".", color=ORANGE, markersize=3.5, label="Measured")
    axes.plot(trace["time"], trace["fitted"], linewidth=1, label="Fitted damped sine")
    axes.set(xlabel="Time (s)", ylabel=f"Ice load ({result['record_unit']})")
    axes.ticklabel_format(axis="x", useOffset=False, style="plain")
    axes.margins(x=0)
    axes.legend(loc="upper right")


def _spectra(result: Data, figure: "Figure") -> None:
    axes, spectra, recovered = figure.subplots(), result["traces"]["spectra"], result["deconvolution"]
    axes.plot(spectra["frequency_hz"], spectra["shaft"], color=ORANGE, linewidth=2, label="Measured")
    axes.plot(spectra["frequency_hz"], spectra["propeller"], linewidth=1, label=SIGNALS["propeller"][0])
    axes.axvline(
        recovered["frequency_hz"], color=style.INK, linestyle=":", linewidth=0.9, label="Natural frequency"
    )
    axes.set(xlabel="Frequency (Hz)", ylabel=f"Amplitude ({result['record_unit']})", ylim=(0, None))
    axes.margins(x=0)
    axes.legend()


def _variate(exceedance: Any) -> np.ndarray:
    return -np.log(-np.log1p(-np.asarray(exceedance)))


def _probability(extremes: Data, row: Data, label: str, figure: "Figure") -> None:
    axes, plot = figure.subplots(), extremes["plot"]
    along = _variate(plot["exceedance"])
    axes.fill_between(along, plot["lower"], plot["upper"], color=style.SOFT, label="90 % band")
    axes.plot(along, plot["load"], label=extremes["title"])
    axes.plot(_variate(plot["sample_exceedance"]), plot["sample_load"], ".", color=style.INK, label="Events")
    for key, name, dashes, colour in (
        ("rule", "Rule", "--", style.BAD),
        ("unified", "Unified Load Model", "-.", style.GOOD),
    ):
        if row[key]:
            axes.axhline(row[key], color=colour, linestyle=dashes, linewidth=1, label=name)
    for point in extremes["long_term"]:
        place = float(_variate(point["exceedance"])), point["load"]
        axes.plot(*place, "o", color=style.ACCENT)
        axes.vlines(place[0], 0, place[1], color=style.MUTED, linewidth=0.6)
        hours = f"{point['hours']:,.0f} h"
        axes.annotate(hours, (place[0], 0), (-2, 4), textcoords="offset points", rotation=90, ha="right")
    powers = np.arange(1, 1 - np.log10(plot["exceedance"][-1]), dtype=int)
    powers = powers[:: len(powers) // 10 + 1]
    axes.set_xticks(
        _variate([0.5, *10.0**-powers]), ["0.5", *("10⁻" + str(power).translate(RAISED) for power in powers)]
    )
    # A wild band must not flatten the events.
    top = max(
        min(max(plot["upper"]), 2 * max(plot["load"])),
        *plot["sample_load"],
        row["rule"] or 0,
        row["unified"] or 0,
    )
    axes.set(xlabel="Probability that one event exceeds the load", ylabel=label, ylim=(0, 1.06 * top))
    axes.set_xlim(along[0] - 0.2, along[-1])
    figure.legend(loc="outside upper right", ncols=5, columnspacing=1.2)


def _groups(groups: list[Data], label: str, figure: "Figure") -> None:
    axes, colours = figure.subplots(), len(style.SERIES)
    for index, group in enumerate(groups):
        plot, marker = group["extremes"]["plot"], "os^D"[index // colours]
        look: dict[str, Any] = {"color": style.SERIES[index % colours], "markersize": 3}
        name = ", ".join(group[role] for role in GROUP_KEYS if role in group).replace("$", r"\$")
        axes.plot(_variate(plot["sample_exceedance"]), plot["sample_load"], marker, label=name, **look)
        axes.plot(_variate(plot["exceedance"]), plot["load"], linewidth=1, **look)
    low, high = axes.get_xlim()
    ticks = [tick for tick in (0.5, 0.2, 0.1, 0.01, 0.001, 0.0001) if low <= _variate(tick) <= high]
    axes.set_xticks(_variate(ticks), [f"{tick:g}" for tick in ticks])
    axes.axvline(
        float(_variate(groups[0]["extremes"]["exceedance"])), color=style.INK, linestyle=":", linewidth=0.9
    )
    axes.set(xlabel="Probability that one event exceeds the load", ylabel=label, ylim=(0, None))
    figure.legend(loc="outside right upper", ncols=1 + len(groups) // 17)


def _trends(trends: list[Data], label: str, figure: "Figure") -> None:
    columns = min(len(trends), 3)
    panels = figure.subplots(-(-len(trends) // 3), columns, sharey=True, squeeze=False).ravel()
    for axes, trend in zip(panels, trends, strict=False):
        condition, load = np.transpose(trend["points"])
        axes.plot(condition, load, ".", color=style.INK, markersize=3.5)
        if trend["direction"] != "unclear":
            ends = np.array([condition.min(), condition.max()])
            axes.plot(ends, trend["intercept"] + trend["slope"] * ends)
        axes.set_xlabel(trend["title"] + (f" ({trend['unit'][:20]})" if trend["unit"] else ""))
    for axes in panels[len(trends) :]:
        axes.remove()
    for axes in panels[::columns]:
        axes.set_ylabel(label)


def _trials(model: Data, rule_values: Data, figure: "Figure") -> None:
    for axes, name in zip(figure.subplots(1, 2, sharey=True), THRUSTS, strict=True):
        _thrust_over_diameter(axes, name, model, rule_values)
    # On an even scale the largest trials would press a small propeller's marks into one.
    axes = figure.axes[0]
    axes.set(ylabel="Thrust (kN)", yscale="log")
    low, high = axes.get_ylim()
    ticks = [
        tick for power in range(-3, 7) for step in (1, 2, 5) if low <= (tick := step * 10**power) <= high
    ]
    axes.set_yticks(ticks, [f"{tick:,g}" for tick in ticks])
    axes.set_yticks([], minor=True)
    figure.legend(
        *figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4, columnspacing=1.2
    )


def _thrust_over_diameter(axes: "Axes", name: str, model: Data, rule_values: Data) -> None:
    title, _, rule_id = LOADS[name]
    for ducted, marker, label in ((False, "o", "Trial, open"), (True, "s", "Trial, ducted")):
        points = [(t["diameter_m"], t[name]["trial"]) for t in model["trials"] if t["ducted"] == ducted]
        fill = style.GREY if ducted == model["ducted"] else "white"
        axes.plot(*np.transpose(points), marker, color=style.MUTED, markerfacecolor=fill, label=label)
    if name in model["values"]:
        axes.plot(model["over_diameter"]["diameter_m"], model["over_diameter"][name], linewidth=1)
        axes.plot(
            model["diameter_m"],
            model["values"][name]["value"],
            "D",
            color=style.ACCENT,
            label="This propeller, model",
        )
    if rule := rule_values.get(rule_id or ""):
        axes.plot(
            model["diameter_m"],
            rule["value"],
            "^",
            color=style.BAD,
            markersize=6,
            label="This propeller, rule",
        )
    axes.set(title=title, xlabel="Diameter (m)")
