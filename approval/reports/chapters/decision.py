"""What the society decided, and on which documents."""

from collections.abc import Iterator

from approval.reports import wording
from approval.reports.blocks import (
    Block,
    Bullets,
    Cell,
    Chapter,
    Code,
    Facts,
    Heading,
    Notice,
    Paragraph,
    Symbols,
    Table,
)
from approval.reports.source import Case, Issue, ReportSource


def chapter(source: ReportSource) -> Chapter | None:
    on_record = list(_case(source, source.case)) if source.case else []
    if source.issue:
        return Chapter("Decision", [*_decision(source.issue), *on_record])
    return Chapter("Submission", on_record) if on_record else None


def _decision(issue: Issue) -> Iterator[Block]:
    facts: list[tuple[Cell, Cell]] = [
        ("Number", issue.number),
        ("Outcome", wording.outcome_of(issue)),
        ("Decided by", f"{issue.decided_by}, {wording.day(issue.decided_at)}"),
    ]
    if not issue.preview:
        facts.append(("Verified by", f"{issue.verified_by}, {wording.day(issue.verified_at)}"))
        facts.append(("Verification page", Code(issue.verification_url)))
    yield Facts(facts)
    if issue.remarks:
        yield Heading("Remarks" if issue.approves else "Reasons")
        yield Paragraph(issue.remarks)
    if issue.conditions:
        yield Heading("Conditions")
        yield Paragraph("The surveyor who attends the ship must confirm that these conditions are met.")
        yield from (Notice(f"Condition {number}: {text}", "plain") for number, text in issue.conditions)


def accepted_warnings(case: Case, heading: str) -> Iterator[Block]:
    if case.accepted_warnings:
        yield Heading(heading)
    for each in case.accepted_warnings:
        yield Notice(Symbols(" ".join(each.texts)))
        yield Paragraph(f"Accepted by {each.surveyor}: {each.justification}")


def _case(source: ReportSource, case: Case) -> Iterator[Block]:
    if case.accepted_checks:
        yield Heading("Checks accepted with a justification")
        yield Paragraph(
            "These checks do not pass. This report marks them, and shows their figures unchanged."
        )
    for accepted in case.accepted_checks:
        check = source.check(accepted.check_id)
        about = accepted.check_id
        if check:
            about = f"{check['title']} ({check['id']}): {wording.standing(check)}"
        yield Notice(f"{about}. Accepted by {accepted.surveyor}:\n{accepted.justification}")
    yield from accepted_warnings(case, "Warnings accepted with a justification")
    if case.undated_note:
        yield Heading("Contract date")
        yield Notice(case.undated_note)
    if case.ships:
        yield Heading("Ships")
        yield Bullets(case.ships)
    if case.documents:
        yield Heading("Documents")
        named = {
            (each.file_name, each.sha256): each.number
            + (each.revision_letter and f" rev {each.revision_letter}")
            for each in case.enclosures or ()
        }
        rows = [
            (
                kind,
                "\n".join(dict.fromkeys(filter(None, (named.get((file_name, sha256)), title, file_name)))),
                Code(sha256),
            )
            for kind, title, file_name, sha256 in case.documents
        ]
        yield Table(("Kind", "Title and file", "SHA-256"), rows, widths=(22, 48, 30))
    if case.library_materials:
        yield Heading("Materials from the manufacturer's library")
        yield Facts(case.library_materials)
