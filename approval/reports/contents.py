"""The list of contents, in two columns. WeasyPrint's own columns would lay it out many times."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from approval.reports import fonts, notation
from approval.reports.blocks import PageOf
from approval.reports.drawn.shapes import WIDTH, Line, NeedsTypesetter, Shape
from approval.reports.drawn.strips import Strips
from approval.reports.drawn.text import paragraph
from approval.reports.plots.style import LINE

COLUMN = 0.47 * WIDTH
NUMBER = 24  # points, for the number of a section or a page


@dataclass(frozen=True)
class ContentsLine:
    number: str
    title: str
    level: int


def contents_html(lines: Sequence[ContentsLine], strips: Strips) -> str:
    links, half = [_link(line, strips) for line in lines], (len(lines) + 1) // 2
    half -= lines[half - 1].level == 2  # A chapter's title stays with its sections.
    columns = "".join(f"<td>{''.join(part)}</td>" for part in (links[:half], links[half:]))
    return f'<table class="drawn contents"><tr>{columns}</tr></table>'


def _link(line: ContentsLine, strips: Strips) -> str:
    target, is_chapter = f"section-{line.number}", line.level == 2
    size, font, indent = (9.5, fonts.BOLD, 0) if is_chapter else (8.8, fonts.TEXT, 14)
    start = indent + (14 if is_chapter else NUMBER)
    try:
        title = paragraph(escape(line.title), size, COLUMN - start - NUMBER, font)
    except NeedsTypesetter:
        return f'<a class="entry" href="#{target}">{line.number}&ensp;{escape(line.title)}</a>'
    shape = Shape(COLUMN, size + 4 * is_chapter).put(paragraph(line.number, size, NUMBER, font), indent)
    page = paragraph(notation.cell(PageOf(target)), size, COLUMN, font, right=True)
    shape.put(title, start).put(page)
    if is_chapter:
        shape.marks.append(Line(0, shape.descent, (COLUMN,), 0.4, LINE))
        shape.descent += 1
    return f'<a href="#{target}">{strips.of_shape(shape)}</a>'
