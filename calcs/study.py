"""An assessment in the making: each step reads the design from here and writes its findings back."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeVar

from calcs.design import Design
from calcs.editions import EDITIONS
from calcs.errors import ProgrammingError
from calcs.result import Assessment, Check, Kind, Level, Notice, Value
from calcs.result.stored import StoredFinding
from calcs.sheets.design_sheet import CheckSheet, DesignSheet
from calcs.working.sheet import Sheet, Undetermined
from calcs.working.sources import DERIVED, Source

T = TypeVar("T")

_NOTATIONS = {
    True: "with the Icebreaker notation",
    False: "without the Icebreaker notation",
    None: "assumed to be without the Icebreaker notation",
}


def _once(items: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(items))


class Study:
    # Whether a shaft line is also calculated by the methods that give no design torque.
    compares_methods = True

    def __init__(self, design: Design, *, fe: bool = True, cache: dict[Hashable, Any] | None = None) -> None:
        self.design = design
        self.fe = fe
        self.edition = EDITIONS[design.rules]
        self.ice_class = self.edition.classes[design.ice_class]
        self.values: dict[str, Value] = {}
        self.checks: dict[str, Check] = {}
        self.warnings: list[Notice] = []
        self.covered: list[str] = []
        self.not_assessed: list[str] = []
        self.clauses: list[StoredFinding] = []
        self.unverified: list[str] = []
        # Where on the blade a check or a stress is worst, in words, by its id.
        self.places: dict[str, str] = {}
        # Plot data. Steps write it, and none reads it.
        self.details: dict[str, Any] = {}
        # Plot data too costly for the many studies that are made for their checks alone. Each is handed
        # the study: one that held it would form a cycle, and keep the blade model in memory.
        self.deferred_details: dict[str, Callable[[Study], Any]] = {}
        self.artifacts: dict[str, bytes] = {}
        self.filled: dict[str, tuple[float, Source, str]] = {}
        # For each value that could not be found: the keys that it lacks, and other reasons.
        self.unavailable: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {}
        # Each variant with other values for doubted ones, and the checks that only it fails.
        self.doubted: list[tuple[Design, list[Check]]] = []
        self._cache = {} if cache is None else cache

    def of_another(self, design: Design) -> "Study":
        """A fresh study of a variant, which shares this one's costly work."""
        return Study(design, fe=self.fe, cache=self._cache)

    def get(self, key: str) -> Any:
        """A key of the design, or what was filled in for it, or None."""
        value = self.design.get(key)
        return self.filled[key][0] if value is None and key in self.filled else value

    def fill(self, key: str, value: float, assumption: str, source: Source = DERIVED) -> None:
        """Stands in for a key that the file leaves out. Whatever reads it shows the assumption."""
        self.filled[key] = (float(value), source, assumption)

    def cached(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Shares costly work between assessments. `key` must hold all that the work depends on."""
        if key not in self._cache:
            self._cache[key] = compute()
        result: T = self._cache[key]
        return result

    def solved_once(self, key: Hashable, solve: Callable[[], T]) -> T:
        """As `cached`, for a finite element solution or a simulation."""
        if key not in self._cache:
            self.before_solving()
        return self.cached(key, solve)

    def before_solving(self) -> None:
        """For a kind of study that counts or limits its costly work."""

    def warn(self, code: str, text: str, level: Level = "warning") -> None:
        if (notice := Notice(code, text, level)) not in self.warnings:
            self.warnings.append(notice)

    @contextmanager
    def value(self, value_id: str, source: Source = DERIVED) -> Iterator[DesignSheet]:
        """A sheet whose last step becomes the value."""
        if value_id in self.values or value_id in self.unavailable:
            raise ProgrammingError(f"There is a value {value_id} already.")
        sheet = DesignSheet(self, source)
        try:
            yield sheet
            sheet.require()
        except Undetermined as stop:
            self.unavailable[value_id] = (_once(sheet.missing), _once([*sheet.notes, *stop.args]))
            return
        *steps, last = sheet.steps
        last = last._replace(source=_marked(last.source or source, sheet))
        self.unverified += sheet.unverified
        self.values[value_id] = Value(
            value_id, last, tuple(steps), _once(sheet.assumptions), _once(sheet.notes), tuple(sheet.tables)
        )

    @contextmanager
    def check(
        self,
        check_id: str,
        title: str,
        source: Source = DERIVED,
        *,
        kind: Kind = "other",
        dimension: str | None = None,
        subject: str = "",
    ) -> Iterator[CheckSheet]:
        """A sheet that ends in `judge` or `settle`. With anything missing it can fail, but not pass."""
        sheet = CheckSheet(self, source, title)
        sheet.dimension = dimension
        stopped = False
        try:
            yield sheet
        except Undetermined as stop:
            sheet.notes.extend(stop.args)
            stopped = True
        status = sheet.status
        if status in ("pass", "exempt") and (sheet.missing or stopped):
            status = "incomplete"
        if sheet.factor:
            self.unverified += sheet.unverified
            if source.provenance == "unverified":
                self.unverified.append(title)
        check = Check(
            check_id,
            title,
            status,
            _marked(sheet.source, sheet),
            sheet.factor,
            sheet.requirement,
            tuple(step for step in sheet.steps if not math.isnan(step.value) and _known(step.inputs)),
            _once(sheet.assumptions),
            _once(sheet.missing),
            _once(sheet.notes),
            tuple(sheet.tables),
            kind,
            sheet.dimension,
            subject or title,
        )
        self._add(check)

    def not_applicable(
        self, check_id: str, title: str, reason: str, source: Source = DERIVED, *, kind: Kind = "other"
    ) -> None:
        self._add(Check(check_id, title, "not_applicable", source, notes=(reason,), kind=kind, subject=title))

    def not_described(
        self,
        check_id: str,
        title: str,
        keys: Iterable[str],
        source: Source = DERIVED,
        *,
        kind: Kind = "other",
    ) -> None:
        """For a part or detail that a file may leave out. The result lists it as not assessed."""
        note = f"It is not assessed, because the design file does not give {', '.join(keys)}."
        self.not_applicable(check_id, title, note, source, kind=kind)
        self.checks[check_id] = replace(self.checks[check_id], described=False)

    def _add(self, check: Check) -> None:
        if check.id in self.checks:
            raise ProgrammingError(f"There is a check {check.id} already.")
        self.checks[check.id] = check

    def withhold(self, check_id: str, reason: str) -> None:
        """Makes a check that was met incomplete. This is the only change that a finished check can have."""
        check = self.checks[check_id]
        if check.status != "fail":
            notes = () if check.status == "not_applicable" else check.notes
            self.checks[check_id] = replace(check, status="incomplete", notes=(*notes, reason))

    def assessment(self) -> Assessment:
        return Assessment(
            name=self.design.name,
            rules=self.edition.id,
            edition=self.edition.title,
            ice_class=self.design.ice_class,
            design_ice_class=self.ice_class.name,
            notation=_NOTATIONS[self.design.installation.icebreaker] if self.edition.icebreaker else "",
            values=self.values,
            checks=tuple(self.checks.values()),
            warnings=tuple(self.warnings),
            covered=_once(self.covered),
            not_assessed=_once(self.not_assessed),
            unverified=_once(self.unverified),
            details=self.details,
            artifacts=self.artifacts,
            clauses=tuple(self.clauses),
        )


def _known(inputs: Iterable[Any]) -> bool:
    return not any(math.isnan(given.value) for given in inputs)


def _marked(source: Source, sheet: Sheet) -> Source:
    """A result is no better sourced than the coefficients on its own sheet."""
    if sheet.rests_on_unverified and source.provenance != "unverified":
        return Source("unverified", None, source.reference)
    return source
