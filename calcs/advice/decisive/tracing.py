"""From a check back to the keys of the design file, by its own working."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import Any, Literal, get_args, get_origin

from calcs.design import Design
from calcs.design.block import Block
from calcs.design.grades import GRADES
from calcs.editions import EDITIONS
from calcs.result import Check, Value
from calcs.study import Study
from calcs.working.quantity import Quantity

# The switches of these blocks choose the loads, so they bear on every check.
_LOAD_BLOCKS = ("propeller", "installation")


def keys_behind(study: Study, check: Check) -> dict[str, int]:
    """Each key that the check was worked from, with the number of values that lie between them.

    A key that only a numerical method read counts as further away than any that a formula names.
    """
    keys = {check.dimension: 0} if check.dimension else {}
    waiting: deque[tuple[Check | Value, int]] = deque([(check, 0)])
    seen = set()
    while waiting:
        working, depth = waiting.popleft()
        quantities = list(_quantities(working))
        for key in (key for quantity in quantities for key in quantity.rests_on):
            keys.setdefault(key, depth + len(study.values))
        for origin in filter(None, (quantity.origin for quantity in quantities)):
            if origin not in study.values:
                keys[origin] = min(depth, keys.get(origin, depth))
            elif origin not in seen:
                seen.add(origin)
                waiting.append((study.values[origin], depth + 1))
    return {key: depth for key, depth in keys.items() if isinstance(study.get(key), int | float | str)}


def _quantities(working: Check | Value) -> Iterator[Quantity]:
    for step in filter(None, (*working.steps, working.quantity)):
        yield from (step, *step.inputs)


def switches_beside(design: Design, keys: Iterable[str]) -> Iterator[str]:
    """A switch chooses a formula and is in none, so those of every block around the keys are tried."""
    yield "ice_class"
    around = (key.rsplit(".", up)[0] for key in keys for up in range(1, key.count(".") + 1))
    for place in dict.fromkeys((*_LOAD_BLOCKS, *around)):
        if isinstance(block := design.get(place), Block):
            named = (f"{place}.{name}" for name in block.file_keys())
            yield from (key for key in named if other_choices(design, key))


def other_choices(design: Design, key: str) -> list[Any]:
    """What else a switch could say. Empty for a number, and for a choice that the file does not make."""
    value, field = design.get(key), Design.field_at(key)
    if key == "ice_class":
        classes = list(EDITIONS[design.rules].classes)
        return [name for name in classes if abs(classes.index(name) - classes.index(value)) == 1]
    choices = list(_choices(field.annotation)) if field else []
    if value is None:
        return [choice for choice in choices if isinstance(choice, bool)]
    if key.endswith(".grade"):
        choices = [grade for grade in choices if GRADES[grade].kind == GRADES[value].kind]
    return [choice for choice in choices if choice != value] if isinstance(value, bool | str) else []


def _choices(annotation: Any) -> Iterator[Any]:
    if annotation is bool:
        yield from (False, True)
    elif get_origin(annotation) is Literal:
        yield from get_args(annotation)
    else:
        for part in get_args(annotation):
            yield from _choices(part)
