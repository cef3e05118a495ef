"""How near each check is to its limit, and the order in which the parts would yield."""

import math
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from approval.reports import wording
from approval.reports.plots import style
from approval.reports.plots.plot import Plot
from approval.reports.source import ReportSource
from calcs.result.stored import StoredCheck

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

COLOURS = {"pass": style.ACCENT, "fail": style.BAD, "incomplete": style.WARN}
MOST_BARS = 56  # on a page
WIDEST_UTILISATION = 2.0  # A longer bar is cut off, so that the others stay readable.


def utilisation(source: ReportSource) -> Iterator[Plot]:
    checks = [check for check in source.result["checks"] if check["status"] != "not_applicable"]
    count = math.ceil(len(checks) / MOST_BARS)
    for place in range(count):
        part = checks[place * len(checks) // count : (place + 1) * len(checks) // count]
        yield Plot(
            f"utilisation-{place + 1}" if place else "utilisation",
            "Utilisation of all checks" + f", {place + 1} of {count}" * (count > 1),
            "Utilisation is what a check requires, divided by what the design reaches. A check fails above "
            "100 %, unless it is exempt.",
            partial(_draw_utilisation, part),
            16 + 3.8 * len(part),
        )


def _bars(figure: "Figure", labels: list[str], lengths: list[float], colours: list[str]) -> "Axes":
    """Labels are plain text and margins fixed: a tick costs several times as much, and is measured twice."""
    figure.set_layout_engine("none")
    height_mm = figure.get_figheight() * 25.4
    labels = [wording.shortened(label, 56) for label in labels]
    left = 0.02 + 0.0076 * max(map(len, labels), default=0)
    axes = figure.add_axes((left, 11 / height_mm, 0.975 - left, 1 - 16 / height_mm))
    axes.barh(range(len(labels)), lengths, height=0.66, color=colours)
    axes.set(ylim=(len(labels) - 0.4, -0.6), yticks=[])
    for row, label in enumerate(labels):
        axes.text(-0.012, row, label, ha="right", va="center", size=8.5, transform=axes.get_yaxis_transform())
    return axes


def _beside(axes: "Axes", row: int, end: float, text: str) -> None:
    gap = 0.012 * axes.get_xlim()[1]
    ground = {"facecolor": "white", "linewidth": 0, "pad": 0.4}
    axes.text(end + gap, row, text, va="center", size=8, bbox=ground, zorder=3)


def _limit(axes: "Axes", at: float, label: str, dashes: str = "-") -> None:
    axes.axvline(at, color=style.INK, linewidth=0.9, linestyle=dashes, zorder=1.5)
    axes.text(at, 1.005, label, ha="center", va="bottom", size=8, transform=axes.get_xaxis_transform())


def _draw_utilisation(checks: list[StoredCheck], figure: "Figure") -> None:
    lengths = [100 * min(check["utilisation"] or 0, WIDEST_UTILISATION) for check in checks]
    colours = [COLOURS.get(check["status"], style.GREY) for check in checks]
    axes = _bars(figure, [check["title"] for check in checks], lengths, colours)
    axes.set(xlim=(0, 1.22 * max([100, *lengths])), xlabel="Utilisation, %")
    _limit(axes, 100, "Limit")
    for row, (check, length) in enumerate(zip(checks, lengths, strict=True)):
        figures = [] if check["utilisation"] is None else [wording.percent(check["utilisation"])]
        _beside(axes, row, length, ", ".join(figures + [check["status"]] * (check["status"] != "pass")))


def pyramid(source: ReportSource) -> Iterator[Plot]:
    if data := source.details.get("pyramid"):
        yield pyramid_plot(data, "pyramid", "Strength pyramid")


def pyramid_plot(data: dict[str, Any], name: str, title: str, on_result_page: bool = True) -> Plot:
    return Plot(
        name,
        title,
        "Each bar shows the blade force at which a part yields, with all the loads of blade failure "
        "scaled together. The blade must fail first. A diamond marks the least force that a part must "
        "carry. A very long bar is cut off.",
        partial(_draw_pyramid, data),
        16 + 4.4 * (len(data["parts"]) + 2),
        on_result_page,
    )


def _draw_pyramid(data: dict[str, Any], figure: "Figure") -> None:
    failure = data["failure_force_kn"]
    rows = [
        {"title": "Greatest ice force on the blade", "force_kn": data["ice_force_kn"], "colour": style.GREY},
        {"title": "Blade failure", "force_kn": failure, "colour": style.NAVY},
        *data["parts"],
    ]
    rows.sort(key=lambda row: row["force_kn"])
    lengths = [min(row["force_kn"], 8 * failure) for row in rows]
    colours = [row.get("colour") or COLOURS.get(row["status"], style.GREY) for row in rows]
    axes = _bars(figure, [row["title"] for row in rows], lengths, colours)
    ends = [max(length, row.get("required_kn", 0)) for row, length in zip(rows, lengths, strict=True)]
    axes.set(xlim=(0, 1.2 * max(ends)), xlabel="Blade force, kN")
    _limit(axes, failure, "The blade fails", "--")
    for place, (row, end) in enumerate(zip(rows, ends, strict=True)):
        status = row.get("status", "pass")
        _beside(axes, place, end, f"{row['force_kn']:,.0f}" + ("" if status == "pass" else f", {status}"))
    required = {place: row["required_kn"] for place, row in enumerate(rows) if "required_kn" in row}
    axes.plot(
        list(required.values()), list(required), "D", color="white", markeredgecolor=style.INK, zorder=4
    )
