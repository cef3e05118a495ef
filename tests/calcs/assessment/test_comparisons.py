"""Every number says what it is compared with, and what it says is done."""

from contextlib import suppress

import pytest
from pytest import approx

import calcs.assessment.doubts.comparisons.line  # noqa: F401
from calcs.assessment.doubts.comparisons.usual import other_value
from calcs.assessment.doubts.doubt import COMPARERS
from calcs.design import Design, parse_design
from calcs.design.block import comparisons_of
from calcs.design.comparisons import Against, Fits, NotCompared, Usual
from calcs.errors import InputError
from calcs.readers.schema import schema_of
from tests.support import EXAMPLES, example

NODES = {".".join(map(str, path)): node for path, node in schema_of().walk()}
STATED = {key: comparisons_of(Design.field_at(key)) for key in NODES}
NUMBERS = [key for key, node in NODES.items() if (node.item or node).kind in ("number", "count")]

# Keys that begin so are still to be done.


def test_every_number_is_compared_or_says_why_not():
    silent = [key for key in NUMBERS if not STATED[key]]

    assert silent == []


def test_a_key_that_is_not_compared_states_nothing_else():
    assert [k for k, all_ in STATED.items() if all_[1:] and NotCompared in map(type, all_)] == []


def test_the_comparisons_stated_are_those_that_have_a_function():
    assert {each for all_ in STATED.values() for each in all_ if isinstance(each, Against)} == set(COMPARERS)


def test_a_usual_range_is_measured_by_a_number_of_the_file():
    for key, comparisons in STATED.items():
        for of in (each.of for each in comparisons if isinstance(each, Usual) and each.of):
            assert (key.rpartition(".")[0] + of if of.startswith(".") else of) in NUMBERS, key


def is_refused_within_its_limits(design, key):
    node = NODES[".".join("0" if part.isdigit() and "static" not in key else part for part in key.split("."))]
    value = design.get(key)
    if isinstance(value, tuple):
        others = [[factor * each for each in value] for factor in (10, 0.1)]
    else:
        ends = [node.limits[end] for end in ("le", "ge") if end in node.limits]
        others = [other for other in (*ends, 10 * value, value / 10) if node.allows(other)]
    for other in others:
        if node.kind != "count" or other == int(other):
            with suppress(InputError):
                parse_design(design.changed({key: other}).to_dict())
                continue
            return True
    return False


def test_what_must_fit_is_refused_where_it_does_not():
    refused = {}
    for path in sorted(EXAMPLES.glob("*.json")):
        design = parse_design(example(path.stem))
        for key, comparison in design.comparisons():
            kind = ".".join(part for part in key.split(".") if not part.isdigit())
            if isinstance(comparison, Fits) and not refused.get(kind):
                refused[kind] = is_refused_within_its_limits(design, key)
    assert [key for key, found in refused.items() if not found] == []


@pytest.mark.parametrize(
    "value, least, most, other",
    [
        (60, 20, 50, 50),
        (15, 20, 50, 20),
        (300, 20, 50, 30),
        (0.03, 20, 50, 30),
        (150, 20, 50, 15),
        (60, None, 50, 50),
        (300, None, 50, 30),
        (15, 20, None, 20),
        (3, 20, None, 30),
    ],
)
def test_the_other_value_is_the_nearer_end_unless_the_decimal_point_slipped(value, least, most, other):
    assert other_value(value, least, most) == approx(other)
