"""The one look of what the commands print."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import typer
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from calcs.result.verdict import is_warned_pass, verdict_text
from calcs.working.formula import clear_of

if TYPE_CHECKING:
    from calcs.advice.outcome import Progress

_STYLES = {"pass": "green", "fail": "bold red", "incomplete": "bold yellow", "exempt": "cyan"}


def plain_console() -> Console:
    """Users' text is never taken for markup."""
    console = Console(markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = 120
    return console


def table_of(*headings: str, numeric: Sequence[str] = ()) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for heading in headings:
        table.add_column(heading, justify="right" if heading in numeric else "left", overflow="fold")
    return table


def status_text(status: str) -> Text:
    return Text(status, _STYLES.get(status.lower(), ""))


def verdict_words(verdict: str, serious: int, *, capitals: bool = False) -> Text:
    """The words say it all, since colour is lost in a pipe."""
    text = verdict_text(verdict, serious)
    style = _STYLES["incomplete" if is_warned_pass(verdict, serious) else verdict]
    return Text(text.upper() if capitals else text, style)


def factor_text(factor: float | None, required: float | None = None) -> str:
    return "" if factor is None else clear_of(factor, required)


def print_json(result: Mapping[str, Any]) -> None:
    typer.echo(json.dumps(result, indent=1, allow_nan=False))


@contextmanager
def shown_progress() -> Iterator["Progress"]:
    """On standard error, and only where that is a terminal."""
    with Console(stderr=True).status("Calculating") as status:
        yield lambda done, total, note: status.update(Text(note))
