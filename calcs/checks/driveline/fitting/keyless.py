"""A propeller shrunk on a cone."""

from functools import partial

from calcs.checks.driveline.fits import judge_hub_stress
from calcs.checks.driveline.fitting.base import Fitting, blade_loads
from calcs.checks.driveline.member import read_bore
from calcs.design.grades import STEEL
from calcs.sheets.design_sheet import CheckSheet, DesignSheet
from calcs.working.sources import Coefficient, Source, derived, paper

# Thermal expansion in 1/K. A cast steel is taken as martensitic stainless, which loosens in the cold.
_EXPANSION = {"bronze": 17.5e-6, "austenitic-steel": 16e-6, "cast-steel": 10.5e-6}
_STEEL_EXPANSION = 12e-6
_PRESSURE = "fitting.contact_pressure"
# By grade or kind, in MPa: a boss that is softer than the usual bronze or steel grips less.
_SOFT_BOSS = {
    **dict.fromkeys(("CU1", "CU2"), Coefficient(107_900, paper("IACS UR K3", "K3.2"))),
    "nodular-iron": Coefficient(170_000, derived("the usual value for nodular cast iron")),
}


class Keyless(Fitting):
    def add_checks(self) -> None:
        self._add_contact_pressure()
        own = self.study.edition.driveline.keyless_factor
        self.fit.check("slip", "slip under peak torque", self._slip, own.source if own else None, kind="ice")
        self.fit.check("thrust", "slip under torque and thrust", partial(self._pull_off, "ice"), kind="ice")
        self.fit.check("failure", "blade failure", partial(self._pull_off, "failure"), kind="failure")
        if share := self.boss.limit("hub_stress"):
            source = Source("derived", own.source.clause if own else None, share.source.reference)
            self.boss.check("push_up", "stress from the push-up", partial(self._hub_stress, share), source)
        self._check_boss(self._shrunk_boss, self._shrunk_boss_fatigue)

    def _add_contact_pressure(self) -> None:
        with self.study.value(_PRESSURE, derived("two thick elastic cylinders, after Lamé")) as sheet:
            sheet.read(d="fitting.cone.diameter_mm", k="fitting.cone.taper", d_o="fitting.boss.diameter_mm")
            sheet.read(s="fitting.push_up.length_mm", T_fit="fitting.push_up.temperature_degc")
            self._read_cone_bore(sheet)
            if (material := self.study.get(self.boss_material)) is None:
                sheet.lack(self.boss_material)
            sheet.require()
            softer = {"boss": _SOFT_BOSS.get(material.grade or material.family)}
            for end, part, elastic, expansion in (
                ("b", "boss", material.elasticity, _EXPANSION.get(material.family, _STEEL_EXPANSION)),
                ("s", "shaft", STEEL, _STEEL_EXPANSION),
            ):
                modulus = softer.get(part) or elastic.modulus_mpa
                sheet.given(f"E_{end}", modulus, "MPa", f"Young's modulus of the {part}")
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

    def _pull_off(self, case: str, sheet: CheckSheet) -> None:
        self._grip(sheet)
        sheet.let("F_k = F_μ / (2 * k * μ)", "kN", "Force with which the taper pushes the boss off")
        sheet.assume("The propeller nut carries none of the thrust.")
        torque, thrust = self._torque_of(sheet, case), "T_r" if case == "ice" else "F_ex"
        sheet.use("load.design_thrust" if case == "ice" else "load.failure_force")
        sheet.let(f"F = sqrt((2000 * {torque} / d)^2 + {thrust}^2)", "kN", "Resultant of torque and thrust")
        sheet.notes.append(
            "The fit slips when torque and thrust are S times as great. The push F_k is included."
        )
        sheet.judge(
            f"(sqrt(({thrust} * F_k)^2 + F^2 * (F_μ^2 - F_k^2)) - {thrust} * F_k) / F^2",
            self.fit.required(case),
        )

    def _hub_stress(self, share: Coefficient, sheet: CheckSheet) -> None:
        sheet.use(_PRESSURE)
        sheet.read(d="fitting.cone.diameter_mm", d_o="fitting.boss.diameter_mm")
        sheet.let("K = d_o / d", "", "Ratio of the boss's diameters")
        if sheet.let("σ_E = p * sqrt(3 * K^4 + 1) / (K^2 - 1)", "MPa", "Equivalent stress at 0 °C") == 0:
            sheet.settle("not_applicable", "The boss is loose at 0 °C.")
        else:
            judge_hub_stress(sheet, self.boss_material, share)

    def _bore_stress(self, sheet: CheckSheet, case: str) -> None:
        sheet.use(_PRESSURE)
        sheet.read(d="fitting.cone.diameter_mm", L="fitting.cone.length_mm", d_o="fitting.boss.diameter_mm")
        blade_loads(sheet, case)
        sheet.let("p_M = 1e6 * 12 * M / (π * d * L^2)", "MPa", "Pressure from the moment, at the cone's ends")
        sheet.let("K_b = (d_o^2 + d^2) / (d_o^2 - d^2)", "", "Hoop stress over pressure")

    def _shrunk_boss(self, sheet: CheckSheet, case: str) -> None:
        self._bore_stress(sheet, case)
        self._boss_shear(sheet, self._torque_of(sheet, case))
        sheet.let(
            "σ = sqrt((p + p_M)^2 * (K_b^2 + K_b + 1) + 3 * τ^2)", "MPa", "Equivalent stress at the bore"
        )

    def _shrunk_boss_fatigue(self, sheet: CheckSheet) -> None:
        self._bore_stress(sheet, "fatigue")
        self._boss_fatigue(sheet, "K_b * p_M", "K_b * p")
