"""What a user says that columns hold, so that a table can be read without changing its file."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from calcs.errors import Fault, InputError
from calcs.readers.text import quoted

IGNORE = "ignore"
HOW_TO_SAY = "say what it holds (on the command line: --column)"

_MOST_COLUMNS = 256
_LONGEST = 200


@dataclass(frozen=True)
class ColumnFault(Fault):
    """A fault that goes away when the user says what a column holds."""


class Meanings:
    """For a column's heading, the heading to read in its place. In a blade table its number serves too."""

    def __init__(self, said: Mapping[str, str] | None = None) -> None:
        self.said = dict(said or {})
        self._used: set[str] = set()

    @classmethod
    def parse(cls, entries: str | Iterable[str]) -> "Meanings":
        """From entries like "Sehne=chord (mm)", from a text with one on each line, or from a JSON object."""
        if isinstance(entries, str):
            entries = _json_entries(entries) if entries.lstrip().startswith("{") else entries.splitlines()
        said: dict[str, str] = {}
        for entry in filter(str.strip, entries):
            column, _, meaning = (part.strip() for part in entry.rpartition("="))
            if not column or not meaning or len(entry) > _LONGEST or not entry.strip().isprintable():
                message = f'{quoted(entry)} must be a column and what it holds, like "Sehne=chord (mm)".'
                raise InputError.at("columns", message)
            if said.setdefault(column, meaning) != meaning:
                raise InputError.at("columns", f"The column {quoted(column)} is given twice.")
            if len(said) > _MOST_COLUMNS:
                raise InputError.at("columns", f"There are too many columns. The limit is {_MOST_COLUMNS}.")
        return cls(said)

    def of(self, *names: str) -> str | None:
        """What was said of the column that goes by these names. The first name has the last word."""
        found = [key for name in names for key in self.said if _bare(key) == _bare(name)]
        self._used.update(found)
        exact = [key for key in found if key in names[:1]]
        return self.said[(exact or found)[0]] if found else None

    def not_asked_for(self) -> dict[str, str]:
        return {key: meaning for key, meaning in self.said.items() if key not in self._used}

    def unused(self) -> list[Fault]:
        return [
            Fault("columns", f"No table that was sent has a column {quoted(key)}.")
            for key in self.not_asked_for()
        ]


def _bare(name: str) -> str:
    return "".join(name.split()).casefold()


def _json_entries(text: str) -> list[str]:
    try:
        said = json.loads(text[: _MOST_COLUMNS * _LONGEST])
    except (ValueError, RecursionError):
        said = None
    if not isinstance(said, dict) or not all(isinstance(meaning, str) for meaning in said.values()):
        raise InputError.at("columns", 'must be a JSON object like {"Sehne": "chord (mm)"}')
    return [f"{column}={meaning}" for column, meaning in said.items()]
