"""`iceprop blade stresses`: beam stresses along the span."""

import typer

from approval.cli import inputs
from approval.cli.advice_tables import print_section_stresses
from approval.cli.terminal import print_json
from calcs.advice import section_stresses
from calcs.assessment.declared_stresses import carried_over

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@app.command()
def stresses(
    design_file: inputs.DesignFile,
    rules: inputs.RulesOption = None,
    ice_class: inputs.IceClassOption = None,
    as_json: inputs.JsonOption = False,
) -> None:
    """Out-of-plane bending, in-plane bending and spindle torque in each section, for each load case."""
    design = inputs.read_files(design_file)[0].design
    found = section_stresses(carried_over(design, design.under(rules, ice_class)))
    if as_json:
        print_json(found.to_dict())
    else:
        print_section_stresses(found)
