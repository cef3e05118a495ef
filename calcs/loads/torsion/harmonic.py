"""The design torque from the frequency domain."""

import numpy as np

from calcs.loads.torsion.prime_mover import ENGINE_TORQUE
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.terms import (
    assume_water_damping,
    engine_mean,
    reduction,
    response_keys,
    searched_range,
    vibration_term,
)
from calcs.shaft_line.frequency_sweep import ICE_TORQUE_EXPONENT
from calcs.shaft_line.model import Array
from calcs.sheets.design_sheet import DesignSheet
from calcs.study import Study


def peaks(study: Study, torsion: Torsion) -> Array:
    """Cases by speeds by shafts, in kNm, without any declared vibratory torque."""
    sweep, plant = torsion.in_frequency, torsion.plant
    assert sweep is not None and plant is not None
    engine = np.full(len(sweep.speeds), study.values[ENGINE_TORQUE].value)
    if study.edition.driveline.engine_torque_at_speed:
        engine = np.maximum(engine, plant.available_torque(sweep.speeds) / 1e3)
    return np.abs(engine[:, None] * plant.mean_share + torsion.take_off) + sweep.above_engine_torque / 1e3


def peak(sheet: DesignSheet, torsion: Torsion, index: int) -> str:
    vibration = _harmonic_terms(sheet, torsion, index, peaks(sheet.study, torsion))
    engine_mean(sheet, torsion, index, _engine_torque(sheet, torsion))
    return f"Q_e{vibration} + Q_ice + Q_rf1 + Q_rf2"


def amplitude(sheet: DesignSheet, torsion: Torsion, index: int) -> str:
    assert torsion.in_frequency is not None
    vibration = _harmonic_terms(sheet, torsion, index, torsion.in_frequency.amplitude)
    return f"(Q_rf1 + Q_rf2 + max(Q_rf1 + Q_rf2, Q_ice)) / 2{vibration}"


def _engine_torque(sheet: DesignSheet, torsion: Torsion) -> str:
    """Gives its symbol. The default for a slowed diesel is less than what the engine gives at MCR."""
    if not (source := sheet.study.edition.driveline.engine_torque_at_speed):
        return "Q_emax"
    assert torsion.plant is not None
    available = float(torsion.plant.available_torque(np.array(2 * np.pi * sheet["n"]))) / 1e3
    how = "from the torque curve, which rises at least to the torque at MCR"
    sheet.found("Q_curve", available, "kNm", "Torque available at that speed", how, "n")
    sheet.let("Q_emaxn = max(Q_emax, Q_curve)", "kNm", "Prime mover's greatest torque at that speed", source)
    return "Q_emaxn"


def _harmonic_terms(sheet: DesignSheet, torsion: Torsion, index: int, measure: Array) -> str:
    """Puts the terms of the worst case and speed on the sheet. Gives that of the engine's vibration."""
    sweep = torsion.in_frequency
    assert sweep is not None
    values = measure[:, :, index]
    case, speed = np.unravel_index(values.argmax(), values.shape)
    orders, blades = sweep.cases[case], sheet.study.design.propeller.blades
    reduction(sheet, torsion, index)
    how = f"the worst of {searched_range(len(sweep.cases), sweep.speeds)}"
    revolutions = float(sweep.speeds[speed]) / (2 * np.pi)
    sheet.found(
        "n",
        revolutions,
        "rev/s",
        f"Speed, in excitation case {case + 1}",
        how,
        rests_on=response_keys(torsion),
    )
    sheet.use("load.bollard_speed")
    sheet.let(f"Q_maxn = Q_max * (n / n_b)^{ICE_TORQUE_EXPONENT}", "kNm", "Ice torque at that speed")
    table = sheet.study.edition.driveline.sources["frequency_domain"]
    for n, coefficient in enumerate((orders.mean, orders.first, orders.second)):
        sheet.given(f"C_q{n}", coefficient, "", f"Excitation coefficient {n} of case {case + 1}", table)
    sheet.let("Q_ice = Q_maxn * C_q0 * I_e / I_t / r", "kNm", "Mean ice torque in the shaft")
    for n, response in ((1, sweep.first), (2, sweep.second)):
        how = f"the steady response to C_q{n}·Q_maxn on the propeller, at order {n * blades * orders.blocks}"
        torque = response[case, speed, index] / 1e3
        sheet.found(f"Q_rf{n}", torque, "kNm", f"Response to harmonic {n}", how, f"C_q{n} Q_maxn n")
    assume_water_damping(sheet, torsion)
    if torsion.span.barred:
        sheet.notes.append(
            "The frequency domain includes the barred speeds, since ice can slow the plant to them."
        )
    return vibration_term(sheet, torsion, index, sweep.firing[speed, index], "at that speed")
