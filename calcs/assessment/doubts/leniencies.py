"""Values that are unusual, or better than the default. The rules allow them, so they change no status."""

from collections.abc import Collection, Iterator, Sequence

from calcs.assessment.doubts.comparisons import doubts_by_key
from calcs.assessment.doubts.doubt import Doubt
from calcs.assessment.doubts.trial import outcome, try_instead
from calcs.checks.blade import NOT_VERIFIED
from calcs.result import Check
from calcs.study import Study

UNUSUAL = "favourable-values"
# Up to this many are always tried alone too, since two corrections can cancel each other exactly.
_FEW = 4
_OPENINGS = {
    UNUSUAL: "These declared values are unusual, and need evidence",
    NOT_VERIFIED: "No finite element analysis has verified the declared blade stresses, and they look low",
}


def leniencies(study: Study, accepted_materials: Collection[str] = ()) -> Iterator[Doubt]:
    for key, doubt in doubts_by_key(study, "usual"):
        if key.rpartition(".")[0] not in accepted_materials:
            yield doubt


def warn_of_unusual_values(study: Study, doubts: Sequence[Doubt], contradicted: Sequence[Doubt]) -> None:
    """One warning for all. A key that is `contradicted` has its warning already."""
    contradicted = [doubt for doubt in contradicted if not doubt.rival]
    named = {key for doubt in contradicted for key in doubt.changes}
    doubts = [doubt for doubt in doubts if named.isdisjoint(doubt.changes)]
    for code in dict.fromkeys(doubt.code for doubt in doubts):
        _warn(study, code or UNUSUAL, [doubt for doubt in doubts if doubt.code == code], contradicted)


def _warn(study: Study, code: str, doubts: Sequence[Doubt], contradicted: Sequence[Doubt]) -> None:
    rivals, doubts = [each for each in doubts if each.rival], [each for each in doubts if not each.rival]
    lost, known = _lost_without(study, [doubt for doubt in doubts if doubt.changes], contradicted)
    if known and not lost:
        doubts = [doubt for doubt in doubts if not doubt.slight]
    if not doubts:
        return
    for rival in rivals:
        if not lost and (lost := try_instead(study, [rival]).lost):
            doubts = [*doubts, rival]
    text = f"{_OPENINGS[code]}: {'; '.join(doubt.text for doubt in doubts)}."
    if lost:
        text += f" With the usual values, {outcome(lost)}."
    elif not known:
        text += " The usual values do not fit the rest of the design, so their effect is not known."
    study.warn(code, text, "serious" if lost or not known else "warning")


def _lost_without(
    study: Study, doubts: Sequence[Doubt], contradicted: Sequence[Doubt]
) -> tuple[Sequence[Check], bool]:
    """The checks that rest on these values, and whether all could be tried."""
    together = try_instead(study, doubts)
    if together.lost:
        return together.lost, True
    if doubts and contradicted and (lost := try_instead(study, [*contradicted, *doubts]).lost):
        return lost, True
    if len(doubts) < 2 or (len(doubts) > _FEW and together.possible and not together.relieves):
        return (), together.possible
    # One usual value may have made up for another, or clashed with it.
    alone = [try_instead(study, [doubt]) for doubt in doubts]
    found = {check.id: check for trial in alone for check in trial.lost}
    return list(found.values()), together.possible or all(trial.possible for trial in alone)
