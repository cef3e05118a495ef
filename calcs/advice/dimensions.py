"""For each failing check, the least value of its main dimension that passes, by running the check itself."""

import math
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Any, NamedTuple, Self

from calcs.advice.edits import Edits, edits_between
from calcs.advice.main_dimension import Dimension, main_dimension, thin_edges, worst_point
from calcs.advice.outcome import Advice, Outcome, Progress, Rating, unwatched
from calcs.advice.search import first_without
from calcs.assessment import steps
from calcs.assessment.declared_stresses import doubt_estimated_stresses
from calcs.assessment.doubts import doubt_declared_values
from calcs.blade.geometry import GeometryError
from calcs.checks.blade.stresses import blade_model
from calcs.design import Design
from calcs.errors import InputError
from calcs.loads.blade_failure import is_analysed
from calcs.result import Check
from calcs.study import Study

GREATEST_GROWTH = 4
# A thicker blade raises the blade failure load, and a thicker bolt may then need more preload.
MOST_PASSES = 8
# Below this utilisation, a doubt about the mesh is not cured by more thickness.
NEAR = 0.8


@dataclass(frozen=True)
class Remedy:
    """`key` is the design file's; `required` is None where no value helps.

    `edits` are all the changes that it stands for, with those that made it necessary.
    """

    check: Rating
    text: str
    key: str | None = None
    title: str | None = None
    unit: str = ""
    value: float | None = None
    required: float | None = None
    note: str | None = None
    edits: Edits = field(default_factory=dict)


@dataclass(frozen=True)
class RequiredDimensions(Advice):
    """Each of the `remedies` holds with all else unchanged. Made together they can fail other checks, whose
    remedies are the `consequences`. `changes` holds the final value of each key, and `together` its outcome.
    `edits` make that design, with all that follows from the changes, such as each section's thickness.
    """

    remedies: list[Remedy]
    consequences: list[Remedy]
    changes: dict[str, float]
    together: Outcome | None
    edits: Edits = field(default_factory=dict)


def required_dimensions(
    design: Design, *, fe: bool = True, progress: Progress = unwatched
) -> RequiredDimensions:
    first = solver = _Solver.of(design, fe, {}, design)
    in_doubt = {check.id for _, check in _lost_to_doubts(first.study)}
    passes: list[list[Remedy]] = []
    changes: dict[str, float] = {}
    for done in range(MOST_PASSES):
        progress(
            done,
            MOST_PASSES,
            "Checking the effects of the changes" if done else "Finding dimensions for the failing checks",
        )
        passes.append(solver.remedies())
        if not solver.wanted:
            # The least value that passes may leave a check hanging on a doubted one.
            for check, dimension, required, keys in solver.margins_for_doubts(in_doubt):
                alike = [(r.check.id, r.key) == (check.id, dimension.key) for r in passes[0]]
                remedy = solver.passing(check, dimension, required, keys)
                if any(alike):
                    own = first.study.checks[check.id]
                    passes[0][alike.index(True)] = first.passing(own, dimension, required, keys)
                else:
                    passes[-1].append(remedy)
        design, made = solver.remedied()
        if not made:
            break
        changes |= made
        solver = _Solver.of(design, fe, solver.cache, first.design)
    known = {remedy.check.id for remedy in passes[0] if remedy.required is None}
    later = {(r.check.id, r.key): r for found in passes[1:] for r in found if r.check.id not in known}
    if fe:  # Without them, the outcome is only a forecast of the full assessment.
        doubt_estimated_stresses(solver.study)
    together = Outcome.of(solver.study.assessment()) if changes else None
    return RequiredDimensions(
        passes[0], list(later.values()), changes, together, edits_between(first.design, design)
    )


def _lost_to_doubts(study: Study) -> Iterator[tuple[Design, Check]]:
    """The checks that a serious warning names as failing with other values, each with that variant."""
    said = " ".join(warning.text for warning in study.warnings if warning.level == "serious")
    return ((variant, check) for variant, lost in study.doubted for check in lost if check.title in said)


class _Trial(NamedTuple):
    design: Design
    checks: dict[str, Check]
    serious: set[str]


def _serious(study: Study) -> set[str]:
    return {warning.code for warning in study.warnings if warning.level == "serious"}


