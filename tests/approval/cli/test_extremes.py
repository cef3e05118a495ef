import json
import re

import numpy as np
import pytest
from scipy import stats

from approval.cli import main
from approval.paths import EXAMPLES
from benchmarks.ringing import blows, released
from tests.calcs.measured.test_axial import SETTINGS as AXIAL
from tests.calcs.measured.test_events import pod_test
from tests.support import reference_file

LEMEUR = stats.weibull_min(2.54, 30, 103).isf(np.arange(1, 41) / 41)


@pytest.fixture
def run(capsys):
    def command(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(["extremes", *map(str, arguments)])
        out, err = capsys.readouterr()
        return stop.value.code, json.loads(out) if out.startswith("{") else out + err

    return command


@pytest.fixture
def file(tmp_path):
    def write(header, *columns):
        np.savetxt(tmp_path / "peaks.csv", np.column_stack(columns), "%.6f", ",", header=header, comments="")
        return tmp_path / "peaks.csv"

    return write


@pytest.mark.parametrize(
    ("name", "options", "published"),
    [
        ("portpirie", ["--fit", "gumbel"], (3.8694, 0.1949, 0)),
        ("groundbeef", ["--fit", "weibull", "--cutoff", 0], (0, 83.35, 2.186)),
        ("ballbearing", ["--fit", "weibull", "--cutoff", 0], (0, 81.88, 2.102)),
    ],
)
def test_public_data_sets_give_their_known_fits(run, name, options, published):
    code, result = run(reference_file(f"data/extremes/{name}.csv"), *options, "--json")
    assert code == 0
    assert (result["location"], result["scale"], result["shape"] or 0) == pytest.approx(published, rel=3e-4)


def test_negative_thrusts_give_the_reports_load(run, file):
    path = file("Year,Thrust (kN)", np.arange(1950, 1990), -LEMEUR)
    _, result = run(
        path, "--fit", "weibull", "--method", "plot", "--cutoff", -30, "--exceedance", 4.5e-5, "--json"
    )
    assert (result["load"], result["sign"], result["unit"]) == (pytest.approx(285, abs=0.5), -1, "kN")
    assert result["lower"] < result["load"] < result["upper"]
    code, text = run(path, "--method", "plot", "--duration-hours", 40 * 2.68 / 60)
    assert code == 0
    assert float(re.search(r"10,000 hours +(\S+) kN", text)[1]) == pytest.approx(307, abs=0.5)
    assert "Warning: The loads are extrapolated to" in text


def test_values_of_both_signs_are_fitted_as_they_stand_unless_a_direction_is_given(run, file):
    path = file("x", stats.gumbel_r.isf(np.arange(1, 41) / 41))
    _, result = run(path, "--fit", "gumbel", "--method", "plot", "--json")
    assert (result["location"], result["scale"]) == pytest.approx((0, 1), abs=1e-5)
    assert run(path, "--fit", "gumbel", "--direction", "negative", "--json")[1]["count"] == 15


def test_a_time_series_is_fitted_by_its_events(run, file):
    load = np.full(8000, 50.0)
    load[100::200] += LEMEUR
    _, result = run(file("", np.arange(8000) / 50, load), "--method", "plot", "--json")
    assert (result["count"], result["shape"]) == (40, pytest.approx(2.54, rel=1e-3))


def test_an_ambiguous_column_is_refused_and_can_be_chosen(run, file):
    path = file("port,starboard", LEMEUR, 2 * LEMEUR)
    code, text = run(path, "--fit", "gumbel")
    assert code == 2
    assert (
        "--column: Several columns could hold the load. "
        'Choose a column by its name or number: 1 "port", 2 "starboard"' in text
    )
    for choice in ("Starboard", 2):
        assert run(path, "--fit", "gumbel", "--column", choice, "--json")[1]["greatest"] == pytest.approx(
            2 * LEMEUR[0]
        )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--exceedance", 4.6], "--exceedance: must be"),
        (["--cutoff", 999], "--cutoff:"),
        (["--fit", "t"], "--fit"),
    ],
)
def test_bad_options_exit_2(run, file, options, words):
    code, text = run(file("load", LEMEUR), *options)
    assert code == 2
    assert words in text


def test_a_missing_file_exits_2(run, tmp_path):
    code, text = run(tmp_path / "none.csv")
    assert code == 2
    assert "cannot be read" in text


def test_a_single_decay_gives_its_frequency_and_damping(run, file):
    path = file("Thrust (kN)", 300 + 80 * released(25, 0.063, 500))
    options = (path, "--sample-rate-hz", 500, "--response", "decay")
    code, result = run(*options, "--json")
    assert code == 0
    assert (result["decay"]["frequency_hz"], result["decay"]["damping_percent"]) == pytest.approx(
        (25, 6.3), rel=0.01
    )
    assert "gives 25 Hz and 6.3 % of critical damping" in run(*options)[1]


def test_the_axial_model_takes_the_design_and_further_settings(run, file):
    time = np.arange(0, 30, 0.005)
    path = file(
        "Time (s),Thrust (kN)", time, sum((50 + 9 * i) * blows(time, 2 + 4 * i, 1, 1) for i in range(6))
    )
    options = [path, "--response", "axial", "--set", "damping_percent=6"]
    options += [f"--set={key}={value}" for key, value in AXIAL.items() if key != "response"]
    assert "needs the design" in run(*options)[1]
    code, text = run(*options, "--design", EXAMPLES / "ducted-cp-ia-super.json")
    assert code == 0
    assert "with 9,225 kg of water" in text
    assert re.search(r"Impact: 6, peak 9[45]", text)
    assert "--set shaft_mass_kg: must be a number" in run(path, "--set", "shaft_mass_kg=9 t")[1]
    assert "is not KEY=VALUE" in run(path, "--set", "mass")[1]


def test_groups_are_fitted_at_the_exceedance_asked_for(run, tmp_path):
    (tmp_path / "pod.csv").write_bytes(pod_test())
    options = (tmp_path / "pod.csv", "--method", "plot", "--exceedance", 0.001, "--set", "azimuth_limits=150")
    assert "Azimuth angle 150° or more, depth of cut 15 mm (60 events): 23.81" in run(*options)[1]
