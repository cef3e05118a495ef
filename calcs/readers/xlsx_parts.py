"""The XML parts of a workbook, read as a stream under one budget of work.

openpyxl builds each row, style and list whole before its caller can count anything, so a small file can
cost it minutes and gigabytes.
"""

import io
import posixpath
import zipfile
from collections.abc import Callable
from xml.parsers import expat

from calcs.errors import InputError
from calcs.readers.limits import MB, Limits

Attributes = dict[str, str]

_MOST_PARTS = 2000
_MOST_NAMES = 2000  # of elements and attributes in one part
_DEEPEST = 50
_ELEMENTS_PER_CELL = 3
_OTHER_ELEMENTS = 10_000
_CHUNK_BYTES = MB // 4  # far more than the longest text of a cell


class Package:
    """Raises `ValueError` for what no spreadsheet program writes."""

    def __init__(self, data: bytes, filename: str, limits: Limits) -> None:
        self._filename, self._limits = filename, limits
        if data.count(b"PK\x01\x02") > _MOST_PARTS:
            raise InputError.at(filename, f"The workbook has too many parts. The limit is {_MOST_PARTS:,}.")
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._parts = {part.filename.lower(): part for part in self._archive.infolist()}
        self._check_unpacked(sum(part.file_size for part in self._parts.values()))
        self._bytes = 0
        self.elements = 0

    def _check_unpacked(self, size: int) -> None:
        if size > (most := self._limits.unpacked_bytes):
            message = f"When it is unpacked, the workbook is larger than the limit of {most / MB:g} MB."
            raise InputError.at(self._filename, message)

    def links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that `part` refers to, by the reference's id."""
        folder, name = posixpath.split(part)
        found = {}

        def start(tag: str, attributes: Attributes) -> None:
            if tag == "Relationship":
                target = posixpath.normpath(posixpath.join("/", folder, attributes["Target"]))
                found[attributes["Id"]] = attributes["Type"].rpartition("/")[2], target.lstrip("/")

        self.read(posixpath.join(folder, "_rels", f"{name}.rels"), start, most=10 * _MOST_PARTS)
        return found

    def read(
        self,
        name: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str, str], None] = lambda tag, text: None,
        most: float = float("inf"),
    ) -> None:
        """Calls `start` and `end` for each element, with its name less any prefix. `end` gets its text."""
        part = self._parts[name.lower()]
        # The other methods of packing cannot be unpacked a little at a time.
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("an unknown packing")
        texts: list[str] = []
        open_tags: list[str] = []
        most = min(self.elements + most, _ELEMENTS_PER_CELL * self._limits.cells + _OTHER_ELEMENTS)

        def started(tag: str, attributes: Attributes) -> None:
            self.elements += 1
            texts.clear()
            open_tags.append(tag := tag.rpartition(":")[2] if ":" in tag else tag)
            start(tag, attributes)

        def ended(_: str) -> None:
            end(open_tags.pop(), "".join(texts))
            texts.clear()

        def refuse_doctype(*_: object) -> None:
            raise ValueError("a document type, whose entities could expand without end")

        names: dict[str, str] = {}
        parser = expat.ParserCreate(intern=names)
        parser.buffer_text = True
        parser.StartElementHandler = started
        parser.EndElementHandler = ended
        parser.CharacterDataHandler = texts.append
        parser.StartDoctypeDeclHandler = refuse_doctype
        with self._archive.open(part) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                self._bytes += len(chunk)  # many sheets may name one part
                self._check_unpacked(self._bytes)
                if len(chunk) == _CHUNK_BYTES and b"<" not in chunk:
                    raise ValueError("an endless element")
                parser.Parse(chunk)
                if len(open_tags) > _DEEPEST or len(names) > _MOST_NAMES:
                    raise ValueError("not a part of a workbook")
                if self.elements > most:
                    raise InputError.at(
                        self._filename,
                        "The workbook has more cells, styles or other entries than the limit. Copy the "
                        "values to a new workbook.",
                    )
            parser.Parse(b"", True)
