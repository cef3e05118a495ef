"""A place in a document."""

from typing import Any, NamedTuple


class Place(NamedTuple):
    """A document's id, a page of it, and a point as fractions of that page from its top left corner."""

    document: int | None = None
    page: int | None = None
    x: float | None = None
    y: float | None = None

    @classmethod
    def taken_from(cls, fields: dict[str, Any]) -> "Place":
        return cls(*(fields.pop(name, None) for name in cls._fields))
