"""Getting a report, and the job that makes a draft of one."""

from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.db import models

from approval import jobs
from approval.models import (
    Approval,
    DraftReport,
    Extension,
    IssuedReport,
    Job,
    Revision,
    Revocation,
    StoredFile,
)
from approval.reports import ReportSource, ReportUnavailable, render_report
from approval.workflow.assessment import require_result
from approval.workflow.files import staging
from approval.workflow.logged_states import logged_status
from approval.workflow.report_sources import fingerprint, report_source, statement_of
from approval.workflow.states import Conflict, locked

PDF_TYPE = "application/pdf"


@dataclass(frozen=True)
class Order:
    """A PDF, or else the job that it waits for, or else why it will never be made."""

    file: StoredFile | None = None
    job: Job | None = None
    refusal: str = ""

    @property
    def error(self) -> str:
        return self.job.error if self.job and self.job.status == Job.Status.ERROR else self.refusal


def refusal_to_issue(approval: Approval, extension: Extension | None = None) -> str:
    """Why nothing more may be signed under this number, if anything. It reads the database afresh."""
    if Revocation.objects.filter(approval=approval).exists():
        return f"Approval {approval} was revoked before this document was made, so it is not issued."
    if extension and logged_status(extension) != Extension.Status.GRANTED:
        return f"The audit log does not show that extension {extension} was granted."
    return ""


def order_report(revision: Revision) -> Order:
    """The issued report if there is a verified decision, else a draft, which is made if need be."""
    if revision.run_status in ("queued", "running"):
        return Order()
    require_result(revision)
    if approval := Approval.objects.filter(revision=revision).first():
        return order(revision, approval.reports.filter(extension=None), "issue", approval)
    key = _draft_key(statement_of(revision))
    return order(revision, revision.draft_reports.filter(fingerprint=key), "report", revision, key=key)


def order_extension_report(extension: Extension) -> Order:
    if extension.status != Extension.Status.GRANTED:
        raise Conflict("Only an extension that has been granted has a certificate.")
    stored = IssuedReport.objects.filter(extension=extension)
    return order(extension.approval.revision, stored, "issue-extension", extension)


def order(
    revision: Revision, stored: models.QuerySet[Any], kind: str, subject: models.Model, **arguments: str
) -> Order:
    """The stored file, or else the job that makes it, which is queued if need be."""
    own_jobs = jobs.jobs_of(subject, kind)
    if "part" in arguments:
        own_jobs = own_jobs.filter(arguments__part=arguments["part"])

    def as_it_stands() -> Order | None:
        # The job first: one that ends between the two queries has then left its file.
        job = own_jobs.first()
        if file := stored.first():
            return Order(file)
        if isinstance(subject, Approval) and (refusal := refusal_to_issue(subject)):
            return Order(refusal=refusal)
        if isinstance(subject, Extension) and (refusal := refusal_to_issue(subject.approval, subject)):
            return Order(refusal=refusal)
        if job and (job.pending or (job.status == Job.Status.ERROR and job.arguments == arguments)):
            return Order(job=job)
        return None

    if found := as_it_stands():
        return found
    with locked(revision):
        return as_it_stands() or Order(job=jobs.enqueue(kind, subject, **arguments))


def retry(order: Order) -> None:
    if not (order.job and jobs.retry(order.job)):
        raise Conflict(order.refusal or "Only a report that ended in an error can be made again.")


def _draft_key(statement: dict[str, Any]) -> str:
    return fingerprint(statement, settings.SOCIETY_LOGO)


def rendered(source: ReportSource) -> bytes:
    try:
        return render_report(source)
    except ReportUnavailable as error:
        raise jobs.JobFailed(str(error)) from error


def make_draft(work: jobs.Work) -> None:
    revision: Revision = work.subject
    statement = statement_of(revision)
    key = _draft_key(statement)
    if revision.draft_reports.filter(fingerprint=key).exists():
        return
    pdf = rendered(report_source(revision, statement))
    name = f"design-{revision.design_id}-revision-{revision.number}-draft.pdf"
    with staging() as files:
        draft = files.store(DraftReport(revision=revision, fingerprint=key), name, pdf)
        with work.finish():
            draft.save()
