"""The torque that reaches each shaft while a blade fails."""

from calcs.loads.failure_torque import FAILURE_TORQUE
from calcs.loads.torsion.prime_mover import ENGINE_TORQUE
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.terms import engine_mean, reduction, require_drive
from calcs.loads.torsion.torques import shaft_id
from calcs.study import Study
from calcs.working.sources import Source


def add_failure_torques(study: Study, torsion: Torsion) -> None:
    """Both texts treat blade failure as a static load, so the line slows as one body."""
    rule = study.edition.driveline
    how = "the rule's estimate of the peak torque, with the torque at blade failure in place of Q_max"
    source = Source("derived", rule.failure_torsion.clause if rule.failure_torsion else None, how)
    for index, shaft in enumerate(torsion.line.shafts):
        with study.value(f"{shaft_id(index)}.failure_torque", source) as sheet:
            sheet.use(ENGINE_TORQUE, FAILURE_TORQUE)
            require_drive(sheet, torsion)
            if torsion.plant is None:
                # The steady torques are set up together with the ice torque's response.
                sheet.use("load.ice_torque")
            sheet.require()
            reduction(sheet, torsion, index)
            engine_mean(sheet, torsion, index)
            sheet.let("Q_fail = Q_e + Q_ex * I_e / I_t / r", "kNm", f"Torque at blade failure, {shaft.name}")
