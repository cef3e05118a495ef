"""One value or check, with all that a surveyor needs to redo it on a pocket calculator."""

from collections.abc import Hashable, Iterator, Mapping
from html import escape
from itertools import pairwise
from typing import Any

from approval.reports import fonts, mathematics, notation, wording
from approval.reports.blocks import Cell, Reference, Symbols, Table, Working
from approval.reports.drawn.formulas import SIZE, equation
from approval.reports.drawn.shapes import TALLEST, WIDTH, NeedsTypesetter, Shape
from approval.reports.drawn.strips import Strips
from approval.reports.drawn.text import PADDING, TONES, paragraph
from approval.reports.plots import style
from approval.reports.source import ReportSource
from approval.reports.tables import KEPT_ON_ONE_PAGE, drawn_table, table_html, table_shape
from calcs.result.stored import StoredCheck, StoredValue
from calcs.working.formula import number
from calcs.working.quantity import StoredTable

Entry = StoredCheck | StoredValue
Step = Mapping[str, Any]  # A stored quantity, or a check with its safety factor as the value.
Piece = Shape | str  # drawn, or as HTML
GAP = "\N{EN SPACE}"
MOST_ACROSS = 10  # columns of figures
SMALL = 8
# In points:
TITLES = 122  # the column beside the formulas
USUAL_STRIP = 90  # A page may break between two strips.
TWO_LINES = 24


def _identity(step: Step) -> Hashable:
    inputs = tuple((given["symbol"], given["value"]) for given in step.get("inputs", ()))
    # Two numerical results may agree by chance, so their titles must agree too.
    title = "" if step.get("substituted") and inputs else step["title"]
    return step["symbol"], title, step["formula"], step["value"], inputs


def _amount(value: float, unit: str = "") -> str:
    return "−" * (value < 0) + wording.amount(abs(value), unit)


class Workings:
    """Those of one report. An assumption or a step is given in full once, and is referred to from then on."""

    def __init__(self, source: ReportSource, strips: Strips) -> None:
        self._labels, self._values, self._strips = source.assumptions, source.result["values"], strips
        self._stated: set[str] = set()
        self._places: dict[Hashable, str] = {}

    def html(self, working: Working) -> str:
        entry = working.entry
        last: Step = {**entry, "value": entry["safety_factor"]} if "status" in entry else entry
        steps: list[Step] = [*entry.get("steps", ()), *([last] if last["value"] is not None else [])]
        first_of = {_identity(step): step for step in reversed(steps)}
        new = [
            step
            for step in steps
            if (step is last and "status" in entry)
            or (_identity(step) not in self._places and first_of[_identity(step)] is step)
        ]
        pieces = [*self._head(working), *self._inputs(working, steps, new)]
        heading = len(pieces)
        for before, step in pairwise([entry, *new]):
            pieces += _step(step, before, entry, step is last)
            self._places.setdefault(_identity(step), working.id)
        for table in entry.get("tables", ()):
            pieces += self._table(table)
        pieces += self._remarks(working)
        return "".join(self._joined(working, pieces, heading))

    def _joined(self, working: Working, pieces: list[Piece], heading: int) -> Iterator[str]:
        """As few strips as will let a page break. The `heading` pieces stay with the next."""
        joined: list[Piece] = []
        for place, piece in enumerate(pieces):
            before = joined[-1] if joined else ""
            if (
                isinstance(piece, Shape)
                and isinstance(before, Shape)
                and _stay_together(before, piece, place <= heading)
            ):
                before.below(piece)
            else:
                joined.append(piece)
        for place, piece in enumerate(joined):
            named = {} if place else {"id": working.id, "title": working.entry["title"], "class_": "working"}
            yield piece if isinstance(piece, str) else self._strips.of_shape(piece, **named)

    def _head(self, working: Working) -> Iterator[Piece]:
        entry = working.entry
        tone: str
        about = [working.id, wording.cited(entry)]
        if "status" in entry:
            status = wording.status(entry["status"], bool(working.accepted))
            outcome, tone = escape(status.text + wording.margin(entry, ": ")), status.tone
            if entry["requirement"] and entry["required"] is not None:
                source, name = wording.cited(entry["requirement"]), wording.measure(entry)
                about.append("" if source == about[1] else f"required {name} {entry['required']:g} {source}")
        else:
            value = escape(_amount(entry["value"], entry["unit"]))
            outcome, tone = f"{notation.formula(entry['symbol'])} = {value}", ""
        known = self._stated.intersection(entry.get("assumptions", ()))
        if labels := [label for text, label in self._labels.items() if text in known]:
            about.append(f"assumes {', '.join(labels)}")
        title = notation.prose(entry["title"])
        try:
            right = paragraph(outcome, SIZE, 0.6 * WIDTH, fonts.BOLD, TONES.get(tone, style.INK))
            left = paragraph(title, SIZE, WIDTH - right.width - 6 * PADDING, fonts.BOLD)
            band = Shape(WIDTH, left.ascent + 2, left.descent + 2).put(left, PADDING)
            yield band.put(right, WIDTH - PADDING - right.width).on_ground(style.SOFT)
        except NeedsTypesetter:
            yield f'<h4 id="{escape(working.id)}">{title}</h4><div class="outcome {tone}">{outcome}</div>'
        yield _text(notation.prose(f"{GAP}·{GAP}".join(filter(None, about))), "about")

    def _inputs(self, working: Working, steps: list[Step], new: list[Step]) -> Iterator[Piece]:
        """Each number that a new step takes in, once, and each earlier result that leads no further."""
        rows: dict[tuple[str, float], tuple[Cell, ...]] = {}
        own = {(step["symbol"], step["value"]) for step in new}
        earlier = {(step["symbol"], step["value"]): step for step in steps}
        used = {(given["symbol"], given["value"]) for step in steps for given in step.get("inputs", ())}
        taken = [given for step in new for given in step.get("inputs", ())]
        for given in (*taken, *(step for key, step in earlier.items() if key not in used)):
            if (key := (given["symbol"], given["value"])) in own or key in rows:
                continue
            place = self._places.get(_identity(earlier[key])) if key in earlier else given.get("origin")
            origin: Cell = wording.cited(given) or ("Design file" if given.get("origin") else "")
            if place and (key in earlier or place in self._values):
                mark = wording.cited({"provenance": given.get("provenance")})
                origin = Reference(f"{mark} From the working on page ".lstrip(), place)
            elif origin == wording.cited(working.entry):
                origin = wording.cited({"provenance": given["provenance"]})
            amount = _amount(given["value"])
            rows[key] = (
                Symbols(given["title"]),
                Symbols(given["symbol"], True),
                amount,
                given["unit"],
                origin,
            )
        if rows:
            table = Table((), list(rows.values()), "llrll", (37, 7, 10, 7, 39))
            try:
                yield Shape(descent=2).below(table_shape(table, SMALL))
            except NeedsTypesetter:
                yield table_html(table, "small")

    def _table(self, table: StoredTable) -> Iterator[Piece]:
        head: list[Cell] = [Symbols(name) for name in table["columns"]]
        rows = [
            [item if isinstance(item, str) else notation.powers_of_ten(number(item, 4)) for item in row]
            for row in table["rows"]
        ]
        columns = list(zip(*table["rows"], strict=True))
        align = "".join("l" if any(isinstance(item, str) for item in column) else "r" for column in columns)
        shown = Table(head, rows, align)
        numbered = all(len(row[0]) < 4 for row in rows)
        if "l" not in align[1:] and len(head) < len(rows) <= MOST_ACROSS and numbered:
            # Numbered rows of figures take less of the page side by side.
            top, *lines = zip(head, *rows, strict=True)
            shown = Table(top, lines, "l" + "r" * len(rows))
        title = notation.prose(table["title"])
        if 0 < len(shown.rows) <= KEPT_ON_ONE_PAGE and isinstance(caption := _text(title, "title"), Shape):
            try:
                yield caption.below(table_shape(shown, 7.5))
                return
            except NeedsTypesetter:
                pass
        yield f'<div class="title">{title}</div>{drawn_table(shown, self._strips, 7.5)}'

    def _remarks(self, working: Working) -> Iterator[Piece]:
        entry = working.entry
        if "status" in entry and entry["missing"]:
            yield _text(f"Missing from the design file: {escape(', '.join(entry['missing']))}", "remark warn")
        if entry.get("notes"):
            yield _text(notation.cell(Symbols(" ".join(entry["notes"]))), "remark")
        if texts := [text for text in entry.get("assumptions", ()) if text not in self._stated]:
            self._stated.update(texts)
            stated = " ".join(f"({self._labels[text]}) {text}" for text in texts)
            yield _text(f"Assumed: {notation.prose(stated)}", "remark")
        if working.accepted:
            yield f'<div class="remark warn">Accepted by the society: {escape(working.accepted)}</div>'


