"""The ice class to design for, and the particulars that most load formulas start from."""

from calcs.sheets.design_sheet import DesignSheet
from calcs.study import Study
from calcs.working.sources import Source

SHALLOW_CLASS = "IA"


def settle_ice_class(study: Study) -> None:
    """IB and IC are designed as IA when the propeller is too near the surface in ballast."""
    asked = study.ice_class
    if asked.least_cover_m is None:
        return
    least, source = asked.least_cover_m.value, asked.least_cover_m.source
    if source.provenance == "unverified":
        study.unverified.append(f"The depth below which {asked.name} is designed as {SHALLOW_CLASS}")
    with study.value("load.ballast_cover", source) as sheet:
        sheet.read(h_b="installation.ballast_shaft_depth_m", D="propeller.diameter_m")
        cover = sheet.let("h_top = h_b - D/2", "m", "Depth of the propeller's top in ballast")
        sheet.notes.append(f"Below {least:g} m, class {asked.name} must be designed as {SHALLOW_CLASS}.")
    if sheet.missing:
        reason = "installation.ballast_shaft_depth_m is not given, so the propeller may be near the surface"
    elif round(cover, 9) < least:
        reason = f"in ballast the propeller's top is {cover:.2f} m under water, less than {least:g} m"
    else:
        return
    study.ice_class = study.edition.classes[SHALLOW_CLASS]
    study.warn(
        "designed-as-ia", f"Class {asked.name} is checked with the loads of {SHALLOW_CLASS}: {reason}."
    )


def check_contract_date(study: Study) -> None:
    contracted, contracts = study.design.contract_date, study.edition.contracts
    if contracted and not contracts.allow(contracted):
        end = f" and before {contracts.before}" if contracts.before else ""
        study.warn(
            "contract-date",
            f"The ship was contracted on {contracted}, but {study.edition.id} applies to contracts from "
            f"{contracts.optional_from or contracts.mandatory_from}{end}.",
        )


def source_by_type(study: Study, topic: str) -> Source:
    return study.edition.sources[f"{topic}.{'ducted' if study.design.propeller.ducted else 'open'}"]


def read_particulars(sheet: DesignSheet) -> None:
    """Puts D, d, n_n and H_ice on the sheet."""
    sheet.read(D="propeller.diameter_m", d="propeller.hub_diameter_m")
    sheet.read("rev/s", n_n="propeller.speed_rpm")
    ice_class = sheet.study.ice_class
    sheet.given("H_ice", ice_class.thickness_m, "m", f"Design ice thickness of {ice_class.name}")
    if ice_class.name != sheet.study.design.ice_class:
        sheet.assume(
            f"Class {sheet.study.design.ice_class} is designed as {ice_class.name}; see the warning."
        )
