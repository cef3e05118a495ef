"""Events grouped by azimuth angle and depth of cut, with a Gumbel tail for each group (Wang et al., 4)."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from calcs.errors import InputError
from calcs.measured import prediction
from calcs.measured.channel import Array
from calcs.measured.columns import CONDITIONS
from calcs.measured.extremes import fit, tail_cutoff
from calcs.measured.settings import RecordSettings
from calcs.result import Notice

EXCEEDANCE = 0.01  # The paper's "100 unit times", equation 7.
MOST_VALUES = 6
MOST_GROUPS = 24
AZIMUTH_STEP_DEG = 30
DEPTH_RANGES = 3
AT_LIMIT_DEG = 1


def groups_of(
    loads: Array,
    conditions: Mapping[str, Array],
    units: Mapping[str, str],
    settings: RecordSettings,
    exceedance: float = EXCEEDANCE,
) -> tuple[list[dict[str, Any]], list[Notice]]:
    """Empty where the events fall into a single group."""
    classes = {
        role: _classes(role, conditions[role], units[role], limits)
        for role, limits in settings.group_limits.items()
        if role in conditions and not np.isnan(conditions[role]).all()
    }
    if not classes:
        return [], []
    known = ~np.isnan([conditions[role] for role in classes]).any(axis=0)
    keys = np.column_stack([numbers for numbers, _ in classes.values()])
    found = np.unique(keys[known], axis=0)
    if len(found) > MOST_GROUPS:
        text = (
            f"The events are not grouped, because they fall into {len(found)} groups, and {MOST_GROUPS} are "
            "the most. Give a few limits for the azimuth angle and the depth of cut."
        )
        return [], [Notice("too-many-groups", text)]
    if len(found) < 2:
        return [], []
    groups = [
        {role: names[number] for (role, (_, names)), number in zip(classes.items(), key, strict=True)}
        | _fitted(loads[known & (keys == key).all(axis=1)], settings, exceedance)
        for key in found
    ]
    fits = [group["extremes"] for group in groups if group["extremes"]]
    lowest = min((each["load"] for each in fits), default=0)
    for each in fits:
        each["over_lowest"] = each["load"] / lowest if lowest > 0 else None

    text = "The fit to all events mixes the groups, in the proportions that the record happens to have."
    notices = [Notice("groups-mixed", text, "note")]
    if small := sum(group["count"] < prediction.SMALL_SAMPLE for group in groups):
        text = (
            f"Some groups have fewer than {prediction.SMALL_SAMPLE} events ({small} of {len(groups)}). Their "
            "fits are uncertain, or missing."
        )
        notices.append(Notice("small-groups", text))
    for limit in settings.group_limits["azimuth"] if "azimuth" in classes else ():
        near = conditions["azimuth"][np.abs(conditions["azimuth"] - limit) < AT_LIMIT_DEG]
        if min(np.sum(near < limit), np.sum(near >= limit)) > 0.02 * len(loads):
            text = (
                f"The limit of {limit:g}° splits {len(near):,} events at nearly that azimuth angle between "
                "two groups. Put the limit between the angles that were tested."
            )
            notices.append(Notice("limit-splits", text))
    if not known.all():
        names = " or ".join(CONDITIONS[role].lower() for role in classes)
        text = f"Events with no {names} are in no group ({np.count_nonzero(~known):,} in all)."
        notices.append(Notice("ungrouped", text))
    return groups, notices


def _classes(role: str, values: Array, unit: str, limits: list[float]) -> tuple[np.ndarray, list[str]]:
    """Each value's class, and the names of the classes."""
    unit = unit if unit == "°" or not unit else f" {unit[:20]}"
    distinct = np.unique(values[~np.isnan(values)])
    if not limits and len(distinct) <= MOST_VALUES:
        return np.searchsorted(distinct, values), [f"{value:g}{unit}" for value in distinct]
    if not limits and role == "azimuth":
        steps = np.round(np.nan_to_num(values) / AZIMUTH_STEP_DEG) % (360 // AZIMUTH_STEP_DEG)
        return steps.astype(int), [f"about {angle}{unit}" for angle in range(0, 360, AZIMUTH_STEP_DEG)]
    limits = limits or sorted(
        {float(f"{each:.3g}") for each in np.linspace(distinct[0], distinct[-1], DEPTH_RANGES + 1)[1:-1]}
    )
    between = (f"{low:g} to under {high:g}{unit}" for low, high in pairwise(limits))
    names = [f"under {limits[0]:g}{unit}", *between, f"{limits[-1]:g}{unit} or more"]
    return np.searchsorted(limits, values, side="right"), names


def _fitted(loads: Array, settings: RecordSettings, exceedance: float) -> dict[str, Any]:
    found = {"count": len(loads), "greatest": float(loads.max()), "extremes": None}
    try:
        tail = fit(loads, "gumbel", settings.method, tail_cutoff(loads))
    except InputError:
        return found
    plot = prediction.probability_plot(tail, exceedance)
    return found | {
        "extremes": prediction.parameters(tail) | prediction.load_at(tail, exceedance) | {"plot": plot}
    }
