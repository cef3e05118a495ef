"""Advice as changes to a design file: dotted keys with their new values, for `Design.changed`."""

from collections.abc import Iterator
from typing import Any

from calcs.assessment.declared_stresses import ESTIMATED
from calcs.design import Design

Edits = dict[str, Any]

# Their parts belong together, so that they are replaced whole.
_WHOLE = ("blade.sections", "blade.declared_stresses")
_LONGEST_NOTES = 10_000
# Unlike scaling with the thickness, this is exact for a linear analysis.
FOR_OTHER_FORCES = "Iceprop has scaled the declared blade stresses with the blade forces of this ice class."


def edits_between(old: Design, new: Design) -> Edits:
    return dict(_differences(old.to_dict(), new.to_dict(), ""))


def _differences(old: Any, new: Any, key: str) -> Iterator[tuple[str, Any]]:
    if old == new:
        return
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new) and key not in _WHOLE:
        old, new = dict(enumerate(old)), dict(enumerate(new))
    if isinstance(old, dict) and isinstance(new, dict) and key not in _WHOLE:
        for name in old | new:
            yield from _differences(old.get(name), new.get(name), f"{key}.{name}".removeprefix("."))
    else:
        yield key, new


def short(value: float) -> float:
    """With the digits of a drawing."""
    return float(f"{value:.4g}")


def with_scaled_stresses(design: Design, remark: str = ESTIMATED) -> Design:
    """The file itself says that they are scaled, since they would pass for the manufacturer's results."""
    if not design.blade.declared_stresses:
        return design
    stresses = _shortened(design.to_dict()["blade"]["declared_stresses"])
    notes = design.notes or ""
    if remark not in notes:
        notes = f"{notes[: _LONGEST_NOTES - len(remark) - 1]}\n{remark}".lstrip()
    return design.changed({"blade.declared_stresses": stresses, "notes": notes})


def _shortened(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _shortened(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return list(map(_shortened, value))
    return short(value) if isinstance(value, float) else value
