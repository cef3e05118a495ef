"""What blocks an approval, and who may give it."""

import pytest
from django.db import IntegrityError, transaction

from approval.models import Approval, Decision, Job, User
from approval.workflow.submissions import submit
from tests.designs import FAILING, INCOMPLETE, draft, submitted, upload

APPROVALS = ["approved", "approved_with_conditions"]


def accept(party, check, status=201, justification="Tested at full scale."):
    return party.post("accepted-checks/", status, check=check, justification=justification)


def test_a_decision_takes_effect_when_another_surveyor_verifies_it(parties, passing):
    maker, first, second = parties(passing)
    assert first.post("decision/", outcome="approved")["state"] == "awaiting_verification"
    assert maker.get()["decision"] is None
    assert "Another surveyor must verify" in first.post("verify/", 403)["detail"]
    assert not Approval.objects.exists()

    assert second.post("verify/")["state"] == "approved"
    decision = maker.get()["decision"]
    assert (decision["decided_by"], decision["verified_by"]) == ("Test surveyor", "Second surveyor")
    assert Approval.objects.get().revision == passing


def test_the_database_too_refuses_one_person_in_both_roles(parties, passing, surveyor):
    parties(passing)[1].post("decision/", outcome="approved")
    with pytest.raises(IntegrityError), transaction.atomic():
        Decision.objects.update(verified_by=surveyor)


def test_a_manufacturer_who_became_a_surveyor_cannot_judge_their_own_design(parties, passing, manufacturer):
    maker, first, _ = parties(passing)
    User.objects.filter(pk=manufacturer.pk).update(role="surveyor", company=None)
    assert "You uploaded" in accept(maker, "pins.ice", 403)["detail"]
    assert "You uploaded" in maker.post("decision/", 403, outcome="approved")["detail"]
    first.post("decision/", outcome="approved")
    assert "You uploaded" in maker.post("verify/", 403)["detail"]


def test_deciding_takes_an_unassigned_design_but_not_a_colleagues(parties, passing, surveyor):
    _, first, second = parties(passing)
    first.post("decision/", outcome="approved")
    second.post("send-back/", reason="Look again.")
    second.post("decision/", outcome="rejected")
    passing.design.refresh_from_db()
    assert passing.design.assignee == surveyor


@pytest.mark.parametrize("outcome", APPROVALS)
def test_every_blocker_is_named_and_each_must_be_cleared(parties, failing, outcome):
    maker, first, _ = parties(failing)

    def reasons():
        return first.post("decision/", 409, outcome=outcome)["reasons"]

    first.comment("action")
    first.comment("information")
    comment, *checks = reasons()
    assert comment == "Action comment 1 is not closed."
    assert [reason.split("(")[-1].split(")")[0] for reason in checks] == ["pins.ice", "pins.failure"]

    accept(first, "pins.ice")
    assert reasons() == [comment, checks[1]]
    accept(first, "pins.failure")
    maker.post("comments/1/replies/", 201, text="Because.")
    assert reasons() == [comment]

    first.post("comments/1/close/")
    first.delete("accepted-checks/pins.ice/")
    assert reasons() == [checks[0]]
    accept(first, "pins.ice")
    first.post("decision/", outcome=outcome)


def test_an_incomplete_check_blocks_as_a_failing_one_does(parties, manufacturer):
    _, first, _ = parties(submitted(manufacturer, changes=INCOMPLETE))
    reasons = first.post("decision/", 409, outcome="approved")["reasons"]
    incomplete = [check["id"] for check in first.get("result/")["checks"] if check["status"] == "incomplete"]
    assert len(reasons) == len(incomplete) > 0
    for check in incomplete:
        accept(first, check)
    assert first.post("decision/", outcome="approved")["verdict"] == "incomplete"


def test_nothing_blocks_a_rejection(parties, failing):
    _, first, second = parties(failing)
    first.comment("action")
    first.comment("survey")
    first.post("decision/", outcome="rejected")
    verified = second.post("verify/")
    assert (verified["state"], verified["decision"]["conditions"]) == ("rejected", [])


def test_there_is_no_decision_without_a_result(parties, manufacturer):
    revision = upload(manufacturer)
    submit(manufacturer, revision)
    _, first, _ = parties(revision)
    assert "has not finished" in first.post("decision/", 409, outcome="approved")["detail"]
    Job.objects.filter(pk=revision.job_id).update(status=Job.Status.ERROR)
    assert "ended in an error" in first.post("decision/", 409, outcome="approved")["detail"]


