"""Dates and times in their usual spellings. 03/04/2025 is read only where other dates settle the order."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import UTC, date, datetime, time
from typing import Literal

from calcs.readers.numbers import UnreadableError
from calcs.readers.text import quoted

Order = Literal["day first", "month first"]

_MONTHS = (
    "january february march april may june july august september october november december".split()  # noqa: SIM905
)
_CLOCK = re.compile(
    r"(?:^|[ T,]+)(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?"
    r" ?(?P<half>[ap]m)? ?(?P<zone>z|utc|[+-]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE | re.ASCII,
)
_YEAR_FIRST = re.compile(r"(\d{4}) ?[-/.年년] ?(\d{1,2}) ?[-/.月월] ?(\d{1,2}) ?[.日일]?", re.ASCII)
_YEAR_LAST = re.compile(r"(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)", re.ASCII)
_DAY_MONTH = re.compile(r"(?P<day>\d\d?)(?:st|nd|rd|th)?[-. /]*(?P<month>[a-z]{3,9})[-., /]*(?P<year>\d{4})")
_MONTH_DAY = re.compile(r"(?P<month>[a-z]{3,9})[-. ]*(?P<day>\d\d?)(?:st|nd|rd|th)?[-, ]+(?P<year>\d{4})")
_TWO_DIGITS = re.compile(r"\d\d")
_CLOCK_ONLY_DAY = date(1900, 1, 1)


def _split(text: str) -> tuple[str, re.Match[str] | None]:
    text = unicodedata.normalize("NFKC", text[:80]).strip()
    clock = _CLOCK.search(text)
    return (text[: clock.start()] if clock else text).lower(), clock


def looks_like_date(text: str) -> bool:
    if len(text) < 4 or not _TWO_DIGITS.search(text, 0, 80):
        return False
    day, clock = _split(text)
    if clock and not day:
        return True
    return any(pattern.fullmatch(day) for pattern in (_YEAR_FIRST, _YEAR_LAST, _DAY_MONTH, _MONTH_DAY))


def settle_order(cells: Iterable[object]) -> Order | None:
    """Whether the day or the month comes first, where some date in `cells` shows it."""
    seen: set[Order] = set()
    for cell in cells:
        if isinstance(cell, str) and (match := _YEAR_LAST.fullmatch(_split(cell)[0])):
            if int(match[1]) > 12:
                seen.add("day first")
            elif int(match[3]) > 12:
                seen.add("month first")
    return seen.pop() if len(seen) == 1 else None


def parse_date(value: object, order: Order | None = None) -> date:
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    return _day(_split(str(value))[0], order, value)


def parse_moment(value: object, order: Order | None = None) -> datetime:
    """A date with its time of day, or a time alone. One with an offset is turned into UTC."""
    if isinstance(value, datetime):
        return value
    if isinstance(value, time):
        return datetime.combine(_CLOCK_ONLY_DAY, value)
    text, clock = _split(str(value))
    day = _CLOCK_ONLY_DAY if clock and not text else _day(text, order, value)
    if not clock:
        return datetime.combine(day, time())
    hour = int(clock["hour"])
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"].lower() == "pm" else 0)
    zone = (clock["zone"] or "").upper().replace("UTC", "Z")
    try:
        moment = datetime.fromisoformat(
            f"{day}T{hour:02}:{clock['minute']}:{clock['second'] or '00'}.{clock['fraction'] or 0}{zone}"
        )
        return moment.astimezone(UTC).replace(tzinfo=None) if zone else moment
    except (ValueError, OverflowError):
        raise UnreadableError(f"{quoted(value)} is not a time of day.") from None


def _day(text: str, order: Order | None, written: object) -> date:
    if match := _YEAR_FIRST.fullmatch(text) or re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)", text):
        year, month, day = map(int, match.groups())
    elif match := _DAY_MONTH.fullmatch(text) or _MONTH_DAY.fullmatch(text):
        month = next((n for n, name in enumerate(_MONTHS, 1) if name.startswith(match["month"])), 0)
        year, day = int(match["year"]), int(match["day"])
    elif match := _YEAR_LAST.fullmatch(text):
        if len(match[4]) == 2:
            raise UnreadableError(
                f"{quoted(written)} does not show which part is the year. Write it as YYYY-MM-DD."
            )
        day, month, year = int(match[1]), int(match[3]), int(match[4])
        # Dates with points have the day first wherever they are in use.
        order = order or ("day first" if match[2] == "." else settle_order([text]))
        if order is None and day != month and day and month:
            raise UnreadableError(
                f"{quoted(written)} could be {day} {_MONTHS[month - 1].title()} or "
                f"{month} {_MONTHS[day - 1].title()}. "
                f"Write {year}-{month:02}-{day:02} or {year}-{day:02}-{month:02}."
            )
        if order == "month first":
            day, month = month, day
    else:
        raise UnreadableError(f"{quoted(written)} is not a date. Write it as YYYY-MM-DD.")
    try:
        return date(year, month, day)
    except ValueError:
        raise UnreadableError(f"{quoted(written)} is a date that does not exist.") from None
