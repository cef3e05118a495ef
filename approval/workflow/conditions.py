"""The ships that approvals cover, and the record that a condition was met on one of them."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone

from approval import access
from approval.models import Approval, CoveredShip, Extension, MetCondition, Outcome, Role, Ship, Turn, User
from approval.workflow import audit
from approval.workflow.indexing import words_of
from approval.workflow.logged_states import logged_status
from approval.workflow.ships import FIELDS
from approval.workflow.states import Conflict, locked
from approval.workflow.turns import tell
from calcs.errors import InputError


@dataclass(frozen=True)
class Condition:
    entry: CoveredShip
    number: int
    text: str
    met: MetCondition | None

    @property
    def state(self) -> str:
        """The conditions of an approval that has ceased to stand can be met no more."""
        return "met" if self.met else "open" if self.entry.approval.stands else "lapsed"


@dataclass(frozen=True)
class ShipRecord:
    """All that a user may see of one ship. `ship` is its newest entry."""

    ship: CoveredShip
    entries: list[CoveredShip]

    @property
    def conditions(self) -> list[Condition]:
        return [condition for entry in self.entries for condition in conditions_of(entry)]

    @property
    def open_conditions(self) -> int:
        return sum(condition.state == "open" for condition in self.conditions)


def conditions_of(entry: CoveredShip) -> list[Condition]:
    met = {row.number: row for row in entry.met_conditions.all()}
    return [
        Condition(entry, condition["number"], condition["text"], met.get(condition["number"]))
        for condition in entry.approval.decision.conditions
    ]


def lean(entries: QuerySet[CoveredShip]) -> QuerySet[CoveredShip]:
    return entries.select_related("extension").defer("extension__data", "extension__result")


def records_of(user: User, ships: Sequence[CoveredShip]) -> list[ShipRecord]:
    found = (
        lean(access.covered_ships(user).filter(key__in={ship.key for ship in ships}))
        .select_related("approval__decision", "approval__revision", "approval__company")
        .select_related("approval__revocation", "extension__approval")
        .defer("approval__statement", "extension__approval__statement", "approval__revision__data")
        .prefetch_related("met_conditions__recorded_by")
        .order_by("-id")
    )
    entries: dict[str, list[CoveredShip]] = {}
    for entry in found:
        entries.setdefault(entry.key, []).append(entry)
    return [ShipRecord(own[0], own) for ship in ships if (own := entries.get(ship.key))]


def get_entry(user: User, entry_id: int) -> CoveredShip:
    return get_object_or_404(access.covered_ships(user), pk=entry_id)


def get_record(user: User, entry_id: int) -> ShipRecord:
    """The id of any of its entries leads to a ship."""
    return records_of(user, [get_entry(user, entry_id)])[0]


def get_condition(entry: CoveredShip, number: int) -> Condition:
    for condition in conditions_of(entry):
        if condition.number == number:
            return condition
    raise Http404


def record_met(user: User, condition: Condition, evidence: str, met_on: date | None = None) -> MetCondition:
    """Final. It holds for this ship alone, and changes nothing that was issued."""
    access.require(user, Role.SURVEYOR)
    entry, number, today = condition.entry, condition.number, timezone.localdate()
    revision, met_on = entry.approval.revision, met_on or today
    access.require_impartial(user, revision)
    if not evidence.strip():
        raise InputError.at("evidence", "say how the condition was found to be met")
    if met_on > today:
        raise InputError.at("met_on", "cannot be in the future")
    with locked(revision) as design:
        approval = Approval.objects.get(pk=entry.approval_id)
        if not approval.stands:
            raise Conflict(f"Approval {approval} is {approval.standing}, so its conditions cannot be met.")
        if MetCondition.objects.filter(ship=entry, number=number).exists():
            raise Conflict(f"Condition {number} has been recorded as met on this ship already.")
        news = f"Condition {number} of {entry.number} met on {entry}"
        audit.record(
            revision, user, "condition_met", f"{news}: {evidence}", number=number, met_on=met_on.isoformat()
        )
        tell(design, Turn.MANUFACTURER, user, f"{news}.")
        return MetCondition.objects.create(
            ship=entry, number=number, met_on=met_on, evidence=evidence, recorded_by=user
        )


def cover_ships(approval: Approval) -> None:
    if approval.decision.outcome != Outcome.REJECTED:
        for ship in approval.revision.ships.all():
            _cover(ship, approval)


def cover_sister_ship(extension: Extension) -> None:
    _cover(Ship(**extension.ship), extension.approval, extension)


def cover_earlier_ships() -> None:
    """Those of the approvals and extensions that an earlier release issued."""
    approvals = Approval.objects.filter(Exists(Ship.objects.filter(revision=OuterRef("revision")))).exclude(
        Exists(CoveredShip.objects.filter(approval=OuterRef("pk"), extension=None))
    )
    extensions = Extension.objects.filter(status=Extension.Status.GRANTED).exclude(
        Exists(CoveredShip.objects.filter(extension=OuterRef("pk")))
    )
    with transaction.atomic():
        for pk in list(approvals.exclude(decision__outcome=Outcome.REJECTED).values_list("pk", flat=True)):
            cover_ships(Approval.objects.get(pk=pk))
        for pk in list(extensions.values_list("pk", flat=True)):
            extension = Extension.objects.get(pk=pk)
            if logged_status(extension) == Extension.Status.GRANTED:
                cover_sister_ship(extension)


def _hash(*parts: object) -> str:
    return hashlib.sha256(json.dumps([str(part).casefold().split() for part in parts]).encode()).hexdigest()


def _cover(ship: Ship, approval: Approval, extension: Extension | None = None) -> None:
    """Two entries are one ship if they give the same IMO number, or the same yard and hull number.

    Anything less, such as a name alone, is the same ship only within one manufacturer's approvals.
    """
    if ship.yard and ship.hull_number:
        building = _hash("hull", ship.yard, ship.hull_number)
    else:
        building = _hash("company", approval.company_id, ship)
    same_building = CoveredShip.objects.filter(building=building)
    if ship.imo_number:
        key = _hash("imo", ship.imo_number)
        same_building.filter(key=building).update(key=key)
    else:
        keys = set(same_building.values_list("key", flat=True))
        key = keys.pop() if len(keys) == 1 else building
    CoveredShip.objects.create(
        approval=approval,
        extension=extension,
        label=str(ship),
        words=" ".join(words_of(ship, extension or approval)),
        key=key,
        building=building,
        **{name: getattr(ship, name) for name in FIELDS},
    )
