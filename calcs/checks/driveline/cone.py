"""The cone on which the propeller sits, judged as a part of the propeller shaft."""

from functools import partial

from calcs.checks.driveline.member import Member, read_bore
from calcs.checks.driveline.section import Section
from calcs.checks.driveline.shafts import check_section
from calcs.loads.torsion.response import Torsion
from calcs.sheets.design_sheet import DesignSheet
from calcs.study import Study
from calcs.working.sources import Source

_CONE = "fitting.cone"


def add_cone(study: Study, torsion: Torsion | None) -> None:
    if not study.get(_CONE):
        return
    member = Member(study, _CONE, "Cone of the propeller shaft", _CONE, dimension=f"{_CONE}.diameter_mm")
    index = torsion.model.propeller_shaft if torsion else 0
    shaft = f"shaft_line.shafts.{index}"
    if study.get(member.material):
        material = member.material
        member.check_toughness()
    elif torsion:
        material = f"{shaft}.material"
    else:
        source = Source("derived", study.edition.driveline.sources["shafts.failure"].clause)
        title = f"{member.title}, blade failure"
        study.not_described(f"{_CONE}.failure", title, [member.material], source, kind="failure")
        return
    check_section(Section(member, torsion, index, partial(_large_end, shaft), material))


def _large_end(shaft: str, sheet: DesignSheet) -> None:
    """The boss hands its loads to the shaft along the cone, so only the large end carries them all."""
    sheet.read(d_mid=f"{_CONE}.diameter_mm", L=f"{_CONE}.length_mm", k=f"{_CONE}.taper")
    sheet.let("d = d_mid + L / (2 * k)", "mm", "Diameter at the cone's large end")
    if sheet.declared("d_i", f"{_CONE}.bore_mm"):
        return
    read_bore(sheet, "d_i", f"{shaft}.bore_mm")
    if sheet["d_i"] >= sheet["d"]:
        sheet.lack(f"{_CONE}.bore_mm")
        sheet.require()
