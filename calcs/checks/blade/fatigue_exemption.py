"""The criterion that spares a blade the full fatigue calculation, and the error in its 2017 form."""

from calcs.fatigue.blade import strength_at_1e8
from calcs.sheets.design_sheet import CheckSheet, DesignSheet
from calcs.working.sources import VTT_REPORT


def apply_exemption(check: CheckSheet) -> None:
    """Makes the check exempt where the edition says so, and warns where the full calculation disagrees."""
    study = check.study
    threshold = study.values.get("blade.fatigue_threshold")
    if threshold is None:
        return
    if study.design.blade.material.sn_slope:
        check.notes.append("The exemption is only for materials with a two-slope S-N curve.")
        return
    sheet = DesignSheet(study, check.source)
    strength_at_1e8(sheet)
    if sheet.missing:
        return
    strength = sheet["σ_exp"]
    comparison = (
        f"its fatigue strength σ_exp is {strength:.1f} MPa, and the threshold is {threshold.value:.1f} MPa"
    )
    if strength < threshold.value:
        check.notes.append(f"The blade is not exempt from the fatigue calculation: {comparison}.")
        return

    failed, unknown = check.status == "fail", bool(check.missing)
    if unknown:
        check.notes.append(f"The full calculation lacks {', '.join(dict.fromkeys(check.missing))}.")
        check.missing.clear()
    check.assumptions += sheet.assumptions
    check.settle("exempt", f"The rule does not require the full calculation for this blade: {comparison}.")

    shortfall = (
        f"the full calculation gives a safety factor of {check['S']:.2f}, below {check['S_req']:g}"
        if failed
        else ""
    )
    if corrected := study.edition.corrected_exemption:
        corrected_threshold = corrected.threshold(sheet)
        if failed or (unknown and strength < corrected_threshold):
            study.warn(
                "erratum-2017",
                f"The blade is exempt from fatigue by the 2017 coefficients, which {VTT_REPORT} showed to be "
                f"wrong: {comparison}. The corrected threshold is {corrected_threshold:.1f} MPa. "
                f"{(shortfall or 'the full calculation lacks data').capitalize()}.",
                "serious",
            )
    elif failed:
        study.warn("exempt-but-failing", f"The blade is exempt from fatigue, but {shortfall}.", "serious")
