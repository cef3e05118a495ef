"""A shaft's fatigue in torsion, in an edition that gives the stress-cycle diagram."""

from functools import partial

from calcs.checks.driveline.section import Section, shear
from calcs.checks.driveline.shaft_stresses import bending_weight, load_cycles
from calcs.editions.driveline import ShaftFatigue
from calcs.fatigue.shaft import Diagram, Loading, damage_table, endurable_factor
from calcs.loads.torsion.terms import working_vibration
from calcs.sheets.design_sheet import CheckSheet
from calcs.working.sources import DNV_PAPER, Coefficient, Source, paper

_KNEES = (1e4, 3e6, 1e9)


def check_fatigue(section: Section, rule: ShaftFatigue) -> None:
    section.member.check("fatigue", "fatigue", partial(_fatigue, section, rule), rule.diagram, kind="fatigue")


def _fatigue(section: Section, rule: ShaftFatigue, sheet: CheckSheet) -> None:
    section.read(sheet)
    section.torques(sheet, "peak_torque", "torque_amplitude")
    section.read_notch(sheet)
    _stresses(section, rule, sheet)
    _knees(section, rule, sheet)
    cycles = load_cycles(section, sheet)
    sheet.require()
    if section.bent:
        sheet.notes.append("The rule disregards the bending of the shaft by the blade forces F_b and F_f.")
    factor = 0.0
    if sheet["τ_HCF"] > 0:
        loading = Loading(sheet[cycles], sheet["τ_a"], sheet["τ_vib"])
        diagram = Diagram(_KNEES, (sheet["τ_LCF"], sheet["τ_HCF"], sheet["τ_end"]))
        factor = endurable_factor(loading, diagram)
        sheet.tables.append(
            damage_table("The ten blocks at λ times their amplitudes", loading, diagram, factor)
        )
    sheet.found(
        "λ",
        factor,
        "",
        "Endurable factor on the amplitudes",
        "the factor at which the Miner sum of ten blocks from τ_a to τ_vib reaches 1, or τ_a reaches τ_LCF",
        f"{cycles} τ_a τ_vib τ_LCF τ_HCF τ_end",
        rule.spectrum,
    )
    waiver = Source("derived", rule.waiver.clause)
    greatest = sheet.let("τ_max = K_f * (τ_m + τ_a)", "MPa", "Greatest stress at the notch", waiver)
    strength = sheet.let("τ_E8 = K_size * τ_F", "MPa", "Fatigue strength at 10⁸ cycles", waiver)
    sheet.notes.append("The diagram includes the rule's safety factors, so a Miner sum of 1 is accepted.")
    sheet.judge("λ", Coefficient(1, rule.diagram))
    if greatest < strength and sheet.status == "pass":
        sheet.settle("exempt", "The greatest stress is below the fatigue strength at 10⁸ cycles.")


def _stresses(section: Section, rule: ShaftFatigue, sheet: CheckSheet) -> None:
    torsion, reading = section.torsion, Source("derived", rule.vibration.clause)
    assert torsion is not None
    torque, steady = "Q_a", ""
    if working_vibration(sheet, torsion, section.index):
        # The estimate has the vibration of a rigidly coupled diesel only.
        left_out = torsion.method == "estimate" and not torsion.direct_diesel
        torque, steady = ("(Q_a + Q_vib)", "Q_vib") if left_out else ("Q_a", "min(Q_a, Q_vib)")
    if section.meshing:
        bending_weight(section, sheet)
        torque = f"sqrt({torque}^2 + 4/3 * (β * {section.mesh_moment(sheet, 'Q_peak')})^2)"
    sheet.let(f"τ_a = {shear(torque)}", "MPa", "Greatest nominal amplitude", reading)
    sheet.let(f"τ_m = {shear('abs(Q_peak - Q_a)')}", "MPa", "Mean stress", reading)
    formula = shear(steady) if steady else "0"
    sheet.let(f"τ_vib = {formula}", "MPa", "Amplitude from the engine, in every cycle", reading)


def _knees(section: Section, rule: ShaftFatigue, sheet: CheckSheet) -> None:
    """The rule names the influences on the lower knee, but gives no formulas for them."""
    sheet.material(section.material, σ_y="yield_mpa", σ_u="tensile_mpa")
    strengths = ["0.436 * σ_y + 77"] + [
        symbol
        for symbol, key in (("σ_E7", "fatigue_1e7_mpa"), ("σ_E8", "fatigue_1e8_mpa"))
        if sheet.declared(symbol, f"{section.material}.{key}")
    ]
    strength = f"min({', '.join(strengths)})" if strengths[1:] else f"({strengths[0]})"
    sheet.let(f"τ_F = {strength} / sqrt(3)", "MPa", "Fatigue strength of a small specimen", rule.strength)
    for equation, title, place in (
        ("f_rough = max(0, (σ_u - 200) / 2500 * (0.8 + log(Ra)))", "Influence of roughness", "equation 16"),
        ("K_f = 1 + f_rough + q * (K_t - 1)", "Notch factor", "equation 15"),
        ("K_size = min(1, 1 - 0.12 * ln(d / 25))", "Reduction for size", "equation 20"),
        ("K_mean = max(0, 1 - sqrt(3) * τ_m / σ_u)", "Reduction for mean stress", "equation 14"),
    ):
        sheet.let(equation, "", title, paper(DNV_PAPER, place))
    sheet.let("τ_LCF = min(σ_y, 0.7 * σ_u) / sqrt(3) / 1.25", "MPa", "Permitted amplitude at 10⁴ cycles")
    sheet.let(
        "τ_HCF = min(τ_LCF, K_size * K_mean * τ_F / K_f / 1.6)", "MPa", "Permitted amplitude at 3·10⁶ cycles"
    )
    sheet.let("τ_end = τ_HCF * 1.6 / 1.8", "MPa", "Permitted amplitude at 10⁹ cycles")
