"""Static strength of the blade: the root by the beam formula, the rest by finite element stresses."""

from calcs.blade.mesh import ROOT_ZONE
from calcs.checks.blade.evidence import Evidence, falls_short, shortfall
from calcs.checks.blade.stresses import BladeStresses
from calcs.loads.cases import cases_of
from calcs.sheets.design_sheet import CheckSheet, DesignSheet
from calcs.sheets.inner_blade import Cut, cuts_at, radii_between, thinner_reading
from calcs.sheets.outline import column_at
from calcs.study import Study
from calcs.working.quantity import Table
from calcs.working.sources import DERIVED

DECLARED = "blade.declared_stresses.static_mpa"
ROOT_STRESS_RATIO = 1.6


def blade_thickness(study: Study) -> str:
    """The key that stands for the thickness of the whole blade, as a check's main dimension."""
    return "blade.root.thickness_mm" if study.design.blade.root else "blade.sections.0.thickness_mm"


def root_formula_applies(study: Study) -> bool:
    radius = study.get("blade.root.radius_mm")
    return radius is None or radius / (500 * study.design.propeller.diameter_m) < ROOT_ZONE


def read_root(sheet: DesignSheet) -> None:
    """Puts on the sheet all that `root_stress` needs."""
    source = sheet.study.edition.sources["root_stress"]
    sheet.use("load.backward_force", "load.forward_force")
    sheet.read("m", c="blade.root.chord_mm", t_r="blade.root.thickness_mm", r="blade.root.radius_mm")
    sheet.read(D="propeller.diameter_m")
    sheet.let("R = D/2", "m", "Propeller radius", source)
    if not sheet.declared("C_root", "blade.root.stress_ratio"):
        sheet.given("C_root", ROOT_STRESS_RATIO, "", "Actual over beam stress at the root, C1", source)
        sheet.assume(
            "No ratio of actual stress to beam stress is declared. The rule's default of 1.6 is used."
        )


def root_stress(sheet: DesignSheet, symbol: str, force: str, title: str) -> None:
    """Works out the stress that `force`, a formula, causes in the root section."""
    source = sheet.study.edition.sources["root_stress"]
    if "C_root" not in sheet.quantities:
        read_root(sheet)
    sheet.let(f"M_BL = (0.75 - r/R) * R * {force}", "kNm", "Bending moment at the root", source)
    sheet.let(f"{symbol} = C_root * M_BL / (100 * c * t_r^2)", "MPa", title, source)


def thin_section(study: Study) -> Cut | None:
    """The most stressed section from the root to 0.5R among those that their offsets make thinner."""
    root, sections = study.design.blade.root, study.design.blade.sections
    if root is None or not sections or all(thinner_reading(s) == s.thickness_mm for s in sections):
        return None
    tip_mm = 500 * study.design.propeller.diameter_m
    radii = radii_between(sections, root.radius_mm / tip_mm, ROOT_ZONE)
    thin = [
        cut
        for radius, cut in zip(radii, cuts_at(sections, radii, tip_mm, thinner_reading), strict=True)
        if cut.thickness_mm < column_at(sections, "thickness_mm", radius)
    ]
    return max(thin, key=lambda cut: cut.weakness(0.75 * tip_mm), default=None)


def thin_section_stress(sheet: DesignSheet, cut: Cut, symbol: str, force: str, title: str) -> None:
    """As `root_stress`, at a section of the table."""
    if "C_root" not in sheet.quantities:
        read_root(sheet)
    if "r_o" not in sheet.quantities:
        method = "where the formula gives the greatest stress from the root to 0.5R"
        sheet.found("r_o", cut.radius_mm / 1000, "m", "Radius of the thin section", method, source=DERIVED)
        sheet.found("c_o", cut.chord_mm / 1000, "m", "Its chord", "from the table", "r_o", DERIVED)
        sheet.found("t_o", cut.thickness_mm / 1000, "m", "Its thickness", "from the offsets", "r_o", DERIVED)
        sheet.notes.append("Inside 0.5R the offsets are thinner than the declared thickness.")
    formula = f"C_root * (0.75 - r_o/R) * R * {force} / (100 * c_o * t_o^2)"
    sheet.let(f"{symbol} = {formula}", "MPa", title, sheet.study.edition.sources["root_stress"])


