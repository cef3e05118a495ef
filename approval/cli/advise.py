"""`iceprop advise`: the dimensions that would pass, and the classes that do."""

from pathlib import Path
from typing import Annotated

import typer

from approval.cli import inputs
from approval.cli.advice_tables import print_class_matrix, print_dimensions
from approval.cli.terminal import print_json, shown_progress
from calcs.advice import class_matrix, required_dimensions
from calcs.advice.edits import FOR_OTHER_FORCES, with_scaled_stresses
from calcs.assessment.declared_stresses import carried_over

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@app.command()
def advise(
    design_file: inputs.DesignFile,
    rules: inputs.RulesOption = None,
    ice_class: inputs.IceClassOption = None,
    no_fe: inputs.NoFeOption = False,
    as_json: inputs.JsonOption = False,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Write the design with all advised changes: .json, .yaml or .xlsx."
        ),
    ] = None,
) -> None:
    """The design under every ice class, and for each failing check the least change that passes."""
    chosen = inputs.design_format(out) if out else None
    declared = inputs.read_files(design_file)[0].design
    design = carried_over(declared, declared.under(rules, ice_class))
    if design.blade.declared_stresses != declared.blade.declared_stresses:
        design = with_scaled_stresses(design, FOR_OTHER_FORCES)
    with shown_progress() as progress:
        matrix = class_matrix(design, fe=not no_fe, progress=progress)
        dimensions = required_dimensions(design, fe=not no_fe, progress=progress)
    if out and chosen:
        inputs.write_file(out, chosen.write(design.changed(dimensions.edits).to_dict()))
    if as_json:
        print_json({"class_matrix": matrix.to_dict(), "required_dimensions": dimensions.to_dict()})
    else:
        print_class_matrix(matrix)
        print_dimensions(dimensions)
        if out:
            typer.echo(f"Wrote {out}" + ("" if dimensions.edits else ", with no dimension changed"))
