import doctest
import math
import re

import pytest

import calcs
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
WORKED_EXAMPLE = (ROOT / "docs" / "worked-example.md").read_text(encoding="utf-8")


def prose_of(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", ["library.md", "extending.md"])
def test_the_examples_run(monkeypatch, page):
    monkeypatch.chdir(ROOT)
    outcome = doctest.testfile(str(ROOT / "docs" / page), module_relative=False, encoding="utf-8")
    assert outcome.attempted > 5
    assert outcome.failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_paths_lead_somewhere(page):
    text, broken = prose_of(page), []
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", text):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors_of(target)):
            broken.append(link)
    paths = re.findall(r"`((?:approval|benchmarks|calcs|examples|scripts|tests)/[\w./-]+)`", text)
    assert broken + [path for path in paths if not (ROOT / path).exists()] == []


def test_every_package_is_in_the_tree_table():
    text = prose_of(ROOT / "docs" / "extending.md")
    packages = [init.parent for top in ("approval", "calcs") for init in (ROOT / top).glob("*/__init__.py")]
    names = [package.relative_to(ROOT).as_posix() for package in packages]
    assert [name for name in names if f"`{name}`" not in text] == []


def as_printed(figure):
    return pytest.approx(float(figure), abs=0.5 * 10 ** -len(figure.partition(".")[2]))


def assess_worked_example(root_thickness_mm=170, fe=True):
    [text] = re.findall(r"```yaml\n(.*?)```", WORKED_EXAMPLE, re.S)
    scale = root_thickness_mm / 170
    text = re.sub(r"(?<=thickness_mm: )\d+", lambda old: f"{scale * int(old[0]):.2f}", text)
    return calcs.assess(calcs.read_design(text.encode(), "example.yaml"), fe=fe).to_dict()


def by_id(result):
    return result["values"] | {check["id"]: check for check in result["checks"]}


def test_the_worked_example_calculates_as_the_engine_and_a_pocket_calculator_do():
    found = by_id(assess_worked_example(fe=False))
    blocks = re.findall(r"```text\n(\S+), clause (\S+)\n(.*?)```", WORKED_EXAMPLE, re.S)
    assert len(blocks) == WORKED_EXAMPLE.count("```text") > 0
    for result_id, clause, block in blocks:
        item = found[result_id]
        assert item["clause"] == clause
        engine = {step["symbol"]: step["value"] for step in item["steps"]}
        engine[item["symbol"]] = item.get("safety_factor") or item["value"]
        steps = re.findall(r"^(\S+) += .*\n += (.*) = ([\d.]+)", block, re.M)
        assert 2 * len(steps) == block.count("\n")
        for symbol, numbers, figure in steps:
            by_hand = eval(numbers.replace("·", "*").replace("^", "**"), {"log": math.log10})
            assert (by_hand, engine[symbol]) == (as_printed(figure), as_printed(figure)), symbol


@pytest.mark.parametrize(
    ("heading", "thickness_mm", "verdict", "failure_force"),
    [("The verdict", 170, "fail", "1509"), ("What to do about it", 175, "pass", "1599")],
)
def test_the_worked_example_ends_as_the_engine_does(heading, thickness_mm, verdict, failure_force):
    section = WORKED_EXAMPLE.partition(f"## {heading}\n")[2].partition("\n## ")[0]
    result = assess_worked_example(thickness_mm)
    found = by_id(result)
    assert f"verdict is **{verdict}**" in section
    assert (result["verdict"], result["governing"]) == (verdict, "blade.root")
    rows = re.findall(r"^\| `(\S+)` \| (\w+) \| ([\d.]+) \| ([\d.]+) \|", section, re.M)
    assert rows
    for check_id, status, factor, required in rows:
        printed = {"status": status, "safety_factor": as_printed(factor), "required": float(required)}
        assert {key: found[check_id][key] for key in printed} == printed
    assert f"{failure_force} kN" in WORKED_EXAMPLE
    assert found["load.failure_force"]["value"] == as_printed(failure_force)


def test_the_worked_example_names_the_least_thickness_that_passes():
    assert "a root thickness of 175 mm would pass" in WORKED_EXAMPLE
    assert assess_worked_example(174, fe=False)["verdict"] == "fail"
