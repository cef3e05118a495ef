"""How a 3D model deviates from the declared sections: by radius, and over the blade."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from approval.reports.plots import style
from approval.reports.plots.plot import Plot
from approval.reports.source import ReportSource
from calcs.sheets.inner_blade import TOLERANCE

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BAND = 100 * TOLERANCE


def plots(source: ReportSource) -> Iterator[Plot]:
    model = source.details.get("model")
    if model and model["deviation"]:
        yield Plot(
            "model-deviation",
            "The 3D model against the declared sections",
            f"The model is {model['name']}. A negative deviation means that it is smaller than declared. The "
            f"band marks ±{_BAND:g} %. On the expanded blade, the deviation in thickness is a share of the "
            "section's greatest declared thickness.",
            partial(_draw, model["deviation"]),
            72,
        )


def _draw(deviation: dict[str, Any], figure: "Figure") -> None:
    radii, declared, measured = (deviation[key] for key in ("radii", "declared", "measured"))
    mapped = deviation["local_percent"] is not None
    by_radius = figure.add_subplot(1, 1 + mapped, 1)
    by_radius.axhspan(-_BAND, _BAND, color=style.SOFT)
    for name, marker, colour in zip(("thickness", "chord", "pitch"), "os^", style.SERIES, strict=False):
        percent = 100 * (np.divide(measured[f"{name}_mm"], declared[f"{name}_mm"]) - 1)
        by_radius.plot(radii, percent, marker=marker, markersize=3, color=colour, label=name.capitalize())
    by_radius.set(xlabel="r/R", ylabel="Deviation (%)")
    by_radius.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderaxespad=0)
    if not mapped:
        return
    blade, local = figure.add_subplot(1, 2, 2), np.array(deviation["local_percent"])
    chord, skew = (np.array(declared[key])[:, None] for key in ("chord_mm", "skew_mm"))
    along, up = np.broadcast_arrays(skew + (np.array(deviation["x"]) - 0.5) * chord, np.c_[radii])
    most = max(2 * _BAND, float(np.abs(local).max()))
    shown = blade.contourf(along, up, local, np.linspace(-most, most, 14), cmap="RdBu")
    outline = [np.concatenate([grid[:, 0], grid[::-1, -1], grid[:1, 0]]) for grid in (along, up)]
    blade.plot(*outline, color=style.INK, linewidth=0.6)
    blade.set(xlabel="From the spindle axis (mm); leading edge on the left", ylabel="r/R")
    blade.grid(False)
    ticks = np.trunc(np.linspace(-most, most, 5))
    figure.colorbar(shown, label="Thinner ← thickness (%) → thicker", ticks=ticks)
