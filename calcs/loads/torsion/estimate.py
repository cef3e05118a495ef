"""The rule's estimate for a line without a first blade order resonance."""

from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.terms import engine_mean, reduction, steady_vibration
from calcs.sheets.design_sheet import DesignSheet


def peak(sheet: DesignSheet, torsion: Torsion, index: int) -> str:
    reduction(sheet, torsion, index)
    engine_mean(sheet, torsion, index)
    return f"Q_e{_vibration(sheet, torsion, index)} + Q_max * I_e / I_t / r"


def amplitude(sheet: DesignSheet, torsion: Torsion, index: int) -> str:
    reduction(sheet, torsion, index)
    return f"Q_max * I_e / I_t / r / 2{_vibration(sheet, torsion, index)}"


def _vibration(sheet: DesignSheet, torsion: Torsion, index: int) -> str:
    """The formula names two-stroke engines, but both texts want the pulses of any rigidly coupled diesel."""
    if torsion.direct_diesel:
        return steady_vibration(sheet, torsion, index)
    if torsion.line.harmonics or torsion.line.shafts[index].vibratory_torque_knm:
        sheet.notes.append("The estimate adds a vibratory torque only for a rigidly coupled diesel.")
    return ""
