"""The step that carries the ice loads past the hub: shaft line, fitting and thruster, where described."""

from functools import partial

from calcs.study import Study

# The first words of this step's ids, and the codes of its warnings.
PARTS = ("shaft_line", "fitting", "thruster")
WARNINGS = ("engine-stalls", "time-domain-higher", "thruster-below-default", "thruster-local-yield")

_NOT_DESCRIBED = "The design file does not describe it."
_FITTING = "The boss and its fitting to the shaft"
_THRUSTER = "The thruster's body, slewing bearing and steering"


def add_driveline(study: Study) -> None:
    """Each part is imported only for a design that has it, which keeps the command line quick to start."""
    design, torsion = study.design, None
    if design.shaft_line:
        from calcs.checks.driveline.shaft_line import add_shaft_line

        torsion = add_shaft_line(study, design.shaft_line)
    else:
        study.not_applicable("shaft_line.strength", "Shaft line", _NOT_DESCRIBED)
        study.not_assessed.append("The shaft line: shafts, flanges, couplings, gears and thrust bearing")

    if design.fitting:
        from calcs.checks.driveline.fitting import add_fitting

        add_fitting(study, torsion)
    else:
        study.not_applicable("fitting.strength", "Boss and propeller fitting", _NOT_DESCRIBED)
    calculated = design.fitting and design.fitting.kind != "keyed"
    (study.covered if calculated else study.not_assessed).append(_FITTING)

    if torsion:
        from calcs.checks.driveline.cross_check import warn_of_simulation
        from calcs.checks.driveline.plot_data import shaft_line_details

        warn_of_simulation(study, torsion)
        study.deferred_details["shaft_line"] = partial(shaft_line_details, torsion=torsion)

    if not design.thruster:
        reason = _NOT_DESCRIBED if design.installation.azimuthing else "The propeller is not on a thruster."
        study.not_applicable("thruster.strength", "Thruster", reason)
    if _add_thruster(study):
        study.covered.append(f"{_THRUSTER}, by the manufacturer's declared results")
        study.not_assessed.append("The thruster's local strength against ice pressure")
    elif design.installation.azimuthing:
        study.not_assessed.append(_THRUSTER)
    study.not_assessed.append(
        "Shaft bearings and seals" if design.thruster else "Stern tube bearings and seals"
    )


def _add_thruster(study: Study) -> bool:
    if not study.design.thruster:
        return False
    from calcs.checks.driveline.thruster import add_thruster

    return add_thruster(study, study.design.thruster)
