"""The examples that reach past the hub, and small lines to put in their place."""

from calcs import assess
from tests.calcs.designs import assessed
from tests.support import case

GEARED, THRUSTER = "shaft-line-cp-ia", "thruster-fp-ia-super"
RESONANT = {"shaft_line.shafts.0.stiffness_nm_per_rad": 1e7}  # the pod's mode falls to 12.6 Hz, or 188 rpm
# The geared example without its firing pulses, which take most of its time.
SMOOTH = {
    "shaft_line.harmonics": None,
    "shaft_line.cylinders": None,
    "shaft_line.masses.7.drive_percent": 100,
}

POLAR = {"rules": "ur-i3-2023", "ice_class": "PC7"}

_sweeps = {}


def pod(changes=None, **options):
    """An electric motor of 4,200 kg m² on one shaft, with a propeller of 2,600 kg m²."""
    return assessed(THRUSTER, changes, cache=_sweeps, **options)


def geared(changes=None, **options):
    return assessed(GEARED, changes, cache=_sweeps, **options)


def polar(changes=None, **options):
    return assessed("shaft-line-fp-pc6", changes, cache=_sweeps, **options)


def bracketed(name, changes=None, **options):
    """One of the designs that were made to show a wrong answer."""
    return assess(case(name, changes), fe=False, cache=_sweeps, **options)


def factor(assessment, check_id):
    return assessment.check(check_id).safety_factor


def value(assessment, value_id):
    return assessment.values[value_id].value


def peak(assessment, shaft=1):
    return value(assessment, f"shaft_line.shaft_{shaft}.peak_torque")


def amplitude(assessment, shaft=1):
    return value(assessment, f"shaft_line.shaft_{shaft}.torque_amplitude")


def unmet(assessment):
    return {check.id: check.status for check in assessment.checks if check.status in ("fail", "incomplete")}
