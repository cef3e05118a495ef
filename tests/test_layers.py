"""What the import contracts in pyproject.toml cannot say."""

import ast
import subprocess
import sys
import tomllib
from importlib import import_module

import grimp
import pytest

import calcs
from calcs.moved import MOVED
from tests.support import ROOT


def run_python(code):
    return subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True, capture_output=True, text=True)


def test_only_the_knot_of_study_edition_and_sheet_points_upward_for_types():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
    graph, upward = grimp.build_graph("approval", "calcs", cache_dir=None), set()
    for contract in (contract for contract in contracts if contract.get("exhaustive")):
        layers = [{name.strip() for name in line.split("|")} for line in contract["layers"]]
        found = graph.find_illegal_dependencies_for_layers(layers, containers=set(contract["containers"]))
        upward |= {(each.importer, each.imported) for each in found if not all(r.middle for r in each.routes)}
    assert upward == {("calcs.sheets", "calcs.study")}


def test_the_solvers_are_imported_without_the_rules():
    code = "import sys, calcs.blade.model, calcs.shaft_line.time_sweep; print(*sys.modules)"
    loaded = {name.split(".")[1] for name in run_python(code).stdout.split() if name.startswith("calcs.")}
    assert loaded <= {"blade", "shaft_line", "design", "errors", "version", "moved"}


@pytest.mark.parametrize("first", ["import calcs.assess", "from calcs.assess import assess", "pass"])
def test_assess_is_the_function_whatever_was_imported_first(first):
    code = f"{first}; import calcs; print(calcs.assess.__name__, calcs.steps.run.__name__)"
    assert run_python(code).stdout == "assess run\n"


def test_an_old_path_gives_the_very_same_module():
    for old, new in MOVED.items():
        assert import_module(old) is import_module(new)
        assert import_module(old).__spec__.name == new


def test_a_moved_package_takes_its_modules_along_and_keeps_its_functions():
    code = (
        "from calcs.doubts.leniencies import leniencies as old; import calcs.assessment.doubts as new; "
        "print(old is new.leniencies)"
    )
    assert run_python(code).stdout == "True\n"


def test_what_never_existed_is_not_found():
    assert not hasattr(calcs, "nothing")
    with pytest.raises(ModuleNotFoundError):
        import_module("calcs.doubts.nothing")


def _named_in(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (start + alias.name for alias in node.names)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and "tests" not in path.parts:
            yield node.value


def test_the_project_uses_no_old_path():
    old = tuple(f"{path}." for path in MOVED)
    files = [
        path for top in ("approval", "benchmarks", "calcs", "tests") for path in (ROOT / top).rglob("*.py")
    ]
    files.remove(ROOT / "calcs" / "moved.py")
    assert [(path, name) for path in files for name in _named_in(path) if f"{name}.".startswith(old)] == []


def test_nothing_that_decides_reads_the_plot_data():
    deciding = [
        ROOT / "approval/access.py",
        *(path for part in ("models", "workflow") for path in (ROOT / "approval" / part).glob("*.py")),
    ]
    assert [
        (path.name, node.lineno)
        for path in deciding
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if "details" in (getattr(node, "value", None), getattr(node, "attr", None))
    ] == []
