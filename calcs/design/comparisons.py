"""What a key is compared with. Each key names its comparisons, and an assessment makes exactly those."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Against:
    """Another part of the file, mechanics, or what is usual. `text` completes "It is compared with".

    The first two can contradict a value, and the third can only find it unusual. The function that makes
    the comparison is marked with `compares`, in `calcs.assessment.doubts.comparisons`.
    """

    basis: Literal["file", "mechanics", "usual"]
    text: str


@dataclass(frozen=True)
class Usual:
    """A usual range, which needs no function. An end that is None is open, and 0 is never unusual.

    With `of`, the ends are multiples of that key. A leading dot names a key of the same block.
    """

    least: float | None
    most: float | None
    of: str | None = None


@dataclass(frozen=True)
class Fits:
    """A value that does not fit is refused by `Block.conflicts`. `text` completes "It must fit"."""

    text: str


@dataclass(frozen=True)
class NotCompared:
    """`reason` completes "It is compared with nothing, because"."""

    reason: str


Comparison = Against | Usual | Fits | NotCompared
Comparisons = Comparison | tuple[Comparison, ...]
