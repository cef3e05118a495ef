"""What a comparison finds, and how its function is tied to the keys that name it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from calcs.design.comparisons import Against
from calcs.errors import ProgrammingError
from calcs.study import Study


@dataclass(frozen=True)
class Doubt:
    """`text` is a clause without a full stop, which names the key and both values.

    `changes` to the design's keys put the other value in place of the declared one. Without any, the doubt
    is only mentioned. `code` is for a doubt with a warning of its own. A contradiction that decides a check
    is named in the one warning about those instead. A `slight` one that decides nothing has no warning.

    A `rival` is a second explanation of what another doubt has found. It is tried alone, and named only if it
    decides. A `gross` contradiction leaves the true value unknown, so it is serious whatever its trial shows.
    """

    text: str
    changes: Mapping[str, Any]
    code: str | None = None
    slight: bool = False
    rival: bool = False
    gross: bool = False


Comparer = Callable[[Study, str], Iterable[Doubt]]
COMPARERS: dict[Against, Comparer] = {}


def compares(comparison: Against) -> Callable[[Comparer], Comparer]:
    """Marks the function that makes a comparison.

    It is called with the finished study, and with each given key that names the comparison. Doubts with the
    same text count once, so several keys may share one finding.
    """

    def mark(comparer: Comparer) -> Comparer:
        if COMPARERS.setdefault(comparison, comparer) is not comparer:
            raise ProgrammingError(f"Two functions compare with {comparison.text}.")
        return comparer

    return mark
