"""A drawing sheet with its frame and title block. A point is x + yj, in mm from the bottom left corner."""

import cmath
import io
import math
from collections.abc import Iterable, Sequence
from string import ascii_uppercase
from typing import NamedTuple

import pydyf

A1, A2, A3, A4 = 841 + 594j, 594 + 420j, 420 + 297j, 210 + 297j
THICK, THIN, FINE = 0.5, 0.25, 0.13
CENTRE_LINE = (9, 1.5, 0.5, 1.5)
MARGIN = 12
SCALES = (1, 2, 2.5, 4, 5, 7.5, 10, 15, 20, 50)
# Helvetica's advances, near enough to centre a label.
_ADVANCES = {**dict.fromkeys(" .,:/ijltfI", 0.27), **dict.fromkeys("ØCDGHMNOQRUWmw", 0.76), "r": 0.33}


class TitleBlock(NamedTuple):
    maker: str
    product: str
    title: str
    number: str
    letter: str


def scale_for(length: float, room: float) -> float:
    """The n of the usual scale 1:n at which `length` fits."""
    return next((scale for scale in SCALES if length / scale <= room), SCALES[-1])


def _width(text: str, size: float) -> float:
    return size * sum(_ADVANCES.get(letter, 0.56) for letter in text)


class Sheet:
    def __init__(self, size: complex, block: TitleBlock, scale: float | None = None) -> None:
        self.size = size
        self._stream = pydyf.Stream(compress=True)
        self._stream.set_matrix(72 / 25.4, 0, 0, 72 / 25.4, 0, 0)
        self._stream.set_line_join(1)
        self._frame()
        self._title_block(block, scale)

    def line(self, points: Iterable[complex], width: float = THIN, dashes: Sequence[float] = ()) -> None:
        self._stream.set_line_width(width)
        self._stream.set_dash(dashes, 0)
        self._path(points)
        self._stream.stroke()

    def _path(self, points: Iterable[complex]) -> None:
        for index, point in enumerate(points):
            (self._stream.line_to if index else self._stream.move_to)(float(point.real), float(point.imag))

    def outline(self, points: Sequence[complex], *, hatch: complex = 0) -> None:
        """`hatch` is the direction of the lines of a cut face."""
        if hatch:
            self._stream.push_state()
            self._path(points)
            self._stream.clip()
            self._stream.end()
            middle = sum(points) / len(points)
            reach = max(abs(point - middle) for point in points)
            for step in range(-int(reach / 2.5), int(reach / 2.5) + 1):
                self.line(
                    [middle + hatch / abs(hatch) * (2.5j * step + end) for end in (-reach, reach)], FINE
                )
            self._stream.pop_state()
        self.line([*points, points[0]], THICK)

    def box(self, corner: complex, size: complex, *, hatch: complex = 0) -> None:
        self.outline([corner, corner + size.real, corner + size, corner + size.imag * 1j], hatch=hatch)

    def circle(
        self, middle: complex, diameter: float, width: float = THICK, dashes: Sequence[float] = ()
    ) -> None:
        self.line((middle + cmath.rect(diameter / 2, math.tau * n / 90) for n in range(91)), width, dashes)

    def axis(self, start: complex, end: complex) -> None:
        self.line([start, end], FINE, CENTRE_LINE)

    def text(self, at: complex, text: str, size: float = 4, align: float = 0, along: complex = 1) -> None:
        """`align` is 0 to start at `at`, 0.5 to centre on it and 1 to end there."""
        text = text.replace("10⁷", "1E7").replace("10⁸", "1E8")  # The standard fonts lack these.
        start = at - along * align * _width(text, size)
        self._stream.begin_text()
        self._stream.set_font_size("Text", size)
        self._stream.set_text_matrix(along.real, along.imag, -along.imag, along.real, start.real, start.imag)
        self._stream.show_text(f"<{text.encode('cp1252', 'replace').hex()}>")
        self._stream.end_text()

    def caption(self, at: complex, text: str) -> None:
        self.text(at, text.upper(), 5.5, 0.5)

    def dimension(self, start: complex, end: complex, aside: complex, label: str) -> None:
        """From left to right or from bottom to top, so that the label reads the right way up."""
        along = (end - start) / abs(end - start)
        one, other = start + aside, end + aside
        cramped = abs(end - start) < _width(label, 4.5) + 8
        beyond = along * (_width(label, 4.5) + 8 if cramped else 0)
        self.line([one - 6 * along * cramped, other + beyond], FINE)
        for point, way in ((start, along), (end, -along)):
            self.line([point, point + aside + (2 * aside / abs(aside) if aside else 0)], FINE)
            self._path(
                point + aside + (-way if cramped else way) * wing for wing in (0, 3.5 + 0.6j, 3.5 - 0.6j)
            )
            self._stream.fill()
        middle = other + beyond / 2 + 2 * along if cramped else (one + other) / 2
        self.text(middle + 1.3j * along, label, 4.5, 0.5, along)

    def table(
        self, top_left: complex, title: str, rows: Sequence[Sequence[str]], widths: Sequence[float]
    ) -> complex:
        """The first column is set left and the others right. Gives the place for the next table."""
        height, edges = 7, [sum(widths[:column]) for column in range(len(widths) + 1)]
        self.text(top_left - 5j, title.upper(), 4.5)
        top = top_left - 8j
        for index, row in enumerate(rows):
            self.line([top - height * index * 1j + edge for edge in (0, edges[-1])], FINE)
            for column, cell in enumerate(row):
                across = edges[column + 1] - 2 if column else 2
                self.text(top + across - (height * index + 4.8) * 1j, cell, 3.6, bool(column))
        depth = -height * len(rows) * 1j
        for edge in edges[1:-1]:
            self.line([top + edge, top + edge + depth], FINE)
        self.box(top, edges[-1] + depth)
        return top + depth - 7j

    def _frame(self) -> None:
        corner = MARGIN * (1 + 1j)
        self.box(corner, self.size - 2 * corner)
        self.box(corner / 2, self.size - corner)
        for along, across, marks in ((1, 1j, range(1, 99)), (1j, 1, ascii_uppercase)):
            length, breadth = (self.size / along).real, (self.size / across).real
            zones = round(length / 70)
            for zone in range(zones):
                for side in (MARGIN / 2, breadth - MARGIN):
                    start = along * length * zone / zones + across * side
                    if zone:
                        self.line([start, start + across * MARGIN / 2])
                    if along == 1j or side < MARGIN:
                        middle = start + along * length / zones / 2 + across * MARGIN / 4
                        self.text(middle - 1.2j, str(marks[zone]).zfill(2 if along == 1 else 1), 3.2, 0.5)

    def _title_block(self, block: TitleBlock, scale: float | None) -> None:
        corner = self.size.real - MARGIN - 186 + MARGIN * 1j
        cells = [
            (0 + 36j, 93 + 14j, "Manufacturer", block.maker, 5),
            (93 + 36j, 93 + 14j, "Product", block.product, 4),
            (0 + 16j, 186 + 20j, "Title", block.title.upper(), 7),
            (0 + 0j, 38 + 16j, "Scale", f"1:{scale:g}" if scale else "None", 5),
            (38 + 0j, 55 + 16j, "Status", "Demo, not for manufacture", 3.8),
            (93 + 0j, 68 + 16j, "Drawing number", block.number, 7),
            (161 + 0j, 25 + 16j, "Revision", block.letter, 7),
        ]
        for place, size, label, value, height in cells:
            self.box(corner + place, size)
            self.text(corner + place + 2 + (size.imag - 3.8) * 1j, label, 2.6)
            self.text(corner + place + 2 + 3.2j, value, height)

    def pdf(self) -> bytes:
        document = pydyf.PDF()
        font = {
            "Type": "/Font",
            "Subtype": "/Type1",
            "BaseFont": "/Helvetica",
            "Encoding": "/WinAnsiEncoding",
        }
        document.add_object(self._stream)
        page = {
            "Type": "/Page",
            "Parent": document.pages.reference,
            "MediaBox": pydyf.Array([0, 0, self.size.real * 72 / 25.4, self.size.imag * 72 / 25.4]),
            "Contents": self._stream.reference,
            "Resources": pydyf.Dictionary({"Font": pydyf.Dictionary({"Text": pydyf.Dictionary(font)})}),
        }
        document.add_page(pydyf.Dictionary(page))
        content = io.BytesIO()
        document.write(content)
        return content.getvalue()
