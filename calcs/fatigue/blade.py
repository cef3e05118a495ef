"""The editions' methods for fatigue at one point of the blade.

A method expects these on its sheet: the amplitude σ_a, N_ice, the thickness t in mm, and σ_m where
the mean stress is known. It returns the formula of the safety factor. On a `FieldSheet` the same
lines work out every point of a finite element model at once.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from calcs.design.grades import GRADES
from calcs.fatigue.miner import KNEE_CYCLES, Curve, Spectrum, endurable_stress
from calcs.working.sources import DNV_PAPER, VTT_REPORT, Coefficient, Source, derived, paper

if TYPE_CHECKING:
    from calcs.sheets.design_sheet import DesignSheet

MATERIAL = "blade.material"
FACTORS = "blade.fatigue_factors"
PROTECTION = "installation.galvanic_protection"
REGRESSION_RANGE = (5e6, 1e8)
TWO_SLOPES = Curve(4.5, 10)
# The defaults of equation 6.43, by their keys in the design file.
REDUCTIONS = {"gamma_e": 0.67, "gamma_v": 0.75, "gamma_m": 0.75}
# A mean stress near the tensile strength leaves no fatigue strength; the floor keeps that a plain failure.
LEAST_FACTOR = 0.001


def weibull_shape(ducted: bool) -> float:
    return 1.0 if ducted else 0.75


def strength_at_1e8(sheet: "DesignSheet") -> None:
    """Puts σ_exp on the sheet."""
    material, table = sheet.study.design.blade.material, sheet.study.edition.blade_strengths
    if table and material.grade and not material.fatigue_1e8_mpa:
        table.read(sheet, material.grade)
    else:
        _declared_or_extrapolated(sheet)


def _declared_or_extrapolated(sheet: "DesignSheet") -> None:
    material = sheet.study.design.blade.material
    if material.fatigue_1e8_mpa or not material.property_value("fatigue_1e7_mpa"):
        sheet.material(MATERIAL, σ_exp="fatigue_1e8_mpa")
        return
    sheet.material(MATERIAL, σ_E7="fatigue_1e7_mpa")
    slope = min(material.sn_slope or TWO_SLOPES.slope, TWO_SLOPES.slope)
    strength = sheet.let(
        f"σ_exp = σ_E7 * 0.1^(1/{slope:g})",
        "MPa",
        "Fatigue strength at 10⁸ cycles",
        paper(VTT_REPORT, "table 6"),
    )
    sheet.assume(
        f"No fatigue strength at 10⁸ cycles is declared. It is extrapolated from 10⁷ cycles with slope "
        f"{slope:g}, to {strength:.1f} MPa. This value is on the safe side, and it can decide the verdict."
    )


@dataclass(frozen=True)
class StrengthTable:
    """An edition's own σ_exp by grade, and what some grades lose without perfect galvanic protection."""

    by_grade: Mapping[str, float]
    unprotected_loss: Mapping[str, float]
    source: Source

    def strength(self, grade: str, *, protected: bool) -> float:
        return self.by_grade[grade] - (0 if protected else self.unprotected_loss.get(grade, 0))

    def read(self, sheet: "DesignSheet", grade: str) -> None:
        study = sheet.study
        declared = study.design.blade.material.fatigue_1e7_mpa
        protected = bool(study.get(PROTECTION))
        strength = self.strength(grade, protected=protected)
        if declared:
            _declared_or_extrapolated(trial := type(sheet)(study, sheet.source))
            # The table does not speak for a material that is declared to be weaker than its grade.
            if declared < GRADES[grade].fatigue_1e7_mpa or trial["σ_exp"] > strength:
                _declared_or_extrapolated(sheet)
                return
        sheet.given("σ_exp", strength, "MPa", f"Fatigue strength of {grade} at 10⁸ cycles", self.source)
        sheet.assume(f"The fatigue strength at 10⁸ cycles is the rule's for {grade}, {strength:g} MPa.")
        if grade in self.unprotected_loss and not protected:
            sheet.assume(
                f"No perfect galvanic protection is declared ({PROTECTION}), so that strength is "
                f"{self.unprotected_loss[grade]:g} MPa below the table's."
            )


