"""`iceprop restore`."""

from pathlib import Path
from typing import Annotated

import typer

from approval.cli.numbering import show_numbering
from approval.cli.verify import report_faults
from approval.operations.startup import open_database, start_django

app = typer.Typer(add_completion=False)


@app.command()
def restore(file: Annotated[Path, typer.Argument(help="An archive made by iceprop backup.")]) -> None:
    """Fill an empty installation from a backup of this or an earlier release, and verify it.

    Afterwards nothing is issued until `iceprop numbering` has set the next numbers.
    """
    start_django()
    from approval.backup.restoring import restore_backup

    open_database()
    manifest = restore_backup(file)
    typer.echo(f"Restored the database and the stored files ({len(manifest.files)}).")
    show_numbering()
    report_faults()
