"""What a verdict covers and what it leaves out, found by going through the register of clauses."""

from collections import defaultdict
from collections.abc import Iterable

from calcs.editions.registers import Clause, listed_as
from calcs.result import Check
from calcs.result.stored import NOT_DESCRIBED, Outcome, StoredFinding
from calcs.study import Study

_WORST_FIRST: tuple[Outcome, ...] = ("fail", "incomplete", "pass", "exempt")
# The short list of what a verdict covers, by how the ids begin.
_TOPICS = {
    "Design ice loads": ("load.",),
    "Submersion": ("propeller.submersion",),
    "Blades": ("blade.",),
    "Blade bolts": ("bolts.",),
    "Shear pins": ("pins.",),
    "Blade bearing": ("bearing.",),
    "Pitch mechanism and servo": ("crank_pin.", "slide_block.", "retaining_wall.", "rod.", "servo."),
    "Boss and propeller fitting": ("fitting.boss.",),
    "The shaft line's torsional response and its shafts": ("shaft_line.shaft_",),
    "Flanges and other connections": ("shaft_line.flange_", "shaft_line.connection_"),
    "Gears, by their maker's figures": ("shaft_line.gear_",),
    "Shaft bearings, by their maker's figures": ("shaft_line.bearing_", "shaft_line.thrust_bearing."),
    "Thruster, by its maker's results": ("thruster.body.",),
}


def add_scope(study: Study) -> None:
    checks: dict[str, list[Check]] = defaultdict(list)
    for check in study.checks.values():
        checks[listed_as(check.id)].append(check)
    values = {listed_as(value_id) for value_id in study.values}
    register = study.edition.register
    study.clauses = [_finding(study, clause, checks, values) for clause in register]

    found = list(zip(register, study.clauses, strict=True))
    assessed = [each for of_it in study.clauses for each in of_it["ids"]]
    study.covered[:0] = _topics(study, assessed)
    study.not_assessed += [
        *(check.title + NOT_DESCRIBED for check in study.checks.values() if not check.described),
        *(_with_number(subject, row) for row, of_it in found for subject in of_it["surveyor"]),
        "The society's rules for open water",
    ]


def _topics(study: Study, assessed: list[str]) -> list[str]:
    topics = [topic for topic, starts in _TOPICS.items() if any(each.startswith(starts) for each in assessed)]
    materials = any(study.checks[each].kind == "material" for each in assessed if each in study.checks)
    return [*topics, "The materials of these parts"] if materials else topics


def _cites(check: Check, row: Clause) -> bool:
    """A part that is not described may be of any kind."""
    marks = (check, check.requirement, *check.steps)
    return not check.described or any(
        f"{mark.source.clause}.".startswith(f"{row.cites}.") for mark in marks if mark and mark.source
    )


def _with_number(subject: str, row: Clause) -> str:
    return f"{subject} ({row.source.clause})" if row.source.clause else subject


def _finding(study: Study, row: Clause, checks: dict[str, list[Check]], values: set[str]) -> StoredFinding:
    ids = row.ids if row.when(study.design) and not row.heading else ()
    own = [check for each in ids for check in checks.get(each, ()) if not row.cites or _cites(check, row)]
    undescribed = [check for check in (*own, *_whole_parts(ids, checks)) if not check.described]
    left = [each.subject for each in row.left if each.when(study.design)]
    statuses = {check.status for check in own}
    outcome: Outcome | None = next((status for status in _WORST_FIRST if status in statuses), None)
    if outcome is None and not row.heading:
        if any(listed_as(value_id) in ids for value_id in study.unavailable):
            outcome = "not_assessed"
        elif not own and values.intersection(ids):
            outcome = "computed"
        elif undescribed:
            outcome = "not_assessed"
        else:
            outcome = "surveyor" if left else "outside" if row.outside else "not_applicable"
    return {
        "clause": row.source.clause,
        "title": row.title,
        "outcome": outcome,
        "ids": [
            *(check.id for check in own if check.status != "not_applicable"),
            *(value_id for value_id in study.values if listed_as(value_id) in ids),
        ],
        "not_described": list(dict.fromkeys(check.title for check in undescribed)),
        "surveyor": left,
        "reason": row.outside or None,
    }


def _whole_parts(ids: Iterable[str], checks: dict[str, list[Check]]) -> Iterable[Check]:
    """A part that the file leaves out has the one check `<part>.strength` in place of all its others."""
    parts = dict.fromkeys(each.partition(".")[0] for each in ids)
    return (check for part in parts for check in checks.get(f"{part}.strength", ()))
