"""Tables of a design's values, and the documents that hold nothing else."""

from collections.abc import Callable
from typing import Any

from approval.demo.drawings.sheet import A2, A3, A4, MARGIN, Sheet, TitleBlock
from approval.workflow.inputs import inputs_of
from approval.workflow.review_record import value_text

Data = dict[str, Any]


def rows_of(data: Data, wanted: Callable[[str], bool], *, whole_label: bool = False) -> list[tuple[str, str]]:
    return [
        (entry.label if whole_label else entry.title, value_text(entry.value, entry.unit))
        for entry in inputs_of(data)
        if wanted(entry.key)
    ]


def _schedule(data: Data, block: TitleBlock, word: str) -> Sheet:
    """In columns, on the smallest sheet that holds them."""
    rows = rows_of(data, lambda key: word in key, whole_label=word == "material")
    sheet, depth = (
        (Sheet(A4 if len(rows) <= 28 else A3, block), 28) if len(rows) <= 56 else (Sheet(A2, block), 44)
    )
    for column, first in enumerate(range(0, len(rows), depth)):
        corner = MARGIN + 5 + 186 * column + (sheet.size.imag - MARGIN - 5) * 1j
        sheet.table(corner, "Continued" if column else block.title, rows[first : first + depth], (138, 38))
    return sheet


def materials(data: Data, block: TitleBlock) -> Sheet:
    return _schedule(data, block, "material")


def stresses(data: Data, block: TitleBlock) -> Sheet:
    return _schedule(data, block, "declared_stresses")


def shafting(data: Data, block: TitleBlock) -> Sheet:
    return _schedule(data, block, "shaft_line.")


def thruster(data: Data, block: TitleBlock) -> Sheet:
    return _schedule(data, block, "thruster.")
