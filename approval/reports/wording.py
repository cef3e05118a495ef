"""How statuses, numbers, dates and sources read, in the report and in its plots."""

import re
from collections.abc import Mapping
from datetime import datetime
from typing import Any, TypedDict

from approval.reports.blocks import Tone, Toned
from approval.reports.notation import powers_of_ten
from approval.reports.source import Issue
from calcs.result.stored import NOT_DESCRIBED, NOT_MET, Status, StoredFinding, StoredResult
from calcs.result.verdict import is_warned_pass, serious_warnings, verdict_text
from calcs.working.formula import clear_of, number

TONES: dict[str, Tone] = {"pass": "good", "fail": "bad", "incomplete": "warn"}
OUTCOMES = {
    "not_assessed": Toned("Not assessed", "warn"),
    "surveyor": Toned("For the surveyor", "warn"),
    "outside": Toned("Outside the approval", "plain"),
}
MARKS = {"regulation": "R", "paper": "P", "derived": "D", "unverified": "U"}
PART_NAMES = {
    "load": "Ice loads",
    "bolts": "Blade bolts",
    "pins": "Shear pins",
    "bearing": "Blade bearing",
    "rod": "Push-pull rod",
    "servo": "Servo cylinder",
}
# Checks that hold a property or a dimension against its limit. Old stored results must be known too.
_LIMIT_IDS = re.compile(r"\.(elongation|charpy|submersion|room|place|vibration\.\w+)$")
_LEAST = re.compile(r"\(?(\w+) / (\w+_min)(?:\)\^2)?")
WORST_FIRST: tuple[Status, ...] = (*NOT_MET, "pass", "exempt", "not_applicable")


class Factors(TypedDict):
    """The part of a stored check that gives its margin."""

    safety_factor: float | None
    required: float | None


class Standing(Factors):
    status: Status


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def words(name: str) -> str:
    return capital(name.replace("_", " "))


def part_name(part: str) -> str:
    return PART_NAMES.get(part) or words(part)


def in_sentence(title: str) -> str:
    """A title without its capital, unless it starts with a name or a symbol."""
    keeps = title.startswith(("Charpy", "Miner", "Weibull")) or not title[1:2].islower()
    return title if keeps else title[0].lower() + title[1:]


def outcome_of(issue: Issue) -> str:
    return f"Proposed: {words(issue.outcome).lower()}" if issue.preview else words(issue.outcome)


def status(name: str, accepted: bool = False) -> Toned:
    if accepted:
        return Toned(f"{words(name)}, accepted", "warn")
    return Toned(words(name), TONES.get(name, "plain"))


def verdict(result: StoredResult) -> Toned:
    name, serious = result["verdict"], serious_warnings(result)
    return (
        Toned(words(verdict_text(name, serious)), "warn") if is_warned_pass(name, serious) else status(name)
    )


def highest_class(family: Mapping[str, Any]) -> str:
    """What a family of the class matrix comes to."""
    if not (highest := family["highest"]):
        return "no class is met"
    passes = {
        row["ice_class"]: row["outcome"] for row in family["classes"] if row["outcome"]["verdict"] == "pass"
    }
    if not passes[highest]["warnings"]:
        return f"the highest class met is {highest}"
    clean = next((name for name, found in passes.items() if not found["warnings"]), None)
    without = f", and {clean} without one" if clean else ""
    return f"the highest class met is {highest} with a serious warning{without}"


def outcome(row: StoredFinding) -> Toned:
    """A clause must not read as passed while a part of it is left unchecked."""
    name = row["outcome"] or ""
    if name in ("pass", "exempt", "computed") and (row["not_described"] or row["surveyor"]):
        return Toned(f"{words(name)} in part", "warn")
    return OUTCOMES.get(name) or status(name)


def not_assessed(result: StoredResult) -> dict[str, list[str]]:
    """The list in groups, each under a label that says why."""
    items = [text.rstrip(".") for text in result["not_assessed"]]
    groups = {
        "Left to the surveyor": [text for text in items if not text.endswith(NOT_DESCRIBED)],
        "Not described in the design file": [
            text.removesuffix(NOT_DESCRIBED) for text in items if text.endswith(NOT_DESCRIBED)
        ],
    }
    if "clauses" not in result:  # Release 0.1.0 did not tell the two apart.
        groups = {"": items}
    return {label: texts for label, texts in groups.items() if texts}


def amount(value: float, unit: str = "") -> str:
    figures = powers_of_ten(number(value))
    return f"{figures}\N{NO-BREAK SPACE}{unit}" if unit else figures


def factor(check: Factors) -> str:
    """Two decimals, or more where a near miss would otherwise read as its requirement."""
    value, required = check["safety_factor"], check["required"]
    return "–" if value is None else clear_of(value, required)


def percent(utilisation: float) -> str:
    return f"{clear_of(100 * utilisation, 100, 0)}\N{NO-BREAK SPACE}%"


def day(moment: datetime) -> str:
    return f"{moment.day} {moment:%B %Y}"


def cited(entry: Mapping[str, Any]) -> str:
    """The provenance mark with the clause or paper, such as "[R] 6.5.1.1, equation 6.1"."""
    if not entry.get("provenance"):
        return ""
    places = ", ".join(place for place in (entry.get("clause"), entry.get("reference")) if place)
    return f"[{MARKS[entry['provenance']]}] {places}".strip()


def is_limit(check: Mapping[str, Any]) -> bool:
    """Whether its figure is a ratio to a limit, such as an elongation's, and so no safety factor."""
    return bool(_LIMIT_IDS.search(check.get("id", "")) or _LEAST.fullmatch(check.get("formula") or ""))


def measure(check: Mapping[str, Any]) -> str:
    return "ratio to the limit" if is_limit(check) else "safety factor"


def actual_and_least(check: Mapping[str, Any]) -> tuple[str, str] | None:
    """Such as "16 %" and "15 %", if the check is just that comparison, and these figures show its outcome."""
    found = _LEAST.fullmatch(check.get("formula") or "")
    inputs = {given["symbol"]: given for given in check.get("inputs", ())}
    if not found or check["required"] != 1 or not inputs.keys() >= {found[1], found[2]}:
        return None
    actual, least = (amount(inputs[symbol]["value"], inputs[symbol]["unit"]) for symbol in found.groups())
    return None if actual == least and check["safety_factor"] != 1 else (actual, least)


def margin(check: Factors, lead: str, *, named: bool = False) -> str:
    """`lead` and what is reached against what is required; nothing where either is unknown."""
    if check["safety_factor"] is None or check["required"] is None:
        return ""
    if pair := actual_and_least(check):
        return f"{lead}{pair[0]} against {pair[1]}"
    return f"{lead}{f'{measure(check)} ' * named}{factor(check)} against {check['required']:g}"


def shortened(text: str, room: int) -> str:
    line = " ".join(text.split())
    return line if len(line) <= room else f"{line[: room - 1]}…"


def standing(check: Standing) -> str:
    """Such as "fail, 1.34 against 1.5"."""
    return check["status"].replace("_", " ") + margin(check, ", ")
