from functools import partial

import pytest

import calcs
from tests.designs import settle, submitted


@pytest.fixture
def approve(manufacturer, surveyor, verifier):
    """`approve(name, changes)` is an approved revision of that example. Its PDF is still queued."""
    return lambda *design: settle(submitted(manufacturer, *design), surveyor, verifier)


@pytest.fixture
def recheck_jobs(run_jobs, monkeypatch):
    """Runs the rechecks without finite elements, as `tests.designs` does the first assessments."""

    def run(**options):
        with monkeypatch.context() as patch:
            patch.setattr("calcs.assess", partial(calcs.assess, fe=False))
            run_jobs("recheck-extension", **options)
            run_jobs("rescreen", **options)

    return run


@pytest.fixture
def rendered(monkeypatch):
    """Puts a few bytes in place of each report, and lists what the reports were to be made from."""
    sources = []

    def render(source):
        sources.append(source)
        return f"%PDF number {len(sources)}".encode()

    monkeypatch.setattr("approval.workflow.reports.render_report", render)
    return sources
