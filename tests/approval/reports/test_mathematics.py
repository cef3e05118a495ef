"""What is set means what is computed. The MathML and the drawn marks are read back as a person reads them."""

import gzip
import json
import random
from pathlib import Path
from xml.etree import ElementTree

import pytest

import calcs
from approval.paths import EXAMPLES
from approval.reports.drawn.formulas import shape_of
from approval.reports.drawn.shapes import Letters, letters
from approval.reports.mathematics import Sign, mathematics, mathml
from calcs.working.formula import evaluate, symbols_in

AWKWARD = [
    *("a - (b - c)", "a - (b + c) · d", "-(a + b)", "-a^2", "(-a)^2", "a · -b", "a - -b", "(a^b)^c", "a^b^c"),
    *(
        "a / b / c",
        "a / (b / c)",
        "(a / b)^c",
        "a / b · c",
        "a^(b / c · d)",
        "a^(b / (c · d))",
        "a^(b / c / d)",
    ),
    *(
        "2.5e3^2",
        "1e3^a",
        "a^(1 / 2.5e3)",
        "a / 1e-3",
        "abs(a - b)^3",
        "sqrt(a)^b",
        "ln(a)^2",
        "max(-a, b - c)",
    ),
]
SIGNS = {"·": "*", "×": "*", "−": "-"}


def from_mathml(element):
    inner = [from_mathml(child) for child in element]
    match element.tag:
        case "mrow":
            return f"abs({inner[1]})" if inner[0] == "|" else " ".join(inner)
        case "mfrac":
            return f"(({inner[0]}) / ({inner[1]}))"
        case "msqrt":
            return f"sqrt({inner[0]})"
        case "msub":
            return f"{inner[0]}_{inner[1]}"
        case "msup":  # The eye gives an exponent to the last thing before it, so the base gets no brackets.
            assert element[0].tag not in ("mfrac", "msup", "msqrt")
            return f"{inner[0]}^({inner[1]})"
    return SIGNS.get(element.text, element.text)


def from_marks(marks):
    """From places and sizes alone: what is above and below a bar, under a root, raised or lowered."""

    def end(mark):
        if isinstance(mark, Letters):
            return mark.x + letters(mark.text, mark.size).width
        return mark.x + sum(mark.steps).real

    left, text, size, line, is_open = sorted(marks, key=lambda mark: mark.x), "", None, 0, False
    while left:
        mark = left.pop(0)
        if not isinstance(mark, Letters):
            within = [other for other in left if other.x < end(mark) - 0.01]
            left = left[len(within) :]
            if len(mark.steps) > 1:
                text += f" sqrt({from_marks(within)})"
            else:
                above, below = ([m for m in within if (m.y < mark.y) == up] for up in (True, False))
                text += f" (({from_marks(above)}) / ({from_marks(below)}))"
            size = size or max(other.size for other in within if isinstance(other, Letters))
        elif mark.size < (size := size or mark.size):
            if text[-1].isalpha() and mark.y > line:
                text += f"_{mark.text}"
                continue
            raised = [mark]
            while left and isinstance(left[0], Letters) and left[0].size < size:
                raised.append(left.pop(0))
            text += f"^({from_marks(raised)})"
        elif mark.text == "|":
            text += " abs(" if (is_open := not is_open) else ")"
        else:
            text, line = f"{text} {SIGNS.get(mark.text, mark.text)}", mark.y
    return text


def outcome(formula, values):
    try:
        return complex(evaluate(formula, values))
    except (ArithmeticError, ValueError, TypeError):
        return None


def assert_set_as_computed(formula):
    part, chance = mathematics(formula), random.Random(1)
    trials = ({name: chance.uniform(0.1, 3) for name in symbols_in(formula)} for _ in range(300))
    values = next(values for values in trials if outcome(formula, values) is not None)
    for read in (from_mathml(ElementTree.fromstring(mathml(part))), from_marks(shape_of(part).marks)):
        assert outcome(read, values) == pytest.approx(outcome(formula, values), rel=1e-9, abs=0), (
            formula,
            read,
        )


def formulas_in(data):
    if isinstance(data, dict) and data.get("substituted"):
        yield from (data["formula"], data["substituted"])
    for inner in data.values() if isinstance(data, dict) else data if isinstance(data, list) else ():
        yield from formulas_in(inner)


@pytest.mark.parametrize("formula", AWKWARD)
def test_brackets_stand_where_they_are_needed(formula):
    assert_set_as_computed(formula)


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_every_formula_of_every_example(path):
    formulas = set(
        formulas_in(calcs.assess(calcs.read_design(path.read_bytes()), fe="ferry" in path.name).to_dict())
    )
    assert len(formulas) > 50
    for formula in formulas:
        assert_set_as_computed(formula)


def test_every_formula_that_release_0_1_0_stored():
    replies = Path(__file__).parents[2] / "release/versions/0.1.0/replies.json.gz"
    formulas = set(formulas_in(json.loads(gzip.decompress(replies.read_bytes()))))
    assert formulas
    for formula in formulas:
        assert_set_as_computed(formula)


def test_no_bracket_stands_where_a_bar_or_a_root_does_its_work():
    assert "(" not in mathml(mathematics("sqrt((a + b) / (c · d)) + 2^(a - 1)"))


def test_text_that_is_no_formula_is_shown_as_text():
    assert mathematics("a < <b>") == Sign("a < <b>", "text")
    assert mathml(mathematics("a < <b>")) == "<mtext>a &lt; &lt;b&gt;</mtext>"
