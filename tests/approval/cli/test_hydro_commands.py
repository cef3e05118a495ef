"""`iceprop blade open-water`, `blade hydrodynamics` and `blade in-ice`, as a user calls them."""

import json

import pytest

from approval.cli import main
from tests.hydro import coarse_panels  # noqa: F401
from tests.in_ice import WAKE_TABLE, calculated_once  # noqa: F401
from tests.support import example_path

OPEN = example_path("open-cp-pc4")


@pytest.fixture
def blade(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(["blade", *map(str, arguments)])
        return (stop.value.code, *capsys.readouterr())

    return run


@pytest.mark.parametrize(
    "arguments",
    [
        (OPEN, "--advance", 0.7, 0, 0.5, "--json"),
        ("--json", "--advance=0.7", 0, 0.5, OPEN),
        (OPEN, "--advance", 0.7, "--json", "--advance", 0, "--advance", 0.5),
    ],
)
def test_the_points_come_in_the_order_asked(blade, arguments):
    code, out, _ = blade("open-water", *arguments)
    fast, bollard, slow = json.loads(out)["points"]
    assert (code, fast["advance"], bollard["advance"], slow["advance"]) == (0, 0.7, 0, 0.5)
    assert bollard["kt"] > slow["kt"] > fast["kt"] > fast["kq"] > 0


def test_the_tables_say_what_is_not_trusted(blade):
    assert "near or past zero thrust" in blade("open-water", OPEN)[1]
    code, out, _ = blade("hydrodynamics", OPEN)
    assert code == 0
    for expected in ("Thrust and power: ", "Holding torque, kNm", "scaled to the bollard thrust of 900 kN"):
        assert expected in out


def test_a_ducted_propeller_is_told_what_is_used_instead(blade):
    code, out, error = blade("open-water", example_path("ducted-cp-ia-super"), "--advance", 0.5)
    assert (code, out) == (2, "")
    assert "the rule's bollard thrust" in error


@pytest.mark.usefixtures("calculated_once")
def test_in_ice_gives_its_loads_as_json_and_as_tables(blade, tmp_path):
    (wake := tmp_path / "wake.csv").write_bytes(WAKE_TABLE)
    flags = ["--block-angle-deg", 90, "--oblique-deg", 4, "--wake", wake, "--step-deg", 15]
    code, out, told = blade("in-ice", OPEN, "--advance", 0.5, "--gap-mm", 200, *flags, "--json")
    found = json.loads(out)
    assert (code, found["block"]["angle_deg"], len(found["blade_kt"])) == (0, 90, 24)
    assert found["mean_kt"] == pytest.approx(4 * sum(found["blade_kt"]) / 24)
    assert found["mean_kt"] > found["cases"][-1]["mean_kt"] > found["mean_kq"] > 0
    assert "mirrored" in told
    out = blade("in-ice", OPEN, "--advance", 0.5, "--gap-mm", 200, *flags)[1]
    row = next(line.split() for line in out.splitlines() if line.startswith("200 mm"))
    peak = found["cases"][0]["blade"]["force_kn"]["peak"]
    assert row[2:4] == [f"{peak:.0f}", f"{100 * peak / found['forward_force_kn']:.0f}"]
    for expected in ("No ice", "With load case 3", "vapour pressure", found["notes"][0][:40]):
        assert expected in out


def test_in_ice_without_a_gap_has_no_ice(blade):
    code, out, _ = blade("in-ice", OPEN, "--advance", 0.5, "--step-deg", 15)
    assert (code, "No ice" in out, "Ice block" in out) == (0, True, False)


@pytest.mark.parametrize(
    ("flags", "faults"),
    [
        (["--gap-mm", 100, -5, "--step-deg", 1], ["--gap-mm: must be more than 0", "--step-deg: must be"]),
        (["--gap-mm=100", 1, "--block-distance-m", 0.1], ["--gap-mm: 1 mm is", "--block-distance-m: must"]),
        (["--oblique-deg", "nan"], ["--oblique-deg: must be a finite number"]),
        (["--wake", "absent.csv"], ["absent.csv: cannot be read"]),
    ],
)
def test_in_ice_names_the_flag_at_fault(blade, flags, faults):
    code, out, error = blade("in-ice", OPEN, "--advance", 0.5, *flags)
    assert (code, out) == (2, "")
    assert [fault for fault in faults if fault not in error] == []
