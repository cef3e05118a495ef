"""Bytes to text: the one place where encodings and line ends are dealt with."""

import codecs
import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

from calcs.errors import InputError
from calcs.readers.code_pages import CODE_PAGES, likeliest_code_page

ZIP_START = b"PK\x03\x04"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file. Save it as .xlsx, without a password",
    b"%PDF": "a PDF. Send the data as a workbook or as text",
    b"\x89PNG": "a picture. Send the data as a workbook or as text",
    b"\xff\xd8\xff": "a picture. Send the data as a workbook or as text",
    b"\x1f\x8b": "a compressed archive. Unpack it first",
    ZIP_START: "a workbook or an archive, where text is expected",
}
_PILE = re.compile(r"[^\w\x00-\x7f]{32}")
_LONGEST_NAME = 300
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x1f]")


@dataclass(frozen=True)
class Text:
    """`notes` says what had to be judged, so that it can be shown to the user."""

    text: str
    encoding: str
    notes: tuple[str, ...] = ()


def decode(data: bytes, filename: str, *, partial: bool = False) -> Text:
    """The text of a file, with "\\n" line ends. `partial` is for the first bytes of a longer file."""
    for start, what in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError.at(filename, f"This is {what}.")
    encoding = _unicode_encoding(data)
    if partial and encoding.startswith("utf-8") and b"\n" in data:
        data = data[: data.rindex(b"\n")]
    notes: tuple[str, ...] = ()
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(data, final=not partial)
    except UnicodeDecodeError as error:
        page = likeliest_code_page(data) if encoding == "utf-8" and not _mostly_utf8(data) else None
        if page is None:
            line = data[: error.start].decode(encoding, errors="replace").count("\n") + 1
            message = (
                "A character here has a different encoding from the rest of the file. Save the file as UTF-8."
            )
            raise InputError.at(f"{filename}, line {line}", message) from None
        encoding, text = page, data.decode(page)
        sample = re.search(r"\w{0,20}[^\x00-\x7f][^\n\r\t,;\"]{0,30}", text)
        notes = (
            f"The text was read as {CODE_PAGES[page][0]}, which gives {quoted(sample[0] if sample else '')}. "
            "If that is wrong, save the file as UTF-8.",
        )
    text = text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x00\x1a")
    if not text.strip():
        raise InputError.at(filename, "The file is empty.")
    if len(_CONTROLS.findall(text[:4096])) > max(4, len(text[:4096]) // 20):
        raise InputError.at(filename, "This is not a text file or an .xlsx workbook.")
    return Text(text, encoding, notes)


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2048]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) <= len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def _mostly_utf8(data: bytes) -> bool:
    text = data.decode(errors="replace")
    broken = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", errors="ignore")) - broken
    return sound >= 3 * broken


def _normalized(form: Literal["NFC", "NFKC"], text: str) -> str:
    """Sorting a pile of accents takes the square of their number, and no language has such a pile."""
    return text if _PILE.search(text) else unicodedata.normalize(form, text)


def tidy(text: str) -> str:
    """Text without the differences that nobody sees: outer spaces, no-break spaces, loose accents."""
    if text.isascii():
        return text.strip(" \t\n\r\x0b\x0c\x00")
    return _normalized("NFC", text).replace("\xa0", " ").strip().strip("\x00\ufeff\u200b")


def fold(text: str) -> str:
    """A name as it is compared: "Chord  Length" and "chord_length" both give "chord_length"."""
    return "_".join(re.findall(r"[^\W_]+", _normalized("NFKC", text[:_LONGEST_NAME]).casefold()))


def quoted(value: object) -> str:
    """Someone's value, short and printable enough for a message."""
    text = "".join(letter if letter.isprintable() else " " for letter in str(value)[:61]).strip()
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'
