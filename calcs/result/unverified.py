"""The formulas and coefficients behind a result's unverified items, each with a fingerprint.

They are read from the working that was stored, so a fingerprint changes whenever what was calculated does.
"""

import hashlib
import json
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from calcs.result.stored import StoredCheck, StoredResult, StoredValue
from calcs.working.quantity import StoredInput, StoredQuantity


class Formula(NamedTuple):
    """`item` is its title in the result's list. `text` is empty for a requirement that is no formula."""

    item: str
    text: str
    fingerprint: str


def formulas_of(result: StoredResult) -> list[Formula]:
    entries: list[StoredValue | StoredCheck] = [*result["values"].values(), *result["checks"]]
    return formulas_in(entries, result["unverified"], result["rules"], result["engine_version"])


def formulas_in(
    entries: Iterable[StoredValue | StoredCheck], items: Sequence[str], rules: str, version: str
) -> list[Formula]:
    found: dict[str, dict[str, bool]] = {item: {} for item in items}
    for entry in entries:
        for item, text, whole in _lines(entry):
            if item in found:
                found[item][text] = whole
    # Where the text is not all that was calculated, only the version tells that nothing has changed.
    return [
        Formula(item, text, _hash(rules, item, text, "" if whole else version))
        for item, texts in found.items()
        for text, whole in (texts or {"": False}).items()
    ]


def _hash(*parts: str) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def _lines(entry: StoredValue | StoredCheck) -> Iterator[tuple[str, str, bool]]:
    """The title and text of each unverified line, and whether the text is the whole calculation."""
    calculated = {step["symbol"] for step in entry["steps"]}

    def coefficients(inputs: list[StoredInput]) -> list[StoredInput]:
        return [each for each in inputs if each["provenance"] and each["symbol"] not in calculated]

    def written(head: str, inputs: list[StoredInput]) -> str:
        own = [_valued(each) for each in coefficients(inputs) if not each["origin"]]
        return f"{head}, with {', '.join(own)}" if own else head

    steps: list[StoredQuantity] = list(entry["steps"])
    if "status" not in entry:
        steps.append(entry)
    elif entry["formula"] and entry["required"] is not None:
        required = f"{entry['required']:g}"
        if entry["provenance"] == "unverified":
            yield entry["title"], written(f"{entry['formula']} against {required}", entry["inputs"]), True
        yield f"Required safety factor {required}", f"S_req = {required}", True
    for step in steps:
        if step["provenance"] == "unverified" and step["formula"]:
            head = f"{step['symbol']} = {step['formula']}" + (f" [{step['unit']}]" if step["unit"] else "")
            yield step["title"], written(head, step["inputs"]), step["substituted"] is not None
    for inputs in (entry["inputs"], *(step["inputs"] for step in entry["steps"])):
        for each in coefficients(inputs):
            # A coefficient has no origin, or else a grade's. Any other origin is a value with its own line.
            if each["provenance"] == "unverified" and (each["origin"] or ".grade").endswith(".grade"):
                yield each["title"], _valued(each), True


def _valued(given: StoredInput) -> str:
    return f"{given['symbol']} = {given['value']:.10g} {given['unit']}".strip()
