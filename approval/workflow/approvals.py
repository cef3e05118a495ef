"""Issuing a verified decision, and revoking an approval."""

from dataclasses import replace

from django.http import Http404
from django.utils.text import get_valid_filename

from approval import access, jobs
from approval.models import (
    Approval,
    Decision,
    Extension,
    IssuedReport,
    Revision,
    Revocation,
    Role,
    State,
    Turn,
    User,
)
from approval.workflow import audit, conditions, letters, numbering, society
from approval.workflow.files import staging
from approval.workflow.report_sources import issue_of, report_source, statement_to_issue
from approval.workflow.reports import refusal_to_issue, rendered
from approval.workflow.states import locked, require_valid_approval
from approval.workflow.turns import tell
from calcs.errors import InputError


def get_approval(revision: Revision) -> Approval:
    approval = getattr(revision, "approval", None)
    if approval is None:
        raise Http404
    return approval


def issue(decision: Decision) -> None:
    """Runs in the transaction that verifies the decision. The PDF follows from a worker."""
    revision = decision.revision
    people = {"decided_by": str(decision.decided_by), "verified_by": str(decision.verified_by)}
    approval = Approval.objects.create(
        revision=revision,
        decision=decision,
        company_id=revision.design.company_id,
        number=numbering.take_approval_number(),
        statement=statement_to_issue(revision) | people,
    )
    conditions.cover_ships(approval)
    jobs.enqueue("issue", approval)
    letters.queue_parts(approval)


def make_issued_report(work: jobs.Work) -> None:
    approval: Approval = work.subject
    source = replace(report_source(approval.revision, approval.statement), issue=issue_of(approval))
    sign_and_store(work, rendered(source), approval)


def sign_and_store(
    work: jobs.Work, pdf: bytes, approval: Approval, extension: Extension | None = None
) -> None:
    """The job ends with no file if the approval has been revoked."""
    if refusal_to_issue(approval, extension):
        return
    numbering.require_no_hold(jobs.JobFailed)
    number = str(extension or approval)
    pdf, signed = society.signed(pdf, f"Issued as {number}")
    with staging() as files:
        report = IssuedReport(approval=approval, extension=extension, signed=signed)
        files.store(report, get_valid_filename(f"{number}.pdf"), pdf)
        with work.finish(), locked(approval.revision):
            if refusal_to_issue(approval, extension):
                report.discard()
                return
            report.save()
            audit.record(
                approval.revision, None, "issued", f"{number} issued", number=number, sha256=report.sha256
            )


def revoke(user: User, revision: Revision, reason: str) -> Revocation:
    """Final, and covers every extension. The issued PDF stays as it is; the public page tells the rest."""
    access.require(user, Role.SURVEYOR)
    if not reason.strip():
        raise InputError.at("reason", "say why the approval is revoked")
    with locked(revision) as design:
        require_valid_approval(revision, "revoke it")
        approval = get_approval(revision)
        revision.state = State.REVOKED  # From any state, so that an altered one prevents no revocation.
        revision.save(update_fields=["state"])
        audit.record(
            revision, user, "revoked", f"Approval {approval} revoked: {reason}", number=approval.number
        )
        tell(
            design,
            Turn.MANUFACTURER,
            user,
            f"Approval {approval}, of revision {revision.number}, is revoked.",
        )
        return Revocation.objects.create(approval=approval, reason=reason, revoked_by=user)
