"""Accepting checks, proposing an outcome, and the second surveyor's verification."""

from typing import Any, NamedTuple

from django.core.exceptions import PermissionDenied
from django.utils import timezone

from approval import access
from approval.models import (
    AcceptedCheck,
    Audience,
    Comment,
    Decision,
    Outcome,
    Revision,
    Role,
    Run,
    State,
    Turn,
    User,
)
from approval.models.designs import UNDER_REVIEW
from approval.workflow import approvals, audit
from approval.workflow.accepted_warnings import open_warnings
from approval.workflow.assessment import require_result
from approval.workflow.comments import standing
from approval.workflow.earlier_results import require_still_valid
from approval.workflow.justifications import is_justification, require_justification
from approval.workflow.states import Conflict, locked, require_state, transition
from approval.workflow.turns import assign, pass_turn, tell
from calcs.errors import InputError
from calcs.result.stored import NOT_MET, StoredCheck
from calcs.version import VERSION

NOT_MET_VERBS = {"fail": "fails", "incomplete": "is incomplete"}


class Blocker(NamedTuple):
    """A sentence, and the address at which it can be dealt with."""

    text: str
    url: str = ""
    detail: str = ""  # For the reader who cannot follow the address.

    def __str__(self) -> str:
        return f"{self.text} {self.detail}".strip()


def unmet_checks(revision: Revision) -> dict[str, StoredCheck]:
    return {check["id"]: check for check in revision.run.result["checks"] if check["status"] in NOT_MET}


def blockers(revision: Revision) -> list[Blocker]:
    """All that stands between this revision and an approval."""
    page = revision.get_absolute_url()
    found = [
        Blocker(f"Action comment {comment.number} is not closed.", f"{page}#comment-{comment.number}")
        for comment in standing(revision.design, Comment.Kind.ACTION)
    ]
    if not revision.verdict:
        return [*found, Blocker("The assessment has no result yet.")]
    unmet = unmet_checks(revision)
    if revision.verdict != "pass" and not unmet:
        found.append(Blocker("No check could be made."))
    accepted = dict(revision.accepted_checks.values_list("check_id", "justification"))
    for check_id, check in unmet.items():
        if not is_justification(accepted.get(check_id, "")):
            verb = NOT_MET_VERBS[check["status"]]
            lack = "was accepted without a justification" if check_id in accepted else "has not been accepted"
            text = f"{check['title']} ({check_id}) {verb} and {lack}."
            found.append(Blocker(text, f"{page}#check-{check_id}"))
    for warning in open_warnings(revision):
        lack = "has changed since it was accepted" if warning.stale else "has not been accepted"
        text = f"The warning {warning.code} {lack}."
        found.append(Blocker(text, f"{page}#warning-{warning.code}", " ".join(warning.texts)))
    return found


def conditions(revision: Revision) -> list[dict[str, Any]]:
    return [{"number": c.number, "text": c.text} for c in standing(revision.design, Comment.Kind.SURVEY)]


def accept_check(user: User, revision: Revision, check_id: str, justification: str) -> AcceptedCheck:
    access.require_impartial(user, revision)
    require_justification(justification, "check")
    with locked(revision):
        require_state(revision, "accept a check of it", State.SUBMITTED)
        require_result(revision)
        check = unmet_checks(revision).get(check_id)
        if check is None:
            raise InputError.at(
                "check", f"revision {revision.number} has no failing or incomplete check of this id"
            )
        if revision.accepted_checks.filter(check_id=check_id).exists():
            raise Conflict(f"{check['title']} has been accepted already.")
        text = f"{check['title']} accepted in revision {revision.number}: {justification}"
        audit.record(revision, user, "check_accepted", text, check=check_id)
        return revision.accepted_checks.create(check_id=check_id, justification=justification, surveyor=user)


def retract_acceptance(user: User, revision: Revision, check_id: str) -> None:
    access.require(user, Role.SURVEYOR)
    with locked(revision):
        require_state(revision, "take back an acceptance", State.SUBMITTED)
        if not revision.accepted_checks.filter(check_id=check_id).delete()[0]:
            raise Conflict("This check has not been accepted.")
        text = f"Acceptance of {unmet_checks(revision)[check_id]['title']} taken back"
        audit.record(revision, user, "acceptance_retracted", text, check=check_id)


