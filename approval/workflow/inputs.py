"""A revision's inputs one by one, named so that each can be told from the others."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from django.utils.text import capfirst

from approval.reports.wording import in_sentence
from calcs.design import Design
from calcs.design.block import unit_of

NOT_INPUTS = ("format", "name", "notes")
PARTS_OF_THE_BLADE = ("blade.sections", "blade.declared_stresses")


def flattened(data: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    """Each value of a design by its dotted key. A list of plain values counts as one value."""
    if isinstance(data, dict):
        for name, value in data.items():
            yield from flattened(value, f"{key}.{name}" if key else name)
    elif isinstance(data, list) and data and isinstance(data[0], dict):
        for index, value in enumerate(data):
            yield from flattened(value, f"{key}.{index}")
    else:
        yield key, data


def title_of(key: str) -> str:
    """A stored design may hold keys that today's schema does not know."""
    field = Design.field_at(key)
    return (field and field.title) or key.rpartition(".")[2]


_title = lru_cache(maxsize=4096)(title_of)


class Input(NamedTuple):
    key: str
    value: Any
    unit: str
    part: str  # The key of its block, or "" for the design as a whole.
    part_title: str
    title: str  # Within its part.
    row: str  # In a table, the names of the rows that it stands in.

    @property
    def label(self) -> str:
        if not self.part or self.title.startswith(f"{self.part_title} "):
            return self.title
        return f"{self.part_title}: {in_sentence(self.title)}"


def inputs_of(data: dict[str, Any]) -> Iterator[Input]:
    return (described(data, key, value) for key, value in flattened(data) if key not in NOT_INPUTS)


def differing_inputs(before: dict[str, Any], after: dict[str, Any]) -> Iterator[tuple[Input, Any, Any]]:
    """Each with its value before and after. None stands for a key that is not given."""
    old, new = dict(flattened(before)), dict(flattened(after))
    for key in new | old:
        if old.get(key) != new.get(key):
            yield described(after if key in new else before, key, new.get(key)), old.get(key), new.get(key)


def described(data: dict[str, Any], key: str, value: Any) -> Input:
    """`key` need not be in `data`: a decisive input may be one that was assumed."""
    steps = key.split(".")
    depth = min(len(steps) - 1, 2 if key.startswith(PARTS_OF_THE_BLADE) else 1)
    names, rows = [], []
    block: Any = data
    for length, step in enumerate(steps, start=1):
        if isinstance(block, list) and step.isdecimal() and int(step) < len(block):
            block = block[int(step)]
            rows.append(_row_name(block, int(step)))
            names.append(rows[-1])
        else:
            block = block.get(step) if isinstance(block, dict) else None
            if length > depth:
                title = in_sentence(_title(".".join(steps[:length])))
                if names and not rows and names[-1].split()[-1] in title.split():
                    title = _joined(names.pop(), title)
                names.append(title)
    part = ".".join(steps[:depth])
    part_title = _title(part) if part else "General"
    return Input(key, value, unit_of(key), part, part_title, capfirst(", ".join(names)), ", ".join(rows))


def _joined(block: str, title: str) -> str:
    """So "push-pull rod" and "rod diameter" give "push-pull rod diameter"."""
    words = title.split()
    return " ".join([block, *words[words.index(block.split()[-1]) + 1 :]])


def _row_name(row: Any, index: int) -> str:
    if isinstance(row, dict) and "relative_radius" in row:
        return f"{row['relative_radius']:g}R"
    return str(row["name"]) if isinstance(row, dict) and "name" in row else f"number {index + 1}"
