"""What a thickness optimisation returns: the new design, and what it changes."""

from dataclasses import dataclass, field
from typing import Any, Self

from calcs.advice.edits import Edits
from calcs.advice.outcome import Advice, Outcome, Rating
from calcs.advice.thickness_demand import span_factors
from calcs.study import Study


@dataclass(frozen=True)
class Change:
    before: float
    after: float
    percent: float

    @classmethod
    def of(cls, before: float, after: float) -> Self:
        return cls(before, after, 100 * (after / before - 1) if before else 0)


@dataclass(frozen=True)
class SectionChange:
    relative_radius: float
    thickness_mm: Change


@dataclass(frozen=True)
class CheckChange:
    before: Rating
    after: Rating


@dataclass(frozen=True)
class SizedBlade(Advice):
    """`design` is the new design file, and `outcome` its whole assessment, hub and shaft line included.

    `mass_kg` is one blade's, without fillet or foot. `span` holds the safety factors along the span.
    `edits` make the new design from the old.
    """

    design: dict[str, Any]
    safety_factor: float
    outcome: Outcome
    mass_kg: Change
    failure_force_kn: Change
    sections: list[SectionChange]
    checks: list[CheckChange]
    span: dict[str, dict[str, list[float]]]
    fatigue_required: float
    dropped: list[str]
    notes: list[str]
    rounds: int
    edits: Edits = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        before: Study,
        first: Study,
        after: Study,
        *,
        asked: float,
        target: float,
        dropped: list[str],
        rounds: int,
    ) -> Self:
        """`first` is the old blade on our own stresses alone."""

        def change(value_id: str) -> Change:
            return Change.of(before.values[value_id].value, after.values[value_id].value)

        sections = zip(before.design.blade.sections or (), after.design.blade.sections or (), strict=True)
        return cls(
            after.design.to_dict(),
            target,
            Outcome.of(after.assessment()),
            change("blade.mass"),
            change("load.failure_force"),
            [
                SectionChange(a.relative_radius, Change.of(a.thickness_mm, b.thickness_mm))
                for a, b in sections
            ],
            [
                CheckChange(Rating.of(old), Rating.of(new))
                for old in before.checks.values()
                if (new := after.checks.get(old.id)) and _moved(old.safety_factor, new.safety_factor)
            ],
            {
                name: {key: values.tolist() for key, values in vars(span_factors(study)).items()}
                for name, study in (("before", first), ("after", after))
            },
            after.edition.factors.blade_fatigue.value,
            dropped,
            _notes(after, asked, target, dropped),
            rounds,
        )


def _moved(before: float | None, after: float | None) -> bool:
    return bool(after) and (not before or abs((after or 0) / before - 1) >= 0.005)


def _notes(after: Study, asked: float, target: float, dropped: list[str]) -> list[str]:
    notes = []
    if target > asked:
        notes.append(
            f"The rule requires a safety factor of {target:g}, so that is used in place of {asked:g}."
        )
    static, fatigue = after.checks["blade.static"], after.checks["blade.fatigue"]
    if (static.safety_factor or 0) > 1.03 * target and (fatigue.utilisation or 0) > 0.97:
        notes.append("Fatigue decides the thickness, so the static safety factor is higher than requested.")
    if fatigue.status == "exempt":
        notes.append(
            "The edition exempts this blade from the fatigue check. The blade is still sized to pass the "
            "full fatigue calculation."
        )
    if dropped:
        notes.append(
            "These keys are removed, because their values were calculated for the old shape: "
            f"{', '.join(dropped)}."
        )
    if after.design.shaft_line:
        notes.append("The propeller's inertia in the shaft line is left as declared, and must be updated.")
    notes.append("The sizing does not consider cavitation, efficiency, ease of casting or blade vibration.")
    return notes
