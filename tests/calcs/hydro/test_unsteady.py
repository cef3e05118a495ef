"""The time stepper against flows that are known exactly."""

import numpy as np
import pytest

from benchmarks import unsteady_references as known


def test_the_exact_solutions_give_their_tabulated_values():
    assert known.theodorsen(0.5) == pytest.approx(0.5979 - 0.1507j, abs=1e-4)
    assert [known.wagner(time) for time in (1, 2, 10)] == pytest.approx([0.6006, 0.6693, 0.8750], abs=1e-4)
    # Stokes's first term of the series.
    assert known.added_mass_near_wall(4) == pytest.approx((1 + 3 / 8 / 4**3) / 2, abs=1e-4)


def test_a_long_wing_follows_wagners_function_after_a_sudden_start():
    times = np.array([0.5, 1, 2, 4, 10, 20])
    assert known.lift_after_start(times) == pytest.approx([known.wagner(time) for time in times], rel=0.05)


@pytest.mark.parametrize("frequency", [0.1, 0.5, 1, 2])
def test_a_long_wing_follows_theodorsen_in_heave_and_sears_in_a_gust(frequency):
    assert known.lift_in_waves(frequency, gust=False) == pytest.approx(known.heaving(frequency), rel=0.05)
    assert known.lift_in_waves(frequency, gust=True) == pytest.approx(known.sears(frequency), rel=0.05)


def test_a_sphere_near_a_wall_has_its_known_added_mass():
    near, far = (known.added_mass_by_steps(distance) for distance in (1.1, 5))
    exact_near, exact_far = (known.added_mass_near_wall(distance) for distance in (1.1, 5))
    assert (near, far) == pytest.approx((exact_near, exact_far), rel=0.05)
    assert near - far == pytest.approx(exact_near - exact_far, rel=0.05)
