"""`iceprop check`: assess one design file, with no server or database."""

import hashlib
import json
from pathlib import Path
from typing import Annotated

import typer

from approval.cli import EXIT_BAD_INPUT, EXIT_CODES, inputs
from calcs import assess
from calcs.result.verdict import is_warned_pass

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@app.command()
def check(
    design_file: inputs.DesignFile,
    as_json: inputs.JsonOption = False,
    pdf: Annotated[Path | None, typer.Option(help="Write the report to this file.")] = None,
    rules: inputs.RulesOption = None,
    ice_class: inputs.IceClassOption = None,
    no_fe: inputs.NoFeOption = False,
    working: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Show the working of this check or value.")
    ] = None,
    blade: inputs.BladeOption = None,
    stress: inputs.StressOption = None,
    shaft_line: inputs.ShaftLineOption = None,
    reverse_rake: inputs.ReverseRakeOption = False,
    stress_unit: inputs.StressUnitOption = None,
    shaft_axis: inputs.ShaftAxisOption = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 3 for a pass with a serious warning.")
    ] = False,
) -> None:
    """Run every check on a design. Exits with 0 for pass, 1 for fail, 2 for bad input, 3 for incomplete."""
    reading, data = inputs.read_files(
        design_file, blade, stress, shaft_line, reverse_rake, stress_unit, shaft_axis
    )
    design = reading.design.under(rules, ice_class)
    assessment = assess(reading.design, rules=rules, ice_class=ice_class, fe=not no_fe)
    result = assessment.to_dict()

    if pdf:
        from approval.reports import ReportSource, ReportUnavailable, render_report

        source = ReportSource(
            design=design,
            result=result,
            artifacts=assessment.artifacts,
            file_name=design_file.name,
            file_bytes=data,
            sha256=hashlib.sha256(data).hexdigest(),
        )
        try:
            inputs.write_file(pdf, render_report(source))
        except ReportUnavailable as error:
            typer.echo(str(error), err=True)
            raise typer.Exit(EXIT_BAD_INPUT) from None

    if as_json:
        typer.echo(json.dumps(result, indent=1, allow_nan=False))
    else:
        from approval.cli.result_table import print_result, print_working

        if working:
            print_working(result, working)
        else:
            print_result(result)
    doubtful = strict and is_warned_pass(assessment.verdict, assessment.serious_warnings)
    raise typer.Exit(EXIT_CODES["incomplete" if doubtful else assessment.verdict])
