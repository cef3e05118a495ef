"""Inputs and their limits in words."""

from calcs.advice.decisive.findings import Setting
from calcs.design import Design
from calcs.result import Check, Status
from calcs.working.formula import setting_text

_OUTCOMES = {
    "pass": "passes",
    "fail": "fails",
    "incomplete": "is incomplete",
    "exempt": "is exempt",
    "not_applicable": "does not apply",
}


def label_of(design: Design, key: str) -> str:
    """The title of a key after those of its blocks, such as "Blade bolts, material: yield strength"."""
    parts = key.split(".")
    names: list[str] = []
    for length, part in enumerate(parts, start=1):
        place = ".".join(parts[:length])
        field = Design.field_at(place)
        if part.isdigit() and isinstance(design.get(place.rpartition(".")[0]), tuple):
            names[-1] = _row_name(design.get(place)) or f"{names[-1]} {int(part) + 1}"
        else:
            title = (field and field.title) or part
            names.append(_in_sentence(title) if names else title)
    *blocks, own = names
    return f"{', '.join(blocks)}: {own}" if blocks else own


def _row_name(row: object) -> str | None:
    radius = getattr(row, "relative_radius", None)
    return getattr(row, "name", None) or (None if radius is None else f"section at {radius:g}R")


def _in_sentence(title: str) -> str:
    is_name = title.startswith("Charpy") or not title[1:2].islower()
    return title if is_name else title[0].lower() + title[1:]


def limit_text(
    changes_at: Setting, unit: str, percent: float | None, check: Check, becomes: Status, others: int
) -> str:
    setting = setting_text(changes_at, unit)
    lead = f"With “{setting}”" if percent is None else f"At {setting} ({percent:+.1f} %)".replace("(-", "(−")
    text = f"{lead}, “{check.title}” {_OUTCOMES[becomes]}."
    if percent is not None or not others:
        return text
    return f"{text} {'1 other check changes' if others == 1 else f'{others} other checks change'} too."