def add_blade_strength(study: Study, evidence: Evidence) -> None:
    with study.value("blade.reference_strength", study.edition.sources["blade_strength"]) as sheet:
        sheet.material("blade.material", σ_y="yield_mpa", σ_u="tensile_mpa")
        sheet.let("σ_ref2 = min(0.7 * σ_u, 0.6 * σ_y + 0.4 * σ_u)", "MPa", "Reference strength of the blade")
    _check_root(study)
    _check_outer_blade(study, evidence)


def _inner_blade_is_unknown(study: Study) -> bool:
    """Whether the root lies further out than a fillet reaches, with no sections to show what is inside it."""
    blade, hub_mm = study.design.blade, 500 * study.design.propeller.hub_diameter_m
    return bool(blade.root and not blade.sections and blade.root.radius_mm - hub_mm > blade.root.thickness_mm)


def _check_root(study: Study) -> None:
    title, source = "Blade root", study.edition.sources["blade_strength"]
    unknown = _inner_blade_is_unknown(study)
    if not root_formula_applies(study) and not unknown:
        reason = (
            "The root lies at 0.5R or further out, where the rule's formula does not apply. "
            "It is judged by finite element stresses."
        )
        study.not_applicable("blade.root", title, reason, study.edition.sources["root_stress"], kind="ice")
        return
    with study.check("blade.root", title, source, kind="ice", dimension=blade_thickness(study)) as sheet:
        if root_formula_applies(study):
            sheet.use("blade.reference_strength")
            root_stress(sheet, "σ_st", "max(F_b, F_f)", "Root stress")
            stress = "σ_st"
            if cut := thin_section(study):
                thin_section_stress(sheet, cut, "σ_o", "max(F_b, F_f)", "Stress in the thin section")
                stress = "max(σ_st, σ_o)"
            sheet.judge(f"σ_ref2 / {stress}", study.edition.factors.blade)
        if unknown:
            sheet.lack("blade.sections")
            sheet.notes.append("The root lies far from the hub, so a section nearer the hub may be weaker.")


def _check_outer_blade(study: Study, evidence: Evidence) -> None:
    title, computed = "Blade static strength", evidence.stresses
    source = study.edition.sources["blade_strength"]
    with study.check("blade.static", title, source, kind="ice", dimension=blade_thickness(study)) as sheet:
        sheet.use("blade.reference_strength")
        known, declared = [], {}
        for number, case in cases_of(study.design).items():
            # Declared stresses mean nothing while the loads that they should stand for are unknown.
            sheet.use(case.value_id)
            if sheet.declared(f"σ_{number}", f"{DECLARED}.{number}"):
                known.append(f"σ_{number}")
                declared[number] = sheet[f"σ_{number}"]
            elif not computed and not evidence.problem:
                sheet.lack(f"{DECLARED}.{number}")
            if computed:
                sheet.use(f"blade.fe.case_{number}.stress")
                known.append(f"σ_FE{number}")
        if known:
            peak = known[0] if len(known) == 1 else f"max({', '.join(known)})"
            sheet.let(f"σ_st = {peak}", "MPa", "Peak von Mises stress")
        if computed:
            _compare(sheet, declared, computed)
        elif known:
            sheet.notes.append("The stresses are those that the manufacturer declared.")
        if known or sheet.missing:
            sheet.judge("σ_ref2 / σ_st", study.edition.factors.blade)
        evidence.require_sound(sheet, sheet["σ_ref2"] / max(computed.peaks.values()) if computed else None)


def _compare(sheet: CheckSheet, declared: dict[int, float], computed: BladeStresses) -> None:
    ours = computed.peaks
    worst = max(ours, key=lambda case: max(ours[case], declared.get(case, 0)))
    if declared.get(worst, 0) > ours[worst]:
        sheet.notes.append(
            f"The declared stress of load case {worst} governs. No computed stress is as high."
        )
    else:
        others = "No declared stress is higher" if declared else "No stress is declared"
        sheet.notes.append(f"The computed stress of load case {worst} governs. {others}.")
    rows = tuple(
        (
            str(case),
            declared.get(case, "none"),
            peak,
            "declared" if declared.get(case, 0) > peak else "computed",
        )
        for case, peak in ours.items()
    )
    columns = ("Load case", "Declared, MPa", "Computed, MPa", "The worse")
    sheet.tables.append(Table("Peak von Mises stresses", columns, rows))
    if low := [
        f"load case {case}, {shortfall(stress, ours[case])}"
        for case, stress in declared.items()
        if falls_short(stress, ours[case])
    ]:
        sheet.study.warn(
            "declared-stress-low",
            f"Declared blade stresses are more than 15 % below the computed ones: {'; '.join(low)}. "
            "The check uses the computed stresses.",
            "serious",
        )
