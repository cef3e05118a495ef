"""The design loads. Lengths are in m, speeds in rev/s, forces in kN and torques in kNm."""

from calcs.loads.blade_failure import add_failure_loads
from calcs.loads.blade_forces import add_blade_forces
from calcs.loads.cases import add_load_cases
from calcs.loads.cycles import add_cycles
from calcs.loads.failure_torque import add_failure_torque
from calcs.loads.shaft_loads import add_shaft_loads
from calcs.loads.spindle import add_spindle_torque
from calcs.study import Study


def add_loads(study: Study) -> None:
    add_ice_loads(study)
    add_blade_failure(study)


def add_ice_loads(study: Study) -> None:
    add_blade_forces(study)
    add_load_cases(study)
    add_spindle_torque(study)
    add_cycles(study)
    add_shaft_loads(study)


def add_blade_failure(study: Study) -> None:
    add_failure_loads(study)
    add_failure_torque(study)
