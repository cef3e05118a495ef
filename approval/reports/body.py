"""The chapters as HTML, with their numbers, their figures and the list of contents."""

from dataclasses import dataclass
from html import escape
from string import ascii_uppercase

from approval.reports import blocks, notation
from approval.reports.plots import draw_plot, plots_of
from approval.reports.source import ReportSource
from approval.reports.tables import facts_html, table_html
from approval.reports.working import Assumptions, working_html


@dataclass(frozen=True)
class ContentsLine:
    number: str
    title: str
    level: int


class Body:
    def __init__(self, source: ReportSource, chapters: list[blocks.Chapter]) -> None:
        self.contents: list[ContentsLine] = []
        self.images: dict[str, bytes] = {}
        self.missing_characters: set[str] = set()  # of the figures
        self._plots = plots_of(source)
        self._assumptions = Assumptions(source.assumptions)
        numbered = enumerate((chapter for chapter in chapters if not chapter.annex), start=1)
        lettered = zip(ascii_uppercase, (chapter for chapter in chapters if chapter.annex), strict=False)
        self.html = "".join(self._chapter(str(number), chapter) for number, chapter in (*numbered, *lettered))

    def _chapter(self, number: str, chapter: blocks.Chapter) -> str:
        title = f"Annex: {chapter.title}" if chapter.annex else chapter.title
        parts = [self._heading(number, title, 2)] if title else []
        sections = 0
        for block in chapter.blocks:
            if isinstance(block, blocks.Heading):
                sections += 1
                parts.append(self._heading(f"{number}.{sections}", block.text, 3))
            else:
                parts.append(self._block(block))
        new_page = " new-page" * (chapter.annex or chapter.new_page)
        return f'<section class="chapter{new_page}">{"".join(parts)}</section>'

    def _heading(self, number: str, title: str, level: int) -> str:
        self.contents.append(ContentsLine(number, title, level))
        return f'<h{level} id="section-{number}">{number}&ensp;{escape(title)}</h{level}>'

    def _block(self, block: blocks.Block) -> str:
        match block:
            case blocks.Paragraph(text):
                return f"<p>{notation.cell(text)}</p>"
            case blocks.Caption(title):
                return f"<h5>{escape(title)}</h5>"
            case blocks.Notice(text, tone):
                return f'<p class="notice {escape(tone)}">{notation.cell(text)}</p>'
            case blocks.Bullets(items):
                return "".join(f'<p class="bullet">–&ensp;{notation.cell(item)}</p>' for item in items)
            case blocks.Facts():
                return facts_html(block)
            case blocks.Table():
                return table_html(block)
            case blocks.Figure(name):
                return self._figure(name) if name in self._plots else ""
            case blocks.Working():
                return working_html(block, self._assumptions)
        raise TypeError(f"A chapter cannot hold {block!r}.")

    def _figure(self, name: str) -> str:
        plot = self._plots[name]
        file = f"figure-{len(self.images) + 1}.png"
        self.images[file], missing = draw_plot(plot)
        self.missing_characters |= missing
        return (
            f'<figure><img src="{file}" alt="{escape(plot.title)}"><figcaption>'
            f"<b>Figure {len(self.images)}. {escape(plot.title)}.</b> {notation.prose(plot.caption)}"
            "</figcaption></figure>"
        )
