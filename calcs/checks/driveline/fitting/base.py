"""What every kind of fitting has: its loads, its friction and its boss."""

from collections.abc import Callable
from functools import partial

from calcs.checks.driveline.fits import read_friction
from calcs.checks.driveline.member import Member, Work, shaft_cycles
from calcs.checks.hub.parts import CASES, Part, exempt_below_yield
from calcs.fatigue.parts import judge_fatigue, read_notch
from calcs.loads.failure_torque import FAILURE_TORQUE
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.torques import shaft_id, use_torque
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study


def blade_loads(sheet: CheckSheet, case: str) -> None:
    """The bending moment M and axial force F_ax on the shaft's axis; for `fatigue`, their amplitudes."""
    sheet.read(D="propeller.diameter_m")
    if case == "failure":
        sheet.use("load.failure_force")
        force = axial = "F_ex"
    else:
        sheet.use("load.backward_force", "load.forward_force")
        force = axial = "(F_b + F_f)/2"
        if case == "ice":
            sheet.use("load.design_thrust")
            force, axial = "max(F_b, F_f)", "T_r"
    sheet.let(f"M = {force} * 0.4 * D", "kNm", "Bending moment")
    sheet.let(f"F_ax = {axial}", "kN", "Axial force")


def waive_fatigue(sheet: CheckSheet, material: str, peak: Work) -> None:
    """Follows a fatigue check. `peak` works out σ, the greatest nominal stress under ice."""
    if sheet.study.edition.part_fatigue_exemption and not sheet.missing:
        peak(sheet)
        exempt_below_yield(sheet, Part("fitting", "Fitting", material.removesuffix(".material")), "σ")


class Fitting:
    def __init__(self, study: Study, torsion: Torsion | None) -> None:
        self.study, self.torsion = study, torsion
        self.fit = Member(
            study, "fitting", "Propeller fitting", "fitting", "fitting", "fitting.push_up.length_mm"
        )
        self.boss = Member(
            study, "fitting.boss", "Boss", "fitting.boss", "fitting", "fitting.boss.diameter_mm"
        )
        of_a_piece = study.design.blade.construction == "solid" and not study.get(self.boss.material)
        self.boss_material = "blade.material" if of_a_piece else self.boss.material

    def _torque(self, sheet: CheckSheet, *names: str) -> None:
        shaft = self.torsion.model.propeller_shaft if self.torsion else 0
        use_torque(sheet, self.torsion, shaft, "peak_torque", *names)

    def _failure_torque(self, sheet: CheckSheet) -> None:
        """Puts Q_fail on the sheet. Both texts ask the fitting to bear all the loads of blade failure."""
        if self.torsion:
            sheet.use(f"{shaft_id(self.torsion.model.propeller_shaft)}.failure_torque")
        else:
            sheet.use(Q_fail=FAILURE_TORQUE)
            sheet.assume(
                "No shaft line is described, so the fitting carries the failing blade's whole torque."
            )

    def _torque_of(self, sheet: CheckSheet, case: str) -> str:
        """Brings in the torque of a static case, and gives its symbol."""
        (self._torque if case == "ice" else self._failure_torque)(sheet)
        return "Q_peak" if case == "ice" else "Q_fail"

    def _friction(self, sheet: CheckSheet) -> None:
        read_friction(sheet, self.boss_material, "fitting.push_up.glycerine")

    def _check_boss(self, stress: Callable[[CheckSheet, str], None], fatigue: Work) -> None:
        """`stress` works out the equivalent stress σ in a static case."""

        def static(case: str, sheet: CheckSheet) -> None:
            stress(sheet, case)
            self.boss.judge_yield(sheet, case, self.boss_material)

        def repeated(sheet: CheckSheet) -> None:
            fatigue(sheet)
            waive_fatigue(sheet, self.boss_material, lambda on: stress(on, "ice"))

        for case, title in CASES.items():
            self.boss.check(case, title, partial(static, case), kind=case)
        self.boss.check("fatigue", "fatigue", repeated, kind="fatigue")

    def _boss_shear(self, sheet: CheckSheet, torque: str) -> None:
        sheet.let(f"τ = 1e6 * 16 * {torque} * d_o / (π * (d_o^4 - d^4))", "MPa", "Shear stress")

    def _boss_fatigue(self, sheet: CheckSheet, amplitude: str, mean: str) -> None:
        """`amplitude` and `mean` are formulas of the normal stress; the torque's shear is added."""
        self._torque(sheet, "torque_amplitude")
        self._boss_shear(sheet, "Q_a")
        sheet.let(f"σ_a = sqrt(({amplitude})^2 + 3 * τ^2)", "MPa", "Equivalent stress amplitude")
        sheet.let(f"σ_m = sqrt(({mean})^2 + 3 * (τ * (Q_peak / Q_a - 1))^2)", "MPa", "Equivalent mean stress")
        sheet.let("t = (d_o - d) / 2", "mm", "Wall thickness")
        read_notch(sheet, self.boss.key)
        judge_fatigue(sheet, self.boss_material, "t", "bending", shaft_cycles(sheet))
