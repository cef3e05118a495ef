"""The rule's estimate for a line without a first blade order resonance."""

from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.terms import engine_mean, reduction, vibration_term
from calcs.shaft_line.speed_range import firing_speeds
from calcs.sheets.design_sheet import DesignSheet


def peak(sheet: DesignSheet, torsion: Torsion, index: int) -> str:
    reduction(sheet, torsion, index)
    engine_mean(sheet, torsion, index)
    return f"Q_e{_estimated_vibration(sheet, torsion, index)} + Q_max * I_e / I_t / r"


def amplitude(sheet: DesignSheet, torsion: Torsion, index: int) -> str:
    reduction(sheet, torsion, index)
    return f"Q_max * I_e / I_t / r / 2{_estimated_vibration(sheet, torsion, index)}"


def _estimated_vibration(sheet: DesignSheet, torsion: Torsion, index: int) -> str:
    if not torsion.direct_diesel or torsion.plant is None:
        if torsion.line.harmonics or torsion.line.shafts[index].vibratory_torque_knm:
            sheet.notes.append("The estimate adds a vibratory torque only for a rigidly coupled diesel.")
        return ""
    amplitudes = torsion.plant.firing_amplitudes(firing_speeds(torsion.plant, torsion.span))
    return vibration_term(sheet, torsion, index, amplitudes.sum(axis=0)[:, index].max(), "at the worst speed")
