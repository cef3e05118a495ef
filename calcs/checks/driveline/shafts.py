"""Shafts, judged by their stresses."""

import math
from functools import partial

from calcs.checks.driveline.diameters import check_diameters
from calcs.checks.driveline.flanges import add_flanges as add_flanges  # released from this module
from calcs.checks.driveline.member import Member, read_bore
from calcs.checks.driveline.ratings import check_ratings
from calcs.checks.driveline.section import Section
from calcs.checks.driveline.shaft_fatigue import check_fatigue
from calcs.checks.driveline.shaft_stresses import check_combined_fatigue, check_stresses
from calcs.loads.shaft_bending import PLACES
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.torques import shaft_id
from calcs.sheets.design_sheet import DesignSheet
from calcs.study import Study
from calcs.working.sources import Source


def add_shafts(study: Study, torsion: Torsion) -> None:
    for index, shaft in enumerate(torsion.line.shafts):
        key = f"shaft_line.shafts.{index}"
        member = Member.named(study, shaft_id(index), shaft.name, key, f"{key}.diameter_mm")
        if shaft.rated:
            check_ratings(member, torsion, index)
            continue
        check_section(Section(member, torsion, index, partial(_diameters, key), member.material))
        member.check_toughness()
        _list_unknown_mesh(member, torsion, index)
        _warn_of_assumed_bearings(member)


def check_section(section: Section) -> None:
    rule = section.member.study.edition.driveline
    if rule.shaft_diameters:
        check_diameters(section, rule.shaft_diameters)
    else:
        check_stresses(section)
    if rule.shaft_fatigue:
        check_fatigue(section, rule.shaft_fatigue)
    else:
        check_combined_fatigue(section)


def _diameters(key: str, sheet: DesignSheet) -> None:
    sheet.read(d=f"{key}.diameter_mm")
    read_bore(sheet, "d_i", f"{key}.bore_mm")


def _list_unknown_mesh(member: Member, torsion: Torsion, index: int) -> None:
    """A shaft across which the speed changes carries a pinion or a wheel."""
    spring, ratios = torsion.model.springs[index], torsion.model.mass_ratio
    key = f"{member.key}.mesh_moment_percent"
    if ratios[spring.first] != ratios[spring.second] and member.study.get(key) is None:
        source = Source("derived", member.study.edition.driveline.sources["gear_shafts"].clause)
        title = f"{member.title}, bending by the gear's teeth"
        member.study.not_described(f"{member.id}.mesh", title, [key], source, kind="ice")


def _warn_of_assumed_bearings(member: Member) -> None:
    """Says so where a shaft passes only because it is taken to lie forward of the second bearing."""
    check = member.study.checks.get(f"{member.id}.failure")
    if member.study.get(PLACES) or not check or check.status != "pass" or not check.utilisation:
        return
    steps = {step.symbol: step.value for step in check.steps}
    if not 0 < (share := steps.get("k_M", 0)) < 1:
        return
    # All of the normal stress is scaled as if it were bending, which errs towards the warning.
    with_torque = math.hypot(steps.get("σ_n", 0) / share, math.sqrt(3) * steps.get("τ", 0))
    whole = max(steps.get("σ_p", steps["σ"]) / share, with_torque)
    if check.utilisation * whole / steps["σ"] > 1:
        member.study.warn(
            "bearing-places-assumed",
            f"{member.title} survives a blade failure if it lies forward of the second bearing, as is "
            f"assumed. It may not if it lies further aft. Give {PLACES} to settle this.",
        )
