"""The result as JSON: what `to_dict` gives, the database keeps, and pages, API and report read.

Results of earlier releases are shown as stored, so a key that is added here must be `NotRequired`.
"""

from typing import Any, Literal, NotRequired, TypedDict, final

from calcs.working.quantity import StoredInput, StoredQuantity, StoredTable
from calcs.working.sources import StoredSource

Status = Literal["pass", "fail", "incomplete", "exempt", "not_applicable"]
Verdict = Literal["pass", "fail", "incomplete"]
Level = Literal["note", "warning", "serious"]
Treatment = Literal["computed", "surveyor", "outside"]
# What became of a clause in one assessment: its worst check's status, or why it has none.
Outcome = Status | Literal["computed", "not_assessed", "surveyor", "outside"]

# Ends an item of `not_assessed` that a fuller design file would have had checked.
NOT_DESCRIBED = " (not described)"
# A design with a check in one of these states cannot be approved. Every other status counts as met.
NOT_MET: tuple[Status, ...] = ("fail", "incomplete")


class StoredWorking(TypedDict):
    steps: list[StoredQuantity]
    assumptions: list[str]
    notes: list[str]
    tables: list[StoredTable]


# These two are final, so that `"status" in entry` tells them apart for a type checker.
@final
class StoredValue(StoredQuantity, StoredWorking):
    pass


@final
class StoredCheck(StoredSource, StoredWorking):
    id: str
    title: str
    part: str
    status: Status
    safety_factor: float | None
    required: float | None
    utilisation: float | None
    symbol: str | None
    unit: str
    formula: str | None
    substituted: str | None
    inputs: list[StoredInput]
    requirement: StoredSource | None
    missing: list[str]


class StoredWarning(TypedDict):
    code: str
    text: str
    level: Level


class StoredClause(TypedDict):
    """A row of an edition's register. `clause` is None where the edition's text was not read."""

    clause: str | None
    title: str
    heading: bool
    treatment: Treatment
    ids: list[str]
    surveyor: list[str]
    reason: str | None


class StoredFinding(TypedDict):
    """That row for one design. A heading has no `outcome`. `ids` are the result's checks and values."""

    clause: str | None
    title: str
    outcome: Outcome | None
    ids: list[str]
    not_described: list[str]
    surveyor: list[str]
    reason: str | None


class StoredResult(TypedDict):
    verdict: Verdict
    # Absent from the results of release 0.1.0. `calcs.result.verdict` finds both for any result.
    verdict_text: NotRequired[str]
    serious_warnings: NotRequired[int]
    name: str
    rules: str
    edition: str
    ice_class: str
    design_ice_class: str
    # Absent from the results of release 0.1.0.
    notation: NotRequired[str]
    engine_version: str
    governing: str | None
    values: dict[str, StoredValue]
    checks: list[StoredCheck]
    warnings: list[StoredWarning]
    covered: list[str]
    not_assessed: list[str]
    unverified: list[str]
    clauses: NotRequired[list[StoredFinding]]
    # Data for plots. Its layout may change, and nothing is decided by it.
    details: dict[str, Any]
