"""The `iceprop` command. Each command's module is imported only when it is called, to start quickly."""

import sys
from contextlib import nullcontext
from importlib import import_module

from approval.cli.endings import crashes_apart
from approval.cli.process import spell_what_cannot_be_encoded, starting

EXIT_BAD_INPUT = 2
EXIT_CODES = {"pass": 0, "fail": 1, "incomplete": 3}

# Each module holds a Typer `app`, with one command or with a group of them.
COMMANDS: dict[str, str] = {
    "check": "Run every check on a design file",
    "advise": "Say which classes a design meets, and which dimensions would pass",
    "clauses": "List an edition's clauses, and what Iceprop does about each",
    "template": "Write the empty design workbook",
    "convert": "Write a design as a workbook, YAML or JSON",
    "blade": "Work on a blade: show, export, stresses, size, collapse, open-water, hydrodynamics, in-ice",
    "extremes": "Fit a distribution to measured peak loads",
    "serve": "Run the web server and its workers",
    "user": "Add a user, or reset a user's password",
    "backup": "Write the database and the files to one archive",
    "restore": "Fill an empty installation from a backup",
    "numbering": "Show or set the next approval number",
    "verify": "Check every stored hash and the audit log",
    "service": "Run one process of a larger deployment",
    "manage": "Run one of Django's management commands",
}


def _overview() -> str:
    width = max(map(len, COMMANDS), default=0)
    lines = [f"  {name:<{width}}  {purpose}" for name, purpose in COMMANDS.items()]
    return "\n".join(
        [
            "Usage: iceprop COMMAND [ARGUMENTS]",
            "",
            "Checks and approval of ice-class propellers. Commands:",
            *lines,
            "",
            "'iceprop COMMAND --help' describes a command; 'iceprop --version' gives the version.",
        ]
    )


def main(arguments: list[str] | None = None) -> None:
    """With `arguments` the process is the caller's, and its settings are left alone."""
    with crashes_apart():
        _run(arguments)


def _run(arguments: list[str] | None) -> None:
    if arguments is None:
        spell_what_cannot_be_encoded()
    name, *rest = (sys.argv[1:] if arguments is None else arguments) or ["--help"]
    with starting() if arguments is None else nullcontext():
        import typer

        from calcs.errors import InputError
        from calcs.version import VERSION

        command = import_module(f"approval.cli.{name}") if name in COMMANDS else None
    if name in ("--help", "-h", "--version"):
        typer.echo(f"iceprop {VERSION}" if name == "--version" else _overview())
        return
    if command is None:
        typer.echo(f"There is no command {name!r}.\n\n{_overview()}", err=True)
        sys.exit(EXIT_BAD_INPUT)
    try:
        command.app(rest, prog_name=f"iceprop {name}")
    except InputError as error:
        typer.echo(str(error), err=True)
        sys.exit(EXIT_BAD_INPUT)
