"""`iceprop blade collapse`: the force that bends the blade until it fails, by plastic finite elements."""

import json
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Annotated, Literal

import typer

from approval.cli import EXIT_CODES, inputs
from calcs.blade.geometry import GeometryError
from calcs.blade.plastic.failure import Progress, analyse_failure, plastic_blade
from calcs.errors import InputError
from calcs.loads.collapse import beside_formulas

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@app.command()
def collapse(
    design_file: inputs.DesignFile,
    direction: Annotated[
        Literal["backward", "forward"] | None,
        typer.Option(help="Find only the force in this direction, without spindle torque and pyramid."),
    ] = None,
    deck: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Also write a deck for CalculiX or Abaqus, for the governing direction."
        ),
    ] = None,
    blade: inputs.BladeOption = None,
    as_json: inputs.JsonOption = False,
) -> None:
    """Bend the blade until its tip has moved 0.1 D. The exit code is 3 if the analysis does not converge."""
    design = inputs.read_files(design_file, blade)[0].design
    with _progress(as_json) as progress:
        if direction:
            try:
                failure = analyse_failure(plastic_blade(design), (direction,), sweep=False, progress=progress)
            except GeometryError as error:
                raise InputError.at("blade.sections", str(error)) from None
            findings = beside_formulas(design, failure)
        else:
            from calcs.advice.collapse import collapse

            found = collapse(design, progress=progress)
            failure, findings = found.failure, found.findings
    if as_json:
        typer.echo(json.dumps(findings, indent=1, allow_nan=False))
    else:
        from approval.cli.collapse_tables import print_collapse

        print_collapse(findings)
    if deck and (bending := failure.governing):
        from calcs.blade.plastic.deck import plastic_deck

        inputs.write_file(deck, plastic_deck(failure.blade, bending.push, bending.travel_mm[-1], design.name))
        typer.echo(f"Wrote {deck}, for the {bending.push.direction} force", err=True)
    elif deck:
        typer.echo(f"{deck} was not written, because the analysis did not converge.", err=True)
    if failure.stopped:
        raise typer.Exit(EXIT_CODES["incomplete"])


def _progress(as_json: bool) -> AbstractContextManager[Progress]:
    """A program that reads JSON is spared the import of all that draws on a terminal."""
    if as_json:
        return nullcontext(lambda done, total, note: None)
    from approval.cli.terminal import shown_progress

    return shown_progress()
