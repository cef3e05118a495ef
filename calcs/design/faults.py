"""Turns everything that is wrong with a design file into faults that its author can act on."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from difflib import get_close_matches
from functools import cache
from typing import Annotated, Any, TypeVar

from pydantic import ConfigDict, TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from calcs.design.block import Block, block_type, unit_of
from calcs.errors import Fault, InputError

B = TypeVar("B", bound=Block)

# In a salvaged block, a comparison that meets a faulty key raises one of these, and has nothing to say.
FAULTY_KEY = (TypeError, AttributeError, ValueError, LookupError)
_DEEPEST = 12
# No database or workbook can hold these.
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WANTED = {
    "float_type": "a number",
    "finite_number": "a finite number",
    "int_type": "a whole number",
    "bool_type": "true or false",
    "string_type": "text",
    "tuple_type": "a list",
    "model_type": "a block of keys and values",
}
_LIMITS = {
    "greater_than": ("more than", "gt"),
    "greater_than_equal": ("at least", "ge"),
    "less_than": ("less than", "lt"),
    "less_than_equal": ("at most", "le"),
}
_MISTAKEN_UNITS = {
    ("m", "le"): "mm",
    ("mm", "ge"): "m",
    ("rpm", "ge"): "rev/s",
    ("MPa", "le"): "Pa or kPa",
    ("kN", "le"): "N",
    ("kW", "ge"): "MW",
    ("%", "ge"): "fractions instead of per cent",
}


def _joined(place: str, part: object) -> str:
    if isinstance(part, int):
        return f"{place}[{part}]"
    name = _UNSTORABLE.sub("?", str(part))[:80]
    return f"{place}.{name}" if place else name


def without_nulls(data: Any, place: str = "", depth: int = 0) -> tuple[Any, list[Fault]]:
    """The data without null keys and with 4.0 as 4, and a fault for each text that cannot be stored."""
    if isinstance(data, str) and (found := _UNSTORABLE.search(data)):
        fault = Fault(place, f"holds the control character U+{ord(found.group()):04X}; remove it")
        return _UNSTORABLE.sub("?", data), [fault]
    if isinstance(data, float) and data.is_integer() and abs(data) < 1e9:
        return int(data), []
    if depth > _DEEPEST or not isinstance(data, Mapping | list | tuple):
        return data, []
    is_block = isinstance(data, Mapping)
    items = data.items() if isinstance(data, Mapping) else enumerate(data)
    kept, faults = {}, []
    for key, value in items:
        if value is not None or not is_block:
            name = _UNSTORABLE.sub("?", str(key)) if is_block else key
            kept[name], inner = without_nulls(value, _joined(place, name), depth + 1)
            faults += inner
    return (kept if is_block else list(kept.values())), faults


def faults_of(error: ValidationError, root: type[Block]) -> Iterator[Fault]:
    found = error.errors(include_url=False)
    # A list whose items are faulty is also reported as too short, which would mislead.
    parents = {details["loc"][:end] for details in found for end in range(len(details["loc"]))}
    for details in found:
        cause = details.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            yield from cause.faults
        elif not (details["type"] == "too_short" and details["loc"] in parents):
            path = [part for part in details["loc"] if part not in ("<name>", "<table>")]
            place = ""
            for part in path:
                place = _joined(place, part)
            yield Fault(place, _message(details, path, root))


def validated(block: type[B], data: Mapping[str, Any]) -> B:
    """Raises `InputError` with every fault."""
    try:
        valid = block.model_validate(data)
    except ValidationError as error:
        raise InputError(faults_of(error, block)) from None
    if faults := list(conflicts_in(valid)):
        raise InputError(faults)
    return valid


def _shown(value: object) -> str:
    if isinstance(value, Mapping | list | tuple):
        return "a block" if isinstance(value, Mapping) else "a list"
    if isinstance(value, bool) or value is None:
        return {True: "true", False: "false", None: "empty"}[value]
    if isinstance(value, int) and abs(value) > 1e15:
        return "a number this large"
    text = f'the text "{value}"' if isinstance(value, str) else str(value)
    return text if len(text) <= 60 else text[:57] + "..."


def _message(details: ErrorDetails, path: Sequence[int | str], root: type[Block]) -> str:
    kind, value, context = details["type"], details["input"], details.get("ctx", {})
    if kind == "missing":
        return "is required"
    if kind == "extra_forbidden":
        return _unknown_key(path, root)
    if kind in _WANTED:
        return f"must be {_WANTED[kind]}, not {_shown(value)}"
    if kind in _LIMITS:
        words, bound = _LIMITS[kind]
        unit = unit_of(".".join(map(str, path)))
        mistaken = _MISTAKEN_UNITS.get((unit, bound)) if value > 0 else None
        hint = f"; was it given in {mistaken}?" if mistaken else ""
        return f"must be {words} {context[bound]:g} {unit}".rstrip() + f", not {_shown(value)}{hint}"
    if kind == "literal_error":
        return f"must be {context['expected']}, not {_shown(value)}"
    if kind == "too_short":
        return f"needs at least {context['min_length']} entries"
    if kind == "too_long":
        return f"may have at most {context['max_length']} entries"
    if kind == "value_error":
        return str(context["error"])
    return details["msg"][0].lower() + details["msg"][1:]


def _unknown_key(path: Sequence[int | str], root: type[Block]) -> str:
    parent = root.field_at(".".join(map(str, path[:-1]))) if len(path) > 1 else None
    known = list(((parent and block_type(parent.annotation)) or root).file_keys())
    nearest = get_close_matches(str(path[-1])[:80].lower(), known, n=1, cutoff=0.5)
    return (
        f"unknown key; did you mean {nearest[0]}?"
        if nearest
        else f"unknown key; the known keys are {', '.join(known)}"
    )


@cache
def _adapter(block: type[Block], name: str) -> TypeAdapter[Any]:
    field = block.model_fields[name]
    annotation: Any = Annotated[field.annotation, *field.metadata] if field.metadata else field.annotation
    own_config = block_type(field.annotation) is field.annotation
    return TypeAdapter(annotation, config=None if own_config else ConfigDict(allow_inf_nan=False))


def salvage(block: type[B], data: Mapping[str, Any]) -> B:
    """As much of a faulty block as is sound, with None for the rest, to look for contradictions in."""
    values: dict[str, Any] = {}
    for key, name in block.file_keys().items():
        raw, inner = data.get(key), block_type(block.model_fields[name].annotation)
        try:
            values[name] = _adapter(block, name).validate_python(raw)
        except ValidationError:
            if inner and isinstance(raw, Mapping):
                values[name] = salvage(inner, raw)
            elif inner and isinstance(raw, list) and len(raw) <= 1000:
                values[name] = tuple(salvage(inner, i) if isinstance(i, Mapping) else None for i in raw)
            else:
                values[name] = None
    return block.model_construct({name for key, name in block.file_keys().items() if key in data}, **values)


def conflicts_in(block: Block, place: str = "", *, partial: bool = False) -> Iterator[Fault]:
    """The contradictions in a block and all blocks within it."""
    with suppress(*(FAULTY_KEY if partial else ())):
        for fault in block.conflicts():
            yield Fault(".".join(filter(None, (place, fault.place))), fault.message)
    for key, name in block.file_keys().items():
        value = getattr(block, name, None)
        if isinstance(value, Block):
            yield from conflicts_in(value, _joined(place, key), partial=partial)
        elif isinstance(value, tuple):
            for index, item in enumerate(value):
                if isinstance(item, Block):
                    yield from conflicts_in(item, _joined(_joined(place, key), index), partial=partial)
