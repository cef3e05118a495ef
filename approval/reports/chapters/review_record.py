"""What the surveyor held against the documents. Only an issued report has this chapter."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from approval.reports.blocks import Block, Cell, Chapter, Heading, Paragraph, Table, Tone, Toned
from approval.reports.source import ReportSource

TONES: dict[str, Tone] = {"confirmed": "good", "stale": "warn", "open": "plain"}
WORDS = {"confirmed": "Confirmed", "stale": "Stale", "open": "Not confirmed"}

Entry = dict[str, Any]


def chapter(source: ReportSource) -> Chapter | None:
    record = source.extras.get("review_record")
    if not (record and source.issue):
        return None
    counts = [[group["title"], *(str(group[key]) for key in WORDS)] for group in record["groups"]]
    blocks: list[Block] = [
        Paragraph(
            "A surveyor confirms an input by comparing it with a document. A confirmation is stale, and does "
            "not count, if the value or the document has changed since."
        ),
        Table(["", *WORDS.values()], counts, "lrrr"),
    ]
    items = record["items"]
    others = [item for item in items if item["part"] and not item["decisive"]]
    blocks += _singly("Decisive inputs", "Value", [item for item in items if item["decisive"]])
    blocks += _singly("Clauses left to the surveyor", "Subject", [item for item in items if not item["part"]])
    blocks += _by_part(others)
    blocks += _singly("Other stale inputs", "Value", [item for item in others if item["state"] == "stale"])
    return Chapter("Review record", blocks)


def _grounds(item: Entry, *, with_page: bool = True) -> str:
    page = f", page {item['page']}" if item["page"] and with_page else ""
    return item["stale_because"] or "\n".join(filter(None, (item["document"] + page, item["by"])))


def _singly(title: str, column: str, items: list[Entry]) -> Iterator[Block]:
    rows: list[list[Cell]] = [
        [item["label"], item["value"], Toned(WORDS[item["state"]], TONES[item["state"]]), _grounds(item)]
        for item in items
    ]
    if rows:
        yield Heading(title)
        widths = (38, 15, 15, 32) if column == "Value" else (24, 33, 15, 28)
        yield Table(("Item", column, "State", "Against, and by"), rows, widths=widths)


def _by_part(items: list[Entry]) -> Iterator[Block]:
    rows = []
    for part, total in Counter(item["part"] for item in items).items():
        confirmed = [item for item in items if item["part"] == part and item["state"] == "confirmed"]
        grounds = dict.fromkeys(_grounds(item, with_page=False) for item in confirmed)
        rows.append([part, f"{len(confirmed)} of {total}", "\n".join(grounds)])
    if rows:
        yield Heading("Other inputs, by part")
        yield Table(("Part", "Confirmed", "Against, and by"), rows, widths=(38, 30, 32))
