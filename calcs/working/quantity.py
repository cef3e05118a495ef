"""A number with all that is needed to trace it."""

from dataclasses import dataclass
from typing import NamedTuple, TypedDict

from calcs.working.formula import printed, substituted
from calcs.working.sources import Provenance, Source


class StoredTable(TypedDict):
    title: str
    columns: list[str]
    rows: list[list[float | str]]


class StoredNumber(TypedDict):
    symbol: str
    title: str
    value: float
    unit: str
    provenance: Provenance | None
    clause: str | None
    reference: str | None


class StoredInput(StoredNumber):
    origin: str | None


class StoredQuantity(StoredNumber):
    formula: str | None
    substituted: str | None
    inputs: list[StoredInput]


@dataclass(frozen=True)
class Table:
    """The rows behind a number that no single formula gives, such as the blocks of a Miner sum."""

    title: str
    columns: tuple[str, ...]
    rows: tuple[tuple[float | str, ...], ...]

    def to_dict(self) -> StoredTable:
        return {"title": self.title, "columns": list(self.columns), "rows": [list(row) for row in self.rows]}


# A tuple, since an assessment makes thousands and a frozen dataclass is slow to make.
class Quantity(NamedTuple):
    """An input, a coefficient or a step of a calculation.

    A step has a `formula`, or a `method` in words where it is found numerically. `origin` is the
    design file's key or the value's id that it was taken from. What the manufacturer declared has
    no `source`. `rests_on` names the keys behind a number that was looked up or found numerically.
    """

    symbol: str
    title: str
    value: float
    unit: str = ""
    source: Source | None = None
    formula: str | None = None
    method: str | None = None
    inputs: tuple["Quantity", ...] = ()
    origin: str | None = None
    rests_on: tuple[str, ...] = ()

    @property
    def substituted(self) -> str | None:
        if self.formula is None:
            return None
        return printed(substituted(self.formula, {given.symbol: given.value for given in self.inputs}))

    def _head(self) -> StoredNumber:
        return {
            "symbol": self.symbol,
            "title": self.title,
            "value": self.value,
            "unit": self.unit,
            "provenance": self.source.provenance if self.source else None,
            "clause": self.source.clause if self.source else None,
            "reference": self.source.reference if self.source else None,
        }

    def to_dict(self) -> StoredQuantity:
        return {
            **self._head(),
            "formula": printed(self.formula) if self.formula else self.method,
            "substituted": self.substituted,
            "inputs": [{**given._head(), "origin": given.origin} for given in self.inputs],
        }
