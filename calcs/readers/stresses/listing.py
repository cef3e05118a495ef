"""Printed listings: Ansys's PRNSOL and Abaqus's field output reports.

Both are runs of rows between lines of words. Every run is read under the names above it, or is refused.
"""

import re
from collections import Counter
from collections.abc import Iterator
from typing import IO

import numpy as np

from calcs.errors import InputError
from calcs.readers.limits import MB, STRESS_LIMITS
from calcs.readers.stream import text_blocks
from calcs.readers.stresses.columns import StressColumns, no_stresses
from calcs.readers.stresses.peak import Coordinates, PeakSearch, StressExport, StressOptions, von_mises
from calcs.readers.table import Column
from calcs.readers.text import decode, quoted
from calcs.readers.units import split_unit

_ANSYS = re.compile(
    r"POST1 .{0,40}LISTING|^ *PRINT \w+ +\w+ SOLUTION|LIST ALL SELECTED NODES|^ *NODE +S[X1] +S[Y2] ", re.M
)
_ABAQUS = re.compile(r"Field Output [Rr]eport|^ *\S.{0,400}@Loc \d", re.M)
# The lines from one that starts with a word up to the next that starts with a number.
_WORDS = re.compile(r"\n((?![ \t]*[-+]?\.?\d)[^\n]*(?:\n(?![ \t]*[-+]?\.?\d)[^\n]*)*)")
_STATED = re.compile(
    r"(?P<what>LOAD STEP|SUBSTEP|LOAD CASE)= *(?P<number>\d+)|^ *(?P<label>Step|Frame|ODB): *(?P<name>.*)",
    re.M,
)
_MODAL = re.compile(r"^ *(?:(?:FREQ|FACT(?:OR)?)= *-?[\d.]|Frame: +(?:Mode +\d|.{0,40}Frequency *=))", re.M)
_NAMES = re.compile(r"^[ \t]*NODE((?:[ \t]+[A-Z][\w()]*)+)[ \t]*$", re.M)
_RULE = re.compile(r" *-{12,} *")
_FOOTER = re.compile(r"^ *(?:M(?:IN|AX)IMUM .*VALUES|Minimum |Maximum |Total )", re.M)
_BROKEN_ROW = re.compile(r"^[ \t]*\S{1,12}(?:[ \t]+-?\d*\.\d\S{0,12}){3,}[ \t]*$", re.M)
_TOUCHING = re.compile(r"-(?<=[\d.]-)")
_LONG_EXPONENT = re.compile(r"(0\.\d{5}) (-\d{3})(?![\d.])")  # Fortran drops the E to make room
_PAGE_BANNER = re.compile(r"(?m)^(?:1(?= *$)|1(?= +\*{3})| *\d{8}(?= +VERSION=))")
_MOST_KINDS = 50
_MOST_RUNS = 30_000
_MOST_LETTERS_OF_WORDS = 20 * MB
_LONGEST_PASSAGE = 50_000


def listing_format(start: str) -> str | None:
    if _ANSYS.search(start):
        return "Ansys listing"
    return "Abaqus report" if _ABAQUS.search(start) and re.search("-{12}", start) else None


@np.errstate(all="ignore")  # absurd numbers are refused at the end
def read_listing(
    stream: IO[bytes], filename: str, radius_mm: float, options: StressOptions, format_name: str
) -> StressExport:
    listing = _Listing(filename, PeakSearch(filename, radius_mm, options, None))
    for line, text, is_words in _passages(stream, filename):
        (listing.words if is_words else listing.rows)(line, text)
    return listing.result(format_name)


def _passages(stream: IO[bytes], filename: str) -> Iterator[tuple[int, str, bool]]:
    """Each run of rows and each passage of words, whole, with its first line's number."""
    head = stream.read(MB)
    encoding = decode(head[:4096], filename, partial=True).encoding
    number, first, words, runs, letters = 1, 1, "", 0, 0
    for block in text_blocks(stream, head, encoding, filename, STRESS_LIMITS):
        if "VERSION=" in block or "\n1\n" in block or "\n1 " in block:
            block = _PAGE_BANNER.sub("#", block)
        for index, piece in enumerate(_WORDS.split("\n" + block.replace("\f", " "))):
            if index % 2:
                first, words = (first, f"{words}\n{piece}") if words else (number, piece or " ")
                number += piece.count("\n") + 1
                letters += len(piece)
            elif piece:
                if words:
                    yield first, words, True
                yield number, piece[1:], False
                number, words, runs = number + piece.count("\n"), "", runs + 1
            if runs > _MOST_RUNS or letters > _MOST_LETTERS_OF_WORDS or len(words) > _LONGEST_PASSAGE:
                raise InputError.at(
                    f"{filename}, line {first}",
                    "The listing has more pages or more text than the limit. Print only the stresses, with "
                    "longer pages (in Ansys: /PAGE).",
                )
        STRESS_LIMITS.check_shape(filename, rows=number)
    if words:
        yield first, words, True


