"""Plots of a stored result, for pages and for the report. Listing them does not import matplotlib."""

import logging
from collections.abc import Callable

from approval.reports import fonts
from approval.reports.plots.plot import Drawing, Plot
from approval.reports.source import ReportSource

__all__ = ["Plot", "draw_plot", "plots_of", "render_plot"]

log = logging.getLogger(__name__)


def plots_of(source: ReportSource) -> dict[str, Plot]:
    """The plots that apply, by name."""
    from approval.reports.plots.catalogue import SUBJECTS

    return {plot.name: plot for subject in SUBJECTS for plot in subject(source)}


def draw_plot(plot: Plot) -> Drawing:
    """A PNG, and its characters that no font has. Safe to call from several threads."""
    from approval.reports.plots.render import draw_png

    return draw_png(plot)


def render_plot(plot: Plot, draw: Callable[[Plot], Drawing] = draw_plot) -> bytes:
    """A PNG to be shown by itself, which therefore carries its own warning of missing characters."""
    png, missing = draw(plot)
    if not missing:
        return png
    from approval.reports.plots.render import with_note

    warning = fonts.missing_warning(missing)
    log.warning("The plot %s has a warning. %s", plot.name, warning)
    return with_note(png, warning)
