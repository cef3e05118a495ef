"""What every kind of fitting has: its loads, its friction and its boss."""

from calcs.checks.driveline.member import Member, shaft_cycles
from calcs.fatigue.parts import judge_fatigue, read_notch
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.torques import use_torque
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

    def _friction(self, sheet: CheckSheet) -> None:
        family = self.study.get(f"{self.boss_material}.family")
        if family is None:
            sheet.lack(self.boss_material)
        name, friction = ("bronze", 0.13) if family == "bronze" else ("steel", 0.15)
        sheet.given("μ", friction, "", f"Friction of {name} on steel", self.study.edition.driveline.friction)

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
