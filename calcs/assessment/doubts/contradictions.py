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
    rivals, doubts = [each for each in doubts if each.rival], [each for each in doubts if not each.rival]
    deciding: list[Doubt] = []
    untried: list[Doubt] = []
    lost: dict[str, Check] = {}
    reasons: dict[str, str] = {}

    def blame(group: Sequence[Doubt], checks: Sequence[Check]) -> None:
        deciding.extend([doubt for doubt in group if doubt not in deciding])
        new = [check for check in checks if check.id not in lost]
        lost.update({check.id: check for check in new})
        reasons.update({check.id: _reason(group, new) for check in new})

    for group in _groups([doubt for doubt in doubts if doubt.changes]):
        trial = try_instead(study, group)
        if not trial.possible and len(group) == 1:
            untried += group
        if any(check.id not in lost for check in trial.lost):
            blame(group, trial.lost)
    for rival in rivals if doubts else ():
        trial = try_instead(study, [rival])
        if trial.lost and trial.study and (explained := _explained(doubts, trial.study)):
            blame([*explained, rival], trial.lost)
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
        elif any(doubt.gross for doubt in alike):
            text += " The difference is so great that the true value is not known. Correct the design file."
            study.warn(code or UNDECISIVE, text, "serious")
        else:
            study.warn(code or UNDECISIVE, text)


def _explained(doubts: Sequence[Doubt], tried: Study) -> list[Doubt]:
    """The contradictions that a rival removes. There are none unless the file as a whole agrees better."""
    before, after = (
        [doubt for doubt in each if not doubt.slight and not doubt.rival]
        for each in (doubts, contradictions(tried))
    )
    left = {(doubt.code, *doubt.changes) for doubt in after}
    gone = [doubt for doubt in before if (doubt.code, *doubt.changes) not in left]
    return gone if len(after) < len(before) else []


def _groups(doubts: Sequence[Doubt]) -> Iterator[tuple[Doubt, ...]]:
    """Alone first, so that a check is blamed on no more values than it takes. Two can hide each other."""
    count = len(doubts)
    for size in range(1, count + 1) if count <= _FEW else (1, count):
        yield from combinations(doubts, size)


def _reason(doubts: Sequence[Doubt], lost: Sequence[Check]) -> str:
    instead = "With the other value" if len(doubts) == 1 else "With the other values"
    return f"{'. '.join(doubt.text for doubt in doubts)}. {instead}, {outcome(lost)}."
