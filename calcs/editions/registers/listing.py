"""An edition's register as JSON, with what a reader must know about it."""

from typing import TypedDict

from calcs.editions import EDITIONS
from calcs.editions.registers import OPEN_WATER_RULES
from calcs.result.stored import StoredClause

TEXT_NOT_READ = (
    "The text of this edition was not read. The rows are those of the nearest edition whose text was read, "
    "without its clause numbers. This edition may have requirements that are not listed."
)


class Listing(TypedDict):
    rules: str
    edition: str
    compared_with_text: bool
    notes: list[str]
    clauses: list[StoredClause]


def notes_on(*, numbered: bool) -> list[str]:
    return [OPEN_WATER_RULES] if numbered else [OPEN_WATER_RULES, TEXT_NOT_READ]


def listing_of(edition_id: str) -> Listing:
    edition = EDITIONS[edition_id]
    clauses = [row.to_dict() for row in edition.register]
    numbered = any(row["clause"] for row in clauses)
    return {
        "rules": edition.id,
        "edition": edition.title,
        "compared_with_text": numbered,
        "notes": notes_on(numbered=numbered),
        "clauses": clauses,
    }
