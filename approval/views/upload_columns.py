"""Saying what the columns of a held blade table hold."""

import re
from collections.abc import Mapping
from typing import Any

from django import forms

from approval.models import HeldUpload
from approval.workflow.uploads import ROLES
from calcs.errors import InputError
from calcs.readers.blades import blade_table
from calcs.readers.blades.headings import heading_of
from calcs.readers.grid import Broken
from calcs.readers.meanings import IGNORE, Meanings
from calcs.readers.table import Table

_MEANINGS = {
    "Radius": ("r/R", "r/R (%)", "radius (mm)", "radius (m)", "radius (in)"),
    "Chord": ("chord/D", "chord/R", "chord (mm)", "chord (m)", "chord (in)"),
    "Thickness": ("t/c", "t/c (%)", "thickness/D", "thickness/R", "thickness (mm)", "thickness (m)"),
    "Pitch": ("P/D", "pitch (deg)", "pitch (rad)", "pitch (mm)", "pitch (m)", "pitch (in)"),
    "Skew": ("skew (deg)", "skew (rad)", "skew/D", "skew (mm)", "skew (m)", "leading edge (mm)"),
    "Rake": ("rake/D", "rake/R", "rake (mm)", "rake (m)", "rake (deg)", "total rake/D", "total rake (mm)"),
    "Camber": ("f/c", "f/c (%)", "camber/D", "camber (mm)", "camber (m)"),
}
_SHOWN_VALUES = 4


def _table(held: HeldUpload) -> Table | None:
    file = None if held.typed else held.files.filter(role=ROLES["blade"]).first()
    if file is None or (
        held.data and (held.reading["blade"] or {}).get("format") not in ("table", "OpenProp")
    ):
        return None
    try:
        return blade_table(file.read(), file.filename)
    except InputError:
        return None


class ColumnsForm(forms.Form):
    """A choice for each column. It has no fields if the upload has no blade table."""

    def __init__(self, held: HeldUpload, data: Mapping[str, Any] | None = None) -> None:
        super().__init__(data)
        self._earlier = Meanings.parse(held.options.get("columns") or "")
        self.rows: list[dict[str, Any]] = []
        table = _table(held)
        for column in table.columns if table else ():
            assert table
            number = str(column.index + 1)
            said = self._earlier.of(number, column.heading, column.name)
            known = [IGNORE, *(meaning for group in _MEANINGS.values() for meaning in group)]
            is_known = heading_of(column.name, column.unit)[0] is not None
            choices: list[Any] = [
                ("", "As its heading says" if is_known else "Not chosen"),
                (IGNORE, "Ignore this column"),
            ]
            choices += [(said, said)] if said and said not in known else []
            choices += [
                (name, [(meaning, meaning) for meaning in group]) for name, group in _MEANINGS.items()
            ]
            self.fields[name := f"column_{number}"] = forms.ChoiceField(
                label=column.heading or f"Column {number}", choices=choices, required=False, initial=said
            )
            cells = [
                cell for cell in table.cells(column)[:_SHOWN_VALUES] if not isinstance(cell, Broken | None)
            ]
            values = [re.sub(r"([.,]0*\d{4})\d+$", r"\1…", str(cell))[:20] for cell in cells]
            self.rows.append({"field": self[name], "values": values, "unknown": not is_known and not said})

    def said(self) -> str:
        """The choices by column number, and what was said earlier of the other tables' columns."""
        if not self.is_valid():
            raise InputError.at("columns", "Choose what each column holds from its list.")
        chosen = {name.removeprefix("column_"): meaning for name, meaning in self.cleaned_data.items()}
        said = self._earlier.not_asked_for() | chosen
        return "\n".join(f"{column}={meaning}" for column, meaning in said.items() if meaning)
