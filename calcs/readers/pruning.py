"""Cutting a faulty design down to its first hundred faults, before the design's own checks see it.

Those checks look at every value, and write a message for each fault. What is cut here is refused anyway.
"""

import math
from typing import Any

from calcs.readers.limits import MAX_LISTED_FAULTS
from calcs.readers.schema import Node


def pruned(data: Any, schema: Node) -> Any:
    """The data unchanged, unless it is sure to be refused."""
    return _Pruner().value(data, schema)


def hollow(value: Any) -> Any:
    """A block or a list in the wrong place is refused whatever it holds."""
    return {} if isinstance(value, dict) else [] if isinstance(value, list) else value


def entries(items: list[Any], node: Node) -> list[Any]:
    """One entry more than a list may have is enough to refuse it."""
    return items[: int(node.limits.get("max_length", len(items))) + 1]


class _Pruner:
    def __init__(self) -> None:
        self.faults = 0

    def is_listed(self) -> bool:
        """Counts one more fault."""
        self.faults += 1
        return self.faults <= MAX_LISTED_FAULTS + 1

    def value(self, value: Any, node: Node) -> Any:
        if isinstance(value, dict) and node.children:
            return {
                key: self.value(inner, child) if child else hollow(inner)
                for key, inner in value.items()
                if (child := node.by_key.get(key)) or (inner is not None and self.is_listed())
            }
        if not (isinstance(value, list) and node.item):
            return hollow(value)
        items = entries(value, node)
        if node.item.kind == "number":
            return [hollow(item) if _is_number(item) or self.is_listed() else 0 for item in items]
        return [self.value(item, node.item) for item in items]


def _is_number(value: object) -> bool:
    return type(value) in (int, float) and -math.inf < value < math.inf  # type: ignore[operator]
