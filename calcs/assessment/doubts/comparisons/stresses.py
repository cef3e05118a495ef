"""Declared blade stresses that no finite element analysis has verified, against the beam formula."""

from collections.abc import Iterator, Sequence

import numpy as np

from calcs.assessment.declared_stresses import BACKWARD, FORWARD
from calcs.assessment.doubts.comparisons.usual import other_value
from calcs.assessment.doubts.doubt import Doubt, compares
from calcs.blade.mesh import ROOT_ZONE
from calcs.checks.blade import NOT_VERIFIED
from calcs.checks.blade.fatigue import DECLARED as POINTS
from calcs.checks.blade.stresses import was_analysed
from calcs.design.blade import BEAM_STRESS, FORCE_RATIO, GREATEST_STEP, LEAST_SHARE_OF_BEAM, Section
from calcs.loads.cases import CASES
from calcs.sheets.inner_blade import thicker_reading
from calcs.sheets.outline import NEAR_TIP
from calcs.study import Study

_EDGES = np.linspace(ROOT_ZONE, 1, 41)
_MIDDLES = (_EDGES[1:] + _EDGES[:-1]) / 2
# Further out a blade is no beam.
_CUTS = _EDGES[_EDGES < 0.91]
_ARMS = np.maximum(_MIDDLES - _CUTS[:, None], 0)
_SIDES = {"forward_mpa": FORWARD, "backward_mpa": BACKWARD}


def beam_stress(sections: Sequence[Section], diameter_m: float, inner_radius: float) -> float:
    """The greatest stress in MPa from 0.5R outward, under 1 kN spread from `inner_radius` to the tip.

    The section modulus is the rule's for the root, c·t²/10.
    """
    radii, chords = [s.relative_radius for s in sections], [s.chord_mm for s in sections]
    strips = np.interp(_MIDDLES, radii, chords) * (inner_radius < _MIDDLES)
    moments = 1000 * 500 * diameter_m * (_ARMS @ strips) / strips.sum()
    thicknesses = np.interp(_CUTS, radii, [thicker_reading(section) for section in sections])
    return float(np.max(10 * moments / (np.interp(_CUTS, radii, chords) * thicknesses**2)))


def _can_be_compared(study: Study) -> bool:
    """Without sections the stresses have their serious warning already."""
    sections = study.design.blade.sections
    return bool(sections and sections[-1].relative_radius >= NEAR_TIP and not was_analysed(study))


def _force(study: Study, case: int) -> float:
    force = study.values.get(f"load.case_{case}")
    return force.value if force else 0


def _beam(study: Study, case: int) -> float:
    sections, diameter = study.design.blade.sections or (), study.design.propeller.diameter_m
    return _force(study, case) * beam_stress(sections, diameter, CASES[case].inner_radius)


def _rise(stress: float, beam: float) -> float:
    """The factor that brings a low stress to where peak stresses lie."""
    return max(beam, other_value(stress, beam, GREATEST_STEP * beam)) / stress


@compares(BEAM_STRESS)
def _against_beam(study: Study, key: str) -> Iterator[Doubt]:
    if not _can_be_compared(study):
        return
    if key.startswith(POINTS):
        # Only the worst point need be as high, so the list is compared once.
        yield from _amplitudes(study) if key == f"{POINTS}.0.forward_mpa" else ()
    elif (stress := study.get(key)) < LEAST_SHARE_OF_BEAM * (beam := _beam(study, int(key[-1]))):
        text = f"{key} is {stress:g}, but the sections give a beam stress of {beam:.0f} MPa"
        yield Doubt(text, {key: stress * _rise(stress, beam)}, NOT_VERIFIED)


def _amplitudes(study: Study) -> Iterator[Doubt]:
    points = study.get(POINTS)
    index, worst = max(enumerate(points), key=lambda row: abs(row[1].forward_mpa - row[1].backward_mpa))
    amplitude = abs(worst.forward_mpa - worst.backward_mpa) / 2
    beam = (_beam(study, FORWARD) + _beam(study, BACKWARD)) / 2
    if amplitude < LEAST_SHARE_OF_BEAM * beam and not any(_lopsided(study, f"{POINTS}.{index}")):
        text = (
            f"the greatest amplitude in {POINTS} is {amplitude:.0f} MPa, but that of a beam is {beam:.0f} MPa"
        )
        changes = {f"{POINTS}.{index}.{side}": _rise(amplitude, beam) * worst.get(side) for side in _SIDES}
        yield Doubt(text, changes, NOT_VERIFIED)


@compares(FORCE_RATIO)
def _against_other_stress(study: Study, key: str) -> Iterator[Doubt]:
    if _can_be_compared(study):
        yield from _lopsided(study, key.rpartition(".")[0])


def _lopsided(study: Study, point: str) -> Iterator[Doubt]:
    forces = {f"{point}.{side}": _force(study, case) for side, case in _SIDES.items()}
    if all(forces.values()):
        low, high = sorted(forces, key=lambda key: abs(study.get(key)) / forces[key])
        stress, in_step = study.get(low), -study.get(high) * forces[low] / forces[high]
        if GREATEST_STEP * abs(stress) < abs(in_step):
            text = f"{low} is {stress:g}, but the stress under the opposite force leads to {in_step:.0f} MPa"
            yield Doubt(text, {low: max(in_step, 10 * stress, key=abs)}, NOT_VERIFIED)
