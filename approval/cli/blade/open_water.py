"""`iceprop blade open-water`: thrust and torque coefficients by the panel method."""

from typing import Annotated

import typer

from approval.cli import inputs
from approval.cli.hydro_tables import print_open_water
from approval.cli.many_numbers import ManyNumbers
from approval.cli.terminal import print_json, shown_progress
from calcs.hydro import open_water

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@app.command(cls=ManyNumbers)
def curves(
    design_file: inputs.DesignFile,
    advance: Annotated[
        list[float] | None,
        typer.Option(
            metavar="J...", help="The advance ratios. By default they run from bollard pull to zero thrust."
        ),
    ] = None,
    blade: inputs.BladeOption = None,
    as_json: inputs.JsonOption = False,
) -> None:
    """K_T, K_Q and efficiency of an open propeller at its free-running pitch."""
    design = inputs.read_files(design_file, blade)[0].design
    with shown_progress() as progress:
        found = open_water(design, advance or None, progress=progress)
    if as_json:
        print_json(found.to_dict())
    else:
        print_open_water(found)
