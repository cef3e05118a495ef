"""`iceprop blade export`: the blade's finite element model, for another program."""

from pathlib import Path
from typing import Annotated

import typer

from approval.cli import inputs
from calcs import InputError, assess
from calcs.blade.export import WRITERS, why_no_model
from calcs.blade.fields import MODEL, BladeFields

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@app.command()
def export(
    design_file: inputs.DesignFile,
    out: Annotated[Path, typer.Argument(metavar="OUT", help="A file ending in .inp, .vtu or .stl.")],
    rules: inputs.RulesOption = None,
    ice_class: inputs.IceClassOption = None,
    blade: inputs.BladeOption = None,
    reverse_rake: inputs.ReverseRakeOption = False,
    column: inputs.ColumnOption = None,
) -> None:
    """Write the blade as a CalculiX or Abaqus deck with a step per load case, as VTU results, or as STL."""
    write = WRITERS.get(out.suffix.lower().removeprefix("."))
    if write is None:
        raise InputError.at(str(out), "must end in .inp, .vtu or .stl")
    design = inputs.read_files(design_file, blade, reverse_rake=reverse_rake, columns=column)[0].design
    if not design.blade.sections:
        raise InputError.at("blade.sections", "is missing, so there is no blade to export")
    assessment = assess(design, rules=rules, ice_class=ice_class)
    if MODEL not in assessment.artifacts:
        raise InputError.at("blade", why_no_model(assessment.to_dict()))
    inputs.write_file(out, write(BladeFields.unpack(assessment.artifacts), design.name))
    typer.echo(f"Wrote {out}")
