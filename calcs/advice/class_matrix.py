"""One design under every ice class of both rule families."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

from calcs.advice.edits import FOR_OTHER_FORCES, Edits, edits_between, with_scaled_stresses
from calcs.advice.outcome import Advice, Outcome, Progress, unwatched
from calcs.assessment import steps
from calcs.assessment.declared_stresses import (
    case_forces,
    doubt_estimated_stresses,
    force_ratios,
    forces_on,
    scale_stresses,
)
from calcs.assessment.doubts import doubt_declared_values
from calcs.design import Design
from calcs.editions import EDITIONS, Edition
from calcs.study import Study

SIMULATION_STEPS = 100  # of progress; a class's checks are one, and take far less time


@dataclass(frozen=True)
class ClassRow:
    """`design_ice_class` is the class whose loads were used; `own` marks the design's class.

    `edits` make the design of this row.
    """

    ice_class: str
    design_ice_class: str
    own: bool
    backward_force_kn: float | None
    forward_force_kn: float | None
    outcome: Outcome
    edits: Edits = field(default_factory=dict)


@dataclass(frozen=True)
class Family:
    """The classes of one edition, from the highest down. `highest` is the first that passes."""

    family: str
    rules: str
    edition: str
    highest: str | None
    classes: list[ClassRow]


@dataclass(frozen=True)
class ClassMatrix(Advice):
    families: list[Family]
    notes: list[str]


def class_matrix(design: Design, *, fe: bool = True, progress: Progress = unwatched) -> ClassMatrix:
    """Under the design's own edition and the other family's newest, from one finite element solution."""
    own = EDITIONS[design.rules]
    by_family = {edition.family: edition for edition in EDITIONS.values()}
    editions = [own, *(edition for family, edition in by_family.items() if family != own.family)]
    cache: dict[Hashable, Any] = {}
    declared_for = forces_on(design, cache)
    variants = [
        design.model_copy(update={"rules": edition.id, "ice_class": name})
        for edition in editions
        for name in edition.classes
    ]
    simulating = SIMULATION_STEPS if design.shaft_line else 0
    total = simulating + len(variants)
    if design.shaft_line:
        note = "Calculating the shaft line for every ice class"
        _simulate_together(variants, cache, lambda share: progress(round(share * simulating), total, note))
    rows: dict[str, list[ClassRow]] = {edition.id: [] for edition in editions}
    for done, under in enumerate(variants, start=simulating):
        progress(done, total, f"Class {under.ice_class}")
        study = steps.run(Study(under, fe=fe, cache=cache), steps.LOADS)
        study.design = scale_stresses(under, force_ratios(declared_for, case_forces(study)))
        steps.run(study, (step for step in steps.CHECKS if step not in steps.LOADS))
        doubt_estimated_stresses(study)
        # Doubts run the checks again. They cannot save a failure, nor trouble a class below a clean pass.
        settled = any(row.outcome.verdict == "pass" and not row.outcome.warnings for row in rows[under.rules])
        if not settled and study.assessment().verdict != "fail":
            doubt_declared_values(study)
        rows[under.rules].append(_row(study, design))
    notes = ["The declared blade stresses are scaled in proportion to the blade forces of each ice class."]
    return ClassMatrix(
        [_family(edition, rows[edition.id]) for edition in editions],
        notes if design.blade.declared_stresses else [],
    )


def _simulate_together(
    designs: list[Design], cache: dict[Hashable, Any], before_pass: Callable[[float], None]
) -> None:
    """Leaves the shaft lines' sweeps in the cache, where each design's study finds its own."""
    from calcs.checks.driveline.shaft_line import prepare_shaft_line
    from calcs.shaft_line.time_sweep import time_sweeps

    services = [
        prepare_shaft_line(steps.run(Study(design, cache=cache), steps.LOADS), design.shaft_line).service
        for design in designs
        if design.shaft_line
    ]
    cache.update(time_sweeps(filter(None, services), before_pass).items())


def _row(study: Study, design: Design) -> ClassRow:
    backward, forward = (study.values.get(f"load.{name}_force") for name in ("backward", "forward"))
    rescaled = study.design.blade.declared_stresses != design.blade.declared_stresses
    return ClassRow(
        study.design.ice_class,
        study.ice_class.name,
        (study.design.rules, study.design.ice_class) == (design.rules, design.ice_class),
        backward.value if backward else None,
        forward.value if forward else None,
        Outcome.of(study.assessment()),
        edits_between(
            design, with_scaled_stresses(study.design, FOR_OTHER_FORCES) if rescaled else study.design
        ),
    )


def _family(edition: Edition, rows: list[ClassRow]) -> Family:
    highest = next((row.ice_class for row in rows if row.outcome.verdict == "pass"), None)
    return Family(edition.family, edition.id, edition.title, highest, rows)
