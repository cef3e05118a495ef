"""The short document that extends an approval to a sister ship."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from approval.reports import wording
from approval.reports.blocks import Block, Chapter, Code, Facts, Heading, Notice, Paragraph, Table
from approval.reports.body import Body
from approval.reports.chapters import basis, decision, summary
from approval.reports.document import set_document
from approval.reports.source import ReportSource


@dataclass(frozen=True)
class Grant:
    number: str
    ship: str
    granted_by: str
    granted_at: datetime
    remarks: str
    particulars: Sequence[tuple[str, Any, Any]]  # label, as approved, this ship
    changes: Sequence[Mapping[str, Any]]


def certificate_pdf(source: ReportSource, grant: Grant) -> bytes:
    """`source` holds the sister ship's design and result, with the issue and case of the approval."""
    chapters = [Chapter("Extension", _terms(source, grant)), Chapter("Recheck", _recheck(source, grant))]
    context = {
        "kind": "Extension of an approval to a sister ship",
        "standing": grant.number,
        "grant": grant,
        "granted_on": wording.day(grant.granted_at),
    }
    return set_document("certificate.html", source, Body(source, chapters), context)


def _terms(source: ReportSource, grant: Grant) -> list[Block]:
    issue, case = source.issue, source.case
    assert issue and case, "only an issued approval is extended"

    def shown(value: object) -> str:
        return wording.amount(value) if isinstance(value, float) else str(value or "–")

    rows = [(label, shown(approved), shown(own)) for label, approved, own in grant.particulars]
    blocks: list[Block] = [
        Facts(
            [
                ("Approval", f"{issue.number}, {wording.words(issue.outcome).lower()}"),
                ("Issued", wording.day(issue.verified_at)),
                ("Manufacturer", case.manufacturer),
                ("Design", f"No. {case.design_id}, revision {case.revision}"),
                ("SHA-256 of the design file", Code(source.sha256)),
            ]
        ),
        Table(("", "As approved", "This ship"), rows, widths=(30, 35, 35)),
    ]
    if grant.remarks:
        blocks += [Heading("Remarks"), Paragraph(grant.remarks)]
    if issue.conditions:
        blocks.append(Heading("Conditions of the approval, which also apply to this ship"))
        blocks += [Notice(f"Condition {number}: {text}", "plain") for number, text in issue.conditions]
    if case.undated_note:
        blocks.append(Notice(case.undated_note))
    return [*blocks, *decision.accepted_warnings(case, "Warnings that were accepted in the approval")]


def _recheck(source: ReportSource, grant: Grant) -> list[Block]:
    result = source.result
    notation = f" ({result['notation']})" if result.get("notation") else ""
    text = (
        f"Iceprop {result['engine_version']} repeated every check for {result['ice_class']}{notation} under "
        f"{result['edition']}. The verdict is {wording.verdict(result).text.lower()}. "
    )
    if result["verdict"] != "pass":
        text += "Each check that does not pass was accepted in the approval, and is no worse here. "
    rows = [(c["title"], wording.standing(c["before"]), wording.standing(c["after"])) for c in grant.changes]
    return [
        Paragraph(text + "The calculations are in the file result.json, which is embedded in this PDF."),
        *summary.warning_notices(source),
        Table(("Check that differs", "As approved", "This ship"), rows, widths=(48, 26, 26))
        if rows
        else Paragraph("No check differs from the approval."),
        *basis.unverified_items(source),
    ]
