import json

import pytest

from approval.cli import main
from calcs import parse_design, read_design
from tests.input_samples import NAME, SECTIONS, ansys_text, as_text, frd_text, ist_text, rows_of
from tests.support import example, example_path


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "blade.txt").write_text(as_text(rows_of()))

    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return ended.value.code, *capsys.readouterr()

    return run


def test_blade_show_gives_the_sections_in_the_design_files_keys(run):
    code, out, _ = run("blade", "show", "blade.txt", "--diameter-m", 4.2, "--blades", 4, "--json")
    assert code == 0
    assert json.loads(out)["sections"] == [pytest.approx(section, abs=1e-3) for section in SECTIONS]


def test_blade_show_draws_the_blade_and_explains_its_columns(run, tmp_path):
    (tmp_path / "[red].dat").write_text(ist_text())
    code, out, _ = run("blade", "show", "[red].dat")
    assert code == 0
    for words in ("[red].dat: IST format", "From astern", "#" * 20, "total rake divided by the diameter"):
        assert words in out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["blade", "show", "blade.txt"], "--diameter-m"),
        (["blade", "show", "blade.txt", "--diameter-m", 4200], "in metres"),
        (["blade", "show", "absent.txt"], "cannot be read"),
        (["check", example_path(NAME), "--stress", "blade.txt"], "like 1=case1.txt"),
        (["check", example_path(NAME), "--stress", "1=blade.txt"], "needs a column of von Mises"),
        (["convert", example_path(NAME), "design.ods"], "must end in"),
    ],
)
def test_bad_input_exits_with_2(run, arguments, words):
    code, out, error = run(*arguments)
    assert (code, out) == (2, "")
    assert words in error


def test_check_takes_companion_files(run, tmp_path):
    (tmp_path / "design.json").write_text(json.dumps(example(NAME, {"blade.sections": None})))
    (tmp_path / "one.txt").write_text(ansys_text().replace("\t200\n", "\t900\n"))
    (tmp_path / "two.frd").write_text(frd_text())
    companions = ["--blade", "blade.txt", "--stress", "1=one.txt", "--stress", "2=two.frd"]
    code, out, error = run("check", "design.json", "--no-fe", "--json", *companions)
    assert (code, json.loads(out)["governing"]) == (1, "blade.static")
    assert "Load case 1: 900 MPa at node 16, 0.50R" in error


def test_convert_goes_through_every_format_and_back(run, tmp_path):
    for source, target in ((example_path(NAME), "a.xlsx"), ("a.xlsx", "a.yml"), ("a.yml", "a.json")):
        assert run("convert", source, target)[0] == 0
    assert read_design((tmp_path / "a.json").read_bytes()) == parse_design(example(NAME))


def test_the_template_never_overwrites_a_workbook(run):
    assert run("template", "new.xlsx")[0] == 0
    assert "cell B3): is required" in run("check", "new.xlsx")[2]
    assert run("template", "new.xlsx")[0] == 2
