"""How far forward the force on a blade bends the shafts."""

import math

import numpy as np

from calcs.design.grades import STEEL
from calcs.loads.torsion.response import Torsion
from calcs.sheets.design_sheet import DesignSheet
from calcs.working.sheet import Undetermined
from calcs.working.sources import Source, derived

PLACES = "shaft_line.bearing_places"
# Without the bearings' places: the reach of the whole moment, in diameters of the propeller shaft.
_REACH_IN_DIAMETERS = 12
_SHEAR_MODULUS_MPA = STEEL.modulus_mpa / (2 * (1 + STEEL.poisson))


def is_bent(torsion: Torsion, index: int) -> bool:
    """A gear or a flexible coupling passes no bending on."""
    return torsion.line.shafts[index].kind != "clutch" and all(
        torsion.model.shaft_ratio[each] == 1 and torsion.line.shafts[each].kind != "coupling"
        for each in (*_aft_of(torsion, index), index)
    )


def failure_moment(sheet: DesignSheet, torsion: Torsion, index: int, *, at_flange: bool = False) -> None:
    """Puts M on the sheet, in kNm: the greatest moment in a shaft from F_ex parallel to it. It may be 0."""
    sheet.use("load.failure_force")
    sheet.read(D="propeller.diameter_m")
    moment_share(sheet, torsion, index, at_flange=at_flange)
    sheet.let("M = k_M * F_ex * 0.4 * D", "kNm", "Bending moment")


def moment_share(sheet: DesignSheet, torsion: Torsion, index: int, *, at_flange: bool = False) -> None:
    """Puts k_M on the sheet: the share of the blade's moment at the shaft's aft end, where it is greatest.

    The propeller sits on the aft end of its own shaft, so a flange of that shaft is at the forward end.
    """
    title, source = "Share of the blade's moment", _source(sheet)
    aft = _aft_of(torsion, index) or [index] * at_flange
    if not is_bent(torsion, index) or not aft:
        sheet.given("k_M", float(is_bent(torsion, index)), "", title, source)
        return
    _distance(sheet, torsion, aft)
    if torsion.line.bearing_places:
        share = _among_bearings(sheet, index)
    elif _aft_of_every_joint(torsion, index):
        sheet.assume(
            "The places of the bearings are not given. The whole moment is taken to reach the first coupling."
        )
        share = "1"
    else:
        share = _by_assumption(sheet, torsion)
    sheet.let(f"k_M = {share}", "", title, source)


def _source(sheet: DesignSheet) -> Source:
    clause = sheet.study.edition.driveline.sources["shafts.bending"].clause
    how = "whole up to the aft bearing, a quarter at the second and none at the third, as in UR I3 Rev.2"
    return Source("derived", clause, how)


def _aft_of(torsion: Torsion, index: int) -> list[int]:
    """The shafts between the propeller and this one."""
    beyond = torsion.model.beyond
    return [int(each) for each in np.flatnonzero((beyond >= beyond[index]).all(axis=1)) if each != index]


def _aft_of_every_joint(torsion: Torsion, index: int) -> bool:
    """A shaft that lies aft of the first declared coupling is a length of the propeller shaft itself."""
    fits = (joint for joint in torsion.line.connections or () if joint.kind == "shrink-fit")
    joined = [
        torsion.shaft_named(shaft)
        for shaft in (*(flange.shaft for flange in torsion.line.flanges or ()), *(fit.shaft for fit in fits))
    ]
    bent = [each for each in joined if is_bent(torsion, each)]
    return bool(bent) and all(index in _aft_of(torsion, each) for each in bent)


def _distance(sheet: DesignSheet, torsion: Torsion, shafts: list[int]) -> None:
    lengths = []
    for index in shafts:
        key, shaft, n = f"shaft_line.shafts.{index}", torsion.line.shafts[index], index + 1
        if not sheet.declared(f"L_{n}", f"{key}.length_mm"):
            if shaft.rated:
                continue
            sheet.read(**{f"d_{n}": f"{key}.diameter_mm", f"c_{n}": f"{key}.stiffness_nm_per_rad"})
            section = f"(d_{n}^4 - b_{n}^4)" if sheet.declared(f"b_{n}", f"{key}.bore_mm") else f"d_{n}^4"
            how = derived("a plain steel shaft of that stiffness; thicker parts would make it longer")
            sheet.given("G", _SHEAR_MODULUS_MPA, "MPa", "Shear modulus of steel", how)
            sheet.let(f"L_{n} = G * π * {section} / (32000 * c_{n})", "mm", f"Length of {shaft.name}", how)
            sheet.assume(f"No length is declared for {shaft.name}, so it is found from the stiffness.")
        lengths.append(f"L_{n}")
    sheet.let(f"x = {' + '.join(lengths)}", "mm", "Distance from the propeller", _source(sheet))


def _among_bearings(sheet: DesignSheet, index: int) -> str:
    sheet.read(x_1=f"{PLACES}.aft_mm", x_2=f"{PLACES}.second_mm")
    if sheet["x"] > sheet["x_1"] and sheet.declared("p_M", f"shaft_line.shafts.{index}.bending_percent"):
        return "p_M / 100"
    if not sheet["x"] > sheet["x_2"]:
        return "min(1, 1 - 0.75 * (x - x_1) / (x_2 - x_1))"
    if sheet.declared("x_3", f"{PLACES}.third_mm"):
        return "max(0, 0.25 * (x_3 - x) / (x_3 - x_2))"
    return "0.25"


def _by_assumption(sheet: DesignSheet, torsion: Torsion) -> str:
    sheet.read(d_p=f"shaft_line.shafts.{torsion.model.propeller_shaft}.diameter_mm", D="propeller.diameter_m")
    reach = sheet.let(
        f"x_whole = max({_REACH_IN_DIAMETERS} * d_p, 1000 * D)",
        "mm",
        "Reach of the whole moment",
        derived("an assumed distance to the second bearing"),
    )
    sheet.assume(
        "The places of the bearings are not given. The whole moment is taken to reach "
        f"{_REACH_IN_DIAMETERS} shaft diameters from the propeller, and at least one propeller diameter. "
        "All that lies further forward is taken to be at the second bearing, with a quarter of the moment."
    )
    if math.isnan(sheet["x"] + reach):
        raise Undetermined
    return "1" if sheet["x"] < reach else "0.25"