def default_factor(sheet: "DesignSheet", symbol: str, key: str, title: str) -> None:
    default = REDUCTIONS[key]
    if not sheet.declared(symbol, f"{FACTORS}.{key}"):
        sheet.given(symbol, default, "", title, sheet.study.edition.sources["fatigue_factors"])
        sheet.assume(f"{title} is not declared. The rule's default, {symbol} = {default:g}, is used.")


def mean_stress_factor(sheet: "DesignSheet", symbol: str, source: Source, *, goodman: bool = False) -> None:
    sheet.material(MATERIAL, σ_u="tensile_mpa")
    loss = "max(σ_m, 0) / σ_u" if goodman else "(1.4 * max(σ_m, 0) / σ_u)^0.75"
    sheet.let(f"{symbol} = max(1 - {loss}, {LEAST_FACTOR})", "", "Reduction for mean stress", source)


def constant_reductions(sheet: "DesignSheet") -> None:
    default_factor(sheet, "γ_ε", "gamma_e", "Reduction for scatter and specimen size")
    default_factor(sheet, "γ_m", "gamma_m", "Reduction for mean stress")


@dataclass(frozen=True)
class Exemption:
    """B₁ to B₃ of the criterion that spares the full calculation, for open and for ducted propellers."""

    open: tuple[float, float, float]
    ducted: tuple[float, float, float]
    source: Source

    def threshold(self, sheet: "DesignSheet") -> float:
        coefficients = self.ducted if sheet.study.design.propeller.ducted else self.open
        for index, value in enumerate(coefficients, start=1):
            sheet.given(
                f"B_{index}", value, "", f"Coefficient B{index} of the fatigue exemption", self.source
            )
        sheet.use("blade.reference_strength", "load.cycles")
        return sheet.let(
            "σ_min = B_1 * σ_ref2^B_2 * log(N_ice)^B_3",
            "MPa",
            "Least fatigue strength for exemption",
            self.source,
        )


@dataclass(frozen=True)
class EquivalentStress:
    """The method of the Finnish-Swedish rules. `regression` holds C₁ to C₄, keyed by whether ducted."""

    regression: Mapping[bool, tuple[Coefficient, ...]]
    reductions: Callable[["DesignSheet"], None] = constant_reductions
    needs_thickness: bool = False
    strength_symbol = "σ_fl"

    def spectrum(self, sheet: "DesignSheet") -> Spectrum:
        return Spectrum(sheet["N_ice"], weibull_shape(sheet.study.design.propeller.ducted))

    def curve(self, sheet: "DesignSheet") -> Curve:
        slope = sheet.study.design.blade.material.sn_slope
        return Curve(slope, slope) if slope else TWO_SLOPES

    def uses_miner_sum(self, cycles: float) -> bool:
        return not REGRESSION_RANGE[0] <= cycles <= REGRESSION_RANGE[1]

    def work(self, sheet: "DesignSheet") -> str:
        sources, design = sheet.study.edition.sources, sheet.study.design
        strength_at_1e8(sheet)
        self.reductions(sheet)
        default_factor(sheet, "γ_ν", "gamma_v", "Reduction for variable amplitude")
        sheet.let(
            "σ_fl = γ_ε * γ_ν * γ_m * σ_exp",
            "MPa",
            "Characteristic fatigue strength",
            sources["fatigue_factors"],
        )
        sheet.use("load.spectrum_shape")
        if sheet.declared("m", f"{MATERIAL}.sn_slope"):
            source = sources["constant_slope"]
            sheet.given("N_R", KNEE_CYCLES, "", "Reference number of cycles", source)
            sheet.let("G = Γ(1 + m / k)", "", "Spectrum parameter", source)
            formula = "ρ = (G * N_ice / N_R)^(1/m) * ln(N_ice)^(-1/k)"
        else:
            source = sources["two_slopes"]
            sheet.assume("No S-N slope is declared, so the two-slope curve (4.5 and 10) applies.")
            for index, coefficient in enumerate(self.regression[design.propeller.ducted], start=1):
                sheet.given(f"C_{index}", coefficient, "", f"Coefficient C{index} of the fatigue regression")
            formula = "ρ = C_1 * σ_a^C_2 * σ_fl^C_3 * log(N_ice)^C_4"
        sheet.let(formula, "", "Ratio of equivalent to greatest stress", source)
        sheet.let("σ_fat = ρ * σ_a", "MPa", "Equivalent fatigue stress", sources["fatigue_stress"])
        if sheet.missing or not self.uses_miner_sum(sheet["N_ice"]):
            return "σ_fl / σ_fat"

        sheet.notes.append(
            "The number of ice loads is outside 5·10⁶ to 10⁸, the range of the rule's formula. The safety "
            "factor is calculated both by that formula and by Miner's rule, and the lower one is used."
        )
        sheet.found(
            "λ",
            endurable_stress(self.spectrum(sheet), self.curve(sheet)),
            "",
            "Endurable greatest amplitude over σ_fl",
            "the level at which the Miner integral of the load spectrum on the S-N curve reaches 1",
            "N_ice k m",
            sources.get("miner_sum", derived("Miner's rule")),
        )
        return "min(σ_fl / σ_fat, λ * σ_fl / σ_a)"