class _Listing:
    def __init__(self, filename: str, search: PeakSearch) -> None:
        self.filename, self.search = filename, search
        self.stated: dict[str, str] = {}
        self.names: list[str] = []
        self.columns: list[Column] = []
        self.chosen: list[StressColumns] = []  # one for each place in the section that a row gives
        self.wraps = 1  # lines to a row
        self.waiting: list[str] = []  # the lines of a row that is not yet whole
        self.is_footer = False
        self.coordinates = Coordinates(filename)
        self.unplaced: list[tuple[np.ndarray, np.ndarray]] = []  # stresses, each with its node
        self.unit: str | None = None
        self.kinds = 0  # of tables, counted at each change of names
        self.other_tables: list[str] = []

    def place(self, line: int) -> str:
        return f"{self.filename}, line {line}"

    def words(self, line: int, text: str) -> None:
        def line_of(match: re.Match[str]) -> int:
            return line + text.count("\n", 0, match.start())

        if not text.strip():
            return
        if self.waiting:
            raise InputError.at(self.place(line - 1), "This row stops before it is complete.")
        if modal := _MODAL.search(text):
            raise InputError.at(
                self.place(line_of(modal)),
                "The stresses are those of an eigenmode, buckling or a vibration, not of a static load.",
            )
        for match in _STATED.finditer(text):
            what, value = match["what"] or match["label"], (match["number"] or match["name"]).strip()
            if self.stated.setdefault(what, value) != value:
                titles = list(re.finditer(r"(?m)^(?:\*+\n)?Field Output Report", text[: match.start()]))
                start = line_of(titles[-1] if titles else match)
                raise InputError.at(
                    self.place(start),
                    f"A second report starts at line {start}, with {quoted(match[0])}. Export one load case "
                    "in each file.",
                )
        footer = _FOOTER.search(text)
        broken = _BROKEN_ROW.search(text, 0, footer.start() if footer else len(text))
        if broken and self.names and not self.is_footer:
            raise InputError.at(self.place(line_of(broken)), "This row should start with a number.")
        if named := _ansys_names(text) or _abaqus_names(text):
            self._name(line, *named)
            self.is_footer = False
        elif footer:
            self.is_footer = True

    def _name(self, line: int, names: list[str], wraps: int) -> None:
        if (names, wraps) == (self.names, self.wraps):
            return
        self.names, self.wraps, place = names, wraps, self.place(line)
        STRESS_LIMITS.check_shape(place, columns=len(names))
        self.kinds += 1
        if self.kinds > _MOST_KINDS:
            raise InputError.at(place, "The names of the columns change too often. Print only the stresses.")
        headings = [re.sub(r" ?@Loc \d+", "", name) for name in names]
        said = self.search.options.columns
        headings = [said.of(heading) or heading for heading in headings]
        self.columns = [Column(i, h, *split_unit(h), place) for i, h in enumerate(headings)]
        # A shell has each stress twice, for its two faces.
        counts = Counter(headings)
        where = [
            name.partition("@")[2] if counts[h] > 1 else "" for name, h in zip(names, headings, strict=True)
        ]
        if len(faces := sorted(set(where) - {""}) or [""]) > 9:
            raise InputError.at(
                place, "The report has too many locations. Export one load case in each file."
            )
        self.chosen = [
            StressColumns.of([c for c in self.columns if where[c.index] in ("", face)], place)
            for face in faces
        ]
        self.other_tables += [] if self.chosen[0].stresses or self.chosen[0].points else [" ".join(names)]

    def rows(self, line: int, text: str) -> None:
        if self.is_footer and self.wraps > 1 and text.count("\n") < self.wraps:
            return  # the rest of a long line of the footer
        if not self.names or self.is_footer:
            raise InputError.at(self.place(line), "There is no row of column names above these numbers.")
        if not any(chosen.stresses or chosen.points for chosen in self.chosen):
            return
        values = self._numbers(line, text)
        for chosen in self.chosen if len(values) else ():
            nodes = values[:, chosen.node.index] if chosen.node else None
            points = values[:, [column.index for column in chosen.points]] if chosen.points else None
            if not chosen.stresses:
                if nodes is not None and points is not None:
                    self.coordinates.add(nodes, points)
                continue
            stress = von_mises(values[:, [column.index for column in chosen.stresses]])
            if (negative := np.flatnonzero(stress < 0)).size:
                place = self.place(line + int(negative[0]) * self.wraps)
                raise InputError.at(place, "A von Mises stress cannot be negative.")
            if self.search.count + len(self.unplaced) and chosen.stresses[0].unit != self.unit:
                raise InputError.at(self.place(line), "These stresses have another unit than those above.")
            self.unit = chosen.stresses[0].unit
            if points is None and nodes is not None:
                self.unplaced.append((stress.copy(), nodes.copy()))
            else:
                self.search.add(stress, nodes, points)

    def _numbers(self, line: int, text: str) -> np.ndarray:
        text = text.replace(",", ".")
        lines = _TOUCHING.sub(" -", text).split("\n")
        if self.wraps > 1:
            line, lines = line - len(self.waiting), self.waiting + lines
            whole = len(lines) - len(lines) % self.wraps
            lines, self.waiting = (
                [" ".join(lines[i : i + self.wraps]) for i in range(0, whole, self.wraps)],
                lines[whole:],
            )
        if (values := _parsed(lines, len(self.names))) is not None:
            return values
        lines = _LONG_EXPONENT.sub(r"\1E\2", "\n".join(lines)).split("\n")
        # Ansys lists the nodes in the middle of an element's sides without any stress.
        if (
            values := _parsed([row for row in lines if not row.strip().isdigit()], len(self.names))
        ) is not None:
            return values
        bad = next(
            i
            for i, row in enumerate(lines)
            if not row.strip().isdigit() and _parsed([row], len(self.names)) is None
        )
        raise InputError.at(
            self.place(line + bad * self.wraps),
            f"This row should hold {len(self.names)} numbers, under {quoted(' '.join(self.names))}.",
        )

    def result(self, format_name: str) -> StressExport:
        if self.waiting:
            raise InputError.at(self.filename, "The file ends in the middle of a row. Is it complete?")
        if not self.search.count and not self.unplaced:
            raise no_stresses(self.columns, self.filename)
        if self.unplaced:
            stress, nodes = map(np.concatenate, zip(*self.unplaced, strict=True))
            self.search.add(
                stress, nodes, self.coordinates.of(nodes, self.filename) if self.coordinates else None
            )
        export = self.search.result(format_name, self.unit)
        for names in dict.fromkeys(self.other_tables):
            export.warnings.append(
                f"The table of {quoted(names)} was not used, because it gives no von Mises stress."
            )
        return export


