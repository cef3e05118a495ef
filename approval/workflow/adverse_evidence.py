"""What speaks against a design outside its own result: re-screenings, and measured loads."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from django.db.models import Q, QuerySet

from approval import access
from approval.models import Finding, RecordResult, Revision, State, User
from approval.reports import wording
from approval.workflow.report_extras import newest_results
from calcs.measured.comparison import above_the_rule

Effect = Finding.Effect


class Evidence(NamedTuple):
    source: str
    text: str
    url: str


def evidence_against(user: User, revision: Revision) -> list[Evidence]:
    """Earlier submitted revisions count too, so that a new upload leaves nothing behind."""
    earlier = Q(number__lt=revision.number) & ~Q(state=State.DRAFT)
    revisions = Revision.objects.filter(earlier | Q(pk=revision.pk), design=revision.design_id)
    found = list(_findings(revisions)) if access.sees_internal(user) else []
    return found + list(_loads(revisions, revision)) if revision.verdict else found


def _findings(revisions: QuerySet[Revision]) -> Iterator[Evidence]:
    """The newest under each edition, of each approval and of each extension."""
    findings = (
        Finding.objects.filter(revision__in=revisions)
        .exclude(effect=Effect.PENDING)
        .select_related("rescreening")
        .order_by("pk")
    )
    for finding in {(each.revision_id, each.extension_id, each.edition): each for each in findings}.values():
        texts = [f"{each['title']}: {wording.standing(each['after'])}." for each in finding.worse_changes]
        if finding.effect == Effect.UNCHECKED:
            texts.append(f"It could not be rechecked. {finding.note}")
        elif finding.new_warnings:
            texts.append(finding.note)
        if texts:
            source = f"Re-screening {finding.rescreening_id} of {finding.number} under {finding.edition}"
            yield Evidence(source, " ".join(texts), finding.rescreening.get_absolute_url())


def _loads(revisions: QuerySet[Revision], revision: Revision) -> Iterator[Evidence]:
    for row in newest_results(RecordResult.objects.filter(analysis__record__revision__in=revisions)):
        for seen in chain([row], _replaced_by(row)):
            if texts := above_the_rule(revision.run.result["values"], seen.result):
                analysis, record = seen.analysis, row.analysis.record
                source = f"Load record “{record}”"
                if record.revision_id != revision.pk:
                    source += f" of revision {record.revision.number}"
                if seen != row:
                    source += f", in analysis {analysis.number}, which the manufacturer has replaced"
                yield Evidence(source, " ".join(texts), analysis.get_absolute_url())
                break


def _replaced_by(newest: RecordResult) -> Iterator[RecordResult]:
    """The results that the manufacturer replaced after the submission. Only a surveyor sets one aside."""
    analysis = newest.analysis
    if analysis.number == 1 or analysis.requested_by.is_surveyor or analysis.record.revision.is_draft:
        return
    submitted_at = analysis.record.revision.submission.submitted_at
    earlier = RecordResult.objects.filter(
        analysis__record=analysis.record_id, column=newest.column, analysis__number__lt=analysis.number
    )
    later = newest
    for row in earlier.select_related("analysis").defer("result").order_by("-analysis__number"):
        if later.analysis.created_at < submitted_at:
            return
        yield row
        later = row
