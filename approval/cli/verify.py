"""`iceprop verify`."""

import typer

from approval.operations.startup import database_is_current, open_database, start_django
from calcs.errors import InputError

app = typer.Typer(add_completion=False)


def report_faults() -> None:
    from approval.backup.integrity import find_faults

    count = 0
    for fault in find_faults():
        typer.echo(fault)
        count += 1
    if count:
        typer.echo(f"{count} fault{'' if count == 1 else 's'} found.")
        raise typer.Exit(1)
    typer.echo("Every stored file matches its hash, and the audit log is complete and unchanged.")
    typer.echo("Every state is the one that the audit log leads to.")


@app.command()
def verify() -> None:
    """Check every stored file against its hash, the audit log, and every state against the log.

    Exits with 1 if anything is wrong.
    """
    start_django()
    open_database()
    if not database_is_current():
        raise InputError.at(
            "database", "is empty or belongs to an earlier release. Run: iceprop service prepare"
        )
    report_faults()
