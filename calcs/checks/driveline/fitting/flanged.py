"""A hub bolted to the shaft's flange."""

from functools import partial

from calcs.checks.driveline.fitting.base import Fitting, blade_loads, waive_fatigue
from calcs.checks.driveline.flanges import (
    check_shape,
    judge_pins,
    judge_ring_fatigue,
    ring_stress,
    use_required_diameter,
)
from calcs.checks.driveline.member import Member, shaft_cycles
from calcs.checks.hub.bolts import _TIGHTENING
from calcs.checks.hub.parts import CASES, judge_either_way
from calcs.fatigue.parts import judge_fatigue, read_notch
from calcs.loads.torsion.response import Torsion
from calcs.result import Kind
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study
from calcs.working.sources import Coefficient, derived

_PRELOAD = "fitting.bolts.preload_kn"
_TORQUES: dict[Kind, str] = {"ice": "peak torque", "failure": "blade failure"}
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
        self._check_bolts()
        if self.study.get(self.pins.key):
            for case, title in _TORQUES.items():
                self.pins.check(case, title, partial(self._pin_shear, case), kind=case)
            if self.study.get(f"{self.pins.key}.notch"):
                self.pins.check("fatigue", "fatigue", self._pin_fatigue, kind="fatigue")
            else:
                self.pins.not_described("fatigue", "fatigue", "notch", kind="fatigue")
            self.pins.check_toughness()
        else:
            self._check_friction()
        flange = Member(self.study, "fitting.flange", "Propeller flange", "fitting.flange", "fitting")
        check_shape(flange, self._share_of_shaft, self._share_of_shaft)
        self._check_boss(self._flanged_boss, self._flanged_boss_fatigue)

    def _check_bolts(self) -> None:
        for case, title in CASES.items():
            self.bolts.check(case, title, partial(self._bolt_yield, case), kind=case)
        if rule := self.bolts.limit("bolt_diameter"):
            self.bolts.check("diameter", "least diameter", self._bolt_diameter, rule.source, kind="failure")
        closed = derived("the flange must stay closed under the ice loads")
        self.bolts.check(
            "separation", "flange separation", self._separation, closed, kind="ice", dimension=_PRELOAD
        )
        margin = derived("tightening must leave the shank a margin against yield")
        self.bolts.check("preload", "preload", self._preload, margin)
        self.bolts.check("fatigue", "fatigue", self._bolt_fatigue, kind="fatigue")
        self.bolts.check_toughness(bolt=True)

    def _check_friction(self) -> None:
        for case, load in _TORQUES.items():
            name, work = "slip" if case == "ice" else case, partial(self._flange_slip, case)
            self.fit.check(name, f"slip under {load}", work, kind=case, dimension=_PRELOAD)
        if rule := self.pins.limit("pins"):

            def lack_pins(sheet: CheckSheet) -> None:
                sheet.lack(self.pins.key)
                sheet.notes.append(
                    "This edition requires shear pins, and does not let friction carry the torque."
                )

            self.pins.check("ice", "peak torque", lack_pins, rule.source, kind="ice")

    def _share_of_shaft(self, sheet: CheckSheet) -> str:
        if self.torsion:
            use_required_diameter(sheet, self.torsion.model.propeller_shaft)
        else:
            sheet.lack("shaft_line")
        return "k * d_req"

    def _bolt_diameter(self, sheet: CheckSheet) -> None:
        judge_either_way(
            sheet,
            "fitting.bolts.tightening",
            self._diameter_when_tightened,
            strictest=("torque", "No tightening method is declared, so the least favourable one is used."),
            most_lenient=("other", "No tightening method is declared, and the most favourable one is used."),
        )

    def _diameter_when_tightened(self, sheet: CheckSheet, tightening: str) -> None:
        sheet.use("load.failure_force")
        sheet.read(D="propeller.diameter_m", z="fitting.bolts.count", d_s="fitting.bolts.shank_diameter_mm")
        sheet.read("m", PCD="fitting.bolts.pitch_circle_mm")
        sheet.material(self.bolts.material, σ_y="yield_mpa")
        sheet.given("α", _TIGHTENING[tightening], "", f"Factor for the tightening method ({tightening})")
        sheet.let("d_min = 41 * sqrt(F_ex * (0.8 * D / PCD + 1) * α / (σ_y * z))", "mm", "Least diameter")
        sheet.judge("(d_s / d_min)^2", Coefficient(1, sheet.source))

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
        sheet.judge("F_pre / F", Coefficient(1, sheet.source))

    def _preload(self, sheet: CheckSheet) -> None:
        sheet.read(F_pre=_PRELOAD)
        self._bolt_stress(sheet, "σ", "F_pre", "Stress from the preload")
        sheet.material(self.bolts.material, σ_y="yield_mpa")
        sheet.judge("σ_y / σ", Coefficient(1.3, sheet.source))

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
        waive_fatigue(sheet, self.bolts.material, self._bolt_peak)

    def _bolt_peak(self, sheet: CheckSheet) -> None:
        self._bolt_force(sheet, "ice", tipping=False)
        self._bolt_stress(sheet, "σ", "(F_pre + 0.25 * F)", "Greatest nominal stress")

    def _pin_shear(self, case: str, sheet: CheckSheet) -> None:
        self._torque_of(sheet, case)
        judge_pins(self.pins, case, sheet)

    def _pin_fatigue(self, sheet: CheckSheet) -> None:
        self._torque(sheet, "torque_amplitude")
        judge_ring_fatigue(sheet, self.pins, "pins")
        waive_fatigue(sheet, self.pins.material, ring_stress)

    def _flange_slip(self, case: str, sheet: CheckSheet) -> None:
        sheet.read(z="fitting.bolts.count", F_pre=_PRELOAD)
        sheet.read("m", PCD="fitting.bolts.pitch_circle_mm")
        sheet.use(F_ax="load.design_thrust" if case == "ice" else "load.failure_force")
        self._friction(sheet)
        sheet.assume("No pins are declared, so friction between the flanges carries the torque.")
        sheet.let("Q_slip = μ * max(0, z * F_pre - F_ax) * PCD / 2", "kNm", "Torque at which it slips")
        sheet.judge(f"Q_slip / {self._torque_of(sheet, case)}", self.fit.required(case))

    def _boss_section(self, sheet: CheckSheet, case: str) -> None:
        sheet.read(d_o="fitting.boss.diameter_mm", d="fitting.boss.bore_mm")
        blade_loads(sheet, case)
        sheet.let(
            "σ_n = 1e6 * 32 * M * d_o / (π * (d_o^4 - d^4)) + 1000 * 4 * F_ax / (π * (d_o^2 - d^2))",
            "MPa",
            "Bending and axial stress",
        )

    def _flanged_boss(self, sheet: CheckSheet, case: str) -> None:
        self._boss_section(sheet, case)
        self._boss_shear(sheet, self._torque_of(sheet, case))
        sheet.let("σ = sqrt(σ_n^2 + 3 * τ^2)", "MPa", "Equivalent stress")

    def _flanged_boss_fatigue(self, sheet: CheckSheet) -> None:
        self._boss_section(sheet, "fatigue")
        sheet.use("load.bollard_thrust")
        self._boss_fatigue(sheet, "σ_n", "1000 * 4 * T / (π * (d_o^2 - d^2))")