def test_an_acceptance_needs_an_unmet_check_and_a_justification(parties, failing):
    maker, first, _ = parties(failing)
    assert accept(first, "pins.ice", 400, " \n")["faults"][0]["place"] == "justification"
    assert accept(first, "blade.root", 400)["faults"][0]["place"] == "check"
    accept(first, "pins.ice")
    accept(first, "pins.ice", 409, "Another reason.")
    [accepted] = maker.get()["accepted_checks"]
    assert (accepted["justification"], accepted["surveyor"]) == ("Tested at full scale.", "Test surveyor")


def test_an_acceptance_holds_for_one_revision_only(parties, failing, manufacturer):
    for check in ("pins.ice", "pins.failure"):
        accept(parties(failing)[1], check)
    _, first, _ = parties(submitted(manufacturer, changes=FAILING, design=failing.design))
    assert len(first.post("decision/", 409, outcome="approved")["reasons"]) == 2


def test_what_a_proposal_rests_on_cannot_change_under_it(parties, failing):
    maker, first, _ = parties(failing)
    accept(first, "pins.ice")
    first.post("decision/", outcome="rejected")
    first.delete("accepted-checks/pins.ice/", 409)
    accept(first, "pins.failure", 409)
    maker.post("ships/", 409, name="Late ship")
    first.post("decision/", 409, outcome="approved")


@pytest.mark.parametrize("outcome", APPROVALS)
def test_survey_comments_that_stand_become_conditions(parties, passing, outcome):
    maker, first, second = parties(passing)
    first.comment("survey", "Witness the casting.")
    first.comment("survey", "Withdrawn.")
    first.post("comments/2/close/")
    maker.post("comments/1/replies/", 201, text="Noted.")
    first.post("decision/", outcome=outcome)
    assert second.post("verify/")["decision"]["conditions"] == [{"number": 1, "text": "Witness the casting."}]


@pytest.mark.parametrize(("kind", "reason"), [("action", "not closed"), ("survey", "have changed")])
def test_a_comment_raised_after_the_proposal_stops_its_verification(parties, passing, kind, reason):
    _, first, second = parties(passing)
    first.post("decision/", outcome="approved")
    second.comment(kind)
    assert reason in second.post("verify/", 409)["reasons"][0]


def test_a_decision_sent_back_stays_on_record_and_cannot_be_verified(parties, passing):
    _, first, second = parties(passing)
    read = first.post("decision/", outcome="rejected")["decision"]["id"]
    second.post("send-back/", 400)
    assert second.post("send-back/", reason="It passes.")["state"] == "submitted"
    second.post("verify/", 409)

    first.post("decision/", outcome="approved")
    assert "replaced" in second.post("verify/", 409, decision=read)["detail"]
    assert second.post("verify/")["state"] == "approved"
    assert [decision.sent_back_reason for decision in passing.decisions.all()] == ["It passes.", ""]


@pytest.mark.parametrize("proposed", [False, True])
def test_a_superseded_revision_can_be_neither_decided_nor_verified(parties, passing, manufacturer, proposed):
    _, first, second = parties(passing)
    if proposed:
        first.post("decision/", outcome="approved")
    submitted(manufacturer, design=passing.design)
    assert "superseded" in first.post("decision/", 409, outcome="approved")["detail"]
    assert "superseded" in second.post("verify/", 409)["detail"]
    assert not Approval.objects.exists()


def test_a_draft_supersedes_nothing_and_a_new_submission_leaves_an_approval(parties, passing, manufacturer):
    maker, first, second = parties(passing)
    newer = draft(manufacturer, design=passing.design)
    first.post("decision/", outcome="approved")
    second.post("verify/")
    parties(newer)[0].post("submit/")
    assert maker.get()["state"] == "approved"


def test_a_withdrawn_revision_cannot_be_verified_and_an_approved_one_not_withdrawn(
    parties, passing, manufacturer
):
    maker, first, second = parties(passing)
    first.post("decision/", outcome="approved")
    maker.post("withdraw/")
    assert "withdrawn" in second.post("verify/", 409)["detail"]

    maker, first, second = parties(submitted(manufacturer, design=passing.design))
    first.post("decision/", outcome="approved")
    second.post("verify/")
    maker.post("withdraw/", 409)
    second.post("verify/", 409)
