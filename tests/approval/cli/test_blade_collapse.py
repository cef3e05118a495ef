"""`iceprop blade collapse`, as a user calls it."""

import json

import pytest

from approval.cli import main
from tests.plastic import coarse_bending, never_converge  # noqa: F401
from tests.support import example, example_path

DUCTED = "ducted-cp-ia-super"


@pytest.fixture
def collapse(capsys):
    def run(*arguments, design=None):
        with pytest.raises(SystemExit) as stop:
            main(["blade", "collapse", *map(str, (design or example_path(DUCTED), *arguments))])
        return (stop.value.code, *capsys.readouterr())

    return run


def test_one_direction_is_all_that_is_bent_and_its_deck_is_written(collapse, coarse_bending, tmp_path):  # noqa: F811
    code, out, _ = collapse("--direction", "backward", "--json", "--deck", tmp_path / "bent.inp")
    found = json.loads(out)
    assert (code, found["forward_kn"], found["failure_kn"], coarse_bending) == (
        0,
        None,
        None,
        [("backward", 0.5)],
    )
    assert found["formula_kn"] == pytest.approx(1210, abs=1)
    assert found["backward_kn"] == pytest.approx(1546, rel=0.1)
    assert "*STEP, NLGEOM" in (tmp_path / "bent.inp").read_text()


def test_the_whole_analysis_names_the_parts_that_would_yield(collapse):
    code, out, _ = collapse()
    assert code == 0
    for words in ("would yield before the blade fails: Slide block", "Forward, kN", "Q_sex", "first yield"):
        assert words in " ".join(out.split())


@pytest.mark.parametrize("options", [(), ("--json",)])
def test_without_convergence_it_exits_as_incomplete_and_writes_no_deck(
    collapse, monkeypatch, tmp_path, options
):
    never_converge(monkeypatch)
    code, out, err = collapse("--deck", tmp_path / "bent.inp", *options)
    assert (code, "did not converge" in out, "was not written" in err) == (3, True, True)
    assert not list(tmp_path.iterdir())


def test_a_design_without_sections_is_bad_input(collapse, tmp_path):
    (path := tmp_path / "design.json").write_text(json.dumps(example(DUCTED, {"blade.sections": None})))
    code, _, err = collapse(design=path)
    assert (code, "blade.sections: is needed" in err) == (2, True)
