"""The steps of an assessment, in order. Each may use what the steps before it found."""

from collections.abc import Callable, Iterable

from calcs.assessment.overview import add_plot_data, add_scope
from calcs.checks.blade import add_blade_checks
from calcs.checks.blade.edges import add_blade_edges
from calcs.checks.driveline import add_driveline
from calcs.checks.hub.bearing import add_bearing
from calcs.checks.hub.bolts import add_bolts_and_pins
from calcs.checks.hub.mechanism import add_mechanism
from calcs.checks.materials import add_materials
from calcs.checks.room import add_room
from calcs.checks.submersion import add_submersion
from calcs.loads import add_blade_failure, add_ice_loads
from calcs.loads.conditions import check_contract_date, settle_ice_class
from calcs.loads.hub import add_hub_loads
from calcs.loads.particulars import add_blade_particulars
from calcs.study import Study

Step = Callable[[Study], None]

# All that the blade's own checks need. The failure loads may take a plastic analysis.
ICE_LOADS: tuple[Step, ...] = (
    check_contract_date,
    settle_ice_class,
    add_blade_particulars,
    add_ice_loads,
)
FAILURE_LOADS: tuple[Step, ...] = (add_blade_failure,)
LOADS = (*ICE_LOADS, *FAILURE_LOADS)
BLADE: tuple[Step, ...] = (add_blade_checks, add_blade_edges)
HUB: tuple[Step, ...] = (
    add_hub_loads,
    add_bolts_and_pins,
    add_bearing,
    add_mechanism,
    add_materials,
    add_submersion,
)
DRIVELINE: tuple[Step, ...] = (add_driveline,)
CHECKS = (*LOADS, *BLADE, *HUB, *DRIVELINE, add_room)
OVERVIEW: tuple[Step, ...] = (add_scope, add_plot_data)


def run(study: Study, steps: Iterable[Step]) -> Study:
    for step in steps:
        step(study)
    return study