class _Solver:
    """`original` is the design that the advice is for, before any change."""

    def __init__(self, study: Study, shared: dict[Hashable, Any], original: Design) -> None:
        self.study, self.cache, self.original = study, shared, original
        self.design, self.fe = study.design, study.fe
        self.trial = cache(self._trial)
        self.wanted: dict[Dimension, float] = {}

    @classmethod
    def of(cls, design: Design, fe: bool, shared: dict[Hashable, Any], original: Design) -> Self:
        study = steps.run(Study(design, fe=fe, cache=shared), (*steps.CHECKS, doubt_declared_values))
        return cls(study, shared, original)

    def margins_for_doubts(self, but: set[str]) -> Iterator[tuple[Check, Dimension, float, list[str]]]:
        """For each check that a doubt would fail: the value that holds all the same, and the doubted keys."""
        most: dict[tuple[str, Dimension], tuple[float, list[str]]] = {}
        for variant, check in _lost_to_doubts(self.study):
            dimension = None if check.id in but else main_dimension(variant, check)
            if not (dimension and check.id in self.study.checks and (now := self.design.get(dimension.key))):
                continue
            other = _Solver(self.study.of_another(variant), self.cache, variant)
            if isinstance(required := other.least(check, dimension), str):
                continue
            if dimension.whole_blade:
                required = math.ceil(required * now / variant.get(dimension.key))
            if required > most.get((check.id, dimension), (now,))[0]:
                most[check.id, dimension] = required, list(edits_between(self.design, variant))
        for (check_id, dimension), (required, keys) in most.items():
            if not isinstance(self.trial(dimension, required), InputError):
                yield self.study.checks[check_id], dimension, required, keys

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
                    design = dimension.set_to(design, value, partial(self._peaks, self.cache))
                    made[dimension.key] = value
        return design, made

    def _peaks(self, shared: dict[Hashable, Any], design: Design) -> dict[int, float]:
        if self.fe and design.blade.sections:
            with suppress(GeometryError):
                model = blade_model(Study(design, cache=shared))
                return dict(zip(model.cases, model.peaks.tolist(), strict=True))
        return {}

    def _trial(self, dimension: Dimension, value: float) -> _Trial | InputError:
        # Each thickness has a finite element model of its own, too large to keep.
        shared = dict(self.cache) if dimension.whole_blade else self.cache
        try:
            design = dimension.set_to(self.design, value, partial(self._peaks, shared))
        except InputError as error:
            return error
        # Without its failure loads a check would be incomplete, and so seem to have stopped failing.
        bends = is_analysed(design) and not dimension.section
        study = Study(design, fe=self.fe and (dimension.whole_blade or bends), cache=shared)
        steps.run(study, dimension.steps)
        return _Trial(design, study.checks, _serious(study))

    def _edge(self, check: Check, dimension: Dimension, growth: float) -> Remedy:
        """An edge's thickness is in proportion to its section's, so this needs no search."""
        required = math.ceil(growth * max(self.design.get(dimension.key), 1e-3))
        return self._remedy(check, dimension, required, f"{required:g} mm would pass at that section")

    def _solve(self, check: Check, dimension: Dimension) -> Remedy:
        if isinstance(required := self.least(check, dimension), str):
            return self._remedy(check, dimension, None, required)
        return self.passing(check, dimension, required)

    def least(self, check: Check, dimension: Dimension) -> float | str:
        """The value, or why there is none."""
        now = self.design.get(dimension.key)
        per_unit = 1 if now >= 20 else 10

        def still_fails(ticks: int) -> bool:
            found = self.trial(dimension, ticks / per_unit)
            if isinstance(found, InputError):
                return False
            after = found.checks[check.id]
            # Neither an unsafe exemption nor a margin within the mesh's error is a pass worth advising.
            unsafe = after.status == "exempt" and bool(found.serious - _serious(self.study))
            too_near = after.status == "incomplete" and not after.missing and dimension.whole_blade
            return after.status == "fail" or unsafe or (too_near and (after.utilisation or 0) > NEAR)

        guess = now * math.sqrt(check.utilisation or 2)
        ticks = first_without(
            still_fails, *(math.floor(per_unit * value) for value in (now, guess, GREATEST_GROWTH * now))
        )
        if ticks is None:
            return f"even {GREATEST_GROWTH} times that size would not pass"
        if isinstance(found := self.trial(dimension, ticks / per_unit), InputError):
            return f"no size that fits the other dimensions would pass: {found.faults[0]}"
        return ticks / per_unit

    def passing(
        self, check: Check, dimension: Dimension, required: float, doubted: Sequence[str] = ()
    ) -> Remedy:
        found = self.trial(dimension, required)
        # An incomplete check can stop failing, but cannot pass.
        lacking = isinstance(found, _Trial) and found.checks[check.id].status == "incomplete"
        effect = "no longer fail" if lacking else "pass"
        remedy = self._remedy(check, dimension, required, f"{required:g} {dimension.unit} would {effect}")
        text = (
            self._thickening(check, self.design.get(dimension.key), required, effect)
            if dimension.whole_blade
            else remedy.text
        )
        if keys := ", ".join(key for key in doubted if key != "blade.declared_stresses" or len(doubted) == 1):
            text += (
                f" This allows for what is assumed or in doubt ({keys}). Once that is settled, less may do."
            )
        return replace(remedy, text=text)

    def _thickening(self, check: Check, now: float, required: float, effect: str) -> str:
        blade = self.design.blade
        percent = math.ceil(round(1000 * (required / now - 1), 6)) / 10
        what = "all sections and the root" if blade.sections and blade.root else "the whole blade"
        return (
            f"Thicken {what} by {percent:g} %, and this check would {effect}. The "
            f"{'root' if blade.root else 'first section'} then goes from {now:g} to {required:g} mm. "
            f"The worst point is: {worst_point(self.study, check)}."
        )

    def _remedy(self, check: Check, dimension: Dimension, required: float | None, finding: str) -> Remedy:
        now, title, unit = self.design.get(dimension.key), dimension.title, dimension.unit
        text = f"{title} is {now:g} {unit}; {finding}."
        remedy = Remedy(Rating.of(check), text, dimension.key, title, unit, now, required)
        if not required:
            return remedy
        self.wanted[dimension] = max(required, self.wanted.get(dimension, 0))
        found = self.trial(dimension, required)
        edits = {} if isinstance(found, InputError) else edits_between(self.original, found.design)
        return replace(remedy, note=dimension.note(self.design), edits=edits)
