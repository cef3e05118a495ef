"""What a chapter is made of. Every string is plain text: it is escaped when the page is set."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from calcs.result.stored import StoredCheck, StoredValue

Tone = Literal["good", "bad", "warn", "plain"]


@dataclass(frozen=True)
class Symbols:
    """Our own notation, in which F_b is set with a subscript and D^2 with a superscript."""

    text: str
    alone: bool = False  # one symbol, and no sentence


@dataclass(frozen=True)
class Toned:
    """A word that states a status, and so is set in its colour."""

    text: str
    tone: Tone


@dataclass(frozen=True)
class Code:
    """A hash, a key or an id."""

    text: str


@dataclass(frozen=True)
class PageOf:
    """The number of the page with the working of this value or check, as a link."""

    id: str


@dataclass(frozen=True)
class Reference:
    """Words that end in the number of the page with this working."""

    text: str
    id: str


Cell = str | Symbols | Toned | Code | PageOf | Reference


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: Cell


@dataclass(frozen=True)
class Caption:
    """The title of the table that follows, kept on the same page."""

    text: str


@dataclass(frozen=True)
class Notice:
    text: Cell
    tone: Tone = "warn"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Cell]


@dataclass(frozen=True)
class Facts:
    """Labels and their values."""

    rows: Sequence[tuple[Cell, Cell]]


@dataclass(frozen=True)
class Table:
    """`align` has an l or an r for each column, and `widths` its share of the page.

    Without `widths` each column is as wide as its content, and the table may be narrower than the page.
    """

    head: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    align: str = ""
    widths: Sequence[float] = ()


@dataclass(frozen=True)
class Figure:
    """A plot by its name, with its number and caption. Left out where that plot does not apply."""

    name: str


@dataclass(frozen=True)
class Dimensions:
    """The sketch of a block of the design, with the letters of these keys."""

    block: str
    keys: Sequence[str]


@dataclass(frozen=True)
class Working:
    """A value or a check of the result, with all that is needed to redo it."""

    id: str
    entry: StoredCheck | StoredValue
    accepted: str = ""  # a surveyor's reason for letting the check stand


Block = Heading | Paragraph | Caption | Notice | Bullets | Facts | Table | Figure | Dimensions | Working


@dataclass(frozen=True)
class Chapter:
    """Chapters are numbered; annexes are lettered and follow them."""

    title: str
    blocks: Sequence[Block]
    annex: bool = False
    new_page: bool = False
