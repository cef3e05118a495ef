"""IACS UR I3, Rev.2 of 2023 with Corr.1 of 2024, read in its own text."""

from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

from calcs.editions import connections, driveline, fsicr_2021, hub, ur_i3_2007
from calcs.editions.edition import Contracts, Edition, SafetyFactors, read_in_2023
from calcs.editions.registers.ur_i3 import REGISTER
from calcs.fatigue.blade import FACTORS, EquivalentStress, StrengthTable, default_factor, mean_stress_factor
from calcs.working.sources import Coefficient

if TYPE_CHECKING:
    from calcs.sheets.design_sheet import DesignSheet

SOURCES = {
    "submersion": read_in_2023("2.2.4"),
    "sea_water_materials": read_in_2023("3.1"),
    "cold_materials": read_in_2023("3.2"),
    "cold_exception": read_in_2023("3.2"),
    "ductility": read_in_2023("3"),
    "ice_thickness": read_in_2023("5.2", "table 3"),
    "backward_force.open": read_in_2023("5.3.1", "equations 1 to 3"),
    "backward_force.ducted": read_in_2023("5.3.4", "equations 7 to 9"),
    "fixed_pitch_speed.open": read_in_2023("5.3.1"),
    "fixed_pitch_speed.ducted": read_in_2023("5.3.4"),
    "forward_force.open": read_in_2023("5.3.2", "equations 4 to 6"),
    "forward_force.ducted": read_in_2023("5.3.5", "equations 10 to 12"),
    "load_cases.open": read_in_2023("5.3.3", "table 4"),
    "load_cases.ducted": read_in_2023("5.3.6", "table 5"),
    "spindle_torque": read_in_2023("5.3.7", "equation 13"),
    "spectrum": read_in_2023("5.3.8", "equation 14"),
    "cycles": read_in_2023("5.3.9", "equations 17 and 18"),
    "failure_force": read_in_2023("5.4.1", "equation 19"),
    "failure_spindle_torque": read_in_2023("5.4.2", "equations 20 and 21"),
    "ice_thrust": read_in_2023("5.5.1", "equations 22 and 23"),
    "design_thrust": read_in_2023("5.5.2", "equations 24 and 25"),
    "bollard_thrust": read_in_2023("5.5.2", "table 7"),
    "ice_torque.open": read_in_2023("5.6.1", "equations 26 to 28"),
    "ice_torque.ducted": read_in_2023("5.6.2", "equations 29 to 31"),
    "bollard_speed": read_in_2023("5.6.1", "table 8"),
    "bollard_pitch": read_in_2023("5.6.1"),
    "miner_sum": read_in_2023("6.2", "equation 40"),
    "root_stress": read_in_2023("6.3.1", "equation 41"),
    "blade_strength": read_in_2023("6.3.2", "equation 42"),
    "fatigue_stress": read_in_2023("6.3.3.2", "equations 45 and 46"),
    "two_slopes": read_in_2023("6.3.3.2", "equation 47"),
    "constant_slope": read_in_2023("6.3.3.2", "equation 48"),
    "blade_fatigue": read_in_2023("6.3.3.3", "equation 49"),
    "fatigue_factors": read_in_2023("6.3.3.3", "equation 50"),
}
_SIZE = read_in_2023("6.3.3.3", "equation 51, table 15")
_MEAN_STRESS = read_in_2023("6.3.3.3", "equation 52")
_HUB = read_in_2023("6.4.1")
_STRENGTHS = StrengthTable(
    {"CU1": 84, "CU2": 84, "CU3": 120, "CU4": 113}
    | {"12Cr1Ni": 144, "13Cr4Ni": 156, "16Cr5Ni": 168, "19Cr10Ni": 132},
    {"12Cr1Ni": 30},
    read_in_2023("6.3.3.3", "table 15"),
)


