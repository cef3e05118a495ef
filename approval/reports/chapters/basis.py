"""What the result rests on beside the design file: defaults, unverified rule text and papers."""

from typing import Any

from approval.reports import wording
from approval.reports.blocks import Block, Chapter, Heading, Paragraph, Symbols, Table
from approval.reports.source import ReportSource
from calcs.working.sources import PAPERS


def unverified_items(source: ReportSource) -> list[Block]:
    blocks: list[Block] = []
    if items := source.unverified:
        blocks += [
            Heading("Unverified items"),
            Paragraph(
                f"Items that were not compared with the text of this edition: {len(items)}. The surveyor "
                "should compare them with that text."
            ),
            Paragraph(Symbols("; ".join(items) + ".")),
        ]
    if source.compared:
        rows = [(Symbols(item), clauses) for item, clauses in source.compared.items()]
        blocks += [
            Heading("Items compared by the society"),
            Paragraph(
                "Iceprop marks these items as unverified. A surveyor of the society has compared each with "
                "the text of this edition, and recorded that they agree. The record covers the formula and "
                "its coefficients, and not the choice between the cases of a rule."
            ),
            Table(("Item", "Clause, surveyor and date"), rows, widths=(45, 55)),
        ]
    return blocks


def chapter(source: ReportSource) -> Chapter:
    result = source.result
    entries: list[Any] = [*result["values"].values(), *result["checks"]]
    blocks: list[Block] = [Heading("Assumptions")]
    if assumptions := source.assumptions:
        blocks.append(
            Paragraph(
                "These assumptions were made where the design file gives no value. A declared value may "
                "change the result."
            )
        )
        blocks.append(
            Table((), [(label, Symbols(text)) for text, label in assumptions.items()], widths=(6, 94))
        )
    else:
        blocks.append(Paragraph("No default was assumed."))
    blocks += unverified_items(source)
    if groups := wording.not_assessed(result):
        blocks.append(Heading("Not assessed"))
        blocks += [
            Paragraph(f"{label}{': ' if label else ''}{'; '.join(items)}.") for label, items in groups.items()
        ]
    references = " ".join(
        str(item.get("reference") or "")
        for entry in entries
        for step in (entry, *entry["steps"])
        for item in (step, *step["inputs"], step.get("requirement") or {})
    )
    papers = [(name, f"{work}.") for name, work in PAPERS.items() if name in references]
    rules = (
        f"The rules applied are {result['edition']}. A formula that is taken from another edition is marked "
        "with that edition."
    )
    blocks += [Heading("References"), Paragraph(rules), Table(("Cited as", "Work"), papers, widths=(22, 78))]
    return Chapter("Assumptions and sources", blocks)
