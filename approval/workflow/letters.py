"""The letter and the stamped drawings of a decision: issued once it is verified, and previewed before."""

import shutil
import tempfile
from dataclasses import dataclass, replace
from typing import Any

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.http import Http404
from django.utils.text import get_valid_filename

from approval import access, jobs
from approval.jobs.confined import Stopped, run_confined
from approval.models import Approval, Decision, IssuedPart, Outcome, Preview, Revision, Role, State, User
from approval.models.base import sha256_of
from approval.reports import ReportSource, ReportUnavailable
from approval.reports.source import Enclosure
from approval.workflow import audit, numbering, reports, society
from approval.workflow.assessment import require_result
from approval.workflow.files import staging
from approval.workflow.report_sources import (
    enclosures_of,
    fingerprint,
    issue_of,
    proposed_issue,
    report_source,
    statement_to_issue,
)
from approval.workflow.states import Conflict, locked, require_state

LETTER, REPORT = "letter", "report"
STAMP_SECONDS, STAMP_MEGABYTES = 180, 3000


@dataclass(frozen=True)
class Part:
    """One PDF of a decision. The public sees its `title`, which therefore tells nothing of the design."""

    name: str
    title: str
    drawing: Enclosure | None = None


def drawing_part(document_id: int) -> str:
    return f"drawing-{document_id}"


def parts_of(statement: dict[str, Any], outcome: str) -> list[Part]:
    """A decision that release 0.1.0 issued has its report alone, and keeps it so."""
    enclosures = enclosures_of(statement)
    if enclosures is None:
        return [Part(REPORT, "Report")]
    drawings = [each for each in enclosures if each.is_drawing and outcome != Outcome.REJECTED]
    stamped = [
        Part(drawing_part(drawing.document_id), f"Stamped drawing {number}", drawing)
        for number, drawing in enumerate(drawings, start=1)
    ]
    return [Part(LETTER, "Letter"), Part(REPORT, "Calculation report"), *stamped]


def issued_parts(approval: Approval) -> list[Part]:
    return parts_of(approval.statement, approval.decision.outcome)


def _named(parts: list[Part], name: str) -> Part:
    for part in parts:
        if part.name == name:
            return part
    raise Http404


def queue_parts(approval: Approval) -> None:
    for part in issued_parts(approval):
        if part.name != REPORT:
            jobs.enqueue("issue-part", approval, part=part.name)


def order_issued(revision: Revision, name: str) -> reports.Order:
    approval = Approval.objects.filter(revision=revision).first()
    if approval is None:
        raise Conflict("The letter and the stamped drawings are issued when a decision has been verified.")
    if enclosures_of(approval.statement) is None:
        raise Conflict(f"{approval} was issued as a report alone, with no letter and no stamped drawings.")
    return _order_issued(approval, _named(issued_parts(approval), name))


def order_all_issued(approval: Approval) -> list[tuple[Part, reports.Order]]:
    return [(part, _order_issued(approval, part)) for part in issued_parts(approval)]


def _order_issued(approval: Approval, part: Part) -> reports.Order:
    if part.name == REPORT:
        return reports.order_report(approval.revision)
    stored = approval.parts.filter(part=part.name)
    return reports.order(approval.revision, stored, "issue-part", approval, part=part.name)


def order_previews(user: User, revision: Revision, name: str = "") -> list[tuple[Part, reports.Order]]:
    """All that verifying the proposed decision would issue, or the one part that is named."""
    access.require(user, Role.SURVEYOR)
    require_state(revision, "preview a decision on it", State.AWAITING_VERIFICATION)
    require_result(revision)
    decision = revision.decisions.filter(sent_back_at=None).first()
    if decision is None:
        raise Conflict("The decision has just been sent back.")
    statement = statement_to_issue(revision)
    parts, key = parts_of(statement, decision.outcome), _preview_key(statement)

    def order(part: Part) -> reports.Order:
        stored = decision.previews.filter(part=part.name, fingerprint=key)
        return reports.order(revision, stored, "preview", decision, part=part.name, key=key)

    return [(part, order(part)) for part in ([_named(parts, name)] if name else parts)]


