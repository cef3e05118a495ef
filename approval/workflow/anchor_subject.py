"""The thing that a comment hangs on, as a page names it and links to it."""

from typing import NamedTuple


class Subject(NamedTuple):
    label: str
    url: str
