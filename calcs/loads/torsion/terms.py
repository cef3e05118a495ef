"""Lines of working that the three methods share. Those that give text give a term of the formula."""

import numpy as np

from calcs.loads.torsion.response import Torsion
from calcs.shaft_line.from_design import RPM
from calcs.shaft_line.model import Array
from calcs.shaft_line.speed_range import firing_speeds
from calcs.sheets.design_sheet import DesignSheet
from calcs.working.sources import DERIVED


def require_drive(sheet: DesignSheet, torsion: Torsion) -> None:
    if torsion.shares is None:
        sheet.lack(f"shaft_line.masses.{len(torsion.line.masses) - 1}.drive_percent")
        sheet.notes.append("The line is branched: give drive_percent on the masses where the power enters.")


def inertia_keys(torsion: Torsion) -> tuple[str, ...]:
    rows = range(len(torsion.line.masses))
    return tuple(f"shaft_line.masses.{row}.{key}" for row in rows for key in ("inertia_kgm2", "speed_ratio"))


def response_keys(torsion: Torsion) -> tuple[str, ...]:
    """The keys of the mass-elastic model."""
    damping = "damping_nms_per_rad"
    return (
        *inertia_keys(torsion),
        *(
            f"shaft_line.shafts.{row}.{key}"
            for row in range(len(torsion.line.shafts))
            for key in ("stiffness_nm_per_rad", "psi", damping)
        ),
        *(f"shaft_line.masses.{row}.{damping}" for row in range(len(torsion.line.masses))),
        "shaft_line.damping_percent",
    )


def reduction(sheet: DesignSheet, torsion: Torsion, index: int) -> None:
    model = torsion.model
    sheet.given("r", model.shaft_ratio[index], "", "The shaft's speed over the propeller's", DERIVED)
    reduced = "each inertia times its speed ratio squared, added up"
    sheet.found("I_e", model.beyond[index] @ model.inertia, "kg·m²", "Inertia on the engine side", reduced)
    sheet.found(
        "I_t",
        model.inertia.sum(),
        "kg·m²",
        "Inertia of the whole line",
        reduced,
        rests_on=inertia_keys(torsion),
    )


def engine_mean(sheet: DesignSheet, torsion: Torsion, index: int, torque: str = "Q_emax") -> None:
    share = torsion.model.beyond[index] @ np.array(torsion.shares)
    sheet.given("s", share, "", "The share of the drive that passes through it", DERIVED)
    take_off = take_off_term(sheet, torsion, index)
    formula = f"abs(s * {torque} / r{take_off})" if take_off else f"s * {torque} / r"
    sheet.let(f"Q_e = {formula}", "kNm", "Prime mover's torque in the shaft")


def take_off_term(sheet: DesignSheet, torsion: Torsion, index: int) -> str:
    if abs(torque := torsion.take_off[index]) < 1e-9:
        return ""
    how = "their power over the shaft's speed at MCR, positive towards the propeller"
    sheet.found("Q_off", torque, "kNm", "Steady torque for generators and pumps", how, source=DERIVED)
    return " + Q_off"


def declared_vibration(sheet: DesignSheet, index: int) -> str:
    if sheet.declared("Q_vib", f"shaft_line.shafts.{index}.vibratory_torque_knm"):
        return " + Q_vib"
    if not sheet.study.get("shaft_line.harmonics"):
        sheet.assume("No vibratory torque in open water is declared, and none is added.")
    return ""


def vibration_term(sheet: DesignSheet, torsion: Torsion, index: int, firing: float, where: str) -> str:
    if not torsion.line.harmonics:
        return declared_vibration(sheet, index)
    how = f"the steady amplitudes of the engine's orders added up, {where}"
    sheet.found("Q_vib", firing / 1e3, "kNm", "Vibratory torque in open water", how)
    return " + Q_vib"


def steady_vibration(sheet: DesignSheet, torsion: Torsion, index: int) -> str:
    """The engine's vibratory torque at the worst speed at which the plant may run."""
    if torsion.plant is None or not torsion.line.harmonics:
        return declared_vibration(sheet, index)
    amplitudes = torsion.plant.firing_amplitudes(firing_speeds(torsion.plant, torsion.span))
    where = "at the worst speed" + " that is not barred" * bool(torsion.span.barred)
    return vibration_term(sheet, torsion, index, amplitudes.sum(axis=0)[:, index].max(), where)


def working_vibration(sheet: DesignSheet, torsion: Torsion, index: int) -> str:
    """Likewise, at the speeds at which the ship works in ice."""
    if torsion.plant is None or not torsion.line.harmonics:
        return declared_vibration(sheet, index)
    low, high = sorted((torsion.plant.bollard_speed, sheet.study.design.propeller.speed_rpm * RPM))
    speeds = np.clip(firing_speeds(torsion.plant, torsion.span), low, high)
    greatest = torsion.plant.firing_amplitudes(speeds).sum(axis=0)[:, index].max()
    return vibration_term(sheet, torsion, index, greatest, "at the worst speed from bollard to MCR")


def searched_range(cases: int, speeds: Array) -> str:
    return f"{cases} cases from {speeds[0] / RPM:.0f} to {speeds[-1] / RPM:.0f} rpm"


def assume_water_damping(sheet: DesignSheet, torsion: Torsion) -> None:
    if torsion.plant and torsion.plant.damped_by_water:
        sheet.assume(
            "No damping is declared for the propeller. The slope of its torque against speed, 2·Q/ω, is used."
        )
