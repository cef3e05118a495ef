"""The propeller's rating and its installation."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from calcs.assessment.doubts.comparisons.blade import diameter_by_area, other_place_of_root
from calcs.assessment.doubts.comparisons.usual import is_gross, is_within, other_value, outside
from calcs.assessment.doubts.doubt import Doubt, compares
from calcs.checks.blade.strength import DECLARED
from calcs.checks.submersion import BALLAST_DEPTH, DEPTH
from calcs.design.propeller import (
    DEPTH_MARGIN_DIAMETERS,
    DEPTH_MARGIN_M,
    IMPLIED_DIAMETER,
    OPEN_CASES,
    OTHER_DEPTH,
    RATING,
    THRUST_COEFFICIENTS,
    TIP_SPEED,
    TORQUE_COEFFICIENTS,
    USUAL_PITCH_RATIOS,
    USUAL_TIP_SPEEDS_M_PER_S,
)
from calcs.sheets.inner_blade import TOLERANCE
from calcs.study import Study

SEA_WATER_T_M3 = 1.025
_SPEED, _PITCH = "propeller.speed_rpm", "propeller.pitch_07_m"
# About two thirds of what a Wageningen B propeller has at the bollard, as is common at the design point.
_TYPICAL_TORQUE, _TYPICAL_THRUST = 0.045, 0.28
# An area ratio is often given in such steps, as in the name of a propeller series.
_AREA_STEP = 0.05
_AREA_RATIO = "propeller.expanded_area_ratio"


@dataclass(frozen=True)
class _Coefficient:
    """K_Q or K_T from the value at `key`. It falls with the speed to the power `exponent`."""

    name: str
    key: str
    value: float
    exponent: int
    least: float
    typical: float
    most: float

    @property
    def possible(self) -> bool:
        return is_within(self.value, self.least, self.most)

    @property
    def excess(self) -> float:
        return math.log(self.value / self.typical)


def _coefficients(study: Study) -> Iterator[_Coefficient]:
    diameter, speed = study.design.propeller.diameter_m, study.get(_SPEED) / 60
    # A pitch that is itself in doubt has its own warning, and must not cast doubt on the rating.
    ratio = (study.filled[_PITCH][0] if _PITCH in study.filled else study.get(_PITCH) or 0) / diameter
    low, high = USUAL_PITCH_RATIOS
    ratios = (ratio,) * 3 if low <= ratio <= high else (low, 1, high)
    for name, key, exponent, divisor, (least, most), typical in (
        ("K_Q", "installation.power_kw", 3, 2 * math.pi, TORQUE_COEFFICIENTS, _TYPICAL_TORQUE),
        ("K_T", "propeller.thrust_kn", 2, 1, THRUST_COEFFICIENTS, _TYPICAL_THRUST),
    ):
        if declared := study.get(key):
            value = declared / (divisor * SEA_WATER_T_M3 * speed**exponent * diameter ** (exponent + 2))
            marks = (a * b ** (exponent - 1) for a, b in zip((least, typical, most), ratios, strict=True))
            yield _Coefficient(name, key, value, exponent, *marks)


@compares(RATING)
def _rating(study: Study, _: str) -> Iterator[Doubt]:
    """A wrong speed moves both coefficients, and a wrong power or thrust only its own."""
    known = list(_coefficients(study))
    if not (wrong := [each for each in known if not each.possible]):
        return
    first, others = wrong[0], [each for each in known if each is not wrong[0]]
    shift = first.excess / first.exponent
    speed_explains = all(abs(each.excess - each.exponent * shift) < abs(each.excess) for each in others)

    def doubt(coefficient: _Coefficient, key: str, other: float) -> Doubt:
        text = (
            f"{key} is {study.get(key):g}, which gives {coefficient.name} = {coefficient.value:.3g}, but "
            f"such a propeller has {coefficient.least:.2g} to {coefficient.most:.2g} ({other:.4g} would fit)"
        )
        gross = is_gross(coefficient.value, coefficient.least, coefficient.most)
        return Doubt(text, {key: other}, gross=gross)

    if speed_explains:
        yield doubt(first, _SPEED, study.get(_SPEED) * math.exp(shift))
    if not speed_explains or not others:
        for each in wrong:
            factor = other_value(each.value, each.least, each.most) / each.value
            yield doubt(each, each.key, factor * study.get(each.key))


@compares(IMPLIED_DIAMETER)
def _diameter(study: Study, key: str) -> Iterator[Doubt]:
    """Each of these comparisons blames its other key. The most exact one that can be made speaks here."""
    declared, root = study.get(key), study.design.blade.root
    ratio = study.design.get(_AREA_RATIO)
    tabulated = study.filled[_AREA_RATIO][0] if ratio and _AREA_RATIO in study.filled else None
    if tabulated and abs(ratio / tabulated - 1) <= TOLERANCE:
        return
    if tabulated and not math.isclose(ratio, _AREA_STEP * round(tabulated / _AREA_STEP)):
        implied, witness = diameter_by_area(study), "the area ratio and the sections"
    elif root and (place := other_place_of_root(study)):
        implied, witness = root.radius_mm / (500 * place), "the root and the sections"
    elif wrong := next((each for each in _coefficients(study) if not each.possible), None):
        # With the pitch unchanged, K_Q over (P/D)² falls with D³, and so does K_T over P/D.
        implied, witness = declared * math.exp(wrong.excess / 3), f"the speed and {wrong.key}"
    else:
        return
    changes = {key: implied}
    text = f"{key} is {declared:g}, but {witness} agree at a diameter of {implied:.3g} m"
    if _PITCH in study.filled and math.isclose(study.get(_PITCH), implied, rel_tol=TOLERANCE):
        changes[_PITCH] = study.filled[_PITCH][0]
    yield Doubt(text, changes, rival=True)


@compares(TIP_SPEED)
def _tip_speed(study: Study, key: str) -> Iterator[Doubt]:
    least, most = (
        60 * tip / (math.pi * study.design.propeller.diameter_m) for tip in USUAL_TIP_SPEEDS_M_PER_S
    )
    return outside(study, key, least, most, "what is usual for this diameter,")


@compares(OPEN_CASES)
def _ducted(study: Study, key: str) -> Iterator[Doubt]:
    if study.get(key) and (study.get(f"{DECLARED}.2") or study.get(f"{DECLARED}.4")):
        text = f"{key} is true, but {DECLARED} has load case 2 or 4, which only an open propeller has"
        yield Doubt(text, {key: False})


@compares(OTHER_DEPTH)
def _depth(study: Study, key: str) -> Iterator[Doubt]:
    """The lower ice waterline is the lightest draught in ice, and so lies near that in ballast."""
    other_key = BALLAST_DEPTH if key == DEPTH else DEPTH
    depth, other = study.get(key), study.get(other_key)
    margin = max(DEPTH_MARGIN_M, DEPTH_MARGIN_DIAMETERS * study.design.propeller.diameter_m)
    if other is not None and depth > other + margin:
        meant = min(other, other_value(depth, other / 2, other + margin))
        text = (
            f"{key} is {depth:g}, but {other_key} is only {other:g}. Give {DEPTH} at the lower ice "
            f"waterline and {BALLAST_DEPTH} in ballast, and neither at the loaded draught"
        )
        yield Doubt(text, {key: meant})
