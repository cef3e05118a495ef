"""The Finnish-Swedish Ice Class Rules of 2010, as they differ from 2021. Their text was not at hand."""

from datetime import date
from typing import TYPE_CHECKING

from calcs.editions import driveline, fsicr_2021
from calcs.editions.edition import Contracts, SafetyFactors, carried_over, inherit
from calcs.fatigue.blade import EquivalentStress, Exemption
from calcs.working.sources import DERIVED, RECALLED, VTT_REPORT, Coefficient, derived, paper

if TYPE_CHECKING:
    from calcs.sheets.design_sheet import DesignSheet

SOURCES = carried_over(fsicr_2021.SOURCES) | {"cycles": RECALLED, "failure_spindle_torque": RECALLED}


def cycles(sheet: "DesignSheet") -> None:
    design = sheet.study.design
    position = design.installation.position
    if position == "pulling":
        sheet.given("k_place", 3, "", "Location factor, pulling", derived("the 2021 rules' factor"))
        text = (
            "This edition has no location factor for a pulling propeller. "
            "The factor k₁ = 3 of the 2021 rules is used."
        )
        sheet.assume(text)
        sheet.study.warn("pulling-propeller", text)
    else:
        sheet.given("k_place", 1.35 if position == "wing" else 1, "", f"Location factor, {position}")
    sheet.given("k_duct", 1.1 if design.propeller.ducted else 1, "", "Propeller type factor")
    sheet.let("N_ice = k_place * k_duct * k_2 * k_3 * N_class * n_n", "", "Number of ice loads on a blade")


def failure_spindle_torque(sheet: "DesignSheet") -> None:
    sheet.let("Q_sex = 2/3 * max(C_LE, C_TE) * F_ex", "kNm", "Spindle torque at blade failure")


def failure_spindle_force(sheet: "DesignSheet") -> None:
    sheet.let("F_sex = F_ex", "kN", "Blade force at the greatest spindle torque", DERIVED)


_REPORTED = paper(VTT_REPORT, "section 2")
_OPEN, _DUCTED = fsicr_2021.regression(_REPORTED)[False], fsicr_2021.regression(RECALLED)[True]

EDITION = inherit(
    fsicr_2021.EDITION,
    id="fsicr-2010",
    title="Finnish-Swedish Ice Class Rules, 2010",
    contracts=Contracts(date(2012, 1, 1), date(2010, 12, 1), before=date(2019, 1, 1)),
    classes=fsicr_2021.baltic_classes(SOURCES["ice_thickness"], RECALLED, RECALLED, cover_m=(0, 0)),
    factors=SafetyFactors(
        blade=Coefficient(1.5, paper(VTT_REPORT, "section 1")),
        blade_fatigue=Coefficient(1.5, _REPORTED),
        part_yield=Coefficient(1.3, RECALLED),
        blade_failure=Coefficient(1.0, RECALLED),
        fatigue=Coefficient(1.5, RECALLED),
    ),
    sources=SOURCES,
    driveline=driveline.FSICR_2010,
    cycles=cycles,
    failure_spindle_torque=failure_spindle_torque,
    failure_spindle_force=failure_spindle_force,
    blade_fatigue=EquivalentStress(
        {
            False: (Coefficient(0.000711, _REPORTED), *_OPEN[1:]),
            True: (Coefficient(0.000509, RECALLED), *_DUCTED[1:]),
        }
    ),
    fatigue_exemption=Exemption((0.00270, 1.007, 2.101), (0.00184, 1.007, 2.470), RECALLED),
    # This edition has a rule for a propeller that breaks the surface in ballast, and so allows it.
    submerged_in_ballast=None,
)
