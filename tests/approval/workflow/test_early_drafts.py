"""A submitted revision's report is ready before anyone asks, and shares its plots with the pages."""

import pytest

from approval import jobs
from approval.reports.plots import plots_of
from approval.workflow import drawn_plots
from approval.workflow.plots import plot_image
from approval.workflow.report_sources import report_source, statement_of
from approval.workflow.reports import order_report
from tests.designs import draft, submitted


@pytest.fixture(autouse=True)
def prepared(settings, monkeypatch):
    settings.PREPARE_REPORTS = True
    monkeypatch.setattr("approval.workflow.reports.render_report", lambda source: b"%PDF")


def test_submitting_has_the_report_made(manufacturer, run_jobs):
    revision = submitted(manufacturer)
    assert jobs.jobs_of(revision, "report").count() == 1
    run_jobs("report")
    assert order_report(revision).file.read() == b"%PDF"


def test_a_draft_waits_to_be_asked(manufacturer):
    assert not jobs.jobs_of(draft(manufacturer), "report").exists()


def test_a_plot_is_drawn_once_for_the_report_and_the_pages(manufacturer, monkeypatch):
    drawn = []
    monkeypatch.setattr(drawn_plots, "draw_plot", lambda plot: (drawn.append(plot.name) or b"png", set()))
    revision = draft(manufacturer)
    source = report_source(revision, statement_of(revision))
    assert source.draw(plots_of(source)["utilisation"]) == (b"png", set())
    assert plot_image(revision, "utilisation").png() == b"png"
    assert drawn == ["utilisation"]
