"""Rechecking every standing approval, under one edition or its own. It never writes to an approval."""

import logging
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from billiard.exceptions import SoftTimeLimitExceeded
from django.db import transaction
from django.db.models import Case, Count, F, Q, QuerySet, TextField, When
from django.db.models.functions import Cast
from django.shortcuts import get_object_or_404

from approval import access, jobs
from approval.models import Approval, Extension, Finding, Job, Rescreening, Revision, Role, User
from approval.models.approvals import valid_approvals
from approval.models.rescreenings import NEW_WARNING, OWN_EDITION
from approval.workflow.compared_model import model_of
from approval.workflow.material_use import accepted_materials
from approval.workflow.recheck import changed_checks, new_serious_warnings, recheck, unquantified
from approval.workflow.states import Conflict
from calcs.design import parse_stored
from calcs.design.names import BALTIC_CLASSES, EDITION_IDS, POLAR_CLASSES, classes_of
from calcs.errors import InputError
from calcs.result.verdict import serious_warnings
from calcs.version import VERSION

logger = logging.getLogger(__name__)

Effect = Finding.Effect
CHOICES = (OWN_EDITION, *EDITION_IDS)
WARNED = Q(note__startswith=NEW_WARNING)
JOB = "rescreen"
BATCH = 10  # Small jobs spread over all workers, and let other long jobs in between.


def visible(user: User) -> QuerySet[Rescreening]:
    return access.rescreenings(user).select_related("started_by")


def get_rescreening(user: User, rescreening_id: int) -> Rescreening:
    return get_object_or_404(visible(user), pk=rescreening_id)


def start(user: User, edition: str) -> Rescreening:
    access.require(user, Role.SURVEYOR)
    if edition not in CHOICES:
        raise InputError.at("edition", f"must be one of {', '.join(CHOICES)}")
    findings = list(
        _subjects(BALTIC_CLASSES + POLAR_CLASSES if edition == OWN_EDITION else classes_of(edition))
    )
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
    approved = Revision.objects.filter(approval__in=valid_approvals(), ice_class__in=classes).order_by("pk")
    columns = ("pk", "rules", "ice_class", "verdict", "serious_warnings")
    for pk, rules, ice_class, verdict, serious in approved.values_list(*columns):
        yield Finding(
            revision_id=pk, rules=rules, ice_class=ice_class, verdict_before=verdict, serious_before=serious
        )
    for extension in _granted().select_related("approval").order_by("pk").iterator(chunk_size=50):
        result = extension.result
        assert result is not None, "an extension is granted only after its recheck"
        if result["ice_class"] in classes:
            yield Finding(
                revision_id=extension.approval.revision_id,
                extension_id=extension.pk,
                rules=result["rules"],
                ice_class=result["ice_class"],
                verdict_before=result["verdict"],
                serious_before=serious_warnings(result),
            )


def _granted() -> QuerySet[Extension]:
    return Extension.objects.filter(status=Extension.Status.GRANTED, approval__in=valid_approvals())


def outstanding(user: User) -> list[Approval | Extension]:
    """What stands on another version's result, and this version has not rechecked under its own edition."""
    rechecked = Finding.objects.filter(
        Q(rescreening__edition=OWN_EDITION) | Q(rescreening__edition=F("rules")),
        rescreening__in=access.rescreenings(user).filter(engine_version=VERSION),
    ).exclude(effect=Effect.PENDING)
    approvals = (
        valid_approvals()
        .exclude(revision__run__engine_version=VERSION)
        .exclude(revision__in=rechecked.filter(extension=None).values("revision"))
        .select_related("revision")
        .defer("statement", "revision__data")
    )
    # An extension keeps its version only in its result, which is too large to load for each.
    extensions = (
        _granted()
        .exclude(pk__in=rechecked.exclude(extension=None).values("extension"))
        .alias(text=Cast("result", TextField()))
        .exclude(text__contains=f'"engine_version":"{VERSION}"')
        .select_related("approval__revision")
        .defer("data", "result", "approval__statement", "approval__revision__data")
    )
    return [*approvals.order_by("pk"), *extensions.order_by("pk")]


