"""How many ice loads a blade meets in the ship's life, and how they are distributed."""

from calcs.fatigue.blade import weibull_shape
from calcs.loads.conditions import read_particulars
from calcs.loads.icebreaker import icebreaker_factors, note_assumption
from calcs.sheets.design_sheet import DesignSheet
from calcs.study import Study


def submersion_formula(immersion: float) -> str:
    if immersion < 0:
        return "0.8 - f"
    if immersion <= 1:
        return "0.8 - 0.4 * f"
    return "0.6 - 0.2 * f" if immersion <= 2.5 else "0.1"


def _read_depth(sheet: DesignSheet) -> None:
    key, default = "installation.shaft_depth_m", sheet.study.edition.default_depth
    if default and sheet.study.get(key) is None:
        sheet.let("h_0 = D/2", "m", "Shaft depth", default)
        sheet.assume("No shaft depth is declared. The rule's default, half the diameter, is used.")
    else:
        sheet.read(h_0=key)


def add_cycles(study: Study) -> None:
    sources, ice_class, design = study.edition.sources, study.ice_class, study.design
    with study.value("load.cycles", sources["cycles"]) as sheet:
        read_particulars(sheet)
        _read_depth(sheet)
        immersion = sheet.let("f = (h_0 - H_ice) / (D/2) - 1", "", "Immersion function")
        sheet.let(f"k_2 = {submersion_formula(immersion)}", "", "Submersion factor")
        sheet.given("k_3", 1.2 if design.installation.azimuthing else 1, "", "Propulsor type factor")
        sheet.given("N_class", ice_class.impacts, "", f"Reference number of impacts of {ice_class.name}")
        note_assumption(sheet)
        study.edition.cycles(sheet)
        if icebreaker := icebreaker_factors(study):
            plain = sheet.steps.pop()
            sheet.let(f"N_0 = {plain.formula}", "", "Number of ice loads without the Icebreaker notation")
            sheet.given("k_IB", icebreaker.cycles, "", "Icebreaker factor on the number of ice loads")
            sheet.let("N_ice = k_IB * N_0", "", plain.title)
    with study.value("load.spectrum_shape", sources["spectrum"]) as sheet:
        sheet.let(f"k = {weibull_shape(design.propeller.ducted):g}", "", "Weibull shape of the load spectrum")
        sheet.notes.append("A load exceeds F with the probability exp(−(F/F_max)^k · ln N_ice).")
