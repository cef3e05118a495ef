"""A re-screening's finding and a measured load above the rule's show on the review and on the approval."""

import pytest

from approval.reports.blocks import Notice
from approval.reports.chapters import summary
from approval.workflow import rescreening, submissions
from approval.workflow.adverse_evidence import evidence_against
from approval.workflow.load_records import analyse_again, attach_record
from approval.workflow.report_sources import report_source, statement_of
from tests.approval.workflow.test_load_records import GUMBEL, PEAKS, file
from tests.designs import api_url, draft, submitted


def test_a_finding_shows_to_surveyors_on_the_approval_and_on_the_next_review(
    api, web, approve, manufacturer, surveyor, recheck_jobs
):
    revision = approve("ferry-cp-ia-2017")
    for edition in ("fsicr-2021", "fsicr-2021", "own"):
        rescreening.start(surveyor, edition)
    recheck_jobs()
    following = submitted(manufacturer, "ferry-cp-ia-2017", design=revision.design)
    words = "Blade fatigue: fail, 1.34 against 1.5."
    for url in (revision.url("revision-approval"), revision.get_absolute_url(), following.url("decide")):
        assert words in web(surveyor).get(url).text
        assert words not in web(manufacturer).get(url).text
    for tail in ("", "approval/"):
        [found] = api(surveyor).get(api_url(revision, tail)).json()["adverse_evidence"]
        assert found["source"].endswith(f"of {revision.approval} under fsicr-2021")
        assert api(manufacturer).get(api_url(revision, tail)).json()["adverse_evidence"] == []


def test_a_load_above_the_rules_shows_although_it_came_after_the_approval(
    api, web, approve, manufacturer, surveyor, run_jobs
):
    revision = approve()
    attach_record(manufacturer, revision, file("Ice torque (kNm)\n11\n9\n14\n"), {}, "Light ice")
    attach_record(manufacturer, revision, file(), GUMBEL, "Heavy <b>ice</b>")
    run_jobs("load-record")
    following = submitted(manufacturer, design=revision.design)
    words = "Maximum ice torque is above the rule"
    for url in (revision.url("revision-approval"), following.get_absolute_url(), following.url("decide")):
        text = web(surveyor).get(url).text
        assert words in text
        assert "<b>ice" not in text
    [found] = api(manufacturer).get(api_url(revision, "approval/")).json()["adverse_evidence"]
    assert "3481 kNm measured" in found["text"]  # 2000 - 400 ln(-ln(40/41))


def test_the_reports_summary_has_it(manufacturer, run_jobs):
    revision = submitted(manufacturer)
    attach_record(manufacturer, revision, file(), GUMBEL, "Trial")
    run_jobs("load-record")
    blocks = summary.chapter(report_source(revision, statement_of(revision))).blocks
    assert any("is above the rule" in block.text for block in blocks if isinstance(block, Notice))


@pytest.mark.parametrize("handed_in", [False, True])
def test_only_a_surveyor_sets_aside_a_load_that_the_society_has_seen(
    manufacturer, surveyor, run_jobs, handed_in
):
    def sources_after(user, settings):
        analyse_again(user, record, settings)
        run_jobs("load-record")
        return [each.source for each in evidence_against(surveyor, revision)]

    revision = (submitted if handed_in else draft)(manufacturer)
    peaks = file(PEAKS.replace(" (kNm)", ""))
    record = attach_record(manufacturer, revision, peaks, GUMBEL | {"unit": "kNm"}, "Trial")
    run_jobs("load-record")
    smaller = GUMBEL | {"unit": "Nm"}
    kept = ["Load record “Trial”, in analysis 1, which the manufacturer has replaced"]
    assert sources_after(manufacturer, smaller) == (kept if handed_in else [])
    if handed_in:
        assert sources_after(surveyor, smaller) == []
    else:
        submissions.submit(manufacturer, revision)
        assert evidence_against(surveyor, revision) == []
