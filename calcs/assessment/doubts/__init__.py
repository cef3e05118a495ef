"""Declared values that a verdict should not rest on unnoticed.

Each key names what it is compared with (`calcs.design.comparisons`). A comparison that does not hold gives
a `Doubt` with another value, and the checks run again with that. A check that is then lost is incomplete
if the value was contradicted. If it was only unusual, the warning about it is serious.
"""

from collections.abc import Collection

from calcs.assessment import steps
from calcs.assessment.declared_stresses import carried_over
from calcs.assessment.doubts.contradictions import contradictions, withhold_contradicted_passes
from calcs.assessment.doubts.doubt import Doubt
from calcs.assessment.doubts.leniencies import leniencies, warn_of_unusual_values
from calcs.assessment.doubts.place_of_force import warn_if_the_place_decides
from calcs.assessment.doubts.trial import listed, try_instead
from calcs.cad.measured import Measured
from calcs.loads import icebreaker
from calcs.study import Study

_PLACES = "shaft_line.bearing_places"
# The least favourable bearings: a long overhang, in shaft diameters, and no second bearing within reach.
_LONG_OVERHANG, _FAR_AWAY_MM = 3, 200_000


def doubt_declared_values(
    study: Study, accepted_materials: Collection[str] = (), model: Measured | None = None
) -> None:
    """For a study whose checks are done. `accepted_materials` are the keys of those that need no evidence."""
    contradicted, unusual = list(contradictions(study)), list(leniencies(study, accepted_materials))
    if model:
        from calcs.assessment.doubts.model import model_doubts

        contradicted += model_doubts(study, model)
    withhold_contradicted_passes(study, contradicted)
    warn_of_unusual_values(study, unusual, contradicted)
    _warn_if_the_notation_decides(study)
    _warn_if_the_bearings_decide(study)
    warn_if_the_place_decides(study)


def _warn_if_the_bearings_decide(study: Study) -> None:
    line = study.design.shaft_line
    if not line or line.bearing_places:
        return
    diameter = next(shaft.diameter_mm for shaft in line.shafts if line.masses[0].name in shaft.between)
    places = {"aft_mm": max(100, _LONG_OVERHANG * (diameter or 0)), "second_mm": _FAR_AWAY_MM}
    lost = try_instead(study, [Doubt("", {_PLACES: places})]).lost
    if failing := [check for check in lost if check.status == "fail"]:
        study.warn(
            "bearing-places-assumed",
            f"The places of the bearings are assumed, since {_PLACES} is not given. With the least "
            f"favourable places, these checks would fail: {listed(failing)}.",
            "serious",
        )


def _warn_if_the_notation_decides(study: Study) -> None:
    """The notation only raises loads, so it cannot change a verdict that is a failure already."""
    design, verdict = study.design, study.assessment().verdict
    if not icebreaker.is_assumed_absent(design) or verdict == "fail":
        return
    as_icebreaker = carried_over(design, design.changed({icebreaker.KEY: True}))
    checks = steps.run(study.of_another(as_icebreaker), steps.CHECKS).checks.values()
    if failing := [check for check in checks if check.status == "fail"]:
        study.doubted.append((as_icebreaker, failing))
        outcome = f"these checks would fail: {listed(failing)}"
    elif verdict == "pass" and (unknown := [check.title for check in checks if check.status == "incomplete"]):
        outcome = f"these checks would be incomplete: {'; '.join(unknown)}"
    else:
        return
    text = f"The ship is assumed not to have the Icebreaker notation, since {icebreaker.KEY} is not given."
    study.warn("icebreaker-decides", f"{text} With the notation, {outcome}.", "serious")
