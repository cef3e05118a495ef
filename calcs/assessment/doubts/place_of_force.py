"""The analysed F_ex acts at mid-chord, but a blade can bear more near an edge."""

from calcs.assessment import steps
from calcs.assessment.doubts.trial import listed
from calcs.loads.blade_failure import is_analysed
from calcs.result import Check
from calcs.study import Study


def lost_to_the_greatest_force(study: Study) -> tuple[str, list[Check]]:
    """The checks that fail only with the greatest force as F_ex, after a phrase that names that force."""
    if not is_analysed(study.design) or "load.failure_force" not in study.values:
        return "", []
    from calcs.loads.plastic_failure import add_greatest_failure_loads, failure_of

    failure = failure_of(study)
    if (bending := failure.strongest) is failure.governing:
        return "", []
    trial = study.of_another(study.design)
    trial.compares_methods = False
    steps.run(trial, (*steps.ICE_LOADS, add_greatest_failure_loads, *steps.HUB, *steps.DRIVELINE))
    failing = {check.id for check in study.checks.values() if check.status == "fail"}
    lost = [check for check in trial.checks.values() if check.status == "fail" and check.id not in failing]
    return (
        f"the {bending.failure_kn:,.0f} kN that the blade bears at {bending.push.chord:g} of the chord",
        lost,
    )


def warn_if_the_place_decides(study: Study) -> None:
    force, lost = lost_to_the_greatest_force(study)
    if lost:
        text = f"F_ex is the force at mid-chord. With {force}, these checks would fail: {listed(lost)}."
        study.warn("failure-place-decides", text, "serious")
