"""The words on a page: finding a phrase, and the places where a number stands."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

# Left, top, width and height, as fractions of the page.
Box = tuple[float, float, float, float]
Word = tuple[str, Box]

MOST_PLACES = 12  # Of one number on one page.

_DIGITS = re.compile(r"\d+(?:[.,']\d+)*")
# Letters that a dimension may start with: diameter, radius, thread, thickness, and the x of "8x55".
_PREFIXES = {"", "ø", "φ", "d", "r", "sr", "m", "t", "x", "pcd", "pcdø", "xø", "xm"}
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,'])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")


def number_key(value: float) -> str:
    """A drawing often shows a sign by a direction, so the sign is left out."""
    return f"{abs(value):.9g}"


def _readings(digits: str) -> Iterator[float]:
    """1,250 is a thousand and more in one country, and one and a quarter in another."""
    if re.fullmatch(r"(?!0\d)\d+(?:[.,]\d+)?", digits):  # 08 is a label.
        yield float(digits.replace(",", "."))
    if grouped := _GROUPED.fullmatch(digits):
        yield float(digits.replace(grouped[1], "").replace(",", "."))


def _numbers_in(word: str) -> Iterator[float]:
    if re.search(r"\d-\d", word):  # A date, or a drawing's number.
        return
    for found in _DIGITS.finditer(word):
        letters = re.split(r"[\W\d_]", word[: found.start()])[-1]
        if letters.casefold() in _PREFIXES:
            yield from _readings(found[0])


def _around(boxes: Sequence[Box]) -> Box:
    left, top = min(box[0] for box in boxes), min(box[1] for box in boxes)
    right, bottom = max(box[0] + box[2] for box in boxes), max(box[1] + box[3] for box in boxes)
    return left, top, round(right - left, 5), round(bottom - top, 5)


def _spaced_thousands(words: Sequence[Word]) -> Iterator[Word]:
    """Such as "3 287", unless the gap is that between two columns of a table."""
    for (first, left), (second, right) in pairwise(words):
        if re.fullmatch(r"\D?[1-9]\d{0,2}", first) and re.fullmatch(r"\d{3}(?:[.,]\d+)?", second):
            gap = right[0] - left[0] - left[2]
            if 0 <= gap < right[2] / len(second) and abs(left[1] - right[1]) < left[3] / 2:
                yield first + second, _around([left, right])


def index_numbers(words: Sequence[Word]) -> dict[str, list[Box]]:
    """The places of each number, by its `number_key`."""
    index: dict[str, list[Box]] = {}
    for word, box in [*words, *_spaced_thousands(words)]:
        for key in {number_key(value) for value in _numbers_in(word[:60])}:
            if len(places := index.setdefault(key, [])) < MOST_PLACES:
                places.append(box)
    return index


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def find(words: Sequence[Word], phrase: str) -> Iterator[Box]:
    """The words that hold the phrase, whatever its case."""
    if not (wanted := _plain(phrase)):
        return
    texts = [_plain(text) for text, _ in words]
    starts = [0, *accumulate(len(text) + 1 for text in texts)]
    spans = (
        (bisect_right(starts, found.start()) - 1, bisect_right(starts, found.end() - 1))
        for found in re.finditer(re.escape(wanted), " ".join(texts))
    )
    for first, end in dict.fromkeys(spans):
        yield _around([box for _, box in words[first:end]])
