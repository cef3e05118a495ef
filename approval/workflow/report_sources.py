"""From stored rows to what a report or a plot is drawn from."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from django.conf import settings
from django.utils import timezone

from approval.models import Approval, Decision, Document, Revision, Run
from approval.reports.source import (
    AcceptedCheck,
    AcceptedWarning,
    Case,
    Enclosure,
    Issue,
    ListedDocument,
    ReportSource,
    Society,
)
from approval.workflow import society
from approval.workflow.collapse import collapse_of
from approval.workflow.contract_dates import undated_note
from approval.workflow.drawn_plots import report_drawing
from approval.workflow.formulas import unverified_in
from approval.workflow.material_use import uses_of
from approval.workflow.report_extras import decisive_inputs_of, extras_of
from approval.workflow.review_record import as_issued
from calcs.design import Design, parse_stored
from calcs.design.faults import salvage
from calcs.errors import InputError
from calcs.version import VERSION

# An approval approves and stamps these. It takes any other document for information.
DRAWINGS = (
    Document.Category.BLADE_DRAWING,
    Document.Category.HUB_DRAWING,
    Document.Category.MECHANISM_DRAWING,
    Document.Category.SHAFTING,
    Document.Category.THRUSTER_DRAWING,
)


class StoredArtifacts(Mapping[str, bytes]):
    """Reads a file only when it is asked for."""

    def __init__(self, run: Run) -> None:
        self._rows = {artifact.name: artifact for artifact in run.artifacts.all()}

    def __getitem__(self, name: str) -> bytes:
        return self._rows[name].read()

    def __contains__(self, name: object) -> bool:
        return name in self._rows

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)


def stored_design(data: dict[str, Any]) -> Design:
    try:
        return parse_stored(data)
    except InputError:  # A later release may refuse what an earlier one took.
        return salvage(Design, data)


def statement_of(revision: Revision) -> dict[str, Any]:
    """All that a report says which may still change after the run, as JSON."""
    documents = [[d.get_category_display(), str(d), d.filename, d.sha256] for d in revision.documents.all()]
    sources = [[source.role, "", source.filename, source.sha256] for source in revision.sources.all()]
    accepted = revision.accepted_checks.select_related("surveyor")
    return {
        "society": settings.SOCIETY_NAME,
        "manufacturer": revision.design.company.name,
        "address": revision.design.company.address,
        "enclosures": [_enclosure(document)._asdict() for document in revision.documents.all()],
        "ships": [str(ship) for ship in revision.ships.all()],
        "documents": [*sources, *documents],
        "accepted_checks": [[check.check_id, check.justification, str(check.surveyor)] for check in accepted],
        "accepted_warnings": [
            [each.code, each.texts, each.justification, str(each.surveyor)]
            for each in revision.accepted_warnings.select_related("surveyor")
        ],
        "compared": [list(each) for each in unverified_in(revision.run.result).compared],
        "library_materials": [[f"{use.name} ({use.place})", use.text] for use in uses_of(revision)],
        "extras": extras_of(revision)
        | {
            "decisive_inputs": decisive_inputs_of(revision),
            "collapse": collapse_of(revision, until_decided=True),
        },
    }


def statement_to_issue(revision: Revision) -> dict[str, Any]:
    """With the review record, which no draft report may hold: the manufacturer can read those."""
    statement = statement_of(revision)
    return statement | {"extras": statement["extras"] | {"review_record": as_issued(revision)}}


def _enclosure(document: Document) -> Enclosure:
    return Enclosure(
        document_id=document.pk,
        number=document.number,
        revision_letter=document.revision_letter,
        title=document.title,
        category=document.get_category_display(),
        file_name=document.filename,
        sha256=document.sha256,
        is_drawing=document.category in DRAWINGS,
    )


def enclosures_of(statement: dict[str, Any]) -> list[Enclosure] | None:
    """None for a statement of release 0.1.0, which issued no letters."""
    return [Enclosure(**each) for each in statement["enclosures"]] if "enclosures" in statement else None


def fingerprint(*facts: object) -> str:
    return hashlib.sha256(json.dumps([VERSION, *facts], sort_keys=True).encode()).hexdigest()


def plot_source(revision: Revision, extras: Mapping[str, Any]) -> ReportSource:
    run = revision.run
    return ReportSource(
        stored_design(revision.data),
        run.result,
        StoredArtifacts(run),
        revision.filename,
        revision.sha256,
        extras=extras,
    )


def case_of(revision: Revision, statement: dict[str, Any]) -> Case:
    return Case(
        design_id=str(revision.design_id),
        revision=revision.number,
        manufacturer=statement["manufacturer"],
        ships=statement["ships"],
        documents=[ListedDocument(*document) for document in statement["documents"]],
        accepted_checks=[AcceptedCheck(*check) for check in statement["accepted_checks"]],
        library_materials=statement["library_materials"],
        # A statement of release 0.1.0 has none of the next four.
        accepted_warnings=[AcceptedWarning(*each) for each in statement.get("accepted_warnings", ())],
        compared=statement.get("compared", ()),
        address=statement.get("address", ""),
        enclosures=enclosures_of(statement),
        undated_note=undated_note(revision.data),
    )


def report_source(revision: Revision, statement: dict[str, Any]) -> ReportSource:
    source = plot_source(revision, statement["extras"])
    return replace(
        source,
        draw=partial(report_drawing, revision, source),
        file_bytes=revision.read(),
        society=Society(statement["society"], society.logo()),
        case=case_of(revision, statement),
        made_at=society.now(),
    )


def proposed_issue(decision: Decision) -> Issue:
    """For the verifier's preview. It has no number, no verifier and no public page."""
    return Issue(
        number="PREVIEW, not issued",
        outcome=decision.outcome,
        decided_by=str(decision.decided_by),
        decided_at=timezone.localtime(decision.decided_at),
        verified_by="",
        verified_at=society.now(),
        verification_url="",
        remarks=decision.remarks,
        conditions=[(condition["number"], condition["text"]) for condition in decision.conditions],
        preview=True,
    )


def issue_of(approval: Approval) -> Issue:
    return replace(
        proposed_issue(approval.decision),
        number=approval.number,
        decided_by=approval.statement["decided_by"],
        verified_by=approval.statement["verified_by"],
        verified_at=timezone.localtime(approval.decision.verified_at),
        verification_url=approval.verification_url,
        preview=False,
    )
