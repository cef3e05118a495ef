"""The Finnish-Swedish Ice Class Rules of 2021, TRAFICOM/68863/03.04.01.00/2021, read in their own text."""

from datetime import date
from typing import TYPE_CHECKING

from calcs.editions import connections, driveline, hub
from calcs.editions.edition import Contracts, Edition, IceClass, SafetyFactors, read_in_2021
from calcs.editions.registers.fsicr import REGISTER
from calcs.fatigue.blade import EquivalentStress, Exemption
from calcs.working.sources import Coefficient, Source, derived

if TYPE_CHECKING:
    from calcs.sheets.design_sheet import DesignSheet

SOURCES = {
    "submersion": read_in_2021("2.2"),
    "ice_thickness": read_in_2021("6.3", "table 6-3"),
    "sea_water_materials": read_in_2021("6.4.1"),
    "cold_materials": read_in_2021("6.4.2"),
    "ductility": read_in_2021("6.4.2"),
    "backward_force.open": read_in_2021("6.5.1.1", "equations 6.1 to 6.3"),
    "backward_force.ducted": read_in_2021("6.5.1.4", "equations 6.7 and 6.8"),
    "fixed_pitch_speed.open": read_in_2021("6.5.1.1"),
    "fixed_pitch_speed.ducted": read_in_2021("6.5.1.4"),
    "forward_force.open": read_in_2021("6.5.1.2", "equations 6.4 to 6.6"),
    "forward_force.ducted": read_in_2021("6.5.1.5", "equations 6.9 to 6.11"),
    "load_cases.open": read_in_2021("6.5.1.3", "table 6-4"),
    "load_cases.ducted": read_in_2021("6.5.1.6", "table 6-5"),
    "spindle_torque": read_in_2021("6.5.1.7", "equation 6.12"),
    "spectrum": read_in_2021("6.5.1.8", "equation 6.13"),
    "cycles": read_in_2021("6.5.1.9", "equations 6.14 to 6.16"),
    "ice_thrust": read_in_2021("6.5.2.1", "equations 6.17 and 6.18"),
    "design_thrust": read_in_2021("6.5.2.2", "equations 6.19 and 6.20"),
    "bollard_thrust": read_in_2021("6.5.2.2", "table 6-8"),
    "ice_torque.open": read_in_2021("6.5.3.1", "equations 6.21 to 6.23"),
    "ice_torque.ducted": read_in_2021("6.5.3.2", "equations 6.24 to 6.26"),
    "bollard_speed": read_in_2021("6.5.3.1", "table 6-9"),
    "bollard_pitch": read_in_2021("6.5.3.1"),
    "failure_force": read_in_2021("6.5.4.1", "equation 6.35"),
    "failure_spindle_torque": read_in_2021("6.5.4.2", "equations 6.36 and 6.37"),
    "root_stress": read_in_2021("6.6.2.1", "equation 6.38"),
    "blade_strength": read_in_2021("6.6.2.2", "equation 6.39"),
    "fatigue_stress": read_in_2021("6.6.2.3", "equation 6.41"),
    "two_slopes": read_in_2021("6.6.2.3", "equation 6.42"),
    "fatigue_factors": read_in_2021("6.6.2.3", "equation 6.43"),
    "constant_slope": read_in_2021("6.6.2.3", "equation 6.44"),
    "blade_fatigue": read_in_2021("6.6.2.4", "equation 6.45"),
}

REGRESSION = {False: (0.000747, 0.0645, -0.0565, 2.22), True: (0.000534, 0.0533, -0.0459, 2.584)}
EXEMPTION = Exemption(
    (0.00328, 1.0076, 2.101), (0.00223, 1.0071, 2.471), read_in_2021("6.6.2.3", "equation 6.40, table 6-13")
)


def regression(source: Source) -> dict[bool, tuple[Coefficient, ...]]:
    return {ducted: tuple(Coefficient(c, source) for c in row) for ducted, row in REGRESSION.items()}