def _stay_together(before: Shape, piece: Shape, in_heading: bool) -> bool:
    wanted = in_heading or before.height < USUAL_STRIP or piece.height < TWO_LINES
    return wanted and before.height + piece.height < TALLEST


def _text(html: str, kind: str) -> Piece:
    """`kind` is its class in the style sheet."""
    colour = {"remark": style.INK, "remark warn": TONES["warn"]}.get(kind, style.MUTED)
    try:
        return Shape(WIDTH).below(paragraph(html, SMALL, WIDTH - 2 * PADDING, colour=colour), 2, PADDING)
    except NeedsTypesetter:
        return f'<div class="{kind}">{html}</div>'


def _step(step: Step, before: Step, entry: Entry, is_last: bool) -> Iterator[Piece]:
    """Its title beside the equation. Its method, and its source if that is not the entry's, follow."""
    title = step["title"] if not is_last else wording.measure(entry) if "status" in entry else "Result"
    title, shape = notation.prose(wording.capital(title) if is_last else title), Shape(WIDTH)
    try:
        shape.put(paragraph(title, SMALL, TITLES - 3 * PADDING, colour=style.MUTED), PADDING)
    except NeedsTypesetter:
        yield f'<div class="title">{title}</div>'
    formula, value, room = step.get("formula") or "", step["value"], WIDTH - TITLES - PADDING
    sides = mathematics.sides(formula, step["substituted"], value) if step.get("substituted") else []
    amount = escape(_amount(value, step["unit"]))
    result = paragraph(amount, SIZE, room, fonts.BOLD if is_last else fonts.TEXT)
    lines = equation(mathematics.symbol(step["symbol"]), sides, result, room)
    source = "" if wording.cited(step) == wording.cited(entry) else wording.cited(step)
    if source == wording.cited(before) and (step["clause"] or step["reference"]):
        source = f"{wording.cited({'provenance': step['provenance']})} as above"
    note = notation.prose(f"{'' if step.get('substituted') else formula} {source}".strip())
    try:
        text = paragraph(note, SMALL, room, colour=style.MUTED)
        if lines.width + 9 + text.width <= room:
            lines.put(text, room - text.width if step.get("substituted") else lines.width + 9)
        elif note:
            lines.below(text, 1)
        note = ""
    except NeedsTypesetter:
        pass
    yield Shape(WIDTH).below(shape.put(lines, TITLES), 4)
    if note:
        yield _text(note, "remark")
