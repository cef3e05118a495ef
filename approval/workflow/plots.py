"""A revision's plots, for pages."""

from dataclasses import dataclass
from functools import partial

from django.http import Http404

from approval.models import Revision
from approval.reports.plots import Plot, plots_of, render_plot
from approval.workflow.drawn_plots import kept_drawing, plot_tag
from approval.workflow.report_extras import extras_of
from approval.workflow.report_sources import plot_source


def plots_for(revision: Revision) -> list[Plot]:
    """The plots that apply. None are drawn."""
    return list(plots_of(plot_source(revision, extras_of(revision))).values()) if revision.verdict else []


@dataclass(frozen=True)
class PlotImage:
    """`tag` changes whenever the image would, and is known without drawing it."""

    plot: Plot
    tag: str

    def png(self) -> bytes:
        return render_plot(self.plot, partial(kept_drawing, self.tag))


def plot_image(revision: Revision, name: str) -> PlotImage:
    if not revision.verdict:
        raise Http404
    extras = extras_of(revision)
    plot = plots_of(plot_source(revision, extras)).get(name)
    if plot is None:
        raise Http404
    return PlotImage(plot, plot_tag(revision, name, extras))