def _parsed(lines: list[str], width: int) -> np.ndarray | None:
    if not lines:
        return np.empty((0, width))
    try:
        values = np.loadtxt(lines, comments=None, ndmin=2)
    except ValueError:
        return None
    return values if values.shape[1] == width and np.isfinite(values).all() else None


def _ansys_names(text: str) -> tuple[list[str], int] | None:
    found = _NAMES.findall(text)
    return (["NODE", *found[-1].split()], 1) if found else None


def _abaqus_names(text: str) -> tuple[list[str], int] | None:
    """Names stand in one or two lines above a rule. A wide table has several such pairs, and wrapped rows."""
    names: list[str] = []
    lines, wraps = text.rstrip().split("\n"), 0
    while len(lines) > 1 and _RULE.fullmatch(lines[-1]):
        lines.pop()
        above: list[str] = []
        while lines and lines[-1].strip() and not _RULE.fullmatch(lines[-1]) and len(above) < 2:
            above.append(lines.pop()[:5000])
        if len(above) == 2 and "@Loc" not in above[0]:
            above.pop()
        if not above:
            break
        names, wraps = _joined(above[-1], above[0] if len(above) == 2 else "") + names, wraps + 1
    return (names, wraps) if names else None


def _joined(upper: str, lower: str) -> list[str]:
    """The words below end the names above: "Label" and "Pt" those of the first columns, "@Loc" the last."""
    names = re.findall(
        r"(?:Node|Element) (?:Label|ID)|Int Pt|\S+(?: (?:Prin\w*|In-\S*|Out-\S*|\(\w*\)?))*", upper
    )
    places, ends = re.findall(r"@Loc \d+", lower), re.sub(r"@Loc \d+", "", lower).split()
    ends += [""] * (len(names) - len(ends) - len(places))
    return [f"{name} {end}".strip() for name, end in zip(names, ends + places, strict=False)]
