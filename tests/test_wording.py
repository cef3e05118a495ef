"""A society issues Iceprop's texts as its own, so they name their subject and never speak as "we"."""

import ast
import re

from tests.support import ROOT

FIRST_PERSON = re.compile(r"\b(we|our|ours|ourselves)\b", re.IGNORECASE)


def strings_of(source):
    """Every string but the docstrings, including the fixed parts of f-strings."""
    nodes = list(ast.walk(ast.parse(source)))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    constants = (node for node in nodes if isinstance(node, ast.Constant) and node not in docstrings)
    return [node.value for node in constants if isinstance(node.value, str)]


def test_strings_are_told_from_docstrings_and_comments():
    assert strings_of('"""Ours."""\nours = f"on our {side}"  # We.') == ["on our "]


def test_no_template_speaks_in_the_first_person():
    texts = {path: path.read_text("utf-8") for path in (ROOT / "templates").rglob("*") if path.is_file()}
    assert texts
    assert [path for path, text in texts.items() if FIRST_PERSON.search(text)] == []


def test_no_string_speaks_in_the_first_person():
    paths = [path for package in ("approval", "calcs") for path in (ROOT / package).rglob("*.py")]
    assert paths
    found = [
        (path, text)
        for path in paths
        if FIRST_PERSON.search(source := path.read_text("utf-8"))  # Parsing every file would be slow.
        for text in strings_of(source)
        if FIRST_PERSON.search(text)
    ]
    assert found == []
