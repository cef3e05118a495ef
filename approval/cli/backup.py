"""`iceprop backup`."""

from pathlib import Path
from typing import Annotated

import typer

from approval.operations.startup import open_database, start_django

app = typer.Typer(add_completion=False)


@app.command()
def backup(file: Annotated[Path, typer.Argument(help="The archive to make, such as iceprop.zip.")]) -> None:
    """Write the database and every stored file to one archive. The service may keep running.

    Exits with 1 if the archive was written but stored files were missing or damaged.
    """
    start_django()
    from approval.backup.writing import write_backup

    open_database()
    made = write_backup(file)
    typer.echo(f"Wrote the database and the stored files ({made.file_count}) to {file}.")
    for fault in made.faults:
        typer.echo(fault, err=True)
    if made.faults:
        typer.echo("Keep your earlier backups, and take those files from one of them.", err=True)
    raise typer.Exit(1 if made.faults else 0)