def ice_torque(sheet: "DesignSheet") -> None:
    heavy, light = (10.4, 7.7) if sheet.study.design.propeller.ducted else (14.7, 10.9)
    is_heavy = sheet.study.ice_class.name in ur_i3_2007.HEAVY_CLASSES
    sheet.given("k", heavy if is_heavy else light, "", "Ice torque coefficient")
    shape = fsicr_2021.TORQUE_SHAPE
    fsicr_2021.torque_branches(sheet, 1.8, f"k * {shape}", f"1.9 * k * {shape}")


def fatigue_reductions(sheet: "DesignSheet") -> None:
    if not sheet.declared("γ_ε", f"{FACTORS}.gamma_e"):
        # The table has bronze and stainless steel. Iron gets the stricter of their values.
        steel = sheet.study.design.blade.material.family.endswith("steel")
        sheet.given("a", 0.05 if steel else 0.10, "", "Size coefficient", _SIZE)
        sheet.given("γ_ε1", 0.85, "", "Reduction for scatter", SOURCES["fatigue_factors"])
        sheet.assume("Reduction for scatter is not declared. The rule's default, γ_ε1 = 0.85, is used.")
        sheet.let("γ_ε2 = min(1, 1 - a * ln(t / 25))", "", "Reduction for specimen size", _SIZE)
        title = "Reduction for scatter and specimen size"
        sheet.let("γ_ε = γ_ε1 * γ_ε2", "", title, SOURCES["fatigue_factors"])
    if "σ_m" in sheet.quantities and sheet.study.get(f"{FACTORS}.gamma_m") is None:
        mean_stress_factor(sheet, "γ_m", _MEAN_STRESS)
    else:
        default_factor(sheet, "γ_m", "gamma_m", "Reduction for mean stress")


EDITION = Edition(
    id="ur-i3-2023",
    title="IACS UR I3, Rev.2 of 2023",
    family="IACS UR I3",
    compared_with_text=True,
    contracts=Contracts(date(2024, 7, 1)),
    classes=ur_i3_2007.polar_classes(SOURCES["ice_thickness"], read_in_2023("5.3.9", "table 6")),
    factors=SafetyFactors(
        blade=Coefficient(1.3, SOURCES["blade_strength"]),
        blade_fatigue=Coefficient(1.5, SOURCES["blade_fatigue"]),
        part_yield=Coefficient(1.5, _HUB),
        blade_failure=Coefficient(1.0, _HUB),
        fatigue=Coefficient(1.5, _HUB),
    ),
    sources=SOURCES,
    register=REGISTER,
    hub=hub.UR_I3_2023,
    driveline=driveline.UR_I3_2023,
    connections=connections.UR_I3_2023,
    icebreaker=ur_i3_2007.icebreaker(read_in_2023("5.3.1"), read_in_2023("5.3.4"), read_in_2023("5.3.9")),
    default_depth=read_in_2023("5.3.9"),
    reversing_case=read_in_2023("5.3.3"),
    least_failure_force=SOURCES["failure_force"],
    casting_toughness=read_in_2023("3.1", "with IACS UR W27, table 2"),
    large_at_limit=read_in_2023("5.3.1"),
    ice_torque=ice_torque,
    cycles=fsicr_2021.cycles,
    failure_spindle_torque=fsicr_2021.failure_spindle_torque,
    failure_spindle_force=fsicr_2021.failure_spindle_force,
    blade_fatigue=EquivalentStress(
        fsicr_2021.regression(read_in_2023("6.3.3.2", "table 13")), fatigue_reductions, needs_thickness=True
    ),
    blade_strengths=_STRENGTHS,
    range_of_sizes=read_in_2023("6.3.3.1", "equation 44"),
    fatigue_exemption=replace(fsicr_2021.EXEMPTION, source=read_in_2023("6.3.3.1", "equation 43, table 12")),
    part_fatigue_exemption=_HUB,
    bolt_diameter=read_in_2023("6.4.2", "equation 54"),
)
