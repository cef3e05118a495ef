"""What contradictions and lenient values have in common."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Doubt:
    """`changes` to the design's keys put the other value in place of the declared one."""

    text: str
    changes: Mapping[str, Any]
