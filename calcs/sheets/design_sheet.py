"""Sheets that read the design and the values found so far, and that judge a check."""

import math
from functools import cache
from typing import TYPE_CHECKING

from calcs.design import Design
from calcs.design.block import unit_of
from calcs.design.grades import GRADES
from calcs.errors import ProgrammingError
from calcs.result import Status
from calcs.working.quantity import Quantity
from calcs.working.sheet import Sheet, Undetermined
from calcs.working.sources import RECALLED, VTT_REPORT, Coefficient, Source, paper

if TYPE_CHECKING:
    from calcs.study import Study

_CONVERSIONS = {("mm", "m"): 1e-3, ("m", "mm"): 1e3, ("rpm", "rev/s"): 1 / 60}


class DesignSheet(Sheet):
    def __init__(self, study: "Study", source: Source) -> None:
        super().__init__(source)
        self.study = study

    def read(self, unit: str | None = None, /, **keys: str) -> None:
        """Names keys of the design file by symbols: `read("m", t="blade.root.thickness_mm")`."""
        for symbol, key in keys.items():
            value, own_unit, source = self.study.design.get(key), unit_of(key), None
            if value is None and key in self.study.filled:
                value, source, assumption = self.study.filled[key]
                self.assume(assumption)
            if value is None:
                self.lack(key)
                value = math.nan
            if unit and unit != own_unit:
                value *= _CONVERSIONS[own_unit, unit]
            self.put(Quantity(symbol, _title(key), float(value), unit or own_unit, source, origin=key))

    def declared(self, symbol: str, key: str, unit: str | None = None) -> bool:
        """Reads an optional key. False when it is absent and the caller must supply the default."""
        if self.study.get(key) is None:
            return False
        self.read(unit, **{symbol: key})
        return True

    def material(self, key: str, /, **properties: str) -> None:
        """Names properties of the material at `key`, declared or else its grade's."""
        material = self.study.design.get(key)
        for symbol, name in properties.items():
            if material is None:
                self.lack(key)
                self.put(Quantity(symbol, name, math.nan))
            elif getattr(material, name) is not None or material.property_value(name) is None:
                self.read(**{symbol: f"{key}.{name}"})
            else:
                title = f"{_title(f'{key}.{name}')} of {material.grade}"
                grade = GRADES[material.grade]
                recalled, tested = name in grade.recalled, name == "fatigue_1e7_mpa"
                read = paper(VTT_REPORT, "table 6") if tested else paper(grade.standard, "table 2")
                source = RECALLED if recalled else read
                value, unit = float(material.property_value(name)), unit_of(name)
                self.put(Quantity(symbol, title, value, unit, source, origin=f"{key}.grade"))
                self.assume(f"{title} is taken as the grade's, {value:g} {unit}.")
                if recalled:
                    self.unverified.append(title)

    def use(self, *value_ids: str, **renamed: str) -> None:
        """Brings in earlier values, under their own symbols or under new ones."""
        for symbol, value_id in [*((None, value_id) for value_id in value_ids), *renamed.items()]:
            if value_id in self.study.unavailable:
                keys, reasons = self.study.unavailable[value_id]
                self.lack(*keys)
                self.notes.extend(reasons)
                if not keys:
                    raise Undetermined
                continue
            if (value := self.study.values.get(value_id)) is None:
                raise ProgrammingError(f"No step before this one has tried to find the value {value_id}.")
            self.put(value.quantity._replace(symbol=symbol or value.quantity.symbol, origin=value_id))
            self.assumptions.extend(value.assumptions)


class CheckSheet(DesignSheet):
    def __init__(self, study: "Study", source: Source, title: str = "") -> None:
        super().__init__(study, source)
        self.title = title
        self.status: Status = "incomplete"
        self.factor: Quantity | None = None
        self.requirement: Quantity | None = None
        # The key of the design whose rise relieves the check. A check may change it once it knows more.
        self.dimension: str | None = None
        self._decided = False

    def judge(self, formula: str, required: Coefficient, *, strictly: bool = False) -> float:
        """Holds the safety factor `formula` against the least that passes.

        `strictly` is for a rule that says "greater than". A check is judged once.
        """
        if self._decided:
            raise ProgrammingError(f"{self.title or 'A check'} is judged although it has a status already.")
        self._decided = True
        self.given("S_req", required, "", f"Required safety factor {required.value:g}")
        self.requirement = self.quantities["S_req"]
        factor = self.let(f"S = {formula}", "", "Safety factor")
        self.factor = self.steps.pop()
        if self.source.provenance == "unverified":
            self.unverified.pop()
        if math.isnan(factor):
            self.factor = None
        elif factor > required.value or (factor == required.value and not strictly):
            self.status = "pass"
        else:
            self.status = "fail"
        return factor

    def settle(self, status: Status, reason: str) -> None:
        """Sets the status on other grounds than the safety factor. Only an exemption lifts a failure."""
        if self.status == "fail" and status not in ("fail", "exempt"):
            raise ProgrammingError(f"{self.title or 'A check'} has failed, and cannot become {status}.")
        self._decided = True
        self.status = status
        self.notes.append(reason)


@cache
def _title(key: str) -> str:
    field = Design.field_at(key)
    return (field and field.title) or key
