"""Marks and the shapes that hold them. Lengths are in points, with y downwards from the baseline."""

import re
import struct
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from fontTools.ttLib import TTFont

from approval.reports import fonts
from approval.reports.plots.plot import WIDTH_MM
from approval.reports.plots.style import INK

WIDTH = WIDTH_MM * 72 / 25.4
TALLEST = 450  # A shape cannot break, so it must fit on a page with room to spare.
# Latin, Greek, Cyrillic, punctuation and signs, without combining and control characters.
_UNSHAPED = re.compile(
    "[ -~\xa0-\xac\xae-\u02ff\u0370-\u0482\u2010-\u2027\u2030-\u205e\u2070-\u209f\u2100-\u22ff]"
)


class Letters(NamedTuple):
    """With `page_of`, the text is the number of that anchor's page, and ends at `x`."""

    x: float
    y: float
    text: str
    font: Path
    size: float
    colour: str = INK
    stretch: float = 1  # upwards, for a tall bracket
    page_of: str = ""


class Line(NamedTuple):
    x: float
    y: float
    steps: tuple[complex, ...]
    thickness: float = 0.5
    colour: str = INK


Mark = Letters | Line


@dataclass
class Shape:
    width: float = 0
    ascent: float = 0
    descent: float = 0
    marks: list[Mark] = field(default_factory=list)

    @property
    def height(self) -> float:
        return self.ascent + self.descent

    def put(self, other: "Shape", x: float = 0, y: float = 0) -> "Shape":
        self.marks += [type(mark)._make((mark.x + x, mark.y + y, *mark[2:])) for mark in other.marks]
        self.width = max(self.width, x + other.width)
        self.ascent, self.descent = max(self.ascent, other.ascent - y), max(self.descent, other.descent + y)
        return self

    def beside(self, other: "Shape", gap: float = 0) -> "Shape":
        return self.put(other, self.width + gap)

    def below(self, other: "Shape", gap: float = 0, x: float = 0) -> "Shape":
        return self.put(other, x, self.descent + gap + other.ascent)

    def on_ground(self, colour: str, start: float = 0, end: float = WIDTH) -> "Shape":
        self.marks.insert(
            0, Line(start, (self.descent - self.ascent) / 2, (end - start,), self.height, colour)
        )
        return self


class NeedsTypesetter(Exception):
    """The text has a character that must be shaped, or taken from a font of the system, or is too long."""


@cache
def glyphs(font: Path) -> dict[str, tuple[int, float]]:
    """Each character's glyph, and its width at size 1."""
    with TTFont(font, lazy=True) as face:
        # Glyphs are named by their numbers, since reading their real names takes longer than all else.
        face.setGlyphOrder([str(number) for number in range(face["maxp"].numGlyphs)])
        count, em = face["hhea"].numberOfHMetrics, face["head"].unitsPerEm
        widths = struct.unpack_from(f">{2 * count}H", face.getTableData("hmtx"))[::2]
        return {
            chr(point): (int(name), widths[min(int(name), count - 1)] / em)
            for point, name in face.getBestCmap().items()
            if _UNSHAPED.match(chr(point))
        }


@lru_cache(8192)
def runs(text: str, font: Path) -> tuple[tuple[str, Path, float], ...]:
    """The text in stretches of one font, each with its width at size 1."""
    found: list[tuple[str, Path, float]] = []
    own = glyphs(font)
    for character in text:
        face = font if character in own else fonts.WIDE
        if (glyph := own.get(character) or glyphs(face).get(character)) is None:
            raise NeedsTypesetter
        before, _, width = found.pop() if found and found[-1][1] is face else ("", face, 0.0)
        found.append((before + character, face, width + glyph[1]))
    return tuple(found)


def letters(text: str, size: float, font: Path = fonts.TEXT, colour: str = INK) -> Shape:
    shape = Shape(0, 0.74 * size, 0.22 * size)
    for run, face, width in runs(text, font):
        shape.marks.append(Letters(shape.width, 0, run, face, size, colour))
        shape.width += width * size
    return shape
