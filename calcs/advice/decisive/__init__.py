"""The inputs on which each near or failed check hangs, and how far each may move."""

import math
from collections.abc import Hashable, Iterator
from typing import Any

from calcs.advice.decisive.findings import DecisiveCheck, DecisiveInput, DecisiveInputs, Limit
from calcs.advice.decisive.limits import number_limits, switch_limits
from calcs.advice.decisive.naming import label_of
from calcs.advice.decisive.tracing import keys_behind, other_choices, switches_beside
from calcs.advice.decisive.trials import TooCostly, Trials
from calcs.advice.outcome import Progress, Rating, unwatched
from calcs.design import Design
from calcs.design.block import unit_of
from calcs.result import Check

__all__ = ["DecisiveInputs", "decisive_inputs"]

# A check that is met is near from this utilisation on.
NEAR = 0.8


def decisive_inputs(
    design: Design,
    *,
    fe: bool = True,
    cache: dict[Hashable, Any] | None = None,
    progress: Progress = unwatched,
) -> DecisiveInputs:
    """Moves one input at a time, and runs the real checks. `cache` may be that of an earlier `assess`."""
    trials = Trials(design, fe, {} if cache is None else cache)
    study = trials.study
    checks = [check for check in study.checks.values() if _is_near_or_failed(check)]
    behind = {check.id: keys_behind(study, check) for check in checks}
    hanging: dict[str, list[Check]] = {}
    depths: dict[str, int] = {}
    for check in checks:
        switches = dict.fromkeys(switches_beside(design, behind[check.id]), 0)
        for key, depth in (behind[check.id] | switches).items():
            hanging.setdefault(key, []).append(check)
            depths[key] = min(depth, depths.get(key, depth))

    found, unexamined = [], []
    # What stands nearest to a check comes first, in case the costly trials run out.
    for done, key in enumerate(sorted(hanging, key=depths.__getitem__)):
        label, value = label_of(design, key), study.get(key)
        progress(done, len(hanging), label)
        try:
            if choices := other_choices(design, key):
                limits = switch_limits(trials, key, choices, hanging[key])
            else:
                limits = number_limits(trials, key, hanging[key])
        except TooCostly:
            unexamined.append(key)
            continue
        if limits:
            limits.sort(key=lambda limit: _rank(limit, study.checks[limit.check]))
            found.append(DecisiveInput(key, label, value, unit_of(key), design.get(key) is not None, limits))
    found.sort(key=lambda entry: _rank(entry.limits[0], study.checks[entry.limits[0].check]))
    rated = [DecisiveCheck(Rating.of(check), _keys_that_change(found, check)) for check in checks]
    return DecisiveInputs(found, rated, unexamined, list(_notes(design, rated, unexamined)))


def _notes(design: Design, rated: list[DecisiveCheck], unexamined: list[str]) -> Iterator[str]:
    if not rated:
        yield "No check fails, and no check that is met is near its limit."
    elif not any(each.keys for each in rated):
        yield "No single input changes a status within the range of the search."
    elif fixed := [each.check.title for each in rated if each.check.status == "fail" and not each.keys]:
        yield f"No single input lifts these failures within the range of the search: {'; '.join(fixed)}."
    if unexamined:
        labels = "; ".join(label_of(design, key) for key in unexamined)
        yield f"These inputs were not examined, because too many simulations would be needed: {labels}."


def _is_near_or_failed(check: Check) -> bool:
    return check.status == "fail" or (check.met and (check.utilisation or 0) >= NEAR)


def _rank(limit: Limit, check: Check) -> tuple[bool, bool, float]:
    """Failures first, then the least change. A sound material is often just above its minimum: it is last."""
    change = math.inf if limit.percent is None else abs(math.log1p(limit.percent / 100))
    return check.met, check.met and check.kind == "material", change


def _keys_that_change(inputs: list[DecisiveInput], check: Check) -> list[str]:
    return [
        entry.key
        for entry in inputs
        if any(check.id in (limit.check, *limit.other_checks) for limit in entry.limits)
    ]
