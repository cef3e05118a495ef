"""Fatigue of a notched machine part, by section 5.4.2 of Norhamo et al."""

from typing import Literal

from calcs.fatigue.miner import Curve, Spectrum, block_table, endurable_stress
from calcs.sheets.design_sheet import CheckSheet
from calcs.working.sources import DNV_PAPER, Source, paper

Loading = Literal["bending", "axial", "shear"]

_TABLE_3 = paper(DNV_PAPER, "table 3")
# Fatigue strength at 10⁷ cycles over tensile strength, and the S-N slope up to 10⁸ cycles.
STRENGTH_AND_SLOPE = {
    "bronze": (0.3, 8),
    "cast-steel": (0.4, 10),
    "austenitic-steel": (0.4, 10),
    "forged-steel": (0.5, 15),
}
_SLOPE_BEYOND_KNEE = 50
_LOAD_FACTORS = {"bending": 1.0, "axial": 0.85, "shear": 3**-0.5}


def read_notch(sheet: CheckSheet, part: str) -> None:
    sheet.read(
        K_t=f"{part}.notch.stress_concentration",
        q=f"{part}.notch.sensitivity",
        Ra=f"{part}.notch.roughness_um",
    )


def judge_fatigue(
    sheet: CheckSheet, material: str, size: str, loading: Loading, cycles: str = "N_ice"
) -> None:
    """Judges the part whose nominal amplitude σ_a, mean stress σ_m and notch K_t, q, Ra are on the sheet.

    `material` is a key of the design; `size` and `cycles` are the symbols of the part's thickness or
    diameter in mm and of its number of load cycles.
    """
    sheet.material(material, σ_u="tensile_mpa")
    kind = sheet.study.design.get(f"{material}.family")
    sheet.let(
        "f_rough = max(0, (σ_u - 200) / 2500 * (0.8 + log(Ra)))",
        "",
        "Influence of roughness",
        paper(DNV_PAPER, "equation 16"),
    )
    sheet.let(
        "σ_notch = (1 + f_rough + q * (K_t - 1)) * σ_a",
        "MPa",
        "Greatest amplitude at the notch",
        paper(DNV_PAPER, "equation 15"),
    )
    _plain_strength(sheet, material, kind)
    sheet.let(
        "K_mean = max(0, 1 - σ_m / σ_u)", "", "Reduction for mean stress", paper(DNV_PAPER, "equation 14")
    )
    if kind == "forged-steel":
        sheet.given("K_size", 1, "", "Reduction for size, forged steel", paper(DNV_PAPER, "section 5.4.2"))
    else:
        sheet.let(
            f"K_size = min(1, 1 - 0.12 * ln({size} / 25))",
            "",
            "Reduction for size",
            paper(DNV_PAPER, "equation 20"),
        )
    sheet.given(
        "K_load", _LOAD_FACTORS[loading], "", f"Factor for {loading} load", paper(DNV_PAPER, "section 5.4.2")
    )
    strength = sheet.let(
        "σ_E = K_mean * K_size * K_load * σ_E7",
        "MPa",
        "Fatigue strength of the part",
        paper(DNV_PAPER, "equation 17"),
    )
    endurable = float("nan")
    if not sheet.missing:
        spectrum, curve = Spectrum(sheet[cycles]), Curve(sheet["x"], _SLOPE_BEYOND_KNEE, 1e7)
        endurable = endurable_stress(spectrum, curve)
        if strength > 0:
            title = "The ten blocks at the endurable amplitude λ·σ_E, where the damage adds up to 1"
            sheet.tables.append(block_table(title, spectrum, curve, endurable * strength, strength))
    rule = sheet.study.edition.hub.miner_sum
    sheet.found(
        "λ",
        endurable,
        "",
        "Endurable greatest amplitude over σ_E",
        "the level at which the ten-block Miner sum reaches 1, with slope x up to 10⁸ cycles and 50 beyond",
        f"{cycles} x",
        Source("derived", rule.clause if rule else None, f"{DNV_PAPER}, equations 7 to 9, 18 and 19"),
    )
    sheet.judge("λ * σ_E / σ_notch", sheet.study.edition.factors.fatigue, strictly=True)


def _plain_strength(sheet: CheckSheet, material: str, kind: str | None) -> None:
    """Puts the unnotched strength σ_E7 and the slope x on the sheet."""
    if kind is None:
        return
    ratio, slope = STRENGTH_AND_SLOPE.get(kind, (None, None))
    if sheet.study.get(f"{material}.sn_slope") or slope is None:
        sheet.read(x=f"{material}.sn_slope")
    else:
        sheet.given("x", slope, "", "Slope of the S-N curve", _TABLE_3)
    if sheet.declared("σ_E7", f"{material}.fatigue_1e7_mpa"):
        return
    if sheet.declared("σ_E8", f"{material}.fatigue_1e8_mpa"):
        sheet.let(
            "σ_E7 = σ_E8 * 10^(1/x)", "MPa", "Fatigue strength at 10⁷ cycles", paper(DNV_PAPER, "equation 18")
        )
    elif tabled := sheet.study.edition.hub.steel_fatigue.get(grade := sheet.study.get(f"{material}.grade")):
        sheet.given("σ_E7", tabled, "MPa", f"Fatigue strength of {grade} at 10⁷ cycles")
        sheet.assume(
            f"No fatigue strength is declared. The value for {grade}, {tabled.value:g} MPa, is used."
        )
    elif ratio is None:
        sheet.lack(f"{material}.fatigue_1e7_mpa")
    else:
        sheet.let(f"σ_E7 = {ratio} * σ_u", "MPa", "Fatigue strength at 10⁷ cycles", _TABLE_3)
        name = "cast steel" if kind == "austenitic-steel" else kind.replace("-", " ")
        sheet.assume(
            f"No fatigue strength is declared: {ratio} of the tensile strength is taken, as for {name}."
        )
