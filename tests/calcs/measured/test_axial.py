import numpy as np
import pytest
from scipy import optimize, signal

from benchmarks.ringing import blows
from calcs.measured.axial import AxialLine
from tests.calcs.measured.test_analysis import analyse, codes, in_order, table

PROPELLER, SHAFT, BEARING = 7000 + 1025 * 3**3 / 3, 9000, 4000  # kg; the design's diameter is 3 m
SHAFT_SPRING, BEARING_SPRING = 1.2e9, 1e9
SETTINGS = {
    "response": "axial",
    "propeller_mass_kg": 7000,
    "shaft_mass_kg": SHAFT,
    "shaft_stiffness_kn_per_mm": 1200,
    "bearing_stiffness_kn_per_mm": 1000,
    "bearing_mass_kg": BEARING,
}


def rod(frequency, place):
    """The wave equation's exact force at a place, and the force on the propeller that goes with it."""
    omega = 2 * np.pi * frequency
    wave = omega * np.sqrt(SHAFT / SHAFT_SPRING)
    held = BEARING_SPRING - BEARING * omega**2

    def force(at):
        return held * np.cos(wave * (1 - at)) - SHAFT_SPRING * wave * np.sin(wave * (1 - at))

    moved = np.cos(wave) + held / (SHAFT_SPRING * wave) * np.sin(wave)
    return force(place), force(0) - PROPELLER * omega**2 * moved


@pytest.mark.parametrize("place", [0, 0.3, 1])
def test_the_model_follows_the_wave_equation(place):
    line = AxialLine(PROPELLER, SHAFT, SHAFT_SPRING, BEARING, BEARING_SPRING, place)
    exact = [optimize.brentq(lambda each: rod(each, 0)[1], *span) for span in ((5, 50), (50, 150))]
    assert line.frequencies_hz[:2] == pytest.approx(exact, rel=1e-3)
    frequencies = np.array([0.01, 10, 20, 35, 50])
    assert line.transfer(0, frequencies) == pytest.approx(np.divide(*rod(frequencies, place)), rel=0.015)


def test_robert_lemeurs_shaft_reads_40_percent_high_at_blade_rate():
    """Browne et al., 2.2: 25 Hz, 6.3 % and 13.8 Hz. The report has no masses, so ours are tuned to 25 Hz."""
    masses = (PROPELLER, SHAFT, SHAFT_SPRING, BEARING, BEARING_SPRING)
    stiffer = (
        np.array([1, 1, 0, 1, 0])
        + np.array([0, 0, 1, 0, 1]) * (25 / AxialLine(*masses, 0).frequencies_hz[0]) ** 2
    )
    line = AxialLine(*(masses * stiffer), 0.5)
    assert abs(line.transfer(0.063, np.array([13.8]))[0]) == pytest.approx(1.4, abs=0.05)


@pytest.fixture(scope="module")
def record():
    """Four masses in a row, damped in proportion to their springs: 6.3 % in the first mode."""
    masses = np.array([PROPELLER + SHAFT / 6, SHAFT / 3, SHAFT / 3, BEARING + SHAFT / 6])
    stretch = np.eye(4) - np.eye(4, k=1)
    springs = stretch.T @ np.diag([3 * SHAFT_SPRING] * 3 + [BEARING_SPRING]) @ stretch / masses[:, None]
    dampers = 2 * 0.063 / np.sqrt(np.linalg.eigvals(springs).real.min()) * springs
    system = (
        np.block([[np.zeros((4, 4)), np.eye(4)], [-springs, -dampers]]),
        np.eye(8)[:, [4]] / masses[0],
        np.append(3 * SHAFT_SPRING * stretch[1], np.zeros(4)),
        0,
    )
    time = np.arange(0, 16, 0.001)
    shaft = signal.lsim(system, -400 * blows(time, 3, 8, 13.9) - 250 * blows(time, 10, 1, 13.9), time)[1]
    return table("time (s),thrust (kN)", time, 500 + shaft + np.random.default_rng(4).normal(0, 1, len(time)))


@pytest.mark.parametrize("damping", [{"damping_percent": 6.3}, {"damping_from": "record"}])
def test_the_blades_thrust_is_recovered_from_the_shafts(record, damping):
    result = analyse(record, **SETTINGS, **damping, threshold=100)
    [backward] = result["loads"]
    assert in_order(backward) == pytest.approx([400, 250], rel=0.05)
    assert backward["peak_ratio"]["of_greatest"] < 0.7
    assert "model-differs" not in codes(result)


def test_a_model_that_the_records_decay_contradicts_is_named(record):
    wrong = SETTINGS | {"bearing_stiffness_kn_per_mm": 400, "damping_from": "record"}
    assert "model-differs" in codes(analyse(record, **wrong))
