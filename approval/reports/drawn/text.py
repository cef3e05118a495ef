"""Lines of text and rows of tables as shapes, from the HTML that `notation` writes."""

import re
from collections.abc import Iterator, Sequence
from html import unescape
from pathlib import Path
from typing import NamedTuple

from approval.reports import fonts, notation
from approval.reports.blocks import Cell
from approval.reports.drawn.shapes import TALLEST, WIDTH, Letters, NeedsTypesetter, Shape, letters, runs
from approval.reports.plots import style

TONES = {"good": style.GOOD, "bad": style.BAD, "warn": "#7d5200", "plain": style.MUTED}
PADDING = 3.4  # beside a cell
_ELEMENT = re.compile(
    r'<(sub|sup|b)(?: class="(\w+)")?>([^<]*)</\1>|<a class="page" href="#([^"]*)"></a>|([^<]+)|<'
)
_WORD = re.compile(r" *[^ ]+| +")
_RISES = {"sub": 0.17, "sup": -0.36}


class _Word(NamedTuple):
    text: str
    font: Path
    size: float
    colour: str
    y: float = 0
    page_of: str = ""

    @property
    def width(self) -> float:
        return self.size * sum(run[2] for run in runs(self.text, self.font))


def _words(html: str, size: float, font: Path, colour: str) -> Iterator[list[_Word]]:
    """Groups between which a line may break. Each but the first starts with its space."""
    group: list[_Word] = []
    for tag, tone, inner, target, plain in _ELEMENT.findall(html.replace("\N{EN SPACE}", "  ")):
        if target:
            group.append(_Word("00", font, size, colour, page_of=unescape(target)))
        elif not (tag or plain):
            raise NeedsTypesetter
        rise = _RISES.get(tag, 0)
        look = (fonts.BOLD if tag == "b" else font, size * (0.72 if rise else 1), TONES.get(tone, colour))
        for text in _WORD.findall(unescape(inner or plain)):
            if text[0] == " " and group:
                yield group
                group = []
            group.append(_Word(text, *look, rise * size))
    yield group


def paragraph(
    html: str, size: float, room: float, font: Path = fonts.TEXT, colour: str = style.INK, right: bool = False
) -> Shape:
    """Its baseline is that of its first line."""
    lines: list[list[_Word]] = [[]]
    used = 0.0
    for group in _words(html, size, font, colour):
        if (width := sum(word.width for word in group)) > room:
            raise NeedsTypesetter
        if used + width > room:
            group[0] = group[0]._replace(text=group[0].text.lstrip(" "))
            lines.append([])
            used = 0
        used += width
        for word in group:
            if lines[-1] and lines[-1][-1][1:] == word[1:]:
                word = word._replace(text=lines[-1].pop().text + word.text)
            lines[-1].append(word)
    shape = Shape(0, 0.95 * size, (1.25 * len(lines) - 0.95) * size)
    if shape.height > TALLEST:
        raise NeedsTypesetter
    for number, line in enumerate(lines):
        x, y = room - sum(word.width for word in line) if right else 0, 1.25 * size * number
        for word in line:
            if word.page_of:
                shape.marks.append(Letters(x + word.width, y, "", font, size, colour, page_of=word.page_of))
            else:
                shape.put(letters(word.text, word.size, word.font, word.colour), x, y + word.y)
            x += word.width
    return shape


def row(
    cells: Sequence[Cell],
    widths: Sequence[float],
    align: str,
    size: float,
    font: Path = fonts.TEXT,
    on_foot: bool = False,
) -> Shape:
    """The cells share their first line, or with `on_foot` their last."""
    shape, x = Shape(WIDTH), 0.0
    for place, (cell, width) in enumerate(zip(cells, widths, strict=True)):
        right = align[place] == "r"
        indent = PADDING * (3 if place and align[place - 1] == "r" and not right else 1)
        text = paragraph(notation.cell(cell), size, width - indent - PADDING, font, right=right)
        shape.put(text, x + indent, 0.3 * size - text.descent if on_foot else 0)
        x += width
    shape.ascent += 0.13 * size
    shape.descent += 0.13 * size
    return shape
