"""Every plot, in the order that pages show them.

Each entry takes a `ReportSource` and yields the plots of its subject that apply to it.
"""

from collections.abc import Callable, Iterable

from approval.reports.plots import (
    blade,
    collapse,
    fatigue,
    load_records,
    loads,
    model,
    overview,
    shaft_modes,
    shaft_response,
)
from approval.reports.plots.plot import Plot
from approval.reports.source import ReportSource

SUBJECTS: list[Callable[[ReportSource], Iterable[Plot]]] = [
    overview.utilisation,
    overview.pyramid,
    loads.plots,
    blade.plots,
    model.plots,
    collapse.plots,
    fatigue.plots,
    shaft_modes.plots,
    shaft_response.plots,
    load_records.plots,
]
