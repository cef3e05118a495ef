"""A propeller shrunk on a cone."""

from functools import partial

from calcs.checks.driveline.fitting.base import Fitting, blade_loads
from calcs.checks.driveline.member import read_bore
from calcs.checks.hub.parts import CASES
from calcs.design.grades import STEEL
from calcs.sheets.design_sheet import CheckSheet, DesignSheet

# Thermal expansion in 1/K. A cast steel is taken as martensitic stainless, which loosens in the cold.
_EXPANSION = {"bronze": 17.5e-6, "austenitic-steel": 16e-6, "cast-steel": 10.5e-6}
_STEEL_EXPANSION = 12e-6
_PRESSURE = "fitting.contact_pressure"


class Keyless(Fitting):
    def add_checks(self) -> None:
        self._add_contact_pressure()
        self.fit.check("slip", "slip under peak torque", self._slip, kind="ice")
        self.fit.check("thrust", "slip under torque and thrust", self._pull_off, kind="ice")
        self.fit.check("failure", "blade failure", self._pull_off_at_failure, kind="failure")
        for case, title in CASES.items():
            self.boss.check(case, title, partial(self._shrunk_boss, case), kind=case)
        self.boss.check("fatigue", "fatigue", self._shrunk_boss_fatigue, kind="fatigue")

    def _add_contact_pressure(self) -> None:
        with self.study.value(_PRESSURE) as sheet:
            sheet.read(d="fitting.cone.diameter_mm", k="fitting.cone.taper", d_o="fitting.boss.diameter_mm")
            sheet.read(s="fitting.push_up.length_mm", T_fit="fitting.push_up.temperature_degc")
            self._read_cone_bore(sheet)
            if (material := self.study.get(self.boss_material)) is None:
                sheet.lack(self.boss_material)
            sheet.require()
            for end, part, elastic, expansion in (
                ("b", "boss", material.elasticity, _EXPANSION.get(material.family, _STEEL_EXPANSION)),
                ("s", "shaft", STEEL, _STEEL_EXPANSION),
            ):
                sheet.given(f"E_{end}", elastic.modulus_mpa, "MPa", f"Young's modulus of the {part}")
                sheet.given(f"ν_{end}", elastic.poisson, "", f"Poisson's ratio of the {part}")
                sheet.given(f"α_{end}", expansion, "1/K", f"Thermal expansion of the {part}")
            sheet.let("δ = max(0, s / k + (α_b - α_s) * T_fit * d)", "mm", "Interference at 0 °C")
            sheet.let("K_b = (d_o^2 + d^2) / (d_o^2 - d^2)", "", "Hoop stress over pressure, boss")
            sheet.let("K_s = (d^2 + d_i^2) / (d^2 - d_i^2)", "", "Hoop stress over pressure, shaft")
            sheet.let(
                "p = δ / d / ((K_b + ν_b) / E_b + (K_s - ν_s) / E_s)", "MPa", "Contact pressure at 0 °C"
            )

    def _read_cone_bore(self, sheet: DesignSheet) -> None:
        """A hollow cone gives way and grips less, so it is not taken as solid against the evidence."""
        key, torsion = "fitting.cone.bore_mm", self.torsion
        if torsion and torsion.line.shafts[torsion.model.propeller_shaft].bore_mm:
            sheet.read(d_i=key)
            if key in sheet.missing:
                sheet.notes.append(
                    "The propeller shaft is hollow: give the cone's bore, or 0 if it has none."
                )
        else:
            read_bore(sheet, "d_i", key)

    def _grip(self, sheet: CheckSheet) -> None:
        sheet.use(_PRESSURE)
        sheet.read(d="fitting.cone.diameter_mm", L="fitting.cone.length_mm", k="fitting.cone.taper")
        self._friction(sheet)
        sheet.let("F_μ = μ * p * π * d * L / 1000", "kN", "Friction force")

    def _slip(self, sheet: CheckSheet) -> None:
        self._grip(sheet)
        sheet.let("Q_slip = F_μ * d / 2000", "kNm", "Torque at which it slips")
        self._torque(sheet)
        sheet.judge(
            "Q_slip / Q_peak", self.study.edition.driveline.keyless_factor or self.fit.required("ice")
        )

    def _wedge(self, sheet: CheckSheet) -> None:
        self._grip(sheet)
        sheet.let("F_k = F_μ / (2 * k * μ)", "kN", "Force with which the taper pushes the boss off")
        sheet.assume("The propeller nut carries none of the thrust.")

    def _pull_off(self, sheet: CheckSheet) -> None:
        self._wedge(sheet)
        self._torque(sheet)
        sheet.use("load.design_thrust")
        sheet.let("F = sqrt((2000 * Q_peak / d)^2 + T_r^2)", "kN", "Resultant of torque and thrust")
        sheet.notes.append(
            "The fit slips when torque and thrust are S times as great. The push F_k is included."
        )
        sheet.judge(
            "(sqrt((T_r * F_k)^2 + F^2 * (F_μ^2 - F_k^2)) - T_r * F_k) / F^2", self.fit.required("ice")
        )

    def _pull_off_at_failure(self, sheet: CheckSheet) -> None:
        self._wedge(sheet)
        sheet.use("load.failure_force")
        sheet.judge("(F_μ - F_k) / F_ex", self.fit.required("failure"))

    def _bore_stress(self, sheet: CheckSheet, case: str) -> None:
        sheet.use(_PRESSURE)
        sheet.read(d="fitting.cone.diameter_mm", L="fitting.cone.length_mm", d_o="fitting.boss.diameter_mm")
        blade_loads(sheet, case)
        sheet.let("p_M = 1e6 * 12 * M / (π * d * L^2)", "MPa", "Pressure from the moment, at the cone's ends")
        sheet.let("K_b = (d_o^2 + d^2) / (d_o^2 - d^2)", "", "Hoop stress over pressure")

    def _shrunk_boss(self, case: str, sheet: CheckSheet) -> None:
        self._bore_stress(sheet, case)
        formula = "(p + p_M)^2 * (K_b^2 + K_b + 1)"
        if case == "ice":
            self._torque(sheet)
            self._boss_shear(sheet, "Q_peak")
            formula += " + 3 * τ^2"
        sheet.let(f"σ = sqrt({formula})", "MPa", "Equivalent stress at the bore")
        self.boss.judge_yield(sheet, case, self.boss_material)

    def _shrunk_boss_fatigue(self, sheet: CheckSheet) -> None:
        self._bore_stress(sheet, "fatigue")
        self._boss_fatigue(sheet, "K_b * p_M", "K_b * p")
