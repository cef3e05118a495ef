"""`iceprop blade size`: the lightest blade that passes."""

from pathlib import Path
from typing import Annotated

import typer

from approval.cli import EXIT_CODES, inputs
from approval.cli.advice_tables import print_sized_blade
from approval.cli.terminal import print_json, shown_progress
from calcs.advice import size_blade

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@app.command()
def size(
    design_file: inputs.DesignFile,
    safety_factor: Annotated[
        float, typer.Option(metavar="S", help="The lowest static safety factor that the blade may have.")
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The new design: .json, .yaml or .xlsx.")],
    rules: inputs.RulesOption = None,
    ice_class: inputs.IceClassOption = None,
    as_json: inputs.JsonOption = False,
) -> None:
    """Write the design with the lightest blade that passes. Exits as `check` would on the new design."""
    chosen = inputs.design_format(out)
    design = inputs.read_files(design_file)[0].design
    with shown_progress() as progress:
        sized = size_blade(design, safety_factor, rules=rules, ice_class=ice_class, progress=progress)
    inputs.write_file(out, chosen.write(sized.design))
    if as_json:
        print_json(sized.to_dict())
    else:
        print_sized_blade(sized)
        typer.echo(f"Wrote {out}")
    raise typer.Exit(EXIT_CODES[sized.outcome.verdict])