def decide(user: User, revision: Revision, outcome: str, remarks: str = "") -> Decision:
    """Survey comments that are not closed become conditions of either kind of approval."""
    access.require_impartial(user, revision)
    approves = outcome != Outcome.REJECTED
    if approves:
        _confirm_result(revision)
    with locked(revision) as design:
        require_state(revision, "decide on it", State.SUBMITTED)
        require_result(revision)
        if approves and (reasons := blockers(revision)):
            raise Conflict(f"Revision {revision.number} cannot be approved yet.", [str(r) for r in reasons])
        if design.assignee_id is None:
            assign(user, design, user)
        decision = revision.decisions.create(
            outcome=outcome,
            remarks=remarks,
            conditions=conditions(revision) if approves else [],
            decided_by=user,
        )
        transition(revision, State.AWAITING_VERIFICATION)
        text = f"Proposed for revision {revision.number}: {str(decision).lower()}"
        audit.record(
            revision, user, "decided", text, audience=Audience.SOCIETY, outcome=outcome, remarks=remarks
        )
        pass_turn(
            design, Turn.VERIFIER, user, f"A decision on revision {revision.number} needs to be verified."
        )
    return decision


def verify(user: User, revision: Revision, decision_id: int | None = None) -> Decision:
    """`decision_id` names the proposal that the verifier has read, in case another has replaced it."""
    access.require_impartial(user, revision)
    if not revision.decisions.filter(sent_back_at=None, outcome=Outcome.REJECTED).exists():
        _confirm_result(revision)
    with locked(revision) as design:
        decision = _proposal(revision, "verify a decision on it", decision_id)
        if decision.decided_by_id == user.pk:
            raise PermissionDenied("You cannot verify your own decision. Another surveyor must verify it.")
        if reasons := changes_since(decision):
            raise Conflict("The decision is no longer valid. Send it back.", [str(r) for r in reasons])
        decision.verified_by, decision.verified_at = user, timezone.now()
        decision.save(update_fields=["verified_by", "verified_at"])
        transition(revision, State(decision.outcome))
        news = f"Revision {revision.number} {str(decision).lower()}"
        text = f"{news}: decided by {decision.decided_by}, verified by {user}"
        audit.record(
            revision, user, "verified", text, outcome=decision.outcome, conditions=decision.conditions
        )
        pass_turn(design, "", user, "")
        tell(design, Turn.MANUFACTURER, user, f"{news}.")
        approvals.issue(decision)
    return decision


def _confirm_result(revision: Revision) -> None:
    earlier = Run.objects.filter(revision=revision, revision__state__in=UNDER_REVIEW).exclude(
        engine_version=VERSION
    )
    if run := earlier.first():
        remedy = "The manufacturer must upload the design again and submit it as a new revision."
        require_still_valid(run.result, revision, revision.data, remedy)


def changes_since(decision: Decision) -> list[Blocker]:
    """Why a proposed approval cannot be verified as it stands."""
    if decision.outcome == Outcome.REJECTED:
        return []
    reasons = blockers(decision.revision)
    if decision.conditions != conditions(decision.revision):
        text = (
            "The survey comments, which are the conditions of the approval, have changed since the "
            "decision was proposed."
        )
        reasons.append(Blocker(text))
    return reasons


def send_back(user: User, revision: Revision, reason: str, decision_id: int | None = None) -> None:
    """The surveyor who proposed it may take it back in the same way."""
    access.require(user, Role.SURVEYOR)
    with locked(revision) as design:
        decision = _proposal(revision, "send a decision on it back", decision_id)
        decision.sent_back_by, decision.sent_back_at, decision.sent_back_reason = user, timezone.now(), reason
        decision.save(update_fields=["sent_back_by", "sent_back_at", "sent_back_reason"])
        transition(revision, State.SUBMITTED)
        audit.record(revision, user, "sent_back", f"Decision sent back: {reason}", audience=Audience.SOCIETY)
        news = f"The decision on revision {revision.number} was sent back."
        # An action comment raised while the decision waited has not reached the manufacturer yet.
        if design.comments.filter(kind=Comment.Kind.ACTION, status=Comment.Status.OPEN).exists():
            tell(design, Turn.SURVEYOR, user, news)
            pass_turn(design, Turn.MANUFACTURER, user, "An action comment needs an answer.")
        else:
            pass_turn(design, Turn.SURVEYOR, user, news)


def _proposal(revision: Revision, action: str, decision_id: int | None) -> Decision:
    if revision.state == State.SUBMITTED:
        raise Conflict(f"No decision on revision {revision.number} is waiting to be verified.")
    require_state(revision, action, State.AWAITING_VERIFICATION)
    decision = revision.decisions.get(sent_back_at=None)
    if decision_id not in (None, decision.pk):
        raise Conflict("Another decision has replaced the one that you read. Read the new one first.")
    return decision