@dataclass(frozen=True)
class TenBlockSum:
    """The Miner sum of Norhamo et al., on the strength at 10⁷ cycles."""

    needs_thickness = True
    strength_symbol = "σ_E"

    def spectrum(self, sheet: "DesignSheet") -> Spectrum:
        return Spectrum(sheet["N_ice"])

    def curve(self, sheet: "DesignSheet") -> Curve:
        return Curve(TWO_SLOPES.slope, TWO_SLOPES.slope_beyond_knee, 1e7)

    def uses_miner_sum(self, cycles: float) -> bool:
        return True

    def work(self, sheet: "DesignSheet") -> str:
        blade = sheet.study.design.blade
        self._strength_at_1e7(sheet)
        sheet.let(
            "K_size = min(1, 1 - 0.12 * ln(t / 25))",
            "",
            "Reduction for size",
            derived(f"{DNV_PAPER}, equation 20, applied to the blade"),
        )
        if "σ_m" in sheet.quantities:
            steel = blade.material.family != "bronze"
            mean_stress_factor(sheet, "K_mean", paper(DNV_PAPER, f"equation {13 + steel}"), goodman=steel)
        elif not sheet.declared("K_mean", f"{FACTORS}.gamma_m"):
            sheet.given(
                "K_mean",
                REDUCTIONS["gamma_m"],
                "",
                "Reduction for mean stress",
                derived("the Baltic rules' default"),
            )
            sheet.assume("No mean stress is known, so the reduction K_mean = 0.75 is used.")
        if blade.material.sn_slope or any(blade.get(f"fatigue_factors.gamma_{name}") for name in "ev"):
            sheet.notes.append("This edition's method does not use a declared S-N slope, γ_ε or γ_ν.")
        sheet.let("σ_E = K_size * K_mean * σ_E7", "MPa", "Fatigue strength", paper(DNV_PAPER, "equation 10"))
        sheet.require()
        sheet.found(
            "λ",
            endurable_stress(self.spectrum(sheet), self.curve(sheet)),
            "",
            "Endurable greatest amplitude over σ_E",
            "the level at which the ten-block Miner sum reaches 1; slope 4.5 up to 10⁸ cycles, 10 beyond",
            "N_ice",
            paper(DNV_PAPER, "equations 7 to 12"),
        )
        return "λ * σ_E / σ_a"

    @staticmethod
    def _strength_at_1e7(sheet: "DesignSheet") -> None:
        material = sheet.study.design.blade.material
        if material.fatigue_1e7_mpa or not material.fatigue_1e8_mpa:
            sheet.material(MATERIAL, σ_E7="fatigue_1e7_mpa")
            return
        # A strength declared at 10⁸ cycles may lower the grade's at 10⁷, but is no evidence for raising it.
        sheet.material(MATERIAL, σ_E8="fatigue_1e8_mpa")
        formula = "σ_E8 * 10^(1/4.5)"
        if material.grade:
            sheet.material(MATERIAL, σ_grade="fatigue_1e7_mpa")
            formula = f"min(σ_grade, {formula})"
        sheet.let(
            f"σ_E7 = {formula}", "MPa", "Fatigue strength at 10⁷ cycles", paper(DNV_PAPER, "equation 11")
        )


BladeMethod = EquivalentStress | TenBlockSum
