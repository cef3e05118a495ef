"""How far one input may move before a check changes its status."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

from calcs.advice.decisive.findings import Limit, Setting
from calcs.advice.decisive.naming import limit_text
from calcs.advice.decisive.trials import Trials
from calcs.advice.dimensions import GREATEST_GROWTH
from calcs.advice.search import first_without
from calcs.design.block import unit_of
from calcs.result import Check, Status

# A number is moved up and down by this factor; for a failed check, by this times its utilisation.
REACH = 1.5
DIGITS = 3
INTERPOLATIONS = 4


def _status(found: dict[str, Check], check: Check) -> Status:
    return found[check.id].status if check.id in found else "not_applicable"


def _changed(found: dict[str, Check], checks: Sequence[Check]) -> list[Check]:
    """Passed, exempt and not applicable count as one status, since each is met."""
    return [
        check
        for check in checks
        if (_status(found, check) in ("fail", "incomplete") if check.met else _status(found, check) != "fail")
    ]


def _limit(
    key: str,
    found: dict[str, Check],
    changed: list[Check],
    changes_at: Setting,
    limit: float | None = None,
    percent: float | None = None,
) -> Limit:
    check, *others = changed
    becomes = _status(found, check)
    text = limit_text(changes_at, unit_of(key), percent, check, becomes, len(others))
    ids = [other.id for other in others]
    return Limit(check.id, check.title, check.status, becomes, limit, changes_at, percent, ids, text)


def switch_limits(trials: Trials, key: str, choices: Sequence[Any], checks: Sequence[Check]) -> list[Limit]:
    limits = []
    for choice in choices:
        if design := trials.design_with(key, choice):
            found = trials.run(design, checks)
            if changed := _changed(found, checks):
                limits.append(_limit(key, found, sorted(changed, key=lambda check: check.met), choice))
    return limits


def number_limits(trials: Trials, key: str, checks: Sequence[Check]) -> list[Limit]:
    """The first change on the way down and on the way up. Zero has no scale to move by."""
    value = trials.study.get(key)
    if isinstance(value, bool | str) or not value:
        return []
    worst = max(1.0 if check.met else check.utilisation or GREATEST_GROWTH for check in checks)
    reach = min(REACH * worst, GREATEST_GROWTH)
    ways = (_Way(trials, key, checks, factor) for factor in (1 / reach, reach))
    return [limit for way in ways if (limit := way.limit())]


class _Way:
    """The round values from an input's own, which is step 0, to `factor` times that."""

    def __init__(self, trials: Trials, key: str, checks: Sequence[Check], factor: float) -> None:
        self.trials, self.key, self.checks = trials, key, checks
        self.value: float = trials.study.get(key)
        self.sense = 1 if factor > 1 else -1
        size = abs(self.value)
        self.decimals = 0 if isinstance(size, int) else DIGITS - 1 - math.floor(math.log10(size))
        ticks = round(size * 10**self.decimals, 6)
        self.start = math.floor(ticks) if factor > 1 else math.ceil(ticks)
        self.length = max(1, math.floor(self.sense * (factor * ticks - self.start)))

    def at(self, step: int) -> float:
        if step == 0:
            return self.value
        size = round((self.start + self.sense * step) * 10.0**-self.decimals, self.decimals)
        return type(self.value)(math.copysign(size, self.value))

    def limit(self) -> Limit | None:
        design_at = cache(lambda step: self.trials.design_with(self.key, self.at(step)))

        @cache
        def found_at(step: int) -> dict[str, Check]:
            design = design_at(step)
            return self.trials.run(design, self.checks) if step and design else self.trials.study.checks

        def holds(step: int) -> bool:
            return not _changed(found_at(step), self.checks)

        low, high = 0, self.length
        if not design_at(high):
            refused = first_without(lambda step: bool(design_at(step)), 0, high // 2, high)
            high = (refused or high) - 1
        if not (in_reach := _changed(found_at(high), self.checks)):
            return None
        for _ in range(INTERPOLATIONS):
            if high - low > 1:
                step = self._between(low, high, found_at(low), found_at(high))
                low, high = (step, high) if holds(step) else (low, step)
        high = first_without(holds, low, (low + high) // 2, high) or high
        first = _changed(found_at(high), self.checks)
        changed = list({check.id: check for check in (*first, *in_reach)}.values())
        percent = 100 * (self.at(high) / self.value - 1)
        return _limit(self.key, found_at(high), changed, self.at(high), self.at(high - 1), percent)

    def _between(self, low: int, high: int, before: dict[str, Check], after: dict[str, Check]) -> int:
        """Where the first utilisation would reach 1, if each went with a power of the input."""
        shares = []
        for check in _changed(after, self.checks):
            near, far = (found[check.id].utilisation if check.id in found else 0 for found in (before, after))
            if near and far and min(near, far) > 0 and (near - 1) * (far - 1) <= 0 and near != far:
                shares.append(math.log(near) / math.log(near / far))
        size = abs(self.at(low)) * (self.at(high) / self.at(low)) ** min(shares, default=0.5)
        step = math.floor(self.sense * (size * 10**self.decimals - self.start))
        return min(max(step, low + 1), high - 1)
