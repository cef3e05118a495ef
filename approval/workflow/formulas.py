"""Unverified formulas, and a surveyor's record of having compared one with the text of its edition."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from django.db import IntegrityError, transaction
from django.utils import timezone

from approval import access
from approval.models import FormulaComparison, Role, User
from approval.paths import EXAMPLES
from approval.reports import wording
from approval.workflow.states import Conflict
from calcs import read_design
from calcs.design.names import BALTIC_CLASSES, classes_of
from calcs.errors import Fault, InputError
from calcs.result.stored import StoredCheck, StoredResult, StoredValue
from calcs.result.unverified import Formula, formulas_in, formulas_of
from calcs.version import VERSION

LONGEST_CLAUSE = 200


@dataclass(frozen=True)
class Line:
    """`other_form` is a comparison of the same item that does not cover this formula."""

    formula: Formula
    comparison: FormulaComparison | None
    other_form: FormulaComparison | None


@dataclass(frozen=True)
class Unverified:
    edition: str
    lines: Sequence[Line]

    @property
    def open(self) -> list[str]:
        """The items with a formula that nobody has compared."""
        return list(dict.fromkeys(line.formula.item for line in self.lines if not line.comparison))

    @property
    def compared(self) -> list[tuple[str, str]]:
        """Each other item, with the clauses and who compared them."""
        still_open = set(self.open)
        found: dict[str, dict[str, None]] = {}
        for line in self.lines:
            if (row := line.comparison) and row.item not in still_open:
                day = wording.day(timezone.localtime(row.created_at))
                found.setdefault(row.item, {})[f"{row.clause} ({row.surveyor}, {day})"] = None
        return [(item, "; ".join(places)) for item, places in found.items()]


def _with_comparisons(edition: str, formulas: Sequence[Formula]) -> Unverified:
    standing = FormulaComparison.objects.filter(edition=edition, withdrawn_at=None).select_related("surveyor")
    rows = {row.fingerprint: row for row in standing} if formulas else {}
    here = {formula.fingerprint for formula in formulas}
    others = {row.item: row for row in rows.values() if row.fingerprint not in here}
    lines = [
        Line(each, rows.get(each.fingerprint), None if each.fingerprint in rows else others.get(each.item))
        for each in formulas
    ]
    return Unverified(edition, lines)


def unverified_in(result: StoredResult) -> Unverified:
    return _with_comparisons(result["rules"], formulas_of(result))


def unverified_under(edition: str) -> Unverified:
    """For where an edition is chosen, and no result exists yet."""
    return _with_comparisons(edition, _typical_formulas(edition))


@cache
def _typical_formulas(edition: str) -> list[Formula]:
    """Those of an example with an open, controllable pitch propeller."""
    from calcs.assessment import steps  # Slow to import, and most processes never come here.
    from calcs.study import Study

    name = "ferry-cp-ia-2017.json" if classes_of(edition) == BALTIC_CLASSES else "open-cp-pc4.json"
    design = read_design((EXAMPLES / name).read_bytes(), name).under(edition)
    study = steps.run(Study(design, fe=False), steps.CHECKS)
    entries: list[StoredValue | StoredCheck] = [value.to_dict() for value in study.values.values()]
    entries += [check.to_dict() for check in study.checks.values()]
    return formulas_in(entries, study.unverified, edition, VERSION)


def record_comparisons(user: User, listed: Unverified, clauses: Mapping[str, str]) -> list[FormulaComparison]:
    """`clauses` holds the clause of each formula by its fingerprint. All are recorded, or none."""
    access.require(user, Role.SURVEYOR)
    formulas = {line.formula.fingerprint: line.formula for line in listed.lines}
    if not clauses:
        raise InputError.at("clause", "give the clause of at least one formula")
    if faults := [
        Fault("clause", f"name the clause in which you found “{formulas[key].item}”")
        if key in formulas
        else Fault("formula", "is not the fingerprint of a formula in this list, which may have changed")
        for key, clause in clauses.items()
        if key not in formulas or not any(letter.isalnum() for letter in clause)
    ]:
        raise InputError(faults)
    try:
        with transaction.atomic():
            return [
                FormulaComparison.objects.create(
                    edition=listed.edition,
                    item=formulas[key].item,
                    formula=formulas[key].text,
                    fingerprint=key,
                    clause=" ".join(clause.split()),
                    surveyor=user,
                )
                for key, clause in clauses.items()
            ]
    except IntegrityError:
        raise Conflict("A formula that you named has been compared already. Nothing was recorded.") from None


def withdraw_comparison(user: User, comparison: FormulaComparison) -> None:
    """The row stays, and so does what issued reports say."""
    access.require(user, Role.SURVEYOR)
    standing = FormulaComparison.objects.filter(pk=comparison.pk, withdrawn_at=None)
    if not standing.update(withdrawn_by=user, withdrawn_at=timezone.now()):
        raise Conflict("This comparison has been withdrawn already.")
