"""IACS UR I3, revision 2 of 2023. Its text was not at hand, so all of this is unverified."""

from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

from calcs.editions import connections, driveline, fsicr_2021, hub, ur_i3_2007
from calcs.editions.edition import Contracts, SafetyFactors, carried_over, inherit
from calcs.fatigue.blade import FACTORS, EquivalentStress, default_factor, mean_stress_factor
from calcs.working.sources import RECALLED, Coefficient

if TYPE_CHECKING:
    from calcs.sheets.design_sheet import DesignSheet

SOURCES = carried_over(fsicr_2021.SOURCES) | dict.fromkeys(
    ("ice_thickness", "ice_torque.open", "ice_torque.ducted"), RECALLED
)


def ice_torque(sheet: "DesignSheet") -> None:
    heavy, light = (10.4, 7.7) if sheet.study.design.propeller.ducted else (14.7, 10.9)
    is_heavy = sheet.study.ice_class.name in ur_i3_2007.HEAVY_CLASSES
    sheet.given("k", heavy if is_heavy else light, "", "Ice torque coefficient")
    shape = fsicr_2021.TORQUE_SHAPE
    fsicr_2021.torque_branches(sheet, 1.8, f"k * {shape}", f"1.9 * k * {shape}")


def fatigue_reductions(sheet: "DesignSheet") -> None:
    if not sheet.declared("γ_ε", f"{FACTORS}.gamma_e"):
        bronze = sheet.study.design.blade.material.family == "bronze"
        sheet.given("a", 0.10 if bronze else 0.05, "", "Size coefficient", RECALLED)
        sheet.let(
            "γ_ε = 0.85 * min(1, 1 - a * ln(t / 25))", "", "Reduction for scatter and specimen size", RECALLED
        )
    if "σ_m" in sheet.quantities and sheet.study.get(f"{FACTORS}.gamma_m") is None:
        mean_stress_factor(sheet, "γ_m", RECALLED)
    else:
        default_factor(sheet, "γ_m", "gamma_m", "Reduction for mean stress")


EDITION = inherit(
    fsicr_2021.EDITION,
    id="ur-i3-2023",
    title="IACS UR I3, Rev.2 of 2023",
    family="IACS UR I3",
    contracts=Contracts(date(2024, 7, 1)),
    classes=ur_i3_2007.polar_classes(RECALLED),
    factors=SafetyFactors(
        blade=Coefficient(1.3, RECALLED),
        blade_fatigue=Coefficient(1.5, RECALLED),
        part_yield=Coefficient(1.5, RECALLED),
        blade_failure=Coefficient(1.0, RECALLED),
        fatigue=Coefficient(1.5, RECALLED),
    ),
    sources=SOURCES,
    hub=hub.UR_I3_2023,
    driveline=driveline.UR_I3_2023,
    connections=connections.UR_I3_2023,
    ice_torque=ice_torque,
    blade_fatigue=EquivalentStress(
        fsicr_2021.regression(SOURCES["two_slopes"]), fatigue_reductions, needs_thickness=True
    ),
    fatigue_exemption=replace(fsicr_2021.EXEMPTION, source=SOURCES["two_slopes"]),
    part_fatigue_exemption=RECALLED,
    bolt_diameter=RECALLED,
)
