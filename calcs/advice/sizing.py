"""The lightest blade that holds a safety factor evenly along its span, after Liu et al. 2015.

Each round solves the blade by finite elements, asks of every radius the thickness that would just carry its
stress, and lays the lightest smooth curve over those demands.
"""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from calcs.advice.edits import edits_between
from calcs.advice.outcome import Progress, require_complete, unwatched
from calcs.advice.reshaping import keys_of_the_old_shape, with_thicknesses
from calcs.advice.sized_blade import SizedBlade
from calcs.advice.thickness_curve import ThicknessCurve
from calcs.advice.thickness_demand import edge_growth, span_factors
from calcs.assessment import steps
from calcs.assessment.declared_stresses import carried_over
from calcs.assessment.doubts import doubt_declared_values
from calcs.blade.fields import BladeFields
from calcs.blade.geometry import BladeGeometry
from calcs.blade.interpolation import Floats
from calcs.checks.blade.edges import least_tip_thickness
from calcs.checks.blade.stresses import was_analysed
from calcs.design import Design
from calcs.design.block import Block, Number, entry, optional
from calcs.design.faults import validated
from calcs.design.names import IceClass, Rules
from calcs.errors import Fault, InputError
from calcs.study import Study

MOST_ROUNDS = 14
# From this round on nothing gets thinner, so that the search ends.
SETTLING_ROUND = 8
# Aiming this much above the thickness needed lets a round land on the passing side.
RESERVE = 1.003
LEAST_SAVING = 0.003


class SizingRequest(Block):
    safety_factor: Number = entry(
        "Safety factor", "The lowest static safety factor that the blade may have.", ge=1, le=6
    )
    rules: Rules | None = optional("Rules", "The default is the design's edition.")
    ice_class: IceClass | None = optional("Ice class", "The default is the design's ice class.")


def size_blade(
    design: Design,
    safety_factor: float,
    *,
    rules: str | None = None,
    ice_class: str | None = None,
    progress: Progress = unwatched,
) -> SizedBlade:
    """Never below the rule's own factor. Raises `InputError` where the design cannot be sized."""
    asked = validated(SizingRequest, {"safety_factor": safety_factor}).safety_factor
    if missing := [key for key in ("blade.root", "blade.sections") if not design.get(key)]:
        raise InputError(Fault(key, "is needed to size the blade") for key in missing)
    original, design = design, carried_over(design, design.under(rules, ice_class))
    cache: dict[Hashable, Any] = {}
    progress(0, SETTLING_ROUND, "Assessing the present blade")
    before = steps.run(Study(design, cache=cache), steps.CHECKS)
    dropped = keys_of_the_old_shape(design)
    bare = design.changed(dict.fromkeys(dropped))
    first = _solved(bare, cache)
    target = max(asked, before.edition.factors.blade.value)
    best, rounds = _search(first, target, progress)
    after = steps.run(best, (*steps.FAILURE_LOADS, *steps.HUB, *steps.DRIVELINE, doubt_declared_values))
    for study in (before, after):
        if lacking := study.unavailable.get("load.failure_force"):
            keys, reasons = lacking
            faults = [Fault(key, "is needed to size the blade") for key in keys]
            raise InputError(faults or [Fault("blade.failure_method", " ".join(reasons))])
    sized = SizedBlade.of(before, first, after, asked=asked, target=target, dropped=dropped, rounds=rounds)
    return replace(sized, edits=edits_between(original, after.design))


def _solved(design: Design, cache: dict[Hashable, Any] | None = None) -> Study:
    study = steps.run(Study(design, cache=cache), (*steps.ICE_LOADS, *steps.BLADE))
    lacking = [c for c in study.checks.values() if c.missing or not was_analysed(study)]
    require_complete(lacking, "to size the blade")
    if BladeFields.unpack(study.artifacts).fatigue is None:
        raise InputError.at("blade.material", "needs a fatigue strength to size the blade")
    return study


def _search(study: Study, target: float, progress: Progress) -> tuple[Study, int]:
    design, geometry = study.design, BladeGeometry.of(study.design)
    radii, stations = geometry.radii, geometry.at(geometry.radii)
    curve = ThicknessCurve(radii, stations.chord)
    # Ice hardly stresses the very tip, so only this keeps it from thinning to a knife's edge.
    near_tip = np.minimum(stations.thickness, least_tip_thickness(study))
    best: tuple[float, Study] | None = None
    thicknesses = stations.thickness
    for done in range(1, MOST_ROUNDS + 1):
        places, growth = _demands(study, target)
        volume = curve.volume(thicknesses)
        # The first round holds the blade as it came, which need not be smooth or even.
        holds = done > 1 and growth.max() <= 1 and _passes(study)
        if holds and (best is None or volume < best[0]):
            best = volume, study
        least = np.interp(places, radii, thicknesses) * growth * RESERVE
        floor = near_tip
        if done >= SETTLING_ROUND:
            floor = thicknesses * (RESERVE**4 if growth.max() <= 1 and not holds else 1)
        proposed = np.ceil(10 * curve.lightest(np.append(places, radii), np.append(least, floor)) - 1e-6) / 10
        if best and curve.volume(proposed) > (1 - LEAST_SAVING) * best[0]:
            break
        progress(min(done, SETTLING_ROUND - 1), SETTLING_ROUND, f"Round {done}")
        thicknesses = proposed
        study = _solved(_reshaped(design, radii, thicknesses))
    if best is None:
        raise InputError.at("blade.sections", f"no thickness that passes was found in {MOST_ROUNDS} rounds")
    return best[1], done


def _demands(study: Study, target: float) -> tuple[Floats, Floats]:
    """Fatigue counts even where the edition exempts the blade: the 2017 exemption is known to be unsafe."""
    factors = span_factors(study)
    growth = factors.growth(target, study.edition.factors.blade_fatigue.value)
    edge_radii, at_edges = edge_growth(study)
    return np.append(factors.radii, edge_radii), np.append(growth, at_edges)


def _passes(study: Study) -> bool:
    return all(check.met for check in study.checks.values())


def _reshaped(design: Design, radii: Floats, thicknesses: Floats) -> Design:
    root = design.get("blade.root.radius_mm") / (500 * design.propeller.diameter_m)
    try:
        return with_thicknesses(
            design, thicknesses.tolist(), round(float(np.interp(root, radii, thicknesses)), 1)
        )
    except InputError as error:
        raise InputError.at(
            "safety_factor", f"would need a blade that cannot be made: {error.faults[0]}"
        ) from None
