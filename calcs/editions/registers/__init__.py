"""The register of each rule text: every numbered clause, and what an assessment does about it."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from calcs.design import Design
from calcs.result.stored import StoredClause, Treatment
from calcs.working.sources import Source

OPEN_WATER_RULES = (
    "The ice rules apply in addition to the society's rules for open water. Iceprop does not check those."
)


def always(design: Design) -> bool:
    return True


def ducted(design: Design) -> bool:
    return design.propeller.ducted


def open_(design: Design) -> bool:
    return not design.propeller.ducted


def azimuthing(design: Design) -> bool:
    return design.installation.azimuthing


def controllable(design: Design) -> bool:
    return design.propeller.controllable


def built_up_fixed(design: Design) -> bool:
    return not design.propeller.controllable and design.blade.construction != "solid"


def analysed(design: Design) -> bool:
    return design.blade.failure_method == "analysis"


def pulling(design: Design) -> bool:
    return design.installation.position == "pulling"


def with_clutch(design: Design) -> bool:
    return any(shaft.kind == "clutch" for shaft in design.get("shaft_line.shafts") or ())


def with_shaft_line(design: Design) -> bool:
    return design.shaft_line is not None


def with_engine(design: Design) -> bool:
    return design.installation.prime_mover == "diesel"


def with_gear(design: Design) -> bool:
    return bool(design.get("shaft_line.gears"))


@dataclass(frozen=True)
class Left:
    """A requirement that no calculation settles. `when` says which designs it concerns."""

    subject: str
    when: Callable[[Design], bool] = always


@dataclass(frozen=True)
class Clause:
    """`ids` are the values and checks that compute it, with N for the number of a case or a part.

    `left` is what the surveyor must judge, and `outside` why it is no part of a propeller's approval.
    `when` says which designs it concerns. Where its ids serve several kinds of part, a check belongs to
    it only if it cites the clause `cites`, or one under that.
    """

    source: Source
    title: str
    ids: tuple[str, ...] = ()
    left: tuple[Left, ...] = ()
    outside: str = ""
    heading: bool = False
    when: Callable[[Design], bool] = always
    cites: str = ""

    @property
    def treatment(self) -> Treatment:
        return "computed" if self.ids else "outside" if self.outside else "surveyor"

    def to_dict(self) -> StoredClause:
        return {
            "clause": self.source.clause,
            "title": self.title,
            "heading": self.heading,
            "treatment": self.treatment,
            "ids": list(self.ids),
            "surveyor": [each.subject for each in self.left],
            "reason": self.outside or None,
        }


def listed_as(result_id: str) -> str:
    """An id as the registers write it."""
    return re.sub(r"_\d+(?=\.|$)", "_N", result_id)


def _expanded(pattern: str) -> Iterable[str]:
    """`bolts.{ice,failure}` stands for two ids."""
    parts = (part.strip("{}").split(",") for part in re.split(r"(\{.*?\})", pattern))
    return map("".join, product(*parts))


class Rows:
    """Writes the rows of one text. `read` gives a clause's number its source."""

    def __init__(self, read: Callable[[str], Source]) -> None:
        self._read = read

    def computed(
        self,
        number: str,
        title: str,
        ids: str,
        *left: Left,
        when: Callable[[Design], bool] = always,
        cites: str = "",
    ) -> Clause:
        listed = tuple(each for pattern in ids.split() for each in _expanded(pattern))
        return Clause(self._read(number), title, listed, left, when=when, cites=cites)

    def surveyor(self, number: str, title: str, *left: Left) -> Clause:
        return Clause(self._read(number), title, left=left)

    def outside(self, number: str, title: str, reason: str) -> Clause:
        return Clause(self._read(number), title, outside=reason)

    def heading(self, number: str, title: str) -> Clause:
        return Clause(self._read(number), title, heading=True)


def register(*rows: Clause) -> tuple[Clause, ...]:
    """A heading is treated as the clauses under it are."""

    def summed_up(heading: Clause) -> Clause:
        under = [row for row in rows if (row.source.clause or "").startswith(f"{heading.source.clause}.")]
        changes: dict[str, Any] = {"ids": tuple(dict.fromkeys(each for row in under for each in row.ids))}
        if all(row.outside or row.heading for row in under):
            changes["outside"] = "Each clause under it gives the reason."
        return replace(heading, **changes)

    return tuple(summed_up(row) if row.heading else row for row in rows)
