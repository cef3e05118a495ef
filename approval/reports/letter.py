"""The letter that tells a decision, with only what its recipient needs. The report is its annex."""

from collections.abc import Iterator

from approval.reports import wording
from approval.reports.blocks import Block, Caption, Cell, Chapter, Code, Paragraph, Symbols, Table
from approval.reports.body import Body
from approval.reports.document import class_text, set_document
from approval.reports.particulars import particulars
from approval.reports.source import Case, Issue, ReportSource
from calcs.editions.registers import OPEN_WATER_RULES
from calcs.result.stored import NOT_MET, StoredCheck

LABEL_AND_TEXT = (16, 84)


def letter_pdf(source: ReportSource) -> bytes:
    issue, case = source.issue, source.case
    assert issue and case, "a letter tells a decision"
    blocks = [*_product(source, case), *_documents(issue, case), *_decision(source, issue, case)]
    if issue.approves:
        blocks += _scope(source, case)
    context = {
        "kind": "Approval of a propeller design" if issue.approves else "Rejection of a propeller design",
        "standing": issue.number,
        "outcome": wording.outcome_of(issue),
        "decided_on": wording.day(issue.decided_at),
        "verified_on": wording.day(issue.verified_at),
    }
    return set_document("letter.html", source, Body(source, [Chapter("", blocks)]), context, embeds=False)


def _product(source: ReportSource, case: Case) -> Iterator[Block]:
    result, own = source.result, particulars(source.design)
    yield Caption("Product")
    pairs = [*own, ("", "")]
    rows = [(*pairs[index], *pairs[index + 1]) for index in range(0, len(own), 2)]
    yield Table((), rows, widths=(16, 34, 16, 34))
    terms = [
        ("Ice class", class_text(result)),
        ("Rules", f"{result['edition']} ({result['rules']})"),
        ("Ships", "; ".join(case.ships) or "None is named."),
    ]
    yield Table((), terms, widths=LABEL_AND_TEXT)


def _documents(issue: Issue, case: Case) -> Iterator[Block]:
    yield Caption("Drawings and documents")
    if not case.enclosures:
        yield Paragraph("None was submitted. The decision rests on the design file alone.")
        return
    approved = "To be approved" if issue.preview else "Approved"
    rows: list[tuple[Cell, ...]] = [
        (
            each.number or each.file_name,
            each.revision_letter or "–",
            each.category if each.title == each.file_name else each.title,
            (approved if issue.approves else "Not approved") if each.is_drawing else "For information",
            Code(each.sha256[:16]),
        )
        for each in case.enclosures
    ]
    yield Table(("Number", "Rev.", "Title", "Status", "SHA-256 begins"), rows, widths=(23, 7, 38, 15, 17))


def _decision(source: ReportSource, issue: Issue, case: Case) -> Iterator[Block]:
    if issue.remarks:
        yield Caption("Remarks" if issue.approves else "Reasons")
        yield Paragraph(issue.remarks)
    if not issue.approves:
        if unmet := [check for check in source.result["checks"] if check["status"] in NOT_MET]:
            yield Caption("Checks that are not met")
            yield Paragraph("; ".join(map(_shortfall, unmet)) + ".")
        return
    yield Caption("Conditions")
    if issue.conditions:
        yield Paragraph("The surveyor who attends the ship must confirm that each condition is met.")
        yield from (Paragraph(f"Condition {number}: {text}") for number, text in issue.conditions)
    else:
        yield Paragraph("There are none.")
    if case.accepted_checks or case.accepted_warnings:
        yield Caption("Accepted deviations")
    for accepted in case.accepted_checks:
        check = source.check(accepted.check_id)
        about = _shortfall(check) if check else accepted.check_id
        yield Paragraph(f"{about}.\nReason: {accepted.justification}")
    for warning in case.accepted_warnings:
        yield Paragraph(Symbols(f"Warning: {' '.join(warning.texts)}"))
        yield Paragraph(f"Reason: {warning.justification}")


def _shortfall(check: StoredCheck) -> str:
    return f"{check['title']} ({check['status']}{wording.margin(check, ': ', named=True)})"


def _scope(source: ReportSource, case: Case) -> Iterator[Block]:
    result = source.result
    yield Caption("Limits of scope")
    covered = "; ".join(text.rstrip(".") for text in result["covered"])
    rows: list[tuple[Cell, Cell]] = [("Covered", f"{covered}.")]
    rows += [
        (f"Not calculated: {label.lower()}".removesuffix(": "), "; ".join(items) + ".")
        for label, items in wording.not_assessed(result).items()
    ]
    if source.unverified:
        text = "Items that were not compared with the text of this edition: {}. The annex lists them."
        rows.append(("Unverified", text.format(len(source.unverified))))
    if case.undated_note:
        rows.append(("Contract date", case.undated_note))
    yield Table((), [*rows, ("Open water", OPEN_WATER_RULES)], widths=LABEL_AND_TEXT)
