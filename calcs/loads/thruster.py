"""Ice loads on an azimuthing thruster's body: the impact of a block, and the penetration of a ridge."""

from calcs.design.thruster import Thruster
from calcs.editions.driveline import ThrusterIce
from calcs.sheets.design_sheet import DesignSheet
from calcs.study import Study
from calcs.working.sources import Source

TITLES = {
    "T1a": "Symmetric longitudinal impact on the end cap",
    "T1b": "Non-symmetric longitudinal impact on the end cap",
    "T1c": "Non-symmetric longitudinal impact on the nozzle",
    "T2a": "Symmetric longitudinal impact on the hub",
    "T2b": "Non-symmetric longitudinal impact on the hub",
    "T3a": "Symmetric lateral impact on the body",
    "T3b": "Non-symmetric lateral impact on the body or nozzle",
    "T4a": "Symmetric longitudinal ridge penetration",
    "T4b": "Non-symmetric longitudinal ridge penetration",
    "T5a": "Symmetric lateral ridge penetration",
    "T5b": "Non-symmetric lateral ridge penetration",
    "ice-sheet": "Ice sheet that presses against the body",
}
_SHEET = "ice-sheet"
_ON_HALF_THE_AREA = ("T1b", "T2b", "T4b", "T5b")


def force_id(case: str) -> str:
    return f"thruster.{case}.force"


def add_thruster_loads(study: Study, thruster: Thruster, ice: ThrusterIce) -> list[str]:
    """Gives the load cases that this kind of unit has."""
    ducted, sources = study.design.propeller.ducted, study.edition.driveline.sources
    absent = {"T1c": not ducted, "T5a": not ducted and thruster.arrangement == "pulling"}
    cases = [case for case in TITLES if case != _SHEET and not absent.get(case)]
    for case in cases:
        ridge = case >= "T4"
        with study.value(force_id(case), sources["ridge" if ridge else "impact"]) as sheet:
            symbol, formula = (_ridge if ridge else _impact)(sheet, thruster, ice, case)
            if case in _ON_HALF_THE_AREA:
                sheet.let(f"{symbol} = {formula}", "kN", "Force on the whole area")
                formula = f"0.5 * {symbol}"
            sheet.let(f"F_{case} = {formula}", "kN", f"{case}: {TITLES[case].lower()}")
    return cases


def add_estimated_loads(study: Study, thruster: Thruster, rule: Source) -> list[str]:
    """For an edition that names the loads but gives no formulas. Gives them, and any other declared."""
    rows: dict[str, int] = {row.case: index for index, row in enumerate(thruster.load_cases or ())}
    needed = ("T1a", "T3a", _SHEET, *["T2a"] * (thruster.arrangement == "pulling"))
    cases = [case for case in TITLES if case in needed or case in rows]
    source = Source("derived", rule.clause, "the manufacturer's estimate")
    raised = []
    for case in cases:
        with study.value(force_id(case), source) as sheet:
            if case in rows:
                sheet.read(F_FE=f"thruster.load_cases.{rows[case]}.force_kn")
            else:
                sheet.lack("thruster.load_cases")
            symbol = "F_sheet" if case == _SHEET else f"F_{case}"
            formula = f"max(F_FE, {_least_impact(sheet, thruster, case)})" if _is_impact(case) else "F_FE"
            force = sheet.let(f"{symbol} = {formula}", "kN", f"{case}: {TITLES[case].lower()}")
            if force > sheet["F_FE"]:
                raised.append(f"{case}, from {sheet['F_FE']:.0f} to {force:.0f} kN")
    thickness = study.ice_class.thickness_m.value
    floor = f" These are raised to the Finnish-Swedish forces: {'; '.join(raised)}." if raised else ""
    study.warn(
        "thruster-estimated-loads",
        "The ice loads on the thruster are the manufacturer's estimates. The surveyor must judge whether "
        f"they cover a block of {thickness:g} by {2 * thickness:g} by {3 * thickness:g} m at the ship's "
        f"speed in ice, a sheet {thickness:g} m thick, and running at an angle to the flow.{floor}",
        "serious",
    )
    return cases


def _is_impact(case: str) -> bool:
    return case.startswith(("T1", "T2", "T3"))


