"""One value or check as HTML, with all that a surveyor needs to redo it on a pocket calculator."""

from collections.abc import Iterator, Mapping
from html import escape
from typing import Any

from approval.reports import notation, wording
from approval.reports.blocks import Cell, Symbols, Table, Working
from approval.reports.tables import table_html
from calcs.result.stored import StoredCheck, StoredValue
from calcs.working.formula import number
from calcs.working.quantity import StoredInput, StoredTable

Entry = StoredCheck | StoredValue
Step = Mapping[str, Any]  # A stored quantity, or a check with its safety factor as the value.
KEPT_ON_ONE_PAGE = 6  # parts; a longer working may break
GAP = "\N{EN SPACE}"
MOST_ACROSS = 10  # columns of figures


class Assumptions:
    """Gives an assumption in full where it first matters, and by its label from then on."""

    def __init__(self, labels: Mapping[str, str]) -> None:
        self._labels = labels
        self._given: set[str] = set()

    def known(self, entry: Entry) -> list[str]:
        known = self._given.intersection(entry.get("assumptions", ()))
        return [label for text, label in self._labels.items() if text in known]

    def new(self, entry: Entry) -> list[str]:
        texts = [text for text in entry.get("assumptions", ()) if text not in self._given]
        self._given.update(text for text in texts if text in self._labels)
        return [f"({self._labels[text]}) {text}" if text in self._labels else text for text in texts]


def working_html(working: Working, assumptions: Assumptions) -> str:
    entry = working.entry
    last: Step = {**entry, "value": entry["safety_factor"]} if "status" in entry else entry
    earlier: list[Step] = list(entry.get("steps", ()))
    steps = earlier if last["value"] is None else [*earlier, last]
    parts = [_head(working, assumptions.known(entry)), _givens(steps)]
    for step in steps:
        if step is not last:
            source = "" if wording.cited(step) == wording.cited(entry) else f"{GAP}{wording.cited(step)}"
            parts.append(f'<div class="title">{notation.prose(step["title"])}{notation.prose(source)}</div>')
        parts.append(f'<div class="step{" last" * (step is last)}">{_equation(step)}</div>')
    parts += [*map(_table, entry.get("tables", ())), *_remarks(entry, assumptions.new(entry))]
    if working.accepted:
        parts.append(f'<div class="remark warn">Accepted by the society: {escape(working.accepted)}</div>')
    whole = " whole" * (len(parts) <= KEPT_ON_ONE_PAGE)
    return f'<div class="working{whole}">{"".join(parts)}</div>'


def _head(working: Working, assumed: list[str]) -> str:
    entry = working.entry
    if "status" in entry:
        status = wording.status(entry["status"], bool(working.accepted))
        outcome = f'<div class="outcome {status.tone}">{status.text}{wording.margin(entry, ": ")}</div>'
    else:
        value = escape(wording.amount(entry["value"], entry["unit"]))
        outcome = f'<div class="outcome">{notation.formula(entry["symbol"])} = {value}</div>'
    about = [working.id, wording.cited(entry)]
    if "status" in entry and entry["requirement"] and entry["required"] is not None:
        source = wording.cited(entry["requirement"])
        about.append("" if source == about[1] else f"required factor {entry['required']:g} {source}")
    if assumed:
        about.append(f"assumes {', '.join(assumed)}")
    return (
        f'<h4 id="{escape(working.id)}">{notation.prose(entry["title"])}</h4>{outcome}'
        f'<div class="about">{escape(f"{GAP}·{GAP}".join(filter(None, about)))}</div>'
    )


def _givens(steps: list[Step]) -> str:
    """Each number that went in and is no step of this working, once."""
    seen: set[tuple[str, float]] = set()
    givens = []
    for step in steps:
        for given in step.get("inputs", ()):
            if (given["symbol"], given["value"]) not in seen:
                seen.add((given["symbol"], given["value"]))
                givens.append(_given(given))
        seen.add((step["symbol"], step["value"]))
    return f'<div class="givens">With {"; ".join(givens)}</div>' if givens else ""


def _given(given: StoredInput) -> str:
    mark = f" [{wording.MARKS[provenance]}]" if (provenance := given.get("provenance")) else ""
    value = escape(wording.amount(given["value"], given["unit"]))
    title = notation.prose(wording.in_sentence(given["title"]))
    return f"{notation.formula(given['symbol'])}&nbsp;=&nbsp;{value}{mark}, {title}"


def _equation(step: Step) -> str:
    value = escape(wording.amount(step["value"], step["unit"]))
    symbol, method = notation.formula(step["symbol"]), step.get("formula") or ""
    if not step.get("substituted"):
        return f"{symbol} = {value}" + (f", {notation.prose(method)}" if method else "")
    # A formula that is one symbol or one number has nothing to show between it and its value.
    sides = [side for side in dict.fromkeys((method, step["substituted"])) if side != number(step["value"])]
    return " = ".join([symbol, *map(notation.formula, sides), value])


def _table(table: StoredTable) -> str:
    head: list[Cell] = [Symbols(name) for name in table["columns"]]
    rows = [[item if isinstance(item, str) else number(item, 4) for item in row] for row in table["rows"]]
    columns = list(zip(*table["rows"], strict=True))
    align = "".join("l" if any(isinstance(item, str) for item in column) else "r" for column in columns)
    shown = Table(head, rows, align)
    if "l" not in align[1:] and len(head) < len(rows) <= MOST_ACROSS and all(len(row[0]) < 4 for row in rows):
        # Numbered rows of figures take less of the page side by side.
        top, *lines = zip(head, *rows, strict=True)
        shown = Table(top, lines, "l" + "r" * len(rows))
    return f'<div class="title">{notation.prose(table["title"])}</div>{table_html(shown)}'


def _remarks(entry: Entry, assumed: list[str]) -> Iterator[str]:
    if "status" in entry and entry["missing"]:
        keys = escape(", ".join(entry["missing"]))
        yield f'<div class="remark warn">Missing from the design file: {keys}</div>'
    if entry.get("notes"):
        yield f'<div class="remark">{notation.prose(" ".join(entry["notes"]))}</div>'
    if assumed:
        yield f'<div class="remark">Assumed: {notation.prose(" ".join(assumed))}</div>'
