"""A hub bolted to the shaft's flange."""

from functools import partial

from calcs.checks.driveline.fitting.base import Fitting, blade_loads
from calcs.checks.driveline.member import Member, shaft_cycles
from calcs.checks.hub.parts import CASES
from calcs.fatigue.parts import judge_fatigue, read_notch
from calcs.loads.torsion.response import Torsion
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study
from calcs.working.sources import DERIVED, Coefficient

_PRELOAD = "fitting.bolts.preload_kn"
_BOLT_NOTCH = {"stress_concentration": 4, "sensitivity": 0.8, "roughness_um": 1.6}


class Flanged(Fitting):
    def __init__(self, study: Study, torsion: Torsion | None) -> None:
        super().__init__(study, torsion)
        self.bolts = Member(
            study,
            "fitting.bolts",
            "Propeller flange bolts",
            "fitting.bolts",
            "fitting",
            "fitting.bolts.shank_diameter_mm",
        )
        self.pins = Member(
            study,
            "fitting.pins",
            "Propeller flange pins",
            "fitting.pins",
            "fitting",
            "fitting.pins.diameter_mm",
        )

    def add_checks(self) -> None:
        for case, title in CASES.items():
            self.bolts.check(case, title, partial(self._bolt_yield, case), kind=case)
        self.bolts.check(
            "separation", "flange separation", self._separation, DERIVED, kind="ice", dimension=_PRELOAD
        )
        self.bolts.check("preload", "preload", self._preload, DERIVED)
        self.bolts.check("fatigue", "fatigue", self._bolt_fatigue, kind="fatigue")
        self.bolts.check_toughness(bolt=True)
        if self.study.get(self.pins.key):
            self.pins.check("ice", "peak torque", self._pin_shear, kind="ice")
            self.pins.check_toughness()
        else:
            self.fit.check(
                "slip", "slip under peak torque", self._flange_slip, kind="ice", dimension=_PRELOAD
            )
        for case, title in CASES.items():
            self.boss.check(case, title, partial(self._flanged_boss, case), kind=case)
        self.boss.check("fatigue", "fatigue", self._flanged_boss_fatigue, kind="fatigue")

    def _bolt_force(self, sheet: CheckSheet, case: str, *, tipping: bool) -> None:
        blade_loads(sheet, case)
        sheet.read(z="fitting.bolts.count")
        sheet.read("m", PCD="fitting.bolts.pitch_circle_mm")
        share, axis = ("8/3", "a tangent to the bolt circle") if tipping else ("4", "the flange's centre")
        sheet.let(
            f"F = ({share} * M / PCD + F_ax) / z", "kN", f"Force in the worst bolt, bending about {axis}"
        )

    def _bolt_stress(self, sheet: CheckSheet, symbol: str, force: str, title: str) -> None:
        sheet.read(d_s="fitting.bolts.shank_diameter_mm")
        sheet.let(f"{symbol} = 1000 * {force} / (π * d_s^2 / 4)", "MPa", title)

    def _bolt_yield(self, case: str, sheet: CheckSheet) -> None:
        self._bolt_force(sheet, case, tipping=True)
        self._bolt_stress(sheet, "σ", "F", "Bolt stress")
        self.bolts.judge_yield(sheet, case)

    def _separation(self, sheet: CheckSheet) -> None:
        self._bolt_force(sheet, "ice", tipping=False)
        sheet.read(F_pre=_PRELOAD)
        sheet.judge("F_pre / F", Coefficient(1, DERIVED))

    def _preload(self, sheet: CheckSheet) -> None:
        sheet.read(F_pre=_PRELOAD)
        self._bolt_stress(sheet, "σ", "F_pre", "Stress from the preload")
        sheet.material(self.bolts.material, σ_y="yield_mpa")
        sheet.judge("σ_y / σ", Coefficient(1.3, DERIVED))

    def _bolt_fatigue(self, sheet: CheckSheet) -> None:
        self._bolt_force(sheet, "fatigue", tipping=False)
        sheet.read(F_pre=_PRELOAD)
        sheet.assume(
            "A preloaded bolt takes a quarter of the varying load; the clamped flange takes the rest."
        )
        self._bolt_stress(sheet, "σ_a", "0.25 * F", "Nominal stress amplitude")
        self._bolt_stress(sheet, "σ_m", "F_pre", "Stress from the preload")
        assumption = "No notch is declared for the flange bolts: K_t = 4, q = 0.8 and Ra = 1.6 µm are used."
        for name, default in _BOLT_NOTCH.items():
            self.study.fill(f"{self.bolts.key}.notch.{name}", default, assumption)
        read_notch(sheet, self.bolts.key)
        judge_fatigue(sheet, self.bolts.material, "d_s", "axial", shaft_cycles(sheet))

    def _pin_shear(self, sheet: CheckSheet) -> None:
        sheet.read(z="fitting.pins.count", d_p="fitting.pins.diameter_mm")
        sheet.read("m", PCD="fitting.pins.pitch_circle_mm")
        self._torque(sheet)
        sheet.let("σ = sqrt(3) * 1000 * 2 * Q_peak / (PCD * z * π * d_p^2 / 4)", "MPa", "Equivalent stress")
        self.pins.judge_yield(sheet, "ice")

    def _flange_slip(self, sheet: CheckSheet) -> None:
        sheet.read(z="fitting.bolts.count", F_pre=_PRELOAD)
        sheet.read("m", PCD="fitting.bolts.pitch_circle_mm")
        sheet.use("load.design_thrust")
        self._friction(sheet)
        sheet.assume("No pins are declared, so friction between the flanges carries the torque.")
        sheet.let("Q_slip = μ * max(0, z * F_pre - T_r) * PCD / 2", "kNm", "Torque at which it slips")
        self._torque(sheet)
        sheet.judge("Q_slip / Q_peak", self.fit.required("ice"))

    def _boss_section(self, sheet: CheckSheet, case: str) -> None:
        sheet.read(d_o="fitting.boss.diameter_mm", d="fitting.boss.bore_mm")
        blade_loads(sheet, case)
        sheet.let(
            "σ_n = 1e6 * 32 * M * d_o / (π * (d_o^4 - d^4)) + 1000 * 4 * F_ax / (π * (d_o^2 - d^2))",
            "MPa",
            "Bending and axial stress",
        )

    def _flanged_boss(self, case: str, sheet: CheckSheet) -> None:
        self._boss_section(sheet, case)
        if case == "ice":
            self._torque(sheet)
            self._boss_shear(sheet, "Q_peak")
        sheet.let(f"σ = {'sqrt(σ_n^2 + 3 * τ^2)' if case == 'ice' else 'σ_n'}", "MPa", "Equivalent stress")
        self.boss.judge_yield(sheet, case, self.boss_material)

    def _flanged_boss_fatigue(self, sheet: CheckSheet) -> None:
        self._boss_section(sheet, "fatigue")
        sheet.use("load.bollard_thrust")
        self._boss_fatigue(sheet, "σ_n", "1000 * 4 * T / (π * (d_o^2 - d^2))")
