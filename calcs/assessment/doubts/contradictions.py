"""Values that another part of the file, or mechanics, contradicts. No pass may rest on them."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from calcs.assessment.doubts.comparisons import doubts_by_key
from calcs.assessment.doubts.doubt import Doubt
from calcs.assessment.doubts.trial import outcome, try_instead
from calcs.result import Check
from calcs.study import Study

DECIDES, UNDECISIVE = "contradiction-decides", "contradiction"
# Each trial is a whole assessment. Of more corrections than this, not every group is tried.
_FEW = 3


def contradictions(study: Study) -> Iterator[Doubt]:
    return (doubt for _, doubt in doubts_by_key(study, "file", "mechanics"))


def withhold_contradicted_passes(study: Study, doubts: Sequence[Doubt]) -> None:
    """Each contradiction is named in one warning, which is serious if it decides a check."""
    deciding: list[Doubt] = []
    untried: list[Doubt] = []
    lost: dict[str, Check] = {}
    reasons: dict[str, str] = {}
    for group in _groups([doubt for doubt in doubts if doubt.changes]):
        trial = try_instead(study, group)
        if not trial.possible and len(group) == 1:
            untried += group
        if new := [check for check in trial.lost if check.id not in lost]:
            deciding += [doubt for doubt in group if doubt not in deciding]
            lost |= {check.id: check for check in new}
            reasons |= dict.fromkeys((check.id for check in new), _reason(group, new))
    if deciding:
        study.warn(DECIDES, _reason(deciding, list(lost.values())), "serious")
    for check_id in reasons.keys() & study.checks.keys():
        study.withhold(check_id, reasons[check_id])
    others = [doubt for doubt in doubts if doubt not in deciding and not doubt.slight]
    for code in dict.fromkeys(doubt.code for doubt in others):
        alike = [doubt for doubt in others if doubt.code == code]
        text = f"{'. '.join(doubt.text for doubt in alike)}."
        if any(doubt in untried for doubt in alike):
            text += " The other value does not fit the design, so its effect is not known."
            study.warn(code or UNDECISIVE, text, "serious")
        else:
            study.warn(code or UNDECISIVE, text)


def _groups(doubts: Sequence[Doubt]) -> Iterator[tuple[Doubt, ...]]:
    """Alone first, so that a check is blamed on no more values than it takes. Two can hide each other."""
    count = len(doubts)
    for size in range(1, count + 1) if count <= _FEW else (1, count):
        yield from combinations(doubts, size)


def _reason(doubts: Sequence[Doubt], lost: Sequence[Check]) -> str:
    instead = "With the other value" if len(doubts) == 1 else "With the other values"
    return f"{'. '.join(doubt.text for doubt in doubts)}. {instead}, {outcome(lost)}."
