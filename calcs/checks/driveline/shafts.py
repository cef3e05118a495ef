"""Shafts, judged by their stresses."""

from functools import partial

from calcs.checks.driveline.diameters import check_diameters
from calcs.checks.driveline.flanges import add_flanges as add_flanges  # released from this module
from calcs.checks.driveline.member import Member, read_bore
from calcs.checks.driveline.ratings import check_ratings
from calcs.checks.driveline.section import Section
from calcs.checks.driveline.shaft_fatigue import check_fatigue
from calcs.checks.driveline.shaft_stresses import check_combined_fatigue, check_stresses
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
