"""`iceprop blade show`: a blade file drawn and listed, with how each column was understood."""

from pathlib import Path
from typing import Annotated

import numpy as np
import typer
from rich.console import Console
from rich.table import Table
from rich.text import Text

from approval.cli.inputs import ColumnOption, ModelSettingOption, ReverseRakeOption, model_measure, opened
from approval.cli.terminal import print_json
from calcs.errors import InputError
from calcs.readers.blades import BladeFile, Wanted, read_blade
from calcs.readers.blades.model import blade_of
from calcs.readers.blades.views import View, blade_views
from calcs.readers.limits import MODEL_LIMITS
from calcs.readers.meanings import Meanings
from calcs.readers.refusal import refuse

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)

_HEIGHT = 18  # lines of the drawing


@app.command()
def show(
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="IST, PFF, OpenProp, a table in text or xlsx, or a 3D model."),
    ],
    diameter_m: Annotated[
        float | None, typer.Option(metavar="D", help="Scale the blade to this diameter.")
    ] = None,
    blades: Annotated[
        int | None, typer.Option(metavar="Z", min=2, max=20, help="The number of blades.")
    ] = None,
    reverse_rake: ReverseRakeOption = False,
    model_settings: ModelSettingOption = None,
    column: ColumnOption = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the sections in the design file's keys.")
    ] = False,
) -> None:
    """Draw the blade in a file, and say how each column was understood."""
    if diameter_m is not None and not 0.05 <= diameter_m <= 15:
        raise InputError.at("--diameter-m", f"must be in metres, from 0.05 to 15, not {diameter_m:g}")
    meanings = Meanings.parse(column or [])
    with opened(file) as upload:
        wanted = Wanted(diameter_m, blades, reverse_rake=reverse_rake, columns=meanings)
        if upload.is_model:
            measure = model_measure(model_settings)
            blade = blade_of(measure(upload.read(MODEL_LIMITS), upload.name, diameter_m), wanted)
        else:
            blade = read_blade(upload.read(), upload.name, wanted)
    refuse(meanings.unused())
    if as_json:
        print_json(blade.to_dict())
    else:
        _print(blade)


def _print(blade: BladeFile) -> None:
    console = Console(markup=False, emoji=False, highlight=False)
    console.print(_plain(f"{blade.name}: {blade.summary}"), "", sep="\n")
    views = blade_views(blade.sections, blade.diameter_m)
    drawings = Table(box=None, padding=(0, 2))
    for view in (views[0], views[-1]):
        drawings.add_column(f"{view.title}\n({view.right} to the right)")
    drawings.add_row(*(_drawn(view, blade) for view in (views[0], views[-1])))
    columns = Table("In the file", "Understood as", box=None)
    for column in blade.columns:
        columns.add_row(_plain(column.column), _plain(column.meaning))
    keys = [key for key in blade.sections[0] if key != "offsets"]
    sections = Table(box=None)
    for key in keys:
        sections.add_column(
            "r/R" if key == "relative_radius" else key.replace("_mm", "\nmm"), justify="right"
        )
    for section in blade.sections:
        sections.add_row(*(f"{section[key]:.{4 if key == 'relative_radius' else 2}f}" for key in keys))
    for table in (drawings, columns, sections):
        console.print(table)
        console.print()
    for level, texts in (("Note", blade.notes), ("Warning", blade.warnings)):
        for text in texts:
            console.print(_plain(f"{level}: {text}"), style="bold" if level == "Warning" else None)


def _plain(text: str) -> Text:
    return Text("".join(letter if letter.isprintable() else " " for letter in text))


def _drawn(view: View, blade: BladeFile) -> str:
    """The outline filled with characters, each twice as high as it is wide."""
    start, end = view.outline, np.roll(view.outline, 1, axis=0)
    step = 500 * blade.diameter_m / (_HEIGHT + 4)
    across = np.arange(start[:, 0].min() - step / 4, start[:, 0].max() + step / 2, step / 2)[:120]
    lines = []
    for up in np.arange(start[:, 1].max() - step / 3, start[:, 1].min(), -step):
        crossing = (start[:, 1] > up) != (end[:, 1] > up)
        a, b = start[crossing], end[crossing]
        cuts = np.sort(a[:, 0] + (up - a[:, 1]) * (b[:, 0] - a[:, 0]) / (b[:, 1] - a[:, 1]))
        inside = (across[:, None] + step / 4 >= cuts[::2]) & (across[:, None] - step / 4 < cuts[1::2])
        lines.append("".join(np.where(inside.any(axis=1), "#", " ")).rstrip())
    return "\n".join(lines)