def baltic_classes(
    thickness: Source, impacts: Source, cover: Source, cover_m: tuple[float, float] = (0.6, 0.4)
) -> dict[str, IceClass]:
    rows = (
        ("IA Super", 1.75, 9e6, None),
        ("IA", 1.5, 6e6, None),
        ("IB", 1.2, 3.4e6, Coefficient(cover_m[0], cover)),
        ("IC", 1.0, 2.1e6, Coefficient(cover_m[1], cover)),
    )
    return {
        name: IceClass(name, Coefficient(ice, thickness), Coefficient(count, impacts), least_cover_m=least)
        for name, ice, count, least in rows
    }


TORQUE_SHAPE = "(1 - d/D) * (P_07/D)^0.16 * (n*D)^0.17"


def torque_branches(sheet: "DesignSheet", limit: float, small: str, large: str) -> None:
    sheet.let(f"D_limit = {limit} * H_ice", "m", "Limit diameter for the ice torque")
    is_small = sheet.study.edition.counts_as_small(sheet["D"], sheet["D_limit"])
    formula = f"{small} * D^3" if is_small else f"{large} * D^1.9 * H_ice^1.1"
    sheet.let(f"Q_max = {formula}", "kNm", "Design ice torque")


def ice_torque(sheet: "DesignSheet") -> None:
    small, large = (7.7, 14.6) if sheet.study.design.propeller.ducted else (10.9, 20.7)
    torque_branches(sheet, 1.8, f"{small} * {TORQUE_SHAPE}", f"{large} * {TORQUE_SHAPE}")


def cycles(sheet: "DesignSheet") -> None:
    position = sheet.study.design.installation.position
    sheet.given("k_1", {"centre": 1, "wing": 2, "pulling": 3}[position], "", f"Location factor, {position}")
    sheet.let("N_ice = k_1 * k_2 * k_3 * N_class * n_n", "", "Number of ice loads on a blade")


def _spindle_coefficient(sheet: "DesignSheet") -> None:
    sheet.read(EAR="propeller.expanded_area_ratio", Z="propeller.blades")
    source = sheet.study.edition.sources["failure_spindle_torque"]
    sheet.let("C_spex = max(0.3, 0.7 * (1 - (4 * EAR / Z)^3))", "", "Spindle arm coefficient", source)


def failure_spindle_torque(sheet: "DesignSheet") -> None:
    _spindle_coefficient(sheet)
    sheet.let("Q_sex = max(C_LE, 0.8 * C_TE) * C_spex * F_ex", "kNm", "Spindle torque at blade failure")


def failure_spindle_force(sheet: "DesignSheet") -> None:
    _spindle_coefficient(sheet)
    sheet.let(
        "F_sex = F_ex * C_spex / 0.7",
        "kN",
        "Blade force at the greatest spindle torque",
        derived("C_spex is 0.7 times the reduction of the failure force"),
    )


EDITION = Edition(
    id="fsicr-2021",
    title="Finnish-Swedish Ice Class Rules, 2021",
    family="Finnish-Swedish Ice Class Rules",
    compared_with_text=True,
    contracts=Contracts(date(2021, 7, 5)),
    classes=baltic_classes(
        SOURCES["ice_thickness"], read_in_2021("6.5.1.9", "table 6-6"), read_in_2021("6.5", "with table 4-1")
    ),
    factors=SafetyFactors(
        blade=Coefficient(1.3, SOURCES["blade_strength"]),
        blade_fatigue=Coefficient(1.5, SOURCES["blade_fatigue"]),
        part_yield=Coefficient(1.3, read_in_2021("6.6.3")),
        blade_failure=Coefficient(1.0, read_in_2021("6.6.3")),
        fatigue=Coefficient(1.5, read_in_2021("6.6.3")),
    ),
    sources=SOURCES,
    register=REGISTER,
    hub=hub.FSICR_2021,
    driveline=driveline.FSICR_2021,
    connections=connections.FSICR_2021,
    ice_torque=ice_torque,
    cycles=cycles,
    failure_spindle_torque=failure_spindle_torque,
    failure_spindle_force=failure_spindle_force,
    blade_fatigue=EquivalentStress(regression(read_in_2021("6.6.2.3", "table 6-14"))),
    fatigue_exemption=EXEMPTION,
    submerged_in_ballast=SOURCES["submersion"],
)
