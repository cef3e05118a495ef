"""A revision that an earlier version accepted, and that would now be refused because it cannot be built."""

import json
from contextlib import contextmanager
from functools import partial
from unittest.mock import patch

import pytest

import calcs
from approval.models import Extension, Finding
from approval.workflow import decisions, extensions, rescreening
from approval.workflow.states import Conflict
from calcs.readers.export import FORMATS
from tests.crawling import crawl
from tests.designs import PASSING, api_url, assess_queued, draft, settle, submitted, upload

WIDE_CIRCLE = {"bolts.pitch_circle_mm": 1050}


@contextmanager
def earlier_version():
    with (
        patch("calcs.design.design.misfits", return_value=[]),
        patch("calcs.checks.room.misfits", return_value=[]),
    ):
        yield


@pytest.fixture
def approved(manufacturer, surveyor, verifier):
    with earlier_version():
        first = draft(manufacturer)
        return settle(submitted(manufacturer, PASSING, WIDE_CIRCLE, design=first.design), surveyor, verifier)


@pytest.mark.one_database
def test_it_opens_whole(approved, api, web, manufacturer, run_jobs, rendered):
    run_jobs()
    assert rendered[-1].design.bolts.pitch_circle_mm == 1050
    client, own = web(manufacturer), str(approved.design_id)
    visits = list(
        crawl(
            client,
            [approved.get_absolute_url()],
            lambda match: own in str(match.kwargs) and "plot" not in match.url_name,
        )
    )
    assert {visit.url: visit.status for visit in visits if visit.status >= 400} == {}
    showing = {visit.route for visit in visits if visit.page and b"1050" in visit.content}
    assert len(showing) >= 3, showing
    for tail in ("", "result/", "report.pdf", *(f"design.{suffix}" for suffix in FORMATS)):
        assert api(manufacturer).get(api_url(approved, tail)).status_code == 200, tail


def test_it_is_refused_as_a_new_revision(approved, api, manufacturer):
    reply = api(manufacturer).post(
        f"/api/v1/designs/{approved.design_id}/revisions/", approved.data, format="json"
    )
    assert reply.status_code == 400
    assert "bolts.pitch_circle_mm" in json.dumps(reply.json())


def test_a_rescreening_finds_it_and_no_sister_ship_is_covered(approved, surveyor, recheck_jobs):
    sister = extensions.request_extension(surveyor, approved, {"name": "Sister"})
    rescreening.start(surveyor, "fsicr-2021")
    recheck_jobs()
    finding = Finding.objects.get()
    assert (finding.effect, finding.verdict_after) == ("worse", "incomplete")
    assert [change["id"] for change in finding.changes if change["worse"]] == ["propeller.room"]
    sister.refresh_from_db()
    assert sister.status == Extension.Status.UNFIT
    assert "propeller.room" in sister.obstacles[0]


def test_its_earlier_pass_cannot_be_approved(manufacturer, surveyor, monkeypatch):
    with earlier_version():
        revision = submitted(manufacturer, PASSING, WIDE_CIRCLE)
    for module in ("earlier_results", "decisions"):
        monkeypatch.setattr(f"approval.workflow.{module}.VERSION", "later")
    monkeypatch.setattr("calcs.assess", partial(calcs.assess, fe=False))
    with pytest.raises(Conflict) as refusal:
        decisions.decide(surveyor, revision, "approved")
    assert "propeller.room" in str(vars(refusal.value))


def test_an_assessment_that_was_still_queued_does_not_pass(manufacturer):
    with earlier_version():
        revision = upload(manufacturer, PASSING, {"bolts.pitch_circle_mm": 1000})
    assess_queued()
    revision.refresh_from_db()
    assert revision.verdict == "incomplete"
