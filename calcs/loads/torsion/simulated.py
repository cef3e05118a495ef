"""The design torque from the time domain."""

import numpy as np

from calcs.loads.torsion.response import REVOLUTIONS, Torsion
from calcs.loads.torsion.terms import (
    assume_water_damping,
    declared_vibration,
    response_keys,
    searched_range,
    take_off_term,
)
from calcs.shaft_line.from_design import GOVERNOR_BAND_PERCENT, RPM
from calcs.shaft_line.model import Array
from calcs.shaft_line.time_sweep import TimeSweep
from calcs.sheets.design_sheet import DesignSheet
from calcs.working.quantity import Table


def simulated_peaks(torsion: Torsion, sweep: TimeSweep) -> Array:
    """Runs by shafts, in kNm: the greatest torque in either direction."""
    return np.maximum(sweep.highest / 1e3 + torsion.take_off, -sweep.lowest / 1e3 - torsion.take_off)


def peak(sheet: DesignSheet, torsion: Torsion, index: int) -> str:
    sweep = torsion.in_time
    assert sweep is not None
    peaks = simulated_peaks(torsion, sweep)[:, index]
    _worst_run(sheet, torsion, sweep, index, peaks)
    numbers = sweep.case_numbers
    worst = (int(np.where(numbers == case, peaks, -np.inf).argmax()) for case in np.unique(numbers))
    rows = tuple((str(numbers[row]), float(sweep.runs[row].speed / RPM), float(peaks[row])) for row in worst)
    sheet.tables.append(Table("The worst run of each case", ("Case", "First speed, rpm", "Peak, kNm"), rows))
    take_off = take_off_term(sheet, torsion, index)
    return f"max(abs(Q_hi{take_off}), abs(Q_lo{take_off})){declared_vibration(sheet, index)}"


def amplitude(sheet: DesignSheet, torsion: Torsion, index: int) -> str:
    sweep = torsion.in_time
    assert sweep is not None
    _worst_run(sheet, torsion, sweep, index, (sweep.highest - sweep.lowest)[:, index])
    return f"(Q_hi - Q_lo) / 2{declared_vibration(sheet, index)}"


def _worst_run(sheet: DesignSheet, torsion: Torsion, sweep: TimeSweep, index: int, measure: Array) -> None:
    row = int(measure.argmax())
    run = sweep.runs[row]
    phase = f", crank angle {np.degrees(run.crank_angle):.0f}°" if torsion.line.harmonics else ""
    searched = searched_range(len(sweep.cases), np.unique([other.speed for other in sweep.runs]))
    where = f"excitation case {sweep.case_number(run)} from {run.speed / RPM:.1f} rpm{phase}"
    sheet.use(REVOLUTIONS)
    how = f"simulated with the mean torques: {where}, the worst of {searched}"
    sheet.found("Q_hi", sweep.highest[row, index] / 1e3, "kNm", "Highest torque", how, "Q_max Q_emax N_Q")
    sheet.found(
        "Q_lo",
        sweep.lowest[row, index] / 1e3,
        "kNm",
        "Lowest torque",
        "in the same run",
        rests_on=response_keys(torsion),
    )
    assume_water_damping(sheet, torsion)
    if torsion.span.barred:
        sheet.assume(
            "The plant does not run steadily in its barred speed range. The ice may slow it into that range, "
            "and the runs that the rule asks for at a resonance are still made."
        )
    if not torsion.line.governor_band_percent:
        sheet.assume(
            f"The governor adds the whole torque at MCR when the speed falls by {GOVERNOR_BAND_PERCENT} %."
        )
    if not torsion.line.torque_curve:
        sheet.assume("No torque curve is declared: the prime mover keeps its greatest torque as it slows.")
