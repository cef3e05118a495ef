"""`iceprop blade hydrodynamics`: the panel method's loads, and what they do to the fatigue checks."""

import typer

from approval.cli import inputs
from approval.cli.hydro_tables import print_hydrodynamics
from approval.cli.terminal import print_json, shown_progress
from calcs.assessment.declared_stresses import carried_over
from calcs.hydro import hydrodynamics

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@app.command()
def loads(
    design_file: inputs.DesignFile,
    rules: inputs.RulesOption = None,
    ice_class: inputs.IceClassOption = None,
    blade: inputs.BladeOption = None,
    as_json: inputs.JsonOption = False,
) -> None:
    """Checks the declared thrust and power, and finds the mean stress and the holding spindle torque."""
    design = inputs.read_files(design_file, blade)[0].design
    with shown_progress() as progress:
        found = hydrodynamics(carried_over(design, design.under(rules, ice_class)), progress=progress)
    if as_json:
        print_json(found.to_dict())
    else:
        print_hydrodynamics(found)
