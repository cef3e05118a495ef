"""`iceprop numbering`."""

from typing import Annotated

import typer

from approval.operations.startup import prepare_database, start_django
from calcs.errors import InputError

app = typer.Typer(add_completion=False)

LARGEST = 999_999
STEPS = """\
Whatever happened after that time is lost here, but issued PDFs are still in their owners' hands.
Nothing is issued until you have set the next numbers:
  1. Find what was issued and revoked after that time, in the society's mail and its copies of the PDFs.
  2. Start the service. Ask a surveyor to revoke again each approval that was revoked after that time.
  3. Run: iceprop numbering --next N --next-extension E
     N is above every approval number given this year, and E is above every sister ship's number (-E1, -E2).
If the service stopped before the backup was made, as in a move, run: iceprop numbering --nothing-lost"""


def show_numbering() -> None:
    from django.utils import timezone

    from approval.workflow import numbering

    restoration = numbering.hold()
    if restoration is None:
        typer.echo(f"The next approval number is {numbering.upcoming()}.")
        return
    last = numbering.last_issued()
    typer.echo(f"The data goes back to {timezone.localtime(restoration.backup_made_at):%F %T %Z}.")
    typer.echo(f"The last approval number in it is {last}." if last else "It holds no approval number.")
    typer.echo(STEPS)


@app.command()
def numbering(
    next_approval: Annotated[
        int | None,
        typer.Option("--next", min=1, max=LARGEST, help="This year's next number: 12 for IP-2026-0012."),
    ] = None,
    next_extension: Annotated[
        int | None,
        typer.Option(
            min=1, max=LARGEST, help="The least number for a further sister ship of a restored approval."
        ),
    ] = None,
    nothing_lost: Annotated[
        bool, typer.Option("--nothing-lost", help="No number was given after the backup was made.")
    ] = False,
) -> None:
    """Show or set the next approval number. After a restore, nothing is issued until it is set."""
    start_django()
    from approval.workflow.numbering import hold, last_issued, resume

    prepare_database()
    numbers_given = bool(next_approval or next_extension)
    if nothing_lost and numbers_given:
        raise InputError.at("--nothing-lost", "cannot be given together with a number")
    if numbers_given and hold():
        if not next_approval:
            raise InputError.at("--next", "is needed too")
        if not next_extension and last_issued():
            raise InputError.at("--next-extension", "is needed too. Give 1 if no sister ship was lost.")
    if nothing_lost or numbers_given:
        resume(next_approval, next_extension)
    show_numbering()
