"""The step that carries the ice loads past the hub: shaft line, fitting and thruster, where described."""

from functools import partial

from calcs.study import Study

# The first words of this step's ids, and the codes of its warnings.
PARTS = ("shaft_line", "fitting", "thruster")
WARNINGS = (
    "engine-stalls",
    "time-domain-higher",
    "bearing-places-assumed",
    "failure-torque-exceeds",
    "free-end-inertia",
    "thruster-estimated-loads",
    "thruster-local-yield",
)


def add_driveline(study: Study) -> None:
    """Each part is imported only for a design that has it, which keeps the command line quick to start."""
    design, torsion = study.design, None
    if design.shaft_line:
        from calcs.checks.driveline.shaft_line import add_shaft_line

        torsion = add_shaft_line(study, design.shaft_line)
    else:
        study.not_described("shaft_line.strength", "Shaft line", ["shaft_line"])

    if design.fitting:
        from calcs.checks.driveline.cone import add_cone
        from calcs.checks.driveline.fitting import add_fitting

        add_fitting(study, torsion)
        add_cone(study, torsion)
    else:
        study.not_described("fitting.strength", "Boss and propeller fitting", ["fitting"])

    if torsion:
        from calcs.checks.driveline import cross_check
        from calcs.checks.driveline.plot_data import shaft_line_details

        cross_check.warn_of_simulation(study, torsion)
        cross_check.warn_of_failure_torque(study, torsion)
        cross_check.warn_of_free_end(study, torsion)
        study.deferred_details["shaft_line"] = partial(shaft_line_details, torsion=torsion)

    if design.thruster:
        from calcs.checks.driveline.thruster import add_thruster

        add_thruster(study, design.thruster)
    elif design.installation.azimuthing:
        study.not_described("thruster.strength", "Thruster", ["thruster"])
    else:
        study.not_applicable("thruster.strength", "Thruster", "The propeller is not on a thruster.")
