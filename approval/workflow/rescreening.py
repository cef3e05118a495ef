"""Rechecking every standing approval against one edition. It reads approvals and never writes to them."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass

from billiard.exceptions import SoftTimeLimitExceeded
from django.db import transaction
from django.db.models import Case, Count, QuerySet, When
from django.shortcuts import get_object_or_404

from approval import access, jobs
from approval.models import Extension, Finding, Job, Rescreening, Revision, Role, User
from approval.models.designs import APPROVED
from approval.workflow.recheck import changed_checks, recheck, unquantified
from approval.workflow.states import Conflict
from calcs.design import parse_design
from calcs.design.names import EDITION_IDS, classes_of
from calcs.errors import InputError
from calcs.version import VERSION

logger = logging.getLogger(__name__)

Effect = Finding.Effect
JOB = "rescreen"
BATCH = 10  # Small jobs spread over all workers, and let other long jobs in between.


def visible(user: User) -> QuerySet[Rescreening]:
    return access.rescreenings(user).select_related("started_by")


def get_rescreening(user: User, rescreening_id: int) -> Rescreening:
    return get_object_or_404(visible(user), pk=rescreening_id)


def start(user: User, edition: str) -> Rescreening:
    access.require(user, Role.SURVEYOR)
    if edition not in EDITION_IDS:
        raise InputError.at("edition", f"must be one of {', '.join(EDITION_IDS)}")
    findings = list(_subjects(classes_of(edition)))
    with transaction.atomic():
        rescreening = Rescreening.objects.create(edition=edition, engine_version=VERSION, started_by=user)
        for finding in findings:
            finding.rescreening = rescreening
        ids = [finding.pk for finding in Finding.objects.bulk_create(findings, batch_size=500)]
        for first in range(0, len(ids), BATCH):
            jobs.enqueue(JOB, rescreening, findings=ids[first : first + BATCH])
    return rescreening


def _subjects(classes: tuple[str, ...]) -> Iterator[Finding]:
    """Each approved revision and granted extension whose ice class the edition has."""
    approved = Revision.objects.filter(state__in=APPROVED, ice_class__in=classes).order_by("pk")
    for pk, rules, ice_class, verdict in approved.values_list("pk", "rules", "ice_class", "verdict"):
        yield Finding(revision_id=pk, rules=rules, ice_class=ice_class, verdict_before=verdict)
    granted = Extension.objects.filter(
        status=Extension.Status.GRANTED, approval__revision__state__in=APPROVED
    )
    for extension in granted.select_related("approval").order_by("pk").iterator(chunk_size=50):
        result = extension.result
        assert result is not None, "an extension is granted only after its recheck"
        if result["ice_class"] in classes:
            yield Finding(
                revision_id=extension.approval.revision_id,
                extension_id=extension.pk,
                rules=result["rules"],
                ice_class=result["ice_class"],
                verdict_before=result["verdict"],
            )


def rescreen(work: jobs.Work) -> None:
    """One batch. A second attempt goes on where the first stopped."""
    rescreening: Rescreening = work.subject
    waiting = rescreening.findings.filter(pk__in=work.arguments["findings"], effect=Effect.PENDING)
    for finding in waiting.select_related("revision__run", "extension").order_by("pk"):
        try:
            _examine(finding, rescreening.edition)
        except SoftTimeLimitExceeded:
            raise
        except InputError as error:
            finding.effect, finding.note = Effect.UNCHECKED, "; ".join(map(str, error.faults))
        except Exception as error:  # One design must not hide the findings on the others.
            logger.exception("Revision %s could not be rechecked", finding.revision_id)
            finding.effect, finding.note = Effect.UNCHECKED, f"An internal error ({type(error).__name__})."
        with work.step():
            finding.save()


def _examine(finding: Finding, edition: str) -> None:
    revision, extension = finding.revision, finding.extension
    data, before = (extension.data, extension.result) if extension else (revision.data, revision.run.result)
    assert before is not None, "an extension is granted only after its recheck"
    after = recheck(parse_design(revision.data), parse_design(data).under(edition))
    finding.verdict_after = after["verdict"]
    finding.changes = changes = changed_checks(before, after)
    unknown = [check["title"] for check in after["checks"] if unquantified(check)]
    if any(change["worse"] for change in changes):
        finding.effect = Effect.WORSE
    elif unknown and edition != finding.rules:
        finding.effect = Effect.UNCHECKED
        finding.note = f"Accepted under {finding.rules}, with no figure to recheck: {'; '.join(unknown)}."
    elif any(change["before"]["status"] != change["after"]["status"] for change in changes):
        finding.effect = Effect.STATUS
    else:
        finding.effect = Effect.FACTORS if changes else Effect.NONE


@dataclass(frozen=True)
class Tally:
    counts: dict[str, int]  # of findings, by their effect

    @property
    def total(self) -> int:
        return sum(self.counts.values())

    @property
    def done(self) -> int:
        return self.total - self.counts[Effect.PENDING]


@dataclass(frozen=True)
class Progress(Tally):
    status: str  # running, done or error
    error: str = ""


def with_counts(rescreenings: list[Rescreening]) -> list[tuple[Rescreening, Tally]]:
    counts = {rescreening.pk: dict.fromkeys(Effect.values, 0) for rescreening in rescreenings}
    found = Finding.objects.filter(rescreening__in=rescreenings)
    for pk, effect, count in found.values_list("rescreening", "effect").annotate(Count("pk")):
        counts[pk][effect] = count
    return [(rescreening, Tally(counts[rescreening.pk])) for rescreening in rescreenings]


def progress_of(rescreening: Rescreening) -> Progress:
    # The jobs first: one that ends between the two queries has then left its findings.
    unfinished = list(
        jobs.jobs_of(rescreening, JOB).exclude(status=Job.Status.DONE).values_list("status", "error")
    )
    [(_, tally)] = with_counts([rescreening])
    if tally.done == tally.total:
        return Progress(tally.counts, "done")
    if any(status != Job.Status.ERROR for status, _ in unfinished):
        return Progress(tally.counts, "running")
    return Progress(tally.counts, "error", unfinished[0][1] if unfinished else "")


def resume(user: User, rescreening: Rescreening) -> None:
    access.require(user, Role.SURVEYOR)
    if not sum(jobs.retry(job) for job in jobs.jobs_of(rescreening, JOB).filter(status=Job.Status.ERROR)):
        raise Conflict("No part of this re-screening has ended in an error.")


def findings_of(rescreening: Rescreening) -> QuerySet[Finding]:
    """Gravest first."""
    gravity = Case(*(When(effect=effect, then=rank) for rank, effect in enumerate(Effect.values)))
    found = rescreening.findings.select_related(
        "revision__design__company", "revision__approval", "extension"
    )
    bulky = ("revision__data", "revision__approval__statement", "extension__data", "extension__result")
    return found.defer(*bulky).order_by(gravity, "pk")


def affected(rescreening: Rescreening) -> QuerySet[Finding]:
    return findings_of(rescreening).exclude(effect__in=(Effect.NONE, Effect.PENDING))
