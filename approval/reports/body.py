"""The chapters as HTML, with their numbers, their figures and the list of contents."""

from html import escape
from string import ascii_uppercase

from approval.reports import blocks, notation
from approval.reports.contents import ContentsLine
from approval.reports.drawn.strips import Strips
from approval.reports.plots import plots_of
from approval.reports.sketch_svg import sketch_svg
from approval.reports.sketches import SKETCHES
from approval.reports.source import ReportSource
from approval.reports.tables import drawn_table, facts_html, table_html
from approval.reports.working import Workings


class Body:
    def __init__(
        self, source: ReportSource, chapters: list[blocks.Chapter], *, drawn_tables: bool = False
    ) -> None:
        """Tables that are drawn take far less time, but do not follow the style sheet."""
        self.contents: list[ContentsLine] = []
        self.strips = Strips()
        self._drawn_tables = drawn_tables
        self._figures = 0
        self._plots = plots_of(source)
        self._workings = Workings(source, self.strips)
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
            case blocks.Table() if self._drawn_tables:
                return drawn_table(block, self.strips)
            case blocks.Facts():
                return facts_html(block)
            case blocks.Table():
                return table_html(block)
            case blocks.Figure(name):
                return self._plot(name) if name in self._plots else ""
            case blocks.Dimensions(key, keys):
                caption = f"{SKETCHES[key].description}. The sketch is not to scale."
                return self._figure(sketch_svg(SKETCHES[key], keys), "Dimensions", caption)
            case blocks.Working():
                return self._workings.html(block)
        raise TypeError(f"A chapter cannot hold {block!r}.")

    def _plot(self, name: str) -> str:
        plot = self._plots[name]
        return self._figure(self.strips.of_plot(plot), plot.title, plot.caption)

    def _figure(self, picture: str, title: str, caption: str) -> str:
        self._figures += 1
        return (
            f"<figure>{picture}<figcaption><b>Figure {self._figures}. {escape(title)}.</b> "
            f"{notation.prose(caption)}</figcaption></figure>"
        )
