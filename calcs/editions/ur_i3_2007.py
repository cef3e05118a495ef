"""IACS UR I3 of 2007, completed by the method of Norhamo et al. Its text was not at hand."""

from datetime import date
from typing import TYPE_CHECKING

from calcs.editions import connections, fsicr_2010, fsicr_2021, hub
from calcs.editions.edition import Contracts, Icebreaker, IceClass, SafetyFactors, as_recalled, inherit
from calcs.editions.registers import Clause
from calcs.editions.registers.ur_i3 import REGISTER
from calcs.fatigue.blade import TenBlockSum
from calcs.sheets.outline import read_section
from calcs.working.sources import DNV_PAPER, RECALLED, Coefficient, Source, paper

if TYPE_CHECKING:
    from calcs.sheets.design_sheet import DesignSheet

SOURCES = fsicr_2010.SOURCES | {
    "ice_thickness": paper(DNV_PAPER, "table 1"),
    "backward_force.open": paper(DNV_PAPER, "equations 2 and 3"),
    "forward_force.open": paper(DNV_PAPER, "equations 4 and 5"),
    "load_cases.open": paper(DNV_PAPER, "sections 2.1 to 2.4"),
    "spectrum": paper(DNV_PAPER, "section 4"),
    "ice_torque.open": RECALLED,
    "ice_torque.ducted": RECALLED,
    "blade_strength": paper(DNV_PAPER, "section 5.2.1"),
    "fatigue_stress": paper(DNV_PAPER, "section 5.2.2"),
    "blade_fatigue": paper(DNV_PAPER, "section 5.2.2"),
}
_AS_IN_REV_2 = Source("unverified", None, "taken from UR I3 Rev.2")
HEAVY_CLASSES = ("PC1", "PC2", "PC3", "PC4", "PC5")


def polar_classes(ice: Source, cycles: Source = RECALLED) -> dict[str, IceClass]:
    rows = (
        ("PC1", 4.0, 1.2, 21e6),
        ("PC2", 3.5, 1.1, 17e6),
        ("PC3", 3.0, 1.1, 15e6),
        ("PC4", 2.5, 1.1, 13e6),
        ("PC5", 2.0, 1.1, 11e6),
        ("PC6", 1.75, 1.0, 9e6),
        ("PC7", 1.5, 1.0, 6e6),
    )
    return {
        name: IceClass(
            name, Coefficient(thickness, ice), Coefficient(impacts, cycles), Coefficient(index, ice)
        )
        for name, thickness, index, impacts in rows
    }


def icebreaker(open_force: Source, ducted_force: Source, cycles: Source) -> Icebreaker:
    forces = {False: Coefficient(1.1, open_force), True: Coefficient(1.1, ducted_force)}
    return Icebreaker(forces, Coefficient(3, cycles))


def ice_torque(sheet: "DesignSheet") -> None:
    study = sheet.study
    sheet.given(
        "S_qice", 1.15 if study.ice_class.name in HEAVY_CLASSES else 1, "", "Ice strength index for torque"
    )
    read_section(sheet, "t_07", "thickness_mm", 0.7)
    sheet.let(f"Y = S_qice * {fsicr_2021.TORQUE_SHAPE} * (t_07/D)^0.6", "", "Ice torque parameter")
    limit, small, large = (1.8, 74, 141) if study.design.propeller.ducted else (1.81, 105, 202)
    fsicr_2021.torque_branches(sheet, limit, f"{small} * Y", f"{large} * Y")


EDITION = inherit(
    fsicr_2010.EDITION,
    id="ur-i3-2007",
    title="IACS UR I3, 2007",
    family="IACS UR I3",
    contracts=Contracts(date(2008, 3, 1), before=date(2024, 7, 1)),
    classes=polar_classes(SOURCES["ice_thickness"]),
    factors=SafetyFactors(
        blade=Coefficient(1.5, SOURCES["blade_strength"]),
        blade_fatigue=Coefficient(1.5, paper(DNV_PAPER, "equation 10")),
        part_yield=Coefficient(1.5, paper(DNV_PAPER, "section 5.4.1")),
        blade_failure=Coefficient(1.5, paper(DNV_PAPER, "section 5.4.1")),
        fatigue=Coefficient(1.5, paper(DNV_PAPER, "equation 17")),
        contact=Coefficient(1.0, paper(DNV_PAPER, "sections 5.4.5 and 5.4.8")),
    ),
    sources=SOURCES,
    register=(
        # Without clause numbers, the rows that share their ids cannot be told apart.
        *as_recalled(tuple(row for row in REGISTER if not row.cites)),
        Clause(RECALLED, "Thickness of the blade's edges", ("blade.edges",)),
    ),
    hub=hub.UR_I3_2007,
    connections=connections.UR_I3_2007,
    ice_torque=ice_torque,
    blade_fatigue=TenBlockSum(),
    fatigue_exemption=None,
    part_fatigue_exemption=paper(DNV_PAPER, "sections 5.3.2 and 5.4.2"),
    blade_edges=RECALLED,
    icebreaker=icebreaker(_AS_IN_REV_2, _AS_IN_REV_2, _AS_IN_REV_2),
    reversing_case=_AS_IN_REV_2,
    nodular_iron_as_steel=paper(DNV_PAPER, "section 5.4.2"),
)
