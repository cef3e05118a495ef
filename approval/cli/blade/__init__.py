"""`iceprop blade`: the commands that work on a blade. Each is imported only when it is called."""

import sys
from importlib import import_module

import typer

# Each command is the Typer `app` of the module of its name, with `_` for `-`.
COMMANDS: dict[str, str] = {
    "show": "Draw the blade from an IST, PFF, OpenProp or table file",
    "export": "Write the finite element model for CalculiX or Abaqus, or as VTU or STL",
    "stresses": "Show bending and torsion in each section, for each load case",
    "size": "Find the lightest blade that passes",
    "collapse": "Bend the blade until it fails, by plastic finite elements",
    "open-water": "Calculate thrust and torque coefficients by the panel method",
    "hydrodynamics": "Check thrust and power; find the mean stress and the holding torque",
    "in-ice": "Find the unsteady loads behind a block of ice, in a wake or in oblique inflow",
}


def app(arguments: list[str], prog_name: str) -> None:
    name, *rest = arguments or ["--help"]
    if name in COMMANDS:
        module = import_module(f"approval.cli.blade.{name.replace('-', '_')}")
        module.app(rest, prog_name=f"{prog_name} {name}")
        return
    width = max(map(len, COMMANDS))
    lines = [f"  {command:<{width}}  {purpose}" for command, purpose in COMMANDS.items()]
    overview = "\n".join([f"Usage: {prog_name} COMMAND [ARGUMENTS]", "", *lines])
    if name in ("--help", "-h"):
        typer.echo(overview)
        return
    typer.echo(f"There is no command {name!r}.\n\n{overview}", err=True)
    sys.exit(2)