def _preview_key(statement: dict[str, Any]) -> str:
    return fingerprint(statement, settings.SOCIETY_LOGO)


def make_issued_part(work: jobs.Work) -> None:
    """The job ends with no file if the approval has been revoked."""
    approval: Approval = work.subject
    revision, part = approval.revision, _named(issued_parts(approval), work.arguments["part"])
    if reports.refusal_to_issue(approval) or approval.parts.filter(part=part.name).exists():
        return
    numbering.require_no_hold(jobs.JobFailed)
    source = replace(report_source(revision, approval.statement), issue=issue_of(approval))
    pdf, fault = _made(part, source, revision)
    signed = False
    # Signing a drawing would mean opening a user's file in the process that holds the society's key.
    if part.drawing is None and not reports.refusal_to_issue(approval):
        pdf, signed = society.signed(pdf, f"Issued as {approval}")
    with staging() as files:
        row = IssuedPart(approval=approval, part=part.name, fault=fault, signed=signed)
        files.store(row, _filename(approval.number, part, fault), pdf)
        with work.finish(), locked(revision):
            if reports.refusal_to_issue(approval):
                row.discard()
                return
            row.save()
            text = f"{part.title} of {approval} issued"
            text += f", with the stamp on a sheet of its own. {fault}" if fault else ""
            audit.record(revision, None, "part_issued", text, part=part.name, sha256=row.sha256)


def make_preview(work: jobs.Work) -> None:
    decision: Decision = work.subject
    revision, statement = decision.revision, statement_to_issue(decision.revision)
    part = {part.name: part for part in parts_of(statement, decision.outcome)}.get(work.arguments["part"])
    key = _preview_key(statement)
    if part is None or decision.previews.filter(part=part.name, fingerprint=key).exists():
        return
    source = replace(report_source(revision, statement), issue=proposed_issue(decision))
    pdf, fault = _made(part, source, revision)
    with staging() as files:
        row = Preview(decision=decision, part=part.name, fault=fault, fingerprint=key)
        files.store(row, _filename("PREVIEW-not-issued", part, fault), pdf)
        with work.finish():
            row.save()


def _filename(number: str, part: Part, fault: str) -> str:
    name = part.name
    if drawing := part.drawing:
        name = drawing.number or drawing.file_name.rpartition(".")[0] or drawing.file_name
        name += drawing.revision_letter and f"-rev-{drawing.revision_letter}"
        name += "-stamp-sheet" if fault else "-stamped"
    return get_valid_filename(f"{number}-{name}.pdf")


def _made(part: Part, source: ReportSource, revision: Revision) -> tuple[bytes, str]:
    """The PDF, and for a drawing that cannot take the stamp, the reason."""
    from approval.reports.letter import letter_pdf  # Only a worker needs the PDF code.

    try:
        if part.drawing:
            return _stamped(part.drawing, source, revision)
        return letter_pdf(source) if part.name == LETTER else reports.rendered(source), ""
    except ReportUnavailable as error:
        raise jobs.JobFailed(str(error)) from error


def _stamped(drawing: Enclosure, source: ReportSource, revision: Revision) -> tuple[bytes, str]:
    from approval.drawings.stamping import Unstampable, stamp_file
    from approval.reports.stamp import stamp_pdf

    document = revision.design.documents.get(pk=drawing.document_id)
    with tempfile.NamedTemporaryFile() as copy:
        with default_storage.open(str(document.file)) as stored:
            shutil.copyfileobj(stored, copy)
        copy.flush()
        if sha256_of(File(copy)) != drawing.sha256:
            raise jobs.JobFailed(f"The stored file of {document} is not the one that was submitted.")
        limits: dict[str, Any] = {
            "seconds": STAMP_SECONDS * settings.JOB_TIME_FACTOR,
            "megabytes": STAMP_MEGABYTES,
        }
        try:
            return run_confined(stamp_file, copy.name, stamp_pdf(source, drawing), **limits), ""
        except Unstampable as error:
            fault = str(error)
        except Stopped as stop:
            fault = f"Stamping the file {stop}."
    return stamp_pdf(source, drawing, fault), fault
