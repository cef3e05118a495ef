"""Finding a table in its rows: title and comments, header, units, body, and what follows it."""

import re
from collections import Counter, deque
from dataclasses import dataclass
from itertools import groupby

from calcs.errors import InputError
from calcs.readers.delimited import is_comment, split_line
from calcs.readers.grid import SPACES, Grid, Row, is_gap, is_value, make_row, unmerged
from calcs.readers.text import fold
from calcs.readers.units import kind_of

_RULE = re.compile(r"(?=.*[-=_*]{3})[-=_*+|:\s]*|(?:\s*@Loc \d+)+", re.DOTALL)  # Abaqus writes @Loc
_SUMMARIES = {"total", "totals", "sum", "average", "mean", "minimum", "maximum", "at", "at_node"}
_BRACKETS = re.compile(r"[(\[{].*[)\]}]")
_NAME_WITH_UNIT = re.compile(r"[^\s(\[]*(?:\s*(?:\([^)]*\)|\[[^\]]*\]))+\S*|\S+")
_UNIT_TOKEN = re.compile(r"\([^)]*\)|\[[^\]]*\]|\S+")


@dataclass(frozen=True)
class Layout:
    above: list[Row]
    header: Row | None
    units: Row | None
    body: list[Row]
    left_out: list[Row]  # comments among the rows, and whatever follows the table
    pattern: frozenset[int]  # the columns that usually hold numbers


def value_columns(row: Row) -> frozenset[int]:
    return frozenset(index for index, cell in enumerate(row.cells) if is_value(cell))


def _fits(columns: frozenset[int], pattern: frozenset[int]) -> bool:
    return len(columns & pattern) >= 0.6 * len(pattern)


def is_remark(row: Row, pattern: frozenset[int] | None = None) -> bool:
    """A comment or a ruled line. "#1 cylinder", in a column of names, is neither."""
    if _RULE.fullmatch(row.text[:500]):
        return True
    if not is_comment(row.text):
        return False
    named = pattern and 0 not in pattern and re.match(r'"?#\s?\d', row.text)
    return not (named and pattern and _fits(value_columns(row), pattern))


def is_summary(row: Row) -> bool:
    return fold(str(row.filled[0])) in _SUMMARIES


def second_table(grid: Grid, row: Row) -> InputError:
    return InputError.at(
        grid.place(row.number),
        f"A second table starts at {grid.place(row.number).rpartition(', ')[2]}. Keep only the table that "
        "should be read. If the rows belong to one table, remove or correct the words between them.",
    )


def _refuse_second_table(
    grid: Grid, rows: list[Row], shapes: dict[int, frozenset[int]], pattern: frozenset[int]
) -> None:
    """Words between two blocks of numbers. Reading only one of them could drop what matters most."""
    if len(pattern) < 2:
        return
    count, words = 0, None
    for row in rows:
        shape, first = shapes[row.number], row.filled[0]
        leads = is_value(first)
        if len(shape) > 1 and (leads if 0 in pattern else leads or _fits(shape, pattern)):
            count += 1
            if words and count > 1:
                raise second_table(grid, words)
        elif not (leads or is_gap(first) or _fits(shape, pattern)):
            words, count = words or (row if count > 1 else None), 0


def is_afterword(row: Row, pattern: frozenset[int]) -> bool:
    """Whether a row at the end is a legend or a total, and not a row of the table with a slip in it."""
    first = row.filled[0]
    if not isinstance(first, str) or is_value(first) or is_gap(first):
        return False
    if is_summary(row):
        return True
    if _fits(value_columns(row), pattern) or re.match(r"\W*[\dOl]?[.,]?\d", first):
        return False
    return 0 in pattern or len(row.filled) == 1


def find_layout(grid: Grid) -> Layout:
    rows = [row for row in grid.rows if not is_remark(row)]
    shapes = {row.number: value_columns(row) for row in rows}
    runs = [
        list(run) for has_values, run in groupby(rows, lambda row: bool(shapes[row.number])) if has_values
    ]
    if not runs:
        raise InputError.at(grid.name, "There is no table here: no row holds a number.")
    main = max(runs, key=lambda run: sum(len(shapes[row.number]) for row in run))
    votes = Counter(shapes[row.number] for row in main)
    pattern = max(votes, key=lambda shape: votes[shape] * len(shape))
    width = max(len(row.cells) for row in main if shapes[row.number] == pattern)
    _refuse_second_table(grid, rows, shapes, pattern)

    # A row of words in the middle must not cut off the rows above it, so earlier rows of this shape count.
    start = main[0].number
    first_full = next((row.number for row in rows if len(row.filled) >= width), start)
    for run in reversed(runs[: runs.index(main)]):
        if not any(_fits(shapes[row.number], pattern) for row in run):
            break
        if first_full >= run[0].number and width > len(pattern):
            break  # "Diameter, 4.2" above a table of names and numbers
        start = run[0].number
    above = [row for row in grid.rows if row.number < start]
    rest = deque(row for row in grid.rows if row.number >= start)
    while len(rest) > 1 and _is_title(rest[0], pattern, grid):
        above.append(rest.popleft())
    while above and is_comment(above[-1].text) and not is_remark(above[-1], pattern):
        rest.appendleft(above.pop())
    body = [row for row in rest if not is_remark(row, pattern)]
    while len(body) > 1 and is_afterword(body[-1], pattern):
        body.pop()
    kept = {row.number for row in body}
    left_out = [row for row in rest if row.number not in kept and not _RULE.fullmatch(row.text[:500])]

    gaps = []
    while len(above) > 1 and all(map(is_gap, above[-1].cells)) and any(map(str.isalpha, above[-1].text)):
        gaps.append(above.pop())
    body = gaps[::-1] + body
    above = _under_merged_names(above, grid)
    header, units = _header_and_units(above, width, grid.separator)
    if grid.separator == "\t" and header and _is_tab_aligned([header, *body]):
        header, *body = (make_row(row.number, row.filled, row.line) for row in (header, *body))
        units = units and _spaced(units, len(header.cells), header)
    used = {row.number for row in (header, units) if row}
    return Layout([row for row in above if row.number not in used], header, units, body, left_out, pattern)


