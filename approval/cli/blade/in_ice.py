"""`iceprop blade in-ice`: unsteady loads behind a block of ice, in a wake field and in oblique inflow."""

from pathlib import Path
from typing import Annotated, Any

import typer

from approval.cli import inputs
from approval.cli.hydro_tables import print_in_ice
from approval.cli.many_numbers import ManyNumbers
from approval.cli.terminal import print_json, shown_progress
from calcs.errors import Fault, InputError
from calcs.hydro.in_ice.analysis import loads_in_ice
from calcs.hydro.in_ice.request import InIceRequest
from calcs.readers.limits import WAKE_LIMITS
from calcs.readers.wake import read_wake

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)

Optional = float | None
_INFLOW = "Inflow"


def _option(key: str, metavar: str, panel: str | None = "Ice block") -> Any:
    """An option that is described like the request's key."""
    field = InIceRequest.field_at(key)
    assert field
    return typer.Option(metavar=metavar, help=f"{field.title}. {field.description}", rich_help_panel=panel)


@app.command(cls=ManyNumbers)
def loads(
    design_file: inputs.DesignFile,
    advance: Annotated[float, _option("advance", "J", None)],
    gap_mm: Annotated[list[float] | None, _option("gaps_mm", "G...", None)] = None,
    block_length_m: Annotated[Optional, _option("block.length_m", "M")] = None,
    block_width_m: Annotated[Optional, _option("block.width_m", "M")] = None,
    block_height_m: Annotated[Optional, _option("block.height_m", "M")] = None,
    block_angle_deg: Annotated[Optional, _option("block.angle_deg", "DEG")] = None,
    block_distance_m: Annotated[Optional, _option("block.distance_m", "M")] = None,
    block_offset_m: Annotated[Optional, _option("block.offset_m", "M")] = None,
    oblique_deg: Annotated[Optional, _option("oblique_deg", "DEG", _INFLOW)] = None,
    oblique_towards_deg: Annotated[Optional, _option("oblique_towards_deg", "DEG", _INFLOW)] = None,
    wake: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Take the wake field from this table.", rich_help_panel=_INFLOW),
    ] = None,
    step_deg: Annotated[Optional, _option("step_deg", "DEG", None)] = None,
    blade: inputs.BladeOption = None,
    as_json: inputs.JsonOption = False,
) -> None:
    """The loads on a blade and on the shaft over a revolution, by the unsteady panel method.

    Angles count from the top, in the direction of rotation.
    """
    design = inputs.read_files(design_file, blade)[0].design
    block = _given(
        length_m=block_length_m,
        width_m=block_width_m,
        height_m=block_height_m,
        angle_deg=block_angle_deg,
        distance_m=block_distance_m,
        offset_m=block_offset_m,
    )
    parameters = _given(
        advance=advance,
        gaps_mm=gap_mm or None,
        block=block or None,
        oblique_deg=oblique_deg,
        oblique_towards_deg=oblique_towards_deg,
        wake=_wake_in(wake) if wake else None,
        step_deg=step_deg,
    )
    try:
        with shown_progress() as progress:
            found = loads_in_ice(design, progress=progress, **parameters).to_dict()
    except InputError as error:
        raise InputError(map(_at_flag, error.faults)) from None
    if as_json:
        print_json(found)
    else:
        print_in_ice(found)


def _given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _wake_in(path: Path) -> dict[str, Any]:
    with inputs.opened(path) as file:
        reading = read_wake(file.read(WAKE_LIMITS), file.name)
    for level, texts in (("Warning", reading.warnings), ("Note", reading.notes)):
        for text in texts:
            typer.echo(f"{level}: {text}", err=True)
    return reading.wake


def _at_flag(fault: Fault) -> Fault:
    """A fault of the design keeps its key."""
    key = fault.place.partition("[")[0]
    if not InIceRequest.field_at(key):
        return fault
    if key.startswith("wake."):
        return Fault("--wake", str(fault).removeprefix("wake."))
    flag = {"gaps_mm": "gap-mm", "block": "block-*"}.get(key) or key.replace(".", "-").replace("_", "-")
    return Fault(f"--{flag}", fault.message)
