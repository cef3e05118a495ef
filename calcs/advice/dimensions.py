"""For each failing check, the least value of its main dimension that passes, by running the check itself."""

import math
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

from calcs.advice.main_dimension import Dimension, main_dimension, thin_edges
from calcs.advice.outcome import Advice, Outcome, Progress, Rating, unwatched
from calcs.advice.search import first_without
from calcs.assessment import steps
from calcs.assessment.doubts import doubt_declared_values
from calcs.design import Design
from calcs.errors import InputError
from calcs.result import Check
from calcs.study import Study

GREATEST_GROWTH = 4
# A thicker blade raises the blade failure load, and a thicker bolt may then need more preload.
MOST_PASSES = 4


@dataclass(frozen=True)
class Remedy:
    """`key` is the design file's; `required` is None where no value helps."""

    check: Rating
    text: str
    key: str | None = None
    title: str | None = None
    unit: str = ""
    value: float | None = None
    required: float | None = None
    note: str | None = None


@dataclass(frozen=True)
class RequiredDimensions(Advice):
    """Each of the `remedies` holds with all else unchanged. Made together they can fail other checks, whose
    remedies are the `consequences`. `changes` holds the final value of each key, and `together` its outcome.
    """

    remedies: list[Remedy]
    consequences: list[Remedy]
    changes: dict[str, float]
    together: Outcome | None


def required_dimensions(
    design: Design, *, fe: bool = True, progress: Progress = unwatched
) -> RequiredDimensions:
    solver = _Solver(design, fe, {})
    passes: list[list[Remedy]] = []
    changes: dict[str, float] = {}
    for done in range(MOST_PASSES):
        progress(
            done,
            MOST_PASSES,
            "Checking the effects of the changes" if done else "Finding dimensions for the failing checks",
        )
        passes.append(solver.remedies())
        design, made = solver.remedied()
        if not made:
            break
        changes |= made
        solver = _Solver(design, fe, solver.cache)
    known = {remedy.check.id for remedy in passes[0] if remedy.required is None}
    later = {(r.check.id, r.key): r for found in passes[1:] for r in found if r.check.id not in known}
    together = Outcome.of(solver.study.assessment()) if changes else None
    return RequiredDimensions(passes[0], list(later.values()), changes, together)


class _Solver:
    def __init__(self, design: Design, fe: bool, shared: dict[Hashable, Any]) -> None:
        self.design, self.fe, self.cache = design, fe, shared
        self.study = steps.run(Study(design, fe=fe, cache=shared), (*steps.CHECKS, doubt_declared_values))
        self.trial = cache(self._trial)
        self.wanted: dict[Dimension, float] = {}

    def remedies(self) -> list[Remedy]:
        remedies = []
        for check in self.study.checks.values():
            if check.status != "fail":
                continue
            if check.id == "blade.edges":
                remedies += [self._edge(check, *thin) for thin in thin_edges(self.study).items()]
            elif dimension := main_dimension(self.design, check):
                remedies.append(self._solve(check, dimension))
            else:
                remedies.append(
                    Remedy(Rating.of(check), "No single dimension in the design file decides this check.")
                )
        return remedies

    def remedied(self) -> tuple[Design, dict[str, float]]:
        """The design with every remedy that fits beside the others, and the values set."""
        design, made = self.design, {}
        for dimension, value in self.wanted.items():
            if value > design.get(dimension.key):
                with suppress(InputError):
                    design = dimension.set_to(design, value)
                    made[dimension.key] = value
        return design, made

    def _trial(self, dimension: Dimension, value: float) -> dict[str, Check] | InputError:
        try:
            design = dimension.set_to(self.design, value)
        except InputError as error:
            return error
        # Each thickness has a finite element model of its own, too large to keep.
        shared = None if dimension.whole_blade else self.cache
        study = Study(design, fe=self.fe and dimension.whole_blade, cache=shared)
        return steps.run(study, dimension.steps).checks

    def _edge(self, check: Check, dimension: Dimension, growth: float) -> Remedy:
        """An edge's thickness is in proportion to its section's, so this needs no search."""
        required = math.ceil(growth * max(self.design.get(dimension.key), 1e-3))
        return self._remedy(check, dimension, required, f"{required:g} mm would pass at that section")

    def _solve(self, check: Check, dimension: Dimension) -> Remedy:
        now = self.design.get(dimension.key)
        per_unit = 1 if now >= 20 else 10

        def still_fails(ticks: int) -> bool:
            found = self.trial(dimension, ticks / per_unit)
            return not isinstance(found, InputError) and found[check.id].status == "fail"

        guess = now * math.sqrt(check.utilisation or 2)
        ticks = first_without(
            still_fails, *(math.floor(per_unit * value) for value in (now, guess, GREATEST_GROWTH * now))
        )
        if ticks is None:
            return self._remedy(
                check, dimension, None, f"even {GREATEST_GROWTH} times that size would not pass"
            )
        required = ticks / per_unit
        found = self.trial(dimension, required)
        if isinstance(found, InputError):
            return self._remedy(
                check,
                dimension,
                None,
                f"no size that fits the other dimensions would pass: {found.faults[0]}",
            )
        # An incomplete check can stop failing, but cannot pass.
        effect = "no longer fail" if found[check.id].status == "incomplete" else "pass"
        return self._remedy(check, dimension, required, f"{required:g} {dimension.unit} would {effect}")

    def _remedy(self, check: Check, dimension: Dimension, required: float | None, finding: str) -> Remedy:
        now, title, unit = self.design.get(dimension.key), dimension.title, dimension.unit
        if required:
            self.wanted[dimension] = max(required, self.wanted.get(dimension, 0))
        note = dimension.note(self.design) if required else None
        text = f"{title} is {now:g} {unit}; {finding}."
        return Remedy(Rating.of(check), text, dimension.key, title, unit, now, required, note)
