"""The greatest backward and forward force on a blade."""

from calcs.editions import IceClass
from calcs.loads.conditions import read_particulars, source_by_type
from calcs.loads.icebreaker import icebreaker_factors, note_assumption
from calcs.study import Study
from calcs.working.formula import evaluate

FIXED_PITCH_SPEED = 0.85

# Each load has a limit diameter, a formula up to it and a formula beyond it.
Branches = tuple[str, str, str]

_SPEED_AND_AREA = "(n*D)^0.7 * (EAR/Z)^0.3"
_BACKWARD: dict[bool, Branches] = {
    False: ("0.85 * H_ice^1.4", f"27 * {_SPEED_AND_AREA} * D^2", f"23 * {_SPEED_AND_AREA} * D * H_ice^1.4"),
    True: ("4 * H_ice", f"9.5 * {_SPEED_AND_AREA} * D^2", f"66 * {_SPEED_AND_AREA} * D^0.6 * H_ice^1.4"),
}
FORWARD: Branches = ("2 / (1 - d/D) * H_ice", "250 * (EAR/Z) * D^2", "500 * (EAR/Z) * D / (1 - d/D) * H_ice")


def backward_branches(ducted: bool, ice_class: IceClass) -> Branches:
    limit, small, large = _BACKWARD[ducted]
    index = "S_ice * " if ice_class.strength_index else ""
    return limit, index + small, index + large


def force(branches: Branches, values: dict[str, float]) -> float:
    """A force without its working, for curves."""
    limit, small, large = branches
    return float(evaluate(small if values["D"] <= evaluate(limit, values) else large, values))


def add_blade_forces(study: Study) -> None:
    propeller, ice_class = study.design.propeller, study.ice_class
    for name, symbol, (limit, small, large) in (
        ("backward", "F_b", backward_branches(propeller.ducted, ice_class)),
        ("forward", "F_f", FORWARD),
    ):
        with study.value(f"load.{name}_force", source_by_type(study, f"{name}_force")) as sheet:
            read_particulars(sheet)
            sheet.read(EAR="propeller.expanded_area_ratio", Z="propeller.blades")
            if name == "backward":
                if ice_class.strength_index:
                    sheet.given(
                        "S_ice", ice_class.strength_index, "", f"Ice strength index of {ice_class.name}"
                    )
                if propeller.controllable:
                    sheet.let("n = n_n", "rev/s", "Speed for the backward force")
                else:
                    source = source_by_type(study, "fixed_pitch_speed")
                    sheet.let(
                        f"n = {FIXED_PITCH_SPEED} * n_n", "rev/s", "Speed for the backward force", source
                    )
            sheet.let(f"D_limit = {limit}", "m", f"Limit diameter for the {name} force")
            formula = small if study.edition.counts_as_small(sheet["D"], sheet["D_limit"]) else large
            if name == "backward":
                note_assumption(sheet)
                if icebreaker := icebreaker_factors(study):
                    factor = icebreaker.backward_force[propeller.ducted]
                    sheet.given("k_IB", factor, "", "Icebreaker factor on the backward force")
                    formula = f"k_IB * {formula}"
            sheet.let(f"{symbol} = {formula}", "kN", f"Greatest {name} blade force")
