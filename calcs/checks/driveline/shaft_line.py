"""A described shaft line: its response to the ice, and the checks of its parts."""

from calcs.checks.driveline.bearings import add_bearings
from calcs.checks.driveline.connections import add_connections
from calcs.checks.driveline.diameters import add_required_diameters
from calcs.checks.driveline.flanges import add_flanges
from calcs.checks.driveline.ratings import add_gears, add_thrust_bearing
from calcs.checks.driveline.shafts import add_shafts
from calcs.design.shaft_line import ShaftLine
from calcs.loads.torsion.failure import add_failure_torques
from calcs.loads.torsion.frequencies import add_frequencies, add_resonance_test
from calcs.loads.torsion.prime_mover import add_engine_torque
from calcs.loads.torsion.response import Torsion, add_milling_length, add_sweeps, set_up
from calcs.loads.torsion.torques import add_shaft_torques
from calcs.shaft_line.from_design import model_of
from calcs.study import Study


def prepare_shaft_line(study: Study, line: ShaftLine) -> Torsion:
    """The values that the line's response rests on, for a study whose loads are known."""
    model = model_of(line)
    add_frequencies(study, model)
    add_resonance_test(study, model)
    add_engine_torque(study)
    add_milling_length(study)
    return set_up(study, line, model)


def add_shaft_line(study: Study, line: ShaftLine) -> Torsion:
    torsion = prepare_shaft_line(study, line)
    add_sweeps(study, torsion)
    add_shaft_torques(study, torsion)
    add_failure_torques(study, torsion)
    add_required_diameters(study, torsion)
    add_shafts(study, torsion)
    add_flanges(study, torsion)
    add_gears(study, torsion)
    add_connections(study, torsion)
    add_bearings(study, line)
    add_thrust_bearing(study)
    return torsion