def _least_impact(sheet: DesignSheet, thruster: Thruster, case: str) -> str:
    """No estimate for a polar block may be below the Finnish-Swedish force for a block that is no larger."""
    ice = sheet.study.edition.driveline.least_thruster_ice[sheet.study.ice_class.name]
    symbol, formula = _impact(sheet, thruster, ice, case)
    source = sheet.study.edition.driveline.sources["impact"]
    sheet.let(f"{symbol} = {formula}", "kN", "Force by the Finnish-Swedish rules", source)
    return f"0.5 * {symbol}" if case in _ON_HALF_THE_AREA else symbol


def _tabled(
    sheet: DesignSheet, symbol: str, key: str, default: float, unit: str, title: str, table: str
) -> None:
    """The declared value, else the rule's. The rule's is kept beside a declared one, for the doubts."""
    source = sheet.study.edition.driveline.sources[table]
    if not sheet.declared(symbol, f"thruster.{key}"):
        sheet.given(symbol, default, unit, title, source)
        sheet.assume(f"{title} is not declared: the tabulated {f'{default:g} {unit}'.strip()} is used.")
    else:
        sheet.study.fill(f"thruster.{key}", default, f"{title} is taken from the rule's table.", source)


def _impact(sheet: DesignSheet, thruster: Thruster, ice: ThrusterIce, case: str) -> tuple[str, str]:
    table = sheet.study.edition.driveline.sources["impact_ice"]
    sheet.given("H_iced", ice.block_thickness_m, "m", "Thickness of the ice block", table)
    sheet.given("m_ice", ice.block_mass_kg, "kg", "Mass of the ice block", table)
    _tabled(
        sheet, "C_DMI", "dynamic_magnification", ice.magnification, "", "Dynamic magnification", "impact_ice"
    )
    sheet.let(f"R_c = {_contact_radius(sheet, case)}", "m", "Radius of the sphere that is struck")

    leading = "T2" if thruster.arrangement == "pulling" else "T1"
    if case.startswith("T3"):
        sheltered = thruster.location == "aft-centre" and not thruster.stern_first
        default = ice.transverse_sheltered if sheltered else ice.transverse
        key, title = "transverse_speed_m_per_s", "Transverse impact speed"
    elif case.startswith(leading) or case == "T1c":
        key, default, title = "impact_speed_m_per_s", ice.ahead, "Impact speed ahead"
    else:
        # The rule's tables have a row for this case, but its text sends it to the transverse speed.
        key, title = "reversing_speed_m_per_s", "Impact speed in reversing"
        default = max(ice.reversing, thruster.transverse_speed_m_per_s or 0)
    _tabled(sheet, "v_s", key, default, "m/s", title, "impact_speed")
    return "F_ti", "C_DMI * 34.5 * R_c^0.5 * (m_ice * v_s^2)^0.333"


def _contact_radius(sheet: DesignSheet, case: str) -> str:
    if case == "T1c":
        sheet.read("m", H_nz="thruster.nozzle_thickness_mm")
        return "min(sqrt(H_nz * H_iced / π), H_iced / 2)"
    if case.startswith("T1"):
        sheet.read("m", R_cap="thruster.end_cap_radius_mm")
        return "R_cap"
    if case.startswith("T2"):
        if sheet.declared("R_hub", "thruster.hub_radius_mm", "m"):
            return "R_hub"
        sheet.read(d="propeller.hub_diameter_m")
        return "d / 2"
    sheet.read("m", d_body="thruster.body_diameter_mm")
    if case == "T3b" and sheet.study.design.propeller.ducted:
        sheet.read("m", L_nz="thruster.nozzle_length_mm")
        return "min(max(d_body, L_nz), H_iced) / 2"
    return "min(d_body, H_iced) / 2"


def _ridge(sheet: DesignSheet, thruster: Thruster, ice: ThrusterIce, case: str) -> tuple[str, str]:
    table = sheet.study.edition.driveline.sources["ridge_ice"]
    sheet.given("H_r", ice.ridge_thickness_m, "m", "Thickness of the ridge", table)
    along, across = ice.ridge_thruster_first if thruster.thruster_first else ice.ridge_bow_first
    if case.startswith("T4"):
        sheet.read(A_t="thruster.frontal_area_m2")
        _tabled(sheet, "v_s", "ridge_speed_m_per_s", along, "m/s", "Longitudinal ridge speed", "ridge_ice")
    else:
        sheet.read(A_t="thruster.lateral_area_m2")
        key = "transverse_ridge_speed_m_per_s"
        _tabled(sheet, "v_s", key, across, "m/s", "Transverse ridge speed", "ridge_ice")
    return "F_tr", "32 * v_s^0.66 * H_r^0.9 * A_t^0.74"
