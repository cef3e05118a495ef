"""The plastic analysis as text for the terminal."""

from rich.text import Text

from approval.cli.terminal import plain_console, table_of
from approval.reports.collapse import Findings, course_table, loads_table, method


def print_collapse(found: Findings) -> None:
    console = plain_console()
    for reason in found["reasons"]:
        console.print(Text(f"Incomplete: {reason}", "bold yellow"))
    for warning in found.get("warnings", ()):
        console.print(Text(f"Warning: {warning}", "bold yellow"))
    for source in (loads_table(found), course_table(found)) if found["directions"] else ():
        headings = list(map(str, source.head))
        table = table_of(*headings, numeric=headings[1:])
        for row in source.rows:
            table.add_row(*map(str, row))
        console.print(table, "")
    console.print(method(found), *found["cautions"], sep="\n")
