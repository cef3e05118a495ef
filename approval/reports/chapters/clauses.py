"""What became of each clause of the edition. A result of release 0.1.0 does not say."""

from approval.reports import wording
from approval.reports.blocks import Block, Cell, Chapter, Paragraph, Table
from approval.reports.source import ReportSource
from calcs.editions.registers.listing import notes_on
from calcs.result.stored import NOT_MET, StoredFinding


def chapter(source: ReportSource) -> Chapter | None:
    result = source.result
    rows = [row for row in result.get("clauses", ()) if row["outcome"]]
    if not rows:
        return None
    unmet = {check["id"]: check["title"] for check in result["checks"] if check["status"] in NOT_MET}
    numbered = any(row["clause"] for row in rows)
    shown = slice(0 if numbered else 1, None)
    cells: list[tuple[Cell, ...]] = [
        (row["clause"] or "", row["title"], wording.outcome(row), _remarks(row, unmet)) for row in rows
    ]
    blocks: list[Block] = [
        Paragraph(" ".join(notes_on(numbered=numbered))),
        Table(
            ("Clause", "Subject", "Outcome", "Remarks")[shown],
            [row[shown] for row in cells],
            widths=[8, 31, 18, 43][shown],
        ),
    ]
    return Chapter("Clauses", blocks)


def _remarks(row: StoredFinding, unmet: dict[str, str]) -> str:
    lists = {
        "Not met": [unmet[each] for each in row["ids"] if each in unmet],
        "Not described": row["not_described"],
        "The surveyor judges": row["surveyor"],
    }
    remarks = [f"{label}: {'; '.join(items)}." for label, items in lists.items() if items]
    return " ".join(filter(None, (*remarks, row["reason"])))
