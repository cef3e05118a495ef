"""`iceprop blade open-water` and `blade hydrodynamics`, as a user calls them."""

import json

import pytest

from approval.cli import main
from tests.hydro import coarse_panels  # noqa: F401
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
