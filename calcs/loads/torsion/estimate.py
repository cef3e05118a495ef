"""The rule's estimate for a line without a first blade order resonance."""

from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.terms import engine_mean, reduction, steady_vibration
from calcs.sheets.design_sheet import DesignSheet


def peak(sheet: DesignSheet, torsion: Torsion, index: int) -> str:
    reduction(sheet, torsion, index)
    engine_mean(sheet, torsion, index)
    vibration = steady_vibration(sheet, torsion, index) if torsion.direct_two_stroke else ""
    if not torsion.direct_two_stroke and (
        torsion.line.harmonics or torsion.line.shafts[index].vibratory_torque_knm
    ):
        sheet.notes.append(
            "The estimate adds a vibratory torque only for a directly coupled two-stroke diesel."
        )
    return f"Q_e{vibration} + Q_max * I_e / I_t / r"


def amplitude(sheet: DesignSheet, torsion: Torsion, index: int) -> str:
    reduction(sheet, torsion, index)
    vibration = steady_vibration(sheet, torsion, index) if torsion.direct_diesel else ""
    return f"Q_max * I_e / I_t / r / 2{vibration}"
