import numpy as np
import pytest

from benchmarks.ringing import blows, milled, released, through_shaft
from calcs.design import parse_design
from calcs.errors import InputError
from calcs.measured.channel import Signal
from calcs.measured.decay import find_decay
from calcs.measured.responses import shaft_line_response
from tests.calcs.measured.test_analysis import analyse, codes, in_order, table
from tests.support import example

TIME = np.arange(0, 12, 0.005)


def noisy(values, noise, rate=200):
    return Signal.of(values + np.random.default_rng(7).normal(0, noise, len(values)), rate)


@pytest.mark.parametrize("make", [released, milled])
@pytest.mark.parametrize(("frequency", "rate"), [(2, 50), (4.2, 200), (25, 200), (120, 2000)])
@pytest.mark.parametrize("damping", [0.01, 0.063, 0.11])
def test_a_decay_gives_back_its_frequency_and_damping(make, frequency, rate, damping):
    values = make(frequency, damping, rate)
    for noise in (0, 0.02):
        decay = find_decay(noisy(values, noise, rate))
        assert decay.frequency_hz == pytest.approx(frequency, rel=0.01)
        assert decay.damping_ratio == pytest.approx(damping, rel=0.1)


def test_hum_and_a_faster_second_mode_do_not_mislead():
    load = blows(TIME, 2, 4, 8)
    shaft = through_shaft(load, TIME, 4.2, 0.05) + 0.2 * through_shaft(load, TIME, 19, 0.05)
    decay = find_decay(noisy(shaft + 0.01 * np.sin(2 * np.pi * 13.8 * TIME), 0.005))
    assert decay.frequency_hz == pytest.approx(4.2, rel=0.01)
    assert decay.damping_ratio == pytest.approx(0.05, rel=0.1)


def ringing(frequency, start, damping=0.04):
    phase = 2 * np.pi * frequency * np.maximum(TIME - start, 0)
    return np.exp(-damping * phase) * np.sin(phase)


@pytest.mark.parametrize(
    "values",
    [
        0 * TIME,
        np.exp(-(((TIME - 5) / 0.1) ** 2)),
        blows(TIME, 2, 30, 8),
        np.sin(2 * np.pi * 5 * TIME),
        np.sin(2 * np.pi * 5 * TIME) * (abs(TIME - 5) < 2),
        np.exp(-np.abs(TIME - 5)) * (TIME > 5),
        ringing(5, 2, damping=0.5),
        ringing(5, 11.7),
    ],
    ids=["noise", "pulse", "milling", "hum", "burst", "creep", "dead", "cut short"],
)
def test_a_record_without_a_clean_decay_is_refused(values):
    with pytest.raises(InputError, match="no clean free decay"):
        find_decay(noisy(values, 0.01))


def test_a_weak_decay_is_doubted():
    decay = find_decay(noisy(released(25, 0.06, 200), 0.07))
    assert [doubt.code for doubt in decay.doubts()] == ["decay-uncertain"]


def test_two_decays_that_differ_are_doubted_until_the_user_chooses():
    both = noisy(ringing(12, 1) + ringing(17, 7), 0.005)
    assert [doubt.code for doubt in find_decay(both).doubts()] == ["decays-differ"]
    for times, frequency in (({"end_s": 6}, 12), ({"start_s": 6}, 17)):
        decay = find_decay(both, **times)
        assert (decay.frequency_hz, list(decay.doubts())) == (pytest.approx(frequency, rel=0.01), [])
    with pytest.raises(InputError, match="no samples"):
        find_decay(both, start_s=60)


@pytest.mark.parametrize(("heading", "frequency"), [("torque (kNm)", 4.2), ("thrust (kN)", 25)])
def test_the_decay_serves_the_deconvolution(heading, frequency):
    time = np.arange(0, 30, 0.002)
    load = 100 * blows(time, 5, 3, 6) + 60 * blows(time, 18, 1, 14)
    shaft = through_shaft(load, time, frequency, 0.06) + np.random.default_rng(1).normal(0, 0.05, len(time))
    result = analyse(table(f"time (s),{heading}", time, 300 + shaft), response="decay")
    assert result["decay"]["frequency_hz"] == pytest.approx(frequency, rel=0.01)
    assert in_order(result["loads"][0]) == pytest.approx([100, 60], rel=0.1)
    assert not {"decay-uncertain", "decay-at-blade-rate"} & codes(result)


def test_a_record_of_nothing_but_a_decay_still_gives_it():
    values = 200 + 50 * released(13.9, 0.05, 200)[400:] + np.random.default_rng(2).normal(0, 0.2, 675)
    result = analyse(table("torque (kNm)", values), sample_rate_hz=200, response="decay", threshold=20)
    assert result["decay"]["damping_percent"] == pytest.approx(5, rel=0.1)
    assert result["loads"] == []
    assert {"no-events", "decay-at-blade-rate"} <= codes(result)  # 4 blades at 209 rpm


def test_a_measured_damping_replaces_that_of_the_torsional_model():
    masses = [
        {"name": "propeller", "inertia_kgm2": 1000, "damping_nms_per_rad": 9e3},
        {"name": "motor", "inertia_kgm2": 3000},
    ]
    shafts = [{"name": "shaft", "between": ["propeller", "motor"], "stiffness_nm_per_rad": 3e6, "psi": 1}]
    design = parse_design(example("ducted-cp-ia-super", {"shaft_line": {"masses": masses, "shafts": shafts}}))
    response = shaft_line_response(design, damping_ratio=0.04)
    resonance = np.sqrt(3e6 * (1 / 1000 + 1 / 3000)) / (2 * np.pi)
    assert abs(response.transfer(np.array([resonance]))[0]) == pytest.approx(0.75 / (2 * 0.04), rel=0.01)
