"""A shaft under its combined loads, where the rule gives only the safety factors."""

from functools import partial

from calcs.checks.driveline.member import shaft_cycles
from calcs.checks.driveline.section import Section, shear
from calcs.fatigue.parts import judge_fatigue
from calcs.loads.failure_torque import tangential_share
from calcs.loads.shaft_bending import PLACES
from calcs.sheets.design_sheet import CheckSheet
from calcs.working.sources import derived


def check_stresses(section: Section) -> None:
    section.member.check("ice", "peak torque", partial(_ice, section), kind="ice")
    section.member.check("failure", "blade failure", partial(_failure, section), kind="failure")


def check_combined_fatigue(section: Section) -> None:
    section.member.check("fatigue", "fatigue", partial(_fatigue, section), kind="fatigue")


def _blade_moments(section: Section, sheet: CheckSheet) -> list[str]:
    if section.pushed:
        sheet.use("load.backward_force", "load.forward_force")
    return section.moments(sheet, "max(F_b, F_f) * 0.4 * D", "Q_peak")


def _ice(section: Section, sheet: CheckSheet) -> None:
    section.read(sheet)
    section.torques(sheet, "peak_torque")
    if section.pushed:
        sheet.use("load.design_thrust")
        sheet.assume("The greatest torque, blade force and thrust act at the same time.")
    section.normal_stress(sheet, "σ_n", _blade_moments(section, sheet), "T_r")
    sheet.let(f"τ = {shear('Q_peak')}", "MPa", "Shear stress")
    sheet.let("σ = sqrt(σ_n^2 + 3 * τ^2)", "MPa", "Equivalent stress")
    section.member.judge_yield(sheet, "ice", section.material)


def _failure(section: Section, sheet: CheckSheet) -> None:
    section.read(sheet)
    sheet.use("load.failure_force")
    section.failure_torque(sheet)
    arm = "k_n * 0.4 * D"
    if section.pushed:
        tangential_share(sheet)
        sheet.let("k_n = sqrt(1 - k_t^2)", "", "Axial share of the force")
    if section.bent and sheet.declared("a", f"{PLACES}.aft_mm", "m"):
        arm = f"sqrt(({arm})^2 + (k_t * a)^2)"
    section.normal_stress(sheet, "σ_n", section.moments(sheet, f"F_ex * {arm}", "Q_fail"), "k_n * F_ex")
    sheet.let(f"τ = {shear('Q_fail')}", "MPa", "Shear stress")
    stress = "sqrt(σ_n^2 + 3 * τ^2)"
    if section.pushed:
        sheet.notes.append(
            "The force acts normal to the root's chord (σ_n and τ), or parallel to the shaft (σ_p). "
            "The worse direction counts."
        )
        section.normal_stress(sheet, "σ_p", ["k_M * F_ex * 0.4 * D"] * section.bent, "F_ex")
        stress = f"max(σ_p, {stress})"
    sheet.let(f"σ = {stress}", "MPa", "Equivalent stress")
    section.member.judge_yield(sheet, "failure", section.material)


def _fatigue(section: Section, sheet: CheckSheet) -> None:
    section.read(sheet)
    section.torques(sheet, "peak_torque", "torque_amplitude")
    section.read_notch(sheet)
    amplitude = shear("Q_a")
    if section.pushed or section.meshing:
        section.normal_stress(sheet, "σ_n", _blade_moments(section, sheet), "1.1 * max(F_b, F_f)")
        sheet.let(f"τ_a = {amplitude}", "MPa", "Shear stress amplitude")
        bending_weight(section, sheet)
        amplitude = "sqrt(τ_a^2 + (β * σ_n)^2 / 3)"
        sheet.assume("Each load bends the shaft both ways, in phase with the torque and at the same notch.")
    sheet.let(f"σ_a = {amplitude}", "MPa", "Nominal shear stress amplitude")
    sheet.let(f"σ_m = sqrt(3) * {shear('abs(Q_peak - Q_a)')}", "MPa", "Equivalent mean stress")
    judge_fatigue(sheet, section.material, "d", "shear", load_cycles(section, sheet))


def bending_concentration(section: Section, sheet: CheckSheet) -> None:
    """Puts K_tb on the sheet, beside the notch in torsion."""
    if not sheet.declared("K_tb", f"{section.key}.bending_concentration"):
        how = derived("a fillet or a groove raises the stress up to about twice as much in bending")
        sheet.let("K_tb = 2 * K_t - 1", "", "Stress concentration factor in bending", how)
        sheet.assume("No stress concentration in bending is declared, so 2·K_t − 1 is taken.")


def bending_weight(section: Section, sheet: CheckSheet) -> None:
    bending_concentration(section, sheet)
    sheet.let("β = (1 + q * (K_tb - 1)) / (1 + q * (K_t - 1))", "", "Notch effect in bending over torsion")


def load_cycles(section: Section, sheet: CheckSheet) -> str:
    """A gear's teeth bend a shaft once in each of its revolutions, which may outnumber the impacts."""
    cycles = shaft_cycles(sheet)
    if not (section.meshing and section.torsion):
        return cycles
    ratio = section.torsion.model.shaft_ratio[section.index]
    sheet.given("r", ratio, "", "The shaft's speed over the propeller's", derived("from the masses"))
    sheet.let(f"N_r = max({cycles}, r * N_ice)", "", "Number of impacts or of revolutions in ice")
    return "N_r"
