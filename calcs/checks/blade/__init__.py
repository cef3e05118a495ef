"""The blade's strength and fatigue, on the worse of the declared stresses and our own."""

from calcs.blade.geometry import GeometryError
from calcs.checks.blade.evidence import Evidence
from calcs.checks.blade.fatigue import add_blade_fatigue
from calcs.checks.blade.strength import add_blade_strength
from calcs.checks.blade.stresses import MeanLoad, add_blade_stresses
from calcs.study import Study

NOT_MESHED = "blade-not-meshed"
NOT_VERIFIED = "stresses-not-verified"


def add_blade_checks(study: Study, mean_load: MeanLoad | None = None) -> None:
    evidence = _gather(study, mean_load)
    add_blade_strength(study, evidence)
    add_blade_fatigue(study, evidence)


def _gather(study: Study, mean_load: MeanLoad | None) -> Evidence:
    blade = study.design.blade
    if blade.declared_stresses and not blade.sections:
        text = "The declared blade stresses could not be verified, since the design has no blade.sections."
        study.warn(NOT_VERIFIED, text, "serious")
    elif blade.declared_stresses and not study.fe:
        study.not_assessed.append(
            "Verification of the declared blade stresses (no finite element analysis was asked for)"
        )
    if not study.fe or not blade.sections:
        return Evidence()
    try:
        return Evidence(add_blade_stresses(study, mean_load))
    except GeometryError as error:
        problem = f"The blade cannot be meshed: {error}."
        study.warn(NOT_MESHED, problem)
        study.details["blade_not_meshed"] = {"relative_radius": error.relative_radius, "reason": error.reason}
        shaped = blade.profile or any(section.offsets for section in blade.sections)
        return Evidence(problem=problem, missing=() if shaped else ("blade.profile",))
