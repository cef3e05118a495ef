"""Tables as HTML or as strips. Their widths are fixed, which spares the layout a pass over every cell."""

from collections.abc import Sequence
from functools import reduce
from html import escape

from approval.reports import fonts, notation
from approval.reports.blocks import Cell, Facts, PageOf, Table
from approval.reports.drawn import text
from approval.reports.drawn.shapes import TALLEST, WIDTH, Line, NeedsTypesetter, Shape
from approval.reports.drawn.strips import Strips
from approval.reports.plots.style import GREY

PAGE_WIDTH = 105  # in characters, with room to spare for wide ones
LONGEST_HEAD, LONGEST_CELL = 18, 50  # A longer one wraps.
KEPT_ON_ONE_PAGE = 12  # rows
ROWS_IN_A_STRIP = 3  # of a longer table
STRIPE = "#f3f5f8"


def _fitted_widths(table: Table) -> list[float]:
    def length(cell: Cell) -> int:
        return len(getattr(cell, "text", None) or str(cell))

    heads = [min(length(head), LONGEST_HEAD) for head in table.head] or [0] * len(table.rows[0])
    cells = [min(max(map(length, column)), LONGEST_CELL) for column in zip(*table.rows, strict=True)]
    return [3 + max(pair) for pair in zip(heads, cells, strict=True)]


def table_html(table: Table, style: str = "grid") -> str:
    if not table.rows:
        return ""
    widths = table.widths or _fitted_widths(table)
    share = 1 if table.widths else min(1, sum(widths) / PAGE_WIDTH)
    kinds = [' class="r"' if side == "r" else "" for side in table.align.ljust(len(widths))]
    columns = "".join(f'<col style="width:{100 * width / sum(widths):.2f}%">' for width in widths)

    def row(cells: Sequence[Cell], tag: str) -> str:
        pairs = zip(kinds, cells, strict=True)
        return (
            "<tr>" + "".join(f"<{tag}{kind}>{notation.cell(item)}</{tag}>" for kind, item in pairs) + "</tr>"
        )

    head = f"<thead>{row(table.head, 'th')}</thead>" if table.head else ""
    body = "".join(row(cells, "td") for cells in table.rows)
    whole = " whole" * (len(table.rows) <= KEPT_ON_ONE_PAGE and bool(table.head))
    attributes = f'class="{style}{whole}" style="width:{share:.0%}"'
    return f"<table {attributes}>{columns}{head}<tbody>{body}</tbody></table>"


def facts_html(facts: Facts) -> str:
    return table_html(Table((), facts.rows, widths=(30, 70)), "facts")


def _shapes(table: Table, size: float) -> tuple[Shape, list[Shape]]:
    """The head, and the rows."""
    shares = table.widths or _fitted_widths(table)
    whole = WIDTH * (1 if table.widths else min(1, sum(shares) / PAGE_WIDTH))
    widths, align = [whole * share / sum(shares) for share in shares], table.align.ljust(len(shares))
    head = Shape()
    if table.head:
        head = text.row(table.head, widths, align, min(size, 8.3), fonts.BOLD, on_foot=True)
        head.marks.append(Line(0, head.descent - 0.3, (whole,), 0.6, GREY))
    rows = [text.row(cells, widths, align, size) for cells in table.rows]
    for row in rows[bool(table.head) :: 2]:
        row.on_ground(STRIPE, end=whole)
    return head, rows


def _stacked(shapes: Sequence[Shape]) -> Shape:
    return reduce(Shape.below, shapes, Shape())


def table_shape(table: Table, size: float) -> Shape:
    head, rows = _shapes(table, size)
    if (shape := _stacked([head, *rows])).height > TALLEST:
        raise NeedsTypesetter
    return shape


def drawn_table(table: Table, strips: Strips, size: float = 8.8) -> str:
    """A long table may break between its strips, and then repeats its head."""
    if not table.rows:
        return ""
    try:
        head, rows = _shapes(table, size)
    except NeedsTypesetter:
        return table_html(table)
    if max(row.height for row in rows) > TALLEST / ROWS_IN_A_STRIP:
        return table_html(table)
    if links := [cell.id for cells in table.rows for cell in cells[-1:] if isinstance(cell, PageOf)]:
        pairs = zip(links, rows, strict=True)
        parts = [f'<a href="#{escape(link)}">{strips.of_shape(row)}</a>' for link, row in pairs]
    elif len(rows) <= KEPT_ON_ONE_PAGE and sum(row.height for row in rows) < TALLEST:
        return strips.of_shape(_stacked([head, *rows]), class_="table")
    else:
        starts = range(0, len(rows) - 1, ROWS_IN_A_STRIP)
        ends = [*starts[1:], len(rows)]
        parts = [strips.of_shape(_stacked(rows[start:end])) for start, end in zip(starts, ends, strict=True)]
    top = f"<thead><tr><td>{strips.of_shape(head)}</td></tr></thead>" if table.head else ""
    return f'<table class="drawn">{top}<tbody><tr><td>{"".join(parts)}</td></tr></tbody></table>'