def rescreen(work: jobs.Work) -> None:
    """One batch. A second attempt goes on where the first stopped."""
    rescreening: Rescreening = work.subject
    waiting = rescreening.findings.filter(pk__in=work.arguments["findings"], effect=Effect.PENDING)
    for finding in waiting.select_related("revision__run", "extension").order_by("pk"):
        try:
            _examine(finding)
        except SoftTimeLimitExceeded:
            raise
        except InputError as error:
            finding.effect, finding.note = Effect.UNCHECKED, "; ".join(map(str, error.faults))
        except Exception as error:  # One design must not hide the findings on the others.
            logger.exception("Revision %s could not be rechecked", finding.revision_id)
            finding.effect, finding.note = Effect.UNCHECKED, f"An internal error ({type(error).__name__})."
        with work.step():
            finding.save()


def _examine(finding: Finding) -> None:
    revision, extension, edition = finding.revision, finding.extension, finding.edition
    data, before = (extension.data, extension.result) if extension else (revision.data, revision.run.result)
    assert before is not None, "an extension is granted only after its recheck"
    after = recheck(
        parse_stored(revision.data),
        parse_stored(data).under(edition),
        accepted_materials(revision),
        model_of(revision),
    )
    finding.verdict_after, finding.serious_after = after["verdict"], serious_warnings(after)
    finding.changes = changes = changed_checks(before, after)
    unknown = [check["title"] for check in after["checks"] if unquantified(check)]
    notes = [NEW_WARNING + " ".join(text.split()) for text in new_serious_warnings(before, after)]
    statuses = any(change["before"]["status"] != change["after"]["status"] for change in changes)
    if any(change["worse"] for change in changes):
        finding.effect = Effect.WORSE
    elif unknown and edition != finding.rules:
        finding.effect = Effect.UNCHECKED
        notes.append(f"Accepted under {finding.rules}, with no figure to recheck: {'; '.join(unknown)}.")
    elif notes or statuses or finding.verdict_after != finding.verdict_before:
        finding.effect = Effect.STATUS
    else:
        finding.effect = Effect.FACTORS if changes else Effect.NONE
    finding.note = "\n".join(notes)


@dataclass(frozen=True)
class Tally:
    counts: dict[str, int]  # of findings, by their effect
    new_warnings: int  # findings with a new serious warning
    new_verdicts: int  # findings whose verdict changes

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
    warnings, verdicts = Counter[int](), Counter[int]()
    other_verdict = ~Q(verdict_after="") & ~Q(verdict_after=F("verdict_before"))
    for pk, effect, count, warned, changed in found.values_list("rescreening", "effect").annotate(
        every=Count("pk"), warned=Count("pk", filter=WARNED), changed=Count("pk", filter=other_verdict)
    ):
        counts[pk][effect] = count
        warnings[pk] += warned
        verdicts[pk] += changed
    return [(each, Tally(counts[each.pk], warnings[each.pk], verdicts[each.pk])) for each in rescreenings]


def progress_of(rescreening: Rescreening) -> Progress:
    # The jobs first: one that ends between the two queries has then left its findings.
    unfinished = list(
        jobs.jobs_of(rescreening, JOB).exclude(status=Job.Status.DONE).values_list("status", "error")
    )
    [(_, tally)] = with_counts([rescreening])
    if tally.done == tally.total:
        return Progress(**vars(tally), status="done")
    if any(status != Job.Status.ERROR for status, _ in unfinished):
        return Progress(**vars(tally), status="running")
    return Progress(**vars(tally), status="error", error=unfinished[0][1] if unfinished else "")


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
    return found.defer(*bulky).order_by(gravity, Case(When(WARNED, then=0), default=1), "pk")


def affected(rescreening: Rescreening) -> QuerySet[Finding]:
    return findings_of(rescreening).exclude(effect__in=(Effect.NONE, Effect.PENDING))
