"""What is imported is declared, so that no other package's change can take it away."""

import re
import sys
import tomllib
from functools import cache
from importlib.metadata import packages_distributions

import pytest

from tests.support import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
IMPORT = re.compile(r"^ *(?:import (\w+)[\w.]*(?: as \w+)?(?: +#.*)?$|from (\w+)[\w.]* import )", re.M)
providers = cache(packages_distributions)


def names(requirements):
    return {re.sub(r"[-_.]+", "-", re.match(r"[\w.-]+", line)[0]).lower() for line in requirements}


@pytest.mark.parametrize(
    ("folders", "extra"),
    [(("approval", "calcs"), []), (("tests", "benchmarks"), PROJECT["optional-dependencies"]["test"])],
    ids=["source", "tests"],
)
def test_every_imported_package_is_declared(folders, extra):
    files = [file for folder in folders for file in (ROOT / folder).rglob("*.py")]
    imported = {"".join(found) for file in files for found in IMPORT.findall(file.read_text())}
    foreign = imported - {*sys.stdlib_module_names, "approval", "calcs", *folders}
    assert {"django", "numpy"} <= foreign
    declared = names(PROJECT["dependencies"] + extra)
    assert {module for module in foreign if not declared & names(providers().get(module, []))} == set()


def test_every_declared_package_has_a_tested_version():
    pinned = names(re.findall(r"^\S+==", (ROOT / "constraints.txt").read_text(), re.M))
    assert names(PROJECT["dependencies"] + PROJECT["optional-dependencies"]["test"]) <= pinned
