"""F_ex and Q_sex from the plastic analysis, for a design that asks for it in place of the formulas."""

from typing import Any

from calcs.blade.geometry import BladeGeometry, GeometryError
from calcs.blade.plastic.bending import PlasticBlade
from calcs.blade.plastic.failure import Failure, Progress, analyse_failure, metal_of, missing_keys
from calcs.blade.plastic.summary import cautions
from calcs.loads.collapse import beside_formulas, by_formulas
from calcs.sheets.design_sheet import DesignSheet
from calcs.sheets.outline import keys_at
from calcs.study import Study
from calcs.working.sheet import Undetermined
from calcs.working.sources import Source

AGREEMENT = (
    "The blade failure loads come from a plastic analysis in place of the rule's formulas. This needs the "
    "society's agreement."
)
WARNING = "failure-by-analysis"
_WITHOUT_FE = (
    "blade.failure_method asks for the plastic analysis, which is not made without Iceprop's own finite "
    "elements."
)


def failure_of(study: Study, progress: Progress = lambda done, total, note: None) -> Failure:
    """Shared between assessments of the same blade and metal. Raises `GeometryError`."""
    geometry, metal = BladeGeometry.of(study.design), metal_of(study.design.blade)
    assert metal is not None
    return study.solved_once(
        ("blade failure", geometry, metal),
        lambda: analyse_failure(PlasticBlade(geometry, metal), progress=progress),
    )


def add_analysed_failure_loads(study: Study) -> None:
    with study.value("load.failure_force", _source(study, "failure_force")) as sheet:
        _force(sheet)
    with study.value("load.failure_spindle_torque", _source(study, "failure_spindle_torque")) as sheet:
        _spindle_torque(sheet)
    if "load.failure_force" in study.values:
        failure = failure_of(study)
        said = (AGREEMENT, _compared(study, failure), *cautions(failure), *failure.stopped.values())
        study.warn(WARNING, " ".join(said), "serious")
        study.deferred_details["collapse"] = _details


def add_greatest_failure_loads(study: Study) -> None:
    """With the greatest force at any place on the chord as F_ex. For an analysis that has converged."""
    with study.value("load.failure_force") as sheet:
        force = _failure(sheet).strongest.failure_kn
        sheet.found("F_ex", force, "kN", "Blade failure force", "the greatest at any place on the chord")
    with study.value("load.failure_spindle_torque") as sheet:
        _spindle_torque(sheet)


def _compared(study: Study, failure: Failure) -> str:
    """The surveyor who agrees to the analysis must see what it changes."""
    bending = failure.governing
    assert bending is not None
    formula, _ = by_formulas(study.design)
    ratio = f", which is {bending.failure_kn / formula:.2f} times the formula's" if formula else ""
    return f"F_ex is {bending.failure_kn:,.0f} kN{ratio}. The hinge forms at {bending.hinge_radius:.2f}R."


def analysed_spindle_force(sheet: DesignSheet) -> None:
    """Puts F_sex on a sheet that has Q_sex. Friction grows with it, so the longest arm is taken."""
    sheet.require()
    found = [bending.greatest_spindle for bending in failure_of(sheet.study).bendings.values()]
    arm = max(abs(torque) / force for torque, force in found)
    method = "the greatest spindle torque per force, among the places of the plastic analysis"
    sheet.found("a_sex", arm, "m", "Longest arm of the force about the spindle axis", method)
    sheet.let("F_sex = Q_sex / a_sex", "kN", "Blade force at the greatest spindle torque")


def _details(study: Study) -> dict[str, Any]:
    return beside_formulas(study.design, failure_of(study))


def _source(study: Study, name: str) -> Source:
    how = "plastic finite element analysis, which needs the society's agreement"
    return Source("derived", study.edition.sources[name].clause, how)


def _failure(sheet: DesignSheet) -> Failure:
    sheet.lack(*missing_keys(sheet.study.design.blade))
    sheet.require()
    if not sheet.study.fe:
        raise Undetermined(_WITHOUT_FE)
    try:
        failure = failure_of(sheet.study)
    except GeometryError as error:
        raise Undetermined(f"The plastic analysis cannot be made: {error}.") from None
    sheet.assume(AGREEMENT)
    return failure


def _force(sheet: DesignSheet) -> None:
    failure, blade = _failure(sheet), sheet.study.design.blade
    if failure.stopped_centrally:
        raise Undetermined(*failure.stopped_centrally)
    if blade.stress_strain_curve:
        inputs = ""
        sheet.notes.append("The metal follows the declared curve, blade.stress_strain_curve.")
    else:
        inputs = "σ_y σ_u A"
        sheet.material("blade.material", σ_y="yield_mpa", σ_u="tensile_mpa", A="elongation_percent")
    for direction, symbol in (("backward", "F_exb"), ("forward", "F_exf")):
        bending = failure.central(direction)
        assert bending is not None
        sheet.found(
            symbol,
            bending.failure_kn,
            "kN",
            f"Failure force, {direction}",
            "the greatest force at 0.8R and mid-chord until the tip has moved 0.1 D, by finite elements",
            inputs,
            rests_on=keys_at(blade.sections, bending.hinge_radius, "chord_mm", "thickness_mm"),
        )
    sheet.let("F_ex = max(F_exb, F_exf)", "kN", "Blade failure force")


def _spindle_torque(sheet: DesignSheet) -> None:
    sheet.use("load.failure_force")
    failure = _failure(sheet)
    if not (bending := failure.twisting):
        raise Undetermined(*failure.stopped.values())
    torque, force = bending.greatest_spindle
    sheet.found(
        "Q_sex",
        abs(torque),
        "kNm",
        "Spindle torque at blade failure",
        "the greatest as the force moves along the chord at 0.8R, in both directions, by finite elements",
        "F_ex",
        rests_on=keys_at(sheet.study.design.blade.sections, 0.8, "chord_mm", "skew_mm"),
    )
    direction, chord = bending.push
    sheet.notes.append(f"It comes from a {direction} force of {force:,.0f} kN at {chord:g} of the chord.")
