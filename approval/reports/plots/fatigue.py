"""The blade's load spectrum against its S-N curve."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from approval.reports.plots import style
from approval.reports.plots.plot import Plot
from approval.reports.source import ReportSource

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plots(source: ReportSource) -> Iterator[Plot]:
    if data := source.details.get("fatigue"):
        yield Plot(
            "fatigue",
            "Load spectrum and S-N curve of the blade",
            f"The plot is for the governing point: {data['point']}. The spectrum gives the number of ice "
            "loads that exceed each stress. The damage of all these loads is added, so a blade can fail "
            "even if the curves do not cross.",
            partial(_draw, data),
            72,
        )


def _draw(data: dict[str, Any], figure: "Figure") -> None:
    spectrum, curve, required = data["spectrum"], data["sn_curve"], data["required"]
    allowed = [stress / required for stress in curve["stress_mpa"]]
    lowest, highest = min(allowed[-1], spectrum["stress_mpa"][0] / 10), 8 * spectrum["stress_mpa"][0]
    axes = figure.subplots()
    axes.loglog(
        curve["cycles"], curve["stress_mpa"], color=style.NAVY, label="S-N curve, with its reductions"
    )
    axes.plot(curve["cycles"], allowed, "--", color=style.NAVY, label=f"The same, divided by {required:g}")
    stresses = [max(stress, lowest / 2) for stress in spectrum["stress_mpa"]]
    axes.plot(spectrum["cycles"], stresses, color=style.SERIES[1], linewidth=2.2, label="Ice load spectrum")
    axes.fill_between(
        spectrum["cycles"], stresses, lowest / 2, color=style.SERIES[1], alpha=0.12, linewidth=0
    )
    axes.set(xlabel="Cycles", ylabel="Stress amplitude, MPa", xlim=(1, curve["cycles"][-1]))
    axes.set_ylim(0.8 * lowest, max(highest, 2 * curve["stress_mpa"][-3]))
    axes.legend(loc="upper right")
