"""Weakens each part of an example until it fails, and looks for a slip of the pen that then makes it pass."""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatch

from calcs import Design, InputError, assess, parse_design
from calcs.advice.main_dimension import Dimension, main_dimension
from calcs.assessment import steps
from calcs.study import Study
from tests.support import example

SEED = 1
FACTORS = (10, 0.1, 1000, 0.001)
FLIP = "flipped"

# The body, the capacities in an impact, in a ridge and at blade failure, and the mode above the blade order.
_OF_A_THRUSTER = (
    "thruster.material.yield_mpa",
    *(f"thruster.load_cases.{row}.capacity_kn" for row in (2, 7, 9)),
    "thruster.modes.1.frequency_hz",
)

# Slips that nothing in a file can reveal, as patterns of "key slip", each with its reason.
EXCEPTIONS: dict[str, str] = {
    "mechanism.crank_angle_deg 0.*": "A crank may stand nearly square. It gains 1 % in the examples.",
    "shaft_line.masses.[2-4].inertia_kgm2 0.1": "A gear wheel, a drum or a hub may well be that light.",
    "shaft_line.shafts.4.stiffness_nm_per_rad 0.1": "Ordinary flexible couplings are that soft too.",
    "shaft_line.shafts.[56].stiffness_nm_per_rad 10*": "A model may take a crankshaft as rigid.",
    "shaft_line.harmonics.*.phase_deg *": "Every phase is possible.",
    "shaft_line.bearings.*.life_h *": "Half the load gives ten times the life, so any life is usual.",
    "fitting.push_up.temperature_degc 0.*": "A propeller may be fitted in a cold dock.",
}


@dataclass(frozen=True)
class Weakened:
    """A design that fails `check`, and the codes of the serious warnings that it has already."""

    design: Design
    dimension: Dimension
    check: str
    serious: frozenset[str]


def _serious(result):
    return frozenset(warning.code for warning in result.warnings if warning.level == "serious")


def _first_failure(design, dimension, cache, among=None):
    """The id of a failing check, from no more steps than it takes."""
    study = Study(design, fe=False, cache=cache)
    for step in dimension.steps:
        step(study)
        failing = (c.id for c in study.checks.values() if c.status == "fail" and among in (None, c.id))
        if (found := next(failing, None)) or among in study.checks:
            return found
    return None


def dimensions_of(design, cache):
    """The main dimension of every check, once each. A thruster's checks have none, and get their inputs."""
    checks = assess(design, fe=False, cache=cache).checks
    main = dict.fromkeys(filter(None, (main_dimension(design, check) for check in checks)))
    return [*main, *(Dimension(key) for key in _OF_A_THRUSTER if design.thruster)]


def weaken(design, dimension, cache):
    """None for a part that cannot be built before it fails."""
    value, step = design.get(dimension.key), random.Random(f"{SEED} {dimension.key}").uniform(0.85, 0.95)
    for _ in range(60):
        value = math.floor(value * step) if isinstance(value, int) else value * step
        try:
            weaker = parse_design(dimension.set_to(design, value).changed({"notes": design.notes}).to_dict())
        except InputError:
            return None
        if check := _first_failure(weaker, dimension, cache):
            return Weakened(weaker, dimension, check, _serious(assess(weaker, fe=False, cache=cache)))
    return None


def weakened_designs(name, cache) -> Iterator[Weakened]:
    design = parse_design(example(name))
    return filter(None, (weaken(design, dimension, cache) for dimension in dimensions_of(design, cache)))


def slips_in(data, place=""):
    """Every number with every factor, and every switch."""
    for name, value in data.items() if isinstance(data, dict) else enumerate(data):
        key = f"{place}{name}"
        if isinstance(value, dict | list):
            yield from slips_in(value, f"{key}.")
        elif isinstance(value, bool):
            yield key, FLIP
        elif isinstance(value, int | float) and value:
            yield from ((key, factor) for factor in FACTORS)


def _with_slip(design, key, slip):
    """None if the file is refused."""
    data = block = design.to_dict()
    *parents, last = key.split(".")
    for parent in parents:
        block = block[int(parent) if isinstance(block, list) else parent]
    last = int(last) if isinstance(block, list) else last
    block[last] = not block[last] if slip == FLIP else float(f"{block[last] * slip:.12g}")
    try:
        return parse_design(data)
    except InputError:
        return None


def _factors(design, cache):
    checks = steps.run(Study(design, fe=False, cache=cache), steps.CHECKS).checks.values()
    return {check.id: (check.status, check.utilisation or 0) for check in checks}


def slips_that_could_rescue(name, cache):
    """Each slip with the weakened designs that it could rescue, as one trial on the sound example shows.

    Those are the designs whose failing check it relieves or removes there, and those in whose weak part it
    lies. A slip that the sound example refuses is tried on all.
    """
    sound, every = parse_design(example(name)), list(weakened_designs(name, cache))
    before = _factors(sound, cache)
    for key, slip in slips_in(sound.to_dict()):
        # A copy, so that each slip's simulations are freed before the next.
        own = dict(cache)
        after = _factors(slipped, own) if (slipped := _with_slip(sound, key, slip)) else {}
        for weakened in every:
            was, now = before.get(weakened.check), after.get(weakened.check)
            relieved = not (was and now) or now[0] not in (was[0], "fail") or now[1] < was[1]
            if relieved or key.startswith(weakened.dimension.key.rpartition(".")[0]):
                yield weakened, key, slip, own


def passes_unnoticed(weakened, key, slip, cache):
    design = _with_slip(weakened.design, key, slip)
    if design is None or _first_failure(design, weakened.dimension, cache, weakened.check):
        return False
    result = assess(design, fe=False, cache=cache)
    return result.verdict == "pass" and _serious(result) <= weakened.serious


def exception_for(key, slip):
    """The pattern that excuses a slip, if one does."""
    return next((pattern for pattern in EXCEPTIONS if fnmatch(f"{key} {slip}", pattern)), None)
