"""`iceprop clauses`: what Iceprop does about each clause of an edition."""

from typing import Annotated

import typer
from rich.text import Text

from approval.cli.terminal import plain_console, print_json, table_of
from calcs.design.names import EDITION_IDS
from calcs.editions.registers.listing import Listing, listing_of
from calcs.errors import InputError

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@app.command()
def clauses(
    edition: Annotated[str, typer.Argument(metavar="EDITION", help=f"One of {', '.join(EDITION_IDS)}.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the register as JSON.")] = False,
) -> None:
    """List each clause: computed, for the surveyor to judge, or outside a propeller's approval."""
    if edition not in EDITION_IDS:
        raise InputError.at("EDITION", f"must be one of {', '.join(EDITION_IDS)}, not {edition!r}")
    (print_json if as_json else _print_table)(listing_of(edition))


def _print_table(listing: Listing) -> None:
    console = plain_console()
    console.print(Text(listing["edition"], "bold"), *listing["notes"], "", sep="\n")
    table = table_of("Clause", "Subject", "Treatment", "Details")
    for row in listing["clauses"]:
        if row["heading"]:
            table.add_row(row["clause"], row["title"], style="bold")
            continue
        left = [f"The surveyor judges: {subject}." for subject in row["surveyor"]]
        details = filter(None, (", ".join(row["ids"]), *left, row["reason"]))
        table.add_row(row["clause"], row["title"], row["treatment"], "\n".join(details))
    console.print(table)
