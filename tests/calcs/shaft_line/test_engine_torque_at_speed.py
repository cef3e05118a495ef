"""Q_emax in the frequency domain, for a fixed pitch propeller that a diesel engine drives."""

from math import pi

import pytest
from pytest import approx

from tests.calcs.shaft_line.designs import POLAR, pod
from tests.support import example

POD = example("thruster-fp-ia-super")
SPEED = POD["propeller"]["speed_rpm"] / 60
NOMINAL = POD["installation"]["power_kw"] / (2 * pi * SPEED)


def engine_term(changes, resonant_speed):
    """Q_e in the peak torque of a line whose two masses resonate with the blade order at that speed."""
    omega = 2 * pi * POD["propeller"]["blades"] * resonant_speed
    diesel = {
        "installation.prime_mover": "diesel",
        "shaft_line.max_torque_percent": None,
        "shaft_line.method": "frequency-domain",
        "shaft_line.shafts.0.stiffness_nm_per_rad": omega**2 * 2600 * 4200 / 6800,
        "shaft_line.shafts.0.vibratory_torque_knm": 0,
    }
    steps = pod(diesel | changes).values["shaft_line.shaft_1.peak_torque"].steps
    return next(step.value for step in steps if step.symbol == "Q_e")


@pytest.mark.parametrize("speed, share", [(1, 1), (0.8, 0.75)])
def test_equation_38_takes_the_engines_torque_at_the_speed_considered(speed, share):
    assert engine_term(POLAR, speed * SPEED) == approx(share * NOMINAL, rel=1e-4)


def test_equation_6_34_takes_the_default_of_table_6_10_at_every_speed():
    assert engine_term({}, SPEED) == approx(0.75 * NOMINAL)
