"""What an assessment returns. `to_dict` gives the documented JSON."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from calcs.result.stored import (
    NOT_MET,
    Level,
    Status,
    StoredCheck,
    StoredFinding,
    StoredResult,
    StoredValue,
    StoredWorking,
    Verdict,
)
from calcs.result.verdict import verdict_text
from calcs.version import VERSION
from calcs.working.quantity import Quantity, Table
from calcs.working.sources import Source

# What a check is about: strength under the design ice load or at blade failure, fatigue, whether a material
# may be used at all, or another requirement.
Kind = Literal["ice", "failure", "fatigue", "material", "arrangement", "other"]


@dataclass(frozen=True)
class Value:
    """A load or another named result. `steps` lead up to `quantity`."""

    id: str
    quantity: Quantity
    steps: tuple[Quantity, ...] = ()
    assumptions: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    tables: tuple[Table, ...] = ()

    @property
    def value(self) -> float:
        return self.quantity.value

    @property
    def unit(self) -> str:
        return self.quantity.unit

    def to_dict(self) -> StoredValue:
        return {**self.quantity.to_dict(), **_working(self)}


@dataclass(frozen=True)
class Check:
    """One requirement and how the design meets it.

    `quantity` is the safety factor with its formula and `requirement` the least that passes.
    `missing` names the keys of the design file that an incomplete check lacks, and `dimension` the one whose
    rise relieves the check. `subject` is the title without the load, such as "Blade bolts". A check that is
    not `described` applies to the design, but was not made, since the file says nothing of its subject.
    """

    id: str
    title: str
    status: Status
    source: Source
    quantity: Quantity | None = None
    requirement: Quantity | None = None
    steps: tuple[Quantity, ...] = ()
    assumptions: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    tables: tuple[Table, ...] = ()
    kind: Kind = "other"
    dimension: str | None = None
    subject: str = ""
    described: bool = True

    @property
    def part(self) -> str:
        return self.id.partition(".")[0]

    @property
    def safety_factor(self) -> float | None:
        return self.quantity.value if self.quantity else None

    @property
    def required(self) -> float | None:
        return self.requirement.value if self.requirement else None

    @property
    def utilisation(self) -> float | None:
        """Required over actual safety factor: above 1 fails. None where the factor is unknown or 0."""
        return self.required / self.safety_factor if self.required and self.safety_factor else None

    @property
    def met(self) -> bool:
        return self.status not in NOT_MET

    def to_dict(self) -> StoredCheck:
        factor = self.quantity.to_dict() if self.quantity else None
        return {
            "id": self.id,
            "title": self.title,
            "part": self.part,
            "status": self.status,
            "safety_factor": self.safety_factor,
            "required": self.required,
            "utilisation": self.utilisation,
            "symbol": factor["symbol"] if factor else None,
            "unit": "",
            "formula": factor["formula"] if factor else None,
            "substituted": factor["substituted"] if factor else None,
            "inputs": factor["inputs"] if factor else [],
            **self.source.to_dict(),
            "requirement": self.requirement.source.to_dict()
            if self.requirement and self.requirement.source
            else None,
            "missing": list(self.missing),
            **_working(self),
        }


def _working(item: Value | Check) -> StoredWorking:
    return {
        "steps": [step.to_dict() for step in item.steps],
        "assumptions": list(item.assumptions),
        "notes": list(item.notes),
        "tables": [table.to_dict() for table in item.tables],
    }


@dataclass(frozen=True)
class Notice:
    """A warning. A `serious` one must be shown where a surveyor cannot miss it."""

    code: str
    text: str
    level: Level = "warning"


@dataclass(frozen=True)
class Assessment:
    """The result for one design under one edition and ice class.

    `design_ice_class` is the class whose loads were used: IA for a shallow IB or IC propeller.
    `notation` says whether the loads are an icebreaker's. It is empty in an edition without that notation.
    `details` holds small data for plots, and `artifacts` bulky data that the JSON leaves out.
    """

    name: str
    rules: str
    edition: str
    ice_class: str
    design_ice_class: str
    values: Mapping[str, Value]
    checks: tuple[Check, ...]
    warnings: tuple[Notice, ...] = ()
    covered: tuple[str, ...] = ()
    not_assessed: tuple[str, ...] = ()
    unverified: tuple[str, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict, repr=False)
    artifacts: Mapping[str, bytes] = field(default_factory=dict, repr=False)
    engine_version: str = VERSION
    clauses: tuple[StoredFinding, ...] = field(default=(), repr=False)
    notation: str = ""

    @property
    def verdict(self) -> Verdict:
        statuses = {check.status for check in self.checks}
        if "fail" in statuses:
            return "fail"
        return "incomplete" if "incomplete" in statuses or "pass" not in statuses else "pass"

    @property
    def serious_warnings(self) -> int:
        return sum(warning.level == "serious" for warning in self.warnings)

    @property
    def verdict_text(self) -> str:
        """The verdict as it is shown to people, such as "pass with a serious warning"."""
        return verdict_text(self.verdict, self.serious_warnings)

    @property
    def governing(self) -> Check | None:
        """The worst failure; else the first incomplete check; else the most utilised strength check."""
        verdict = self.verdict
        deciding = [check for check in self.checks if check.status == verdict]
        if verdict == "incomplete":
            return deciding[0] if deciding else None
        if verdict == "pass":
            deciding = [check for check in deciding if check.kind not in ("material", "arrangement")]
        unrated = float("inf") if verdict == "fail" else 0.0
        return max(deciding, key=lambda check: check.utilisation or unrated, default=None)

    def check(self, check_id: str) -> Check:
        return {check.id: check for check in self.checks}[check_id]

    def to_dict(self) -> StoredResult:
        governing = self.governing
        return {
            "verdict": self.verdict,
            "verdict_text": self.verdict_text,
            "serious_warnings": self.serious_warnings,
            "name": self.name,
            "rules": self.rules,
            "edition": self.edition,
            "ice_class": self.ice_class,
            "design_ice_class": self.design_ice_class,
            "notation": self.notation,
            "engine_version": self.engine_version,
            "governing": governing.id if governing else None,
            "values": {value_id: value.to_dict() for value_id, value in self.values.items()},
            "checks": [check.to_dict() for check in self.checks],
            "warnings": [{"code": w.code, "text": w.text, "level": w.level} for w in self.warnings],
            "covered": list(self.covered),
            "not_assessed": list(self.not_assessed),
            "unverified": list(self.unverified),
            "clauses": list(self.clauses),
            "details": dict(self.details),
        }
