"""A fit as plain data: its parameters, its long-term loads, its probability plot and its warnings."""

from typing import Any

import numpy as np

from calcs.measured.extremes import CONFIDENCE, Fit, exceedance_in
from calcs.result import Notice

SMALL_SAMPLE = 30
# Browne et al. (tables 9 and 10) have high confidence in a factor of 26, and at best moderate in 1,100.
LONG_EXTRAPOLATION = 100
# Below this shape the likelihood of a Weibull's cut-off is not regular.
REGULAR_SHAPE = 2
RISK = 0.01
FAMILIES = {"weibull": "Weibull", "gumbel": "Gumbel"}
METHODS = {"ml": "maximum likelihood", "plot": "probability plot"}


def parameters(fit: Fit) -> dict[str, Any]:
    return {
        "fit": fit.family,
        "method": fit.method,
        "title": f"{FAMILIES[fit.family]} by {METHODS[fit.method]}",
        "location": fit.location,
        "scale": fit.scale,
        "shape": fit.shape,
        "cutoff": fit.cutoff,
        "count": len(fit.sample),
        "below_cutoff": fit.below,
    }


def load_at(fit: Fit, exceedance: float) -> dict[str, Any]:
    lower, upper = fit.band(exceedance)
    return {
        "exceedance": exceedance,
        "load": float(fit.load(exceedance)),
        "lower": float(lower),
        "upper": float(upper),
        "confidence": CONFIDENCE,
    }


def long_term(fit: Fit, record_hours: float, life_hours: float) -> list[dict[str, Any]]:
    """The load passed once in each exposure, and that with a 1 % risk. Too short an exposure has none."""
    rows = []
    for name, exposure in (("1000_hours", 1000.0), ("10000_hours", 10_000.0), ("life", life_hours)):
        events = fit.events * exposure / record_hours
        if events > 1:
            rare = float(fit.load(exceedance_in(events, RISK)))
            row = {"id": name, "hours": exposure, "events": events, "load_at_1_percent_risk": rare}
            rows.append(row | load_at(fit, exceedance_in(events)))
    return rows


def probability_plot(fit: Fit, least_exceedance: float) -> dict[str, list[float]]:
    """The sample, thinned where it is dense, and the fit with its band."""
    count = len(fit.sample)
    ranks = np.arange(1, count + 1) if count <= 300 else np.unique(np.geomspace(1, count, 400).astype(int))
    exceedances = np.geomspace(fit.exceedances[0], min(least_exceedance, fit.exceedances[-1]) / 2, 40)
    lower, upper = fit.band(exceedances)
    return {
        "sample_exceedance": fit.exceedances[-ranks].tolist(),
        "sample_load": fit.sample[-ranks].tolist(),
        "exceedance": exceedances.tolist(),
        "load": fit.load(exceedances).tolist(),
        "lower": lower.tolist(),
        "upper": upper.tolist(),
    }


def doubts(fit: Fit, least_exceedance: float) -> list[Notice]:
    found = []
    count, reach = len(fit.sample), 1 / (least_exceedance * fit.events)
    if count < SMALL_SAMPLE:
        text = (
            f"The sample has only {count} values. With fewer than {SMALL_SAMPLE}, the fit is uncertain and "
            "its confidence band may be too narrow."
        )
        found.append(Notice("small-sample", text))
    if reach > LONG_EXTRAPOLATION:
        text = (
            f"The loads are extrapolated to {reach:,.0f} times the length of the record. The confidence "
            "band covers only random scatter. It does not cover other ice conditions or a wrong "
            "distribution."
        )
        found.append(Notice("long-extrapolation", text))
    if fit.shape is not None and fit.cutoff is None:
        if fit.location < 0 < fit.sample[0]:
            text = (
                "The fitted cut-off is below zero, although all loads are above zero. Consider giving the "
                "cut-off."
            )
            found.append(Notice("negative-cutoff", text, "note"))
        elif fit.shape <= 1 and fit.method == "ml":
            text = (
                "The shape parameter is below 1, so maximum likelihood cannot find the cut-off. The "
                "cut-off is set just below the smallest value."
            )
            found.append(Notice("cutoff-at-least-value", text, "note"))
        if fit.shape < REGULAR_SHAPE and fit.method == "ml":
            text = (
                f"With a fitted cut-off and a shape parameter below {REGULAR_SHAPE}, the confidence band "
                "may be too narrow. Give the cut-off if it is known, or compare with the probability plot."
            )
            found.append(Notice("band-doubtful", text))
    if fit.below and fit.family == "weibull":
        text = (
            f"Values at or below the cut-off are left out ({fit.below:,} in all). The probabilities of "
            "exceedance refer to the remaining values."
        )
        found.append(Notice("below-cutoff", text, "note"))
    if fit.distribution.sf(fit.sample[-1]) * fit.events < 0.01:
        text = (
            "The greatest value is far above what the fit expects. Check that value, or try the other "
            "distribution."
        )
        found.append(Notice("poor-tail", text))
    return found
