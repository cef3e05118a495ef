"""The one way that bad input is refused everywhere, and the error for a slip in the checks themselves."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input. `place` is a key path, a cell or a line."""

    place: str
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(ValueError):
    """Every fault found in one input."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    @classmethod
    def at(cls, place: str, message: str) -> "InputError":
        return cls([Fault(place, message)])

    @property
    def summary(self) -> str:
        count = len(self.faults)
        return f"The input has {count} fault{'' if count == 1 else 's'}"

    def __str__(self) -> str:
        return "\n".join([f"{self.summary}:", *(f"- {fault}" for fault in self.faults)])


class ProgrammingError(Exception):
    """A slip in a check or an edition. It stops the assessment, and is never shown as a finding."""
