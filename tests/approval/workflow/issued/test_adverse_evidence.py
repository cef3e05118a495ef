"""A re-screening's finding and a measured load above the rule's show on the review and on the approval."""

from approval.reports.blocks import Notice
from approval.reports.chapters import summary
from approval.workflow import rescreening
from approval.workflow.load_records import attach_record
from approval.workflow.report_sources import report_source, statement_of
from tests.approval.workflow.test_load_records import GUMBEL, file
from tests.designs import api_url, submitted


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
