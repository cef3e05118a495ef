"""Warnings of what the checks do not show: a stall, torques above the design torque, a heavy free end."""

from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.simulated import simulated_peaks
from calcs.loads.torsion.torques import shaft_id
from calcs.result import Check, Kind
from calcs.study import Study

_WORTH_A_WARNING = 1.1


def warn_of_simulation(study: Study, torsion: Torsion) -> None:
    """Follows the checks of the shaft line and the fitting."""
    sweep, plant = torsion.in_time, torsion.plant
    if sweep is None or plant is None:
        return
    if cases := sorted({sweep.case_number(run) for run in sweep.stalled if run.speed >= plant.bollard_speed}):
        study.warn(
            "engine-stalls",
            f"Excitation case {', '.join(map(str, cases))} brings the line from full speed to a standstill. "
            "The prime mover may be too weak for its service. The peak torques are those before it stops.",
            "note",
        )
    peaks, amplitudes = simulated_peaks(torsion, sweep), (sweep.highest - sweep.lowest) / 2e3
    higher, at_risk = [], []
    for index, (peak, amplitude) in enumerate(zip(peaks.max(axis=0), amplitudes.max(axis=0), strict=True)):
        if not (used := study.values.get(f"{shaft_id(index)}.peak_torque")):
            continue
        name = torsion.line.shafts[index].name
        declared = torsion.line.shafts[index].vibratory_torque_knm or 0
        peak, amplitude = peak + declared, amplitude + declared
        tipped = _tipped(torque_checks(study, index), peak / used.value)
        if tipped or peak > _WORTH_A_WARNING * used.value:
            higher.append(f"{name}, {peak:.0f} against {used.value:.0f} kNm")
        swing = study.values[f"{shaft_id(index)}.torque_amplitude"]
        if tired := _tipped(_governed(study, swing.id, "fatigue"), amplitude / swing.value):
            higher.append(f"{name}, an amplitude of {amplitude:.0f} against {swing.value:.0f} kNm")
        at_risk += tipped + tired
    if higher:
        risk = f" These checks pass, but may fail with them: {'; '.join(at_risk)}." if at_risk else ""
        study.warn(
            "time-domain-higher",
            "The design torques come from a method that the rule allows, but the simulation in the time "
            f"domain gives higher torques: {'; '.join(higher)}.{risk}",
            "serious" if at_risk else "warning",
        )


def warn_of_failure_torque(study: Study, torsion: Torsion) -> None:
    """Where an edition asks no check of this torque, it still wants a lost blade to damage nothing else."""
    if study.edition.driveline.failure_torsion:
        return
    overloaded = []
    for index, shaft in enumerate(torsion.line.shafts):
        failure, peak = (study.values.get(f"{shaft_id(index)}.{name}_torque") for name in ("failure", "peak"))
        if not (failure and peak) or shaft.kind == "clutch":
            continue
        overloaded += [
            f"{check.subject}, {failure.value:.0f} against {capacity:.0f} kNm"
            for check in torque_checks(study, index)
            if check.id.startswith("shaft_line.")
            and check.id.endswith(".ice")
            and (capacity := (check.safety_factor or 0) * peak.value) < failure.value
        ]
    if overloaded:
        study.warn(
            "failure-torque-exceeds",
            "This edition asks for no check of the torque at blade failure, but the loss of a blade must not "
            f"damage the shaft line. That torque is more than these parts bear: {'; '.join(overloaded)}.",
        )


def warn_of_free_end(study: Study, torsion: Torsion) -> None:
    """A heavy mass forward of the cylinders holds the crankshaft's end while the ice brakes the other."""
    line, model, source = torsion.line, torsion.model, study.edition.driveline.free_end_inertia
    if not source or not torsion.plant or not line.cylinders:
        return
    cylinders = sorted({cylinder.mass for cylinder in torsion.plant.cylinders})
    # The shafts that lead to the last cylinder lead to every mass at the free end too.
    path = max((model.beyond[:, mass] for mass in cylinders), key=sum)
    heavy = [
        mass.name
        for index, mass in enumerate(line.masses)
        if index not in cylinders
        and (model.beyond[:, index] >= path).all()
        and model.inertia[index] > model.inertia[cylinders].sum() / len(line.cylinders)
    ]
    if heavy:
        study.warn(
            "free-end-inertia",
            f"The engine's free end carries more inertia than one cylinder has: {', '.join(heavy)}. "
            f"Clause {source.clause} asks for special consideration of the crankshaft.",
        )


def torque_checks(study: Study, index: int) -> list[Check]:
    """The static checks that a shaft's peak torque governs: its own, and its gears', flanges' and fit's."""
    return _governed(study, f"{shaft_id(index)}.peak_torque", "ice")


def _governed(study: Study, value_id: str, kind: Kind) -> list[Check]:
    """The boss and the slip under thrust are left out: their load does not grow in step with the torque."""
    return [
        check
        for check in study.checks.values()
        if check.quantity
        and check.kind == kind
        and not check.id.startswith(("fitting.boss", "fitting.thrust"))
        and any(given.origin == value_id for step in (*check.steps, check.quantity) for given in step.inputs)
    ]


def _tipped(checks: list[Check], growth: float) -> list[str]:
    return [
        check.title for check in checks if check.status == "pass" and (check.utilisation or 0) * growth > 1
    ]
