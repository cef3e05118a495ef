"""The plastic analysis on request: its tab, the notice on the result, the report and the API."""

from dataclasses import replace

import numpy as np
from django.urls import reverse
from pytest import approx

from approval.reports.blocks import Figure, Notice
from approval.reports.chapters import collapse, summary
from approval.reports.collapse import findings_in
from approval.reports.plots import plots_of
from approval.workflow.report_sources import report_source, statement_of
from tests.designs import api_url, draft
from tests.plastic import coarse_bending, never_converge  # noqa: F401

DUCTED, YIELDS = "ducted-cp-ia-super", "would yield before the blade fails: Slide block"


def page(name, revision, *more):
    return reverse(name, args=[revision.design_id, revision.number, *more])


def source_of(revision):
    return report_source(revision, statement_of(revision))


def test_a_part_that_would_yield_first_shows_beside_the_verdict_and_in_the_report(
    web, manufacturer, run_jobs
):
    revision = draft(manufacturer, DUCTED)
    client, verdict = web(manufacturer), revision.verdict
    assert collapse.chapter(source_of(revision)) is None
    assert "This page updates automatically" in client.post(page("collapse", revision), follow=True).text
    run_jobs("analysis")
    text = client.get(page("collapse", revision)).text
    assert YIELDS in text
    for url in (revision.get_absolute_url(), page("review", revision)):
        assert YIELDS in client.get(url).text
    revision.refresh_from_db()
    assert revision.verdict == verdict == "pass"

    source, analysis = source_of(revision), revision.analyses.get(kind="collapse")
    for chapter in (summary.chapter(source), collapse.chapter(source)):
        assert any(YIELDS in str(block.text) for block in chapter.blocks if isinstance(block, Notice))
    names = [block.name for block in collapse.chapter(source).blocks if isinstance(block, Figure)]
    assert len(names) == 5
    assert set(names) <= plots_of(source).keys()
    for name in names:
        assert (plot := page("analysis-plot", revision, analysis.pk, name)) in text
        assert client.get(plot).content.startswith(b"\x89PNG")

    view = client.get(page("collapse-view", revision)).json()
    shape = (2, len(view["radii"]), len(view["chords"]), 3)
    aft, ahead = (np.reshape(view["maps"][way]["points"], shape) for way in ("backward", "forward"))
    assert np.array_equal(aft[:, 0], ahead[:, 0])
    apart = (ahead - aft)[0, -1, view["chords"].index(0.5)]
    assert (np.linalg.norm(apart), apart[0] > 0) == (approx(2 * 300, rel=0.05), True)


def test_the_api_gives_the_loads_and_the_deck(api, manufacturer, run_jobs):
    client, revision = api(manufacturer), draft(manufacturer, DUCTED)
    deck = api_url(revision, "collapse/forward.inp")
    assert client.get(deck).status_code == 409
    started = client.post(api_url(revision, "analyses/"), {"kind": "collapse"}, format="json").json()
    run_jobs("analysis")
    found = client.get(api_url(revision, f"analyses/{started['id']}/")).json()["result"]
    assert found["backward_kn"] == approx(1546, rel=0.1)
    assert b"A forward force" in b"".join(client.get(deck).streaming_content)
    assert client.get(api_url(revision, "collapse/sideways.inp")).status_code == 404


def test_without_convergence_the_tab_and_the_report_say_so(web, manufacturer, run_jobs, monkeypatch):
    never_converge(monkeypatch)
    client, revision = web(manufacturer), draft(manufacturer, DUCTED)
    client.post(page("collapse", revision))
    run_jobs("analysis")
    text = client.get(page("collapse", revision)).text
    assert ("did not converge" in text, "Failure loads" in text) == (True, False)
    assert "did not converge" in str(collapse.chapter(source_of(revision)))
    assert client.get(page("collapse-deck", revision, "backward")).status_code == 409


def test_a_design_that_takes_its_loads_from_the_analysis_has_it_in_its_report(manufacturer):
    source = source_of(draft(manufacturer, DUCTED, {"blade.failure_method": "analysis"}, fe=True))
    assert "needs the society's agreement" in collapse.chapter(source).blocks[0].text
    assert {"collapse-force", "collapse-spindle"} <= plots_of(source).keys()
    assert "Whether the society agrees to the plastic analysis" in str(source.result["clauses"])

    used = source.details["collapse"]
    same, older = ({**used, "failure_kn": share * used["failure_kn"]} for share in (1, 0.9))
    assert findings_in(replace(source, extras={"collapse": same})) is same
    assert findings_in(replace(source, extras={"collapse": older})) == used
