"""Design files in YAML.

The schema, not YAML's own guesswork, gives each value its type: a ship named No stays text, 2.1e7 is a
number, and 010 is ten.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import yaml

from calcs.errors import Fault, InputError
from calcs.readers.draft import Draft
from calcs.readers.json_design import TOO_DEEP, TOO_MANY
from calcs.readers.limits import MAX_DESIGN_VALUES, MAX_NESTING, MAX_YAML_ALIASES
from calcs.readers.numbers import UnreadableError
from calcs.readers.pruning import entries, hollow
from calcs.readers.refusal import refuse
from calcs.readers.schema import Node, Path, place_of
from calcs.readers.text import quoted, tidy
from calcs.readers.values import Habits, read_value

_HABITS = Habits(".", groups_thousands=False)
_LETTERS_PER_VALUE = 30
_MOST_KEYS = 1000
_NULLS = ("", "~", "null", "Null", "NULL")


class _Item(NamedTuple):
    value: "str | list[_Item] | dict[str, _Item] | None"
    line: int
    size: int = 1  # values, with every alias counted in full
    depth: int = 0


def write_yaml(data: dict[str, Any]) -> bytes:
    text = yaml.safe_dump(data, sort_keys=False, allow_unicode=True, default_flow_style=None, width=110)
    return text.encode()


def read_yaml(text: str) -> Draft:
    draft = Draft()
    if fence := re.search(r"^```", text, re.MULTILINE):
        line = text.count("\n", 0, fence.start()) + 1
        raise InputError.at(f"line {line}", "not YAML: remove the lines with ``` around the design")
    try:
        # Text copied from a web page or a mail has no-break spaces, which YAML takes for letters.
        root = _Parser(text.replace("\xa0", " "), draft).document()
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"line {mark.line + 1}, column {mark.column + 1}" if mark else "file"
        cause = getattr(error, "problem", None) or "it holds a control character"
        raise InputError.at(place, TOO_DEEP if "nesting" in cause else f"not YAML: {cause}") from None
    if not isinstance(root.value, dict):
        raise InputError.at(
            "file", 'A design in YAML must consist of lines of keys and values, such as "format: 1".'
        )
    draft.data = _typed(root, draft.schema, (), draft)
    return draft


class _Parser:
    def __init__(self, text: str, draft: Draft) -> None:
        self.events: Iterator[Any] = yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        self.anchors: dict[str, _Item] = {}
        self.aliases = self.values = 0
        self.draft = draft

    def document(self) -> _Item:
        root = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                item = self.item(event, 0)
                if root and item.value is not None:
                    raise InputError.at(
                        f"line {item.line}", "A second document starts here. A file may hold only one design."
                    )
                root = root or item
        return root or _Item(None, 1)

    def item(self, event: Any, depth: int) -> _Item:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            item = self.alias(str(event.anchor), line)
            self.values += item.size
        elif event.tag and event.tag.removeprefix("tag:yaml.org,2002:") not in (
            "str",
            "int",
            "float",
            "bool",
            "map",
            "seq",
        ):
            raise InputError.at(f"line {line}", f"The tag {quoted(event.tag)} has no meaning in a design.")
        elif isinstance(event, yaml.ScalarEvent):
            size = 1 + len(event.value) // _LETTERS_PER_VALUE  # an alias can repeat a long text
            item = _Item(None if not event.style and event.value in _NULLS else event.value, line, size)
            self.values += size
        elif depth < MAX_NESTING:
            self.values += 1
            item = self.collection(isinstance(event, yaml.MappingStartEvent), line, depth)
        else:
            raise InputError.at(f"line {line}", TOO_DEEP)
        if depth + item.depth > MAX_NESTING or self.values > MAX_DESIGN_VALUES:
            raise InputError.at(f"line {line}", TOO_MANY if self.values > MAX_DESIGN_VALUES else TOO_DEEP)
        if event.anchor:
            self.anchors[event.anchor] = item
        return item

    def alias(self, name: str, line: int) -> _Item:
        self.aliases += 1
        if self.aliases > MAX_YAML_ALIASES:
            raise InputError.at(
                f"line {line}", f"There are too many aliases. The limit is {MAX_YAML_ALIASES} aliases."
            )
        if name not in self.anchors:
            raise InputError.at(
                f"line {line}",
                f"The alias {quoted(name)} must refer to an anchor whose value ends above this line.",
            )
        return self.anchors[name]

    def collection(self, is_block: bool, line: int, depth: int) -> _Item:
        items = []
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            items.append(self.item(event, depth + 1))
            if is_block and len(items) > 2 * _MOST_KEYS:
                message = f"This block has too many keys to be part of a design. The limit is {_MOST_KEYS:,}."
                raise InputError.at(f"line {line}", message)
        size, below = 1 + sum(i.size for i in items), 1 + max((i.depth for i in items), default=0)
        return _Item(self.block(items) if is_block else items, line, size, below)

    def block(self, items: list[_Item]) -> dict[str, _Item]:
        merged: dict[str, _Item] = {}
        own: dict[str, _Item] = {}
        for key, item in zip(items[::2], items[1::2], strict=True):
            if not isinstance(key.value, str):
                raise InputError.at(f"line {key.line}", "A key must be a word.")
            if key.value == "<<":
                for source in item.value if isinstance(item.value, list) else [item]:
                    if not isinstance(source.value, dict):
                        raise InputError.at(
                            f"line {key.line}", "<< must be followed by the alias of a block."
                        )
                    merged = source.value | merged
                    if len(merged) > _MOST_KEYS:
                        raise InputError.at(f"line {key.line}", TOO_MANY)
            elif key.value in own:
                message = f"The key {quoted(key.value)} is given twice: also on line {own[key.value].line}."
                self.draft.faults.append(Fault(f"line {key.line}", message))
                if self.draft.is_full:
                    refuse(self.draft.faults)
            else:
                own[key.value] = _Item(item.value, key.line, item.size, item.depth)
        return merged | own


def _typed(item: _Item, node: Node | None, path: Path, draft: Draft) -> Any:
    if draft.is_full:
        return None
    if path:
        draft.places[place_of(path)] = f"line {item.line}"
    if isinstance(item.value, dict) and node and node.children:
        return {k: _typed(v, node.by_key.get(k), (*path, k), draft) for k, v in item.value.items()}
    if isinstance(item.value, list) and node and node.item:
        return [_typed(v, node.item, (*path, i), draft) for i, v in enumerate(entries(item.value, node))]
    if (
        not isinstance(item.value, str)
        or node is None
        or (node.kind in ("block", "list") and not node.choices)
    ):
        return hollow(item.value)
    try:
        value = read_value(node, item.value if node.kind == "text" else tidy(item.value), _HABITS)
    except UnreadableError as error:
        draft.faults.append(Fault(place_of(path), str(error)))
        return None
    return None if value == "" and not node.required else value
