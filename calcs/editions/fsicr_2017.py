"""The Finnish-Swedish Ice Class Rules of 2017, as they differ from 2021. Their text was not at hand."""

from dataclasses import replace
from datetime import date

from calcs.editions import fsicr_2021
from calcs.editions.edition import Contracts, SafetyFactors, carried_over, inherit
from calcs.fatigue.blade import EquivalentStress, Exemption
from calcs.working.sources import RECALLED, VTT_REPORT, Coefficient, paper

SOURCES = carried_over(fsicr_2021.SOURCES) | {
    "fatigue_factors": paper(VTT_REPORT, "table 5"),
    "fatigue_stress": paper(VTT_REPORT, "table 5"),
    "blade_fatigue": paper(VTT_REPORT, "table 5"),
}

EDITION = inherit(
    fsicr_2021.EDITION,
    id="fsicr-2017",
    title="Finnish-Swedish Ice Class Rules, 2017",
    contracts=Contracts(date(2019, 1, 1), date(2017, 12, 1), before=date(2021, 7, 5)),
    classes=fsicr_2021.baltic_classes(SOURCES["ice_thickness"], SOURCES["cycles"], RECALLED),
    factors=SafetyFactors(
        blade=Coefficient(1.3, paper(VTT_REPORT, "section 1")),
        blade_fatigue=Coefficient(1.5, paper(VTT_REPORT, "section 2")),
        part_yield=Coefficient(1.3, RECALLED),
        blade_failure=Coefficient(1.0, RECALLED),
        fatigue=Coefficient(1.5, RECALLED),
    ),
    sources=SOURCES,
    blade_fatigue=EquivalentStress(fsicr_2021.regression(paper(VTT_REPORT, "table 2"))),
    fatigue_exemption=Exemption(
        (0.00246, 0.947, 2.101), (0.00167, 0.956, 2.470), paper(VTT_REPORT, "equation 1, table 1")
    ),
    corrected_exemption=replace(fsicr_2021.EXEMPTION, source=paper(VTT_REPORT, "table 3")),
)