def _under_merged_names(above: list[Row], grid: Grid) -> list[Row]:
    """A header of two rows as one: "Chord" merged above "mm" and "c/D", or "r/R" merged down both rows."""
    if len(above) < 2 or not grid.merged:
        return above
    upper, lower = above[-2:]
    spans = [(rows, columns) for rows, columns in grid.merged if rows.start == upper.number]
    if len(upper.filled) < 2 or not any(lower.number in rows or lower.get(c.start) for rows, c in spans):
        return above
    [upper] = unmerged([upper], grid, across=True)
    names: list[object] = []
    for index in range(max(len(upper.cells), len(lower.cells))):
        name, below = (str(row.get(index) or "").strip() for row in (upper, lower))
        bare = below.strip("()[]-– ")
        names.append(f"{name} ({bare})" if name and bare else name or below)
    return [*above[:-2], make_row(lower.number, names)]


def _is_title(row: Row, pattern: frozenset[int], grid: Grid) -> bool:
    """Split at blanks, a title or header can hold a number: "Load case 1"."""
    return grid.separator == SPACES and is_afterword(row, pattern)


def _is_tab_aligned(rows: list[Row]) -> bool:
    """Tabs typed to line columns up, and not one between each two cells."""
    return len({len(row.filled) for row in rows}) == 1 and len({len(row.cells) for row in rows}) > 1


def _header_and_units(above: list[Row], width: int, separator: str | None) -> tuple[Row | None, Row | None]:
    rows = [row for row in above if not _RULE.fullmatch(row.text[:500])]
    plain = [row for row in rows if not is_comment(row.text)]
    for candidates in (plain[-2:], [_uncommented(row, separator) for row in rows[-2:]]):
        units = None
        if len(candidates) == 2 and _is_units(candidates[1], separator):
            units = candidates.pop()
        if not candidates or not candidates[-1].cells:
            continue
        header = _spaced(candidates[-1], width) if separator == SPACES else candidates[-1]
        if separator == SPACES and len(header.cells) != width:
            continue
        if 2 * len(header.filled) > width or len(header.filled) > 1:
            if units and separator == SPACES:
                units = _spaced(units, width, header)
            return header, units
    return None, None


def _uncommented(row: Row, separator: str | None) -> Row:
    if not row.line or not is_comment(row.line):
        return row
    line = re.sub(r"^\s*[#%!/*]+", lambda match: " " * len(match[0]), row.line)
    return make_row(row.number, list(split_line(line, separator)), line)


def _is_units(row: Row, separator: str | None) -> bool:
    cells = _UNIT_TOKEN.findall(row.line[:4000]) if separator == SPACES else list(map(str, row.filled))
    known = sum(bool(kind_of(cell) or _BRACKETS.fullmatch(cell)) for cell in cells)
    return 2 * known > len(cells)


def _spaced(row: Row, width: int, header: Row | None = None) -> Row:
    """Names or units above columns that are separated by blanks, which they may hold themselves."""
    line = row.line[:4000]
    tokens = (_UNIT_TOKEN if header else _NAME_WITH_UNIT).findall(line)
    for cells in (
        split_line(line, SPACES) if '"' in line else [],
        tokens,
        re.split(r"\s{2,}|\t", line.strip()),
    ):
        if len(cells) == width:
            return make_row(row.number, [cell.strip() for cell in cells], row.line)
    if header is None:
        return row
    if line.count("\t") == header.line.count("\t") == width - 1:
        return make_row(row.number, list(split_line(line, "\t")), row.line)
    return _under_names(row, header)


def _under_names(units: Row, header: Row) -> Row:
    """Fewer units than columns: each belongs to the name that it stands under."""
    spans, end = [], 0
    for name in map(str, header.cells):
        start = header.line.expandtabs().find(name, end)
        spans.append(range(start, end := start + len(name)))
    cells: list[object] = [None] * len(spans)
    line = units.line.expandtabs()
    for token in _UNIT_TOKEN.finditer(line):
        over = [i for i, span in enumerate(spans) if token.start() < span.stop and span.start < token.end()]
        if len(over) != 1 or cells[over[0]] is not None or "  " not in line:
            return Row(units.number, (None,) * len(spans) + (token[0],), units.line)  # too wide, so refused
        cells[over[0]] = token[0]
    return make_row(units.number, cells, units.line)
