"""`iceprop check`: assess one design file, with no server or database."""

import hashlib
import json
from collections.abc import Hashable
from functools import cache
from pathlib import Path
from typing import Annotated, Any

import typer

from approval.cli import EXIT_BAD_INPUT, EXIT_CODES, inputs
from approval.cli.process import keeping_garbage
from calcs import Design, assess
from calcs.result.verdict import is_warned_pass

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


def _decisive_inputs(design: Design, fe: bool, solutions: dict[Hashable, Any]) -> dict[str, Any]:
    from approval.cli.terminal import shown_progress
    from calcs.advice import decisive_inputs

    with shown_progress() as progress:
        return decisive_inputs(design, fe=fe, cache=solutions, progress=progress).to_dict()


@app.command()
def check(
    context: typer.Context,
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
    model: inputs.ModelOption = None,
    model_settings: inputs.ModelSettingOption = None,
    column: inputs.ColumnOption = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 3 for a pass with a serious warning.")
    ] = False,
    decisive: Annotated[
        bool,
        typer.Option("--decisive", help="Also find the inputs on which the near and failed checks hang."),
    ] = False,
) -> None:
    """Run every check on a design. Exits with 0 for pass, 1 for fail, 2 for bad input, 3 for incomplete."""
    if pdf:
        from approval.reports.plots.aside import drawing_aside

        begin_plots = context.with_resource(drawing_aside())
    reading, data = inputs.read_files(
        design_file,
        blade,
        stress,
        shaft_line,
        reverse_rake,
        stress_unit,
        shaft_axis,
        model=model,
        model_settings=model_settings,
        columns=column,
    )
    design = reading.design.under(rules, ice_class)
    solutions: dict[Hashable, Any] = {}
    assessment = assess(
        reading.design,
        rules=rules,
        ice_class=ice_class,
        fe=not no_fe,
        cache=solutions,
        model=reading.account.model,
    )
    result = assessment.to_dict()

    @cache
    def extras() -> dict[str, Any]:
        """Found as late as can be, so that the table and its verdict are printed first."""
        return {"decisive_inputs": _decisive_inputs(design, not no_fe, solutions)} if decisive else {}

    if pdf:
        from approval.reports import ReportSource, ReportUnavailable, render_report

        source = ReportSource(
            design=design,
            result=result,
            artifacts=assessment.artifacts,
            file_name=design_file.name,
            file_bytes=data,
            sha256=hashlib.sha256(data).hexdigest(),
            extras=extras(),
        )
        try:
            with keeping_garbage():
                inputs.write_file(pdf, render_report(begin_plots(source)))
        except ReportUnavailable as error:
            typer.echo(str(error), err=True)
            raise typer.Exit(EXIT_BAD_INPUT) from None

    if as_json:
        typer.echo(json.dumps({**result, **extras()}, indent=1, allow_nan=False))
    else:
        from approval.cli.result_table import print_decisive_inputs, print_result, print_working

        if working:
            print_working(result, working)
        else:
            print_result(result)
        if decisive:
            print_decisive_inputs(extras()["decisive_inputs"])
    doubtful = strict and is_warned_pass(assessment.verdict, assessment.serious_warnings)
    raise typer.Exit(EXIT_CODES["incomplete" if doubtful else assessment.verdict])
