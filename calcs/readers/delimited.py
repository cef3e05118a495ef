"""Text to rows of cells: finding the separator, and splitting by it."""

import csv
import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate, islice

from calcs.errors import InputError
from calcs.readers.grid import SPACES, Grid, Row, is_value, make_row
from calcs.readers.limits import Limits
from calcs.readers.text import Text, quoted, tidy
from calcs.readers.units import kind_of

_COMMENT = re.compile(
    r"\s*\"?(?:#(?!N/A|[A-Z/0]+[!?]|##+(?:[,;\t]|$))|//|[%!](?=\s|[A-Za-z]{2})"
    r"|\*\*(?![^\s*][^*]{0,100}\*\*.*\d))"  # a name in Markdown's bold, before numbers, is no comment
)
_DECLARED = re.compile(r"\"?sep=(.)\"?\s*", re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_TOKEN = re.compile(r'"([^"]*)"|([^ \t\u3000]+)')
_LINES_JUDGED = 400
_LETTERS_JUDGED = 80_000
_LONGEST_LINE = 100_000


def is_comment(line: str) -> bool:
    return _COMMENT.match(line) is not None


def text_grid(text: Text, filename: str, limits: Limits, separator: str | None = None) -> Grid:
    limits.check_shape(filename, rows=text.text.count("\n") // 2)  # every other line may be blank
    lines = text.text.split("\n")
    separator = separator or find_separator(lines, filename)
    rows: list[Row] = []
    cells = 0
    for row in split_rows(lines, separator, filename):
        rows.append(row)
        cells += len(row.cells)
        width = 0 if separator == SPACES and not is_value(row.cells[-1]) else len(row.cells)
        limits.check_shape(filename, rows=len(rows), columns=width, cells=cells)
    return Grid(filename, rows, separator=separator, notes=text.notes)


def split_rows(lines: Iterable[str], separator: str | None, filename: str, start: int = 1) -> Iterator[Row]:
    """The rows that are not empty. A quoted cell may run over several lines."""
    numbered = enumerate(lines, start)
    for number, line in numbered:
        if separator not in (None, SPACES) and '"' in line and not is_comment(line):
            while _ends_inside_quotes(line, str(separator)) and len(line) <= _LONGEST_LINE:
                if (following := next(numbered, None)) is None:
                    raise InputError.at(
                        f"{filename}, line {number}", "A quotation mark here is never closed."
                    )
                line += "\n" + following[1]
                if line.count("\n") > 50:
                    raise InputError.at(
                        f"{filename}, line {number}", "A quotation mark here is never closed."
                    )
        if len(line) > _LONGEST_LINE:
            raise InputError.at(f"{filename}, line {number}", "The line is too long to be a row of a table.")
        row = make_row(number, list(split_line(line.rstrip(f"{separator or SPACES} "), separator)), line)
        if row.cells and not _DECLARED.fullmatch(line) and not line.startswith("```"):
            yield row


def _ends_inside_quotes(line: str, separator: str) -> bool:
    return (
        line.count('"') % 2 == 1
        and re.search(rf'(?:^|{re.escape(separator)}) *"[^"]*$', line.replace('""', "")) is not None
    )


def split_line(line: str, separator: str | None) -> list[str]:
    if separator is None:
        return [tidy(line).strip('"')]
    if separator == SPACES:
        # A no-break space between digits groups thousands; anywhere else it is a blank like any other.
        if not line.isascii():
            line = re.sub(r"(?<!\d)\xa0|\xa0(?!\d{3}(?!\d))", " ", line)
        return [tidy(inside or bare) for inside, bare in _TOKEN.findall(line)]
    if '"' in line:
        try:
            return [
                tidy(cell) for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            ]
        except csv.Error:
            pass
    return [tidy(cell) for cell in line.split(separator)]


def find_separator(lines: list[str], filename: str) -> str | None:
    """None for a single column."""
    if declared := _DECLARED.fullmatch(lines[0]):
        return declared[1] if declared[1] in ",;|\t:" else SPACES
    written = (line[:4000] for line in lines if line.strip() and not is_comment(line))
    sample = list(islice(written, _LINES_JUDGED))
    del sample[bisect(list(accumulate(map(len, sample))), _LETTERS_JUDGED) :]
    # Lines count by their digits, so that titles and legends have little say.
    weights = [sum(map(str.isdigit, line)) + 0.01 for line in sample]
    bare = [_QUOTED.sub("q", line) for line in sample]

    def is_common(separator: str) -> bool:
        inside = (weight for weight, line in zip(weights, bare, strict=True) if separator in line.strip(" "))
        return sum(inside) > sum(weights) / 2

    for separator in (";", "\t", "|"):
        if is_common(separator):
            mixed = separator == "\t" and _value_share(sample, SPACES) > _value_share(sample, "\t") + 0.3
            return SPACES if mixed else separator
    candidates: list[str | None] = [*(each for each in (",", SPACES) if is_common(each)), None]
    shares = {each: _value_share(sample, each) for each in candidates}
    if "," in shares and shares[","] > 0 and any(re.search(r",\D|\D,", line) for line in bare[-1:]):
        shares[","] += 0.2  # a comma beside a word is no decimal mark
    best = [each for each in candidates if shares[each] >= max(shares.values()) - 0.05]
    return best[0] if len(best) == 1 or not max(shares.values()) else _by_header(sample, best, filename)


def _value_share(lines: list[str], separator: str | None) -> float:
    """The share of all digits that end up in cells which read as numbers or dates."""
    cells = [cell for line in lines for cell in split_line(line, separator)]
    digits = [sum(map(str.isdigit, cell)) for cell in cells]
    return sum(count for cell, count in zip(cells, digits, strict=True) if is_value(cell)) / (
        sum(digits) or 1
    )


def _by_header(lines: list[str], candidates: list[str | None], filename: str) -> str | None:
    """Is 17,88 one number or two? The header's width tells."""
    start = next((i for i, line in enumerate(lines) if not re.search(r"[^\W\deEdD]", line)), None)
    if start is None:
        return candidates[0]
    for separator in candidates:
        [(width, _)] = Counter(len(split_line(line, separator)) for line in lines[start:]).most_common(1)
        for header in lines[max(start - 2, 0) : start]:
            if separator == SPACES:
                header = re.sub(r"\s*[(\[][^)\]]*[)\]]", "_", header)
            names = split_line(header, separator)
            name_and_unit = width == 2 and len(names[-1]) > 1 and kind_of(names[-1]) and not kind_of(names[0])
            if len(names) == width and not name_and_unit:
                return separator
    if "," not in candidates:
        return candidates[0]
    raise InputError.at(
        filename,
        f"In {quoted(lines[start])} the comma could be a decimal mark or could separate columns. "
        "Put a row of column names above the numbers.",
    )
