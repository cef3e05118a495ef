"""`iceprop convert`: a design and its companion files as one file, in any of the design formats."""

from pathlib import Path
from typing import Annotated

import typer

from approval.cli import inputs

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@app.command()
def convert(
    design_file: inputs.DesignFile,
    out: Annotated[Path, typer.Argument(metavar="OUT", help="The file to write: .xlsx, .yaml or .json.")],
    blade: inputs.BladeOption = None,
    stress: inputs.StressOption = None,
    shaft_line: inputs.ShaftLineOption = None,
    reverse_rake: inputs.ReverseRakeOption = False,
    stress_unit: inputs.StressUnitOption = None,
    shaft_axis: inputs.ShaftAxisOption = None,
    model_settings: inputs.ModelSettingOption = None,
    column: inputs.ColumnOption = None,
) -> None:
    """Write a design as a workbook, YAML or JSON, with what its companion files give."""
    chosen = inputs.design_format(out)
    reading, _ = inputs.read_files(
        design_file,
        blade,
        stress,
        shaft_line,
        reverse_rake,
        stress_unit,
        shaft_axis,
        model_settings=model_settings,
        columns=column,
    )
    inputs.write_file(out, chosen.write(reading.design.to_dict()))
