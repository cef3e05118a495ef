"""The ships that a submission is for."""

import re
from collections.abc import Mapping

from approval import access
from approval.models import Revision, Ship, State, User
from approval.workflow import audit
from approval.workflow.states import locked, require_state
from calcs.errors import Fault, InputError

FIELDS = ("name", "imo_number", "yard", "hull_number")
MOST_SHIPS = 50


def read_imo_number(given: str) -> str:
    """The seven digits of "IMO 9074729". The last is a check on the others."""
    digits = re.sub(r"^imo|\s", "", given.strip().lower())
    if not re.fullmatch(r"[0-9]{7}", digits):
        raise ValueError("an IMO number has seven digits")
    if sum(int(digit) * (7 - place) for place, digit in enumerate(digits[:6])) % 10 != int(digits[6]):
        raise ValueError(f"{digits} is not an IMO number: its last digit, the check digit, is wrong")
    return digits


def read_ships(given: list[Mapping[str, str]], place: str = "ships.{}.") -> list[Ship]:
    """Unsaved ships, or `InputError` with every fault."""
    ships, faults = [], []
    for index, fields in enumerate(given):
        ship = Ship(**{name: fields.get(name, "").strip() for name in FIELDS})
        if not (ship.name or ship.imo_number or ship.hull_number):
            faults.append(Fault(f"{place.format(index)}name", "give a name, an IMO number or a hull number"))
        try:
            ship.imo_number = ship.imo_number and read_imo_number(ship.imo_number)
        except ValueError as error:
            faults.append(Fault(f"{place.format(index)}imo_number", str(error)))
        ships.append(ship)
    if faults:
        raise InputError(faults)
    return ships


def attach_ships(revision: Revision, ships: list[Ship]) -> None:
    """A ship that is there already is not listed twice."""
    listed = {str(ship) for ship in revision.ships.all()}
    for ship in ships:
        if str(ship) not in listed:
            listed.add(str(ship))
            ship.pk, ship.revision = None, revision
            ship.save()
    if len(listed) > MOST_SHIPS:
        raise InputError.at("ships", f"a submission can name at most {MOST_SHIPS} ships")


def add_ship(user: User, revision: Revision, fields: Mapping[str, str]) -> None:
    access.require_owner(user, revision.design)
    ships = read_ships([fields], place="")
    with locked(revision):
        require_state(revision, "add a ship to it", State.DRAFT, State.SUBMITTED)
        attach_ships(revision, ships)
        if not revision.is_draft:
            audit.record(
                revision, user, "ship_added", f"Ship added to revision {revision.number}: {ships[0]}"
            )


def remove_ship(user: User, revision: Revision, ship: Ship) -> None:
    access.require_owner(user, revision.design)
    with locked(revision):
        require_state(revision, "remove a ship from it", State.DRAFT, State.SUBMITTED)
        if revision.ships.filter(pk=ship.pk).delete()[0] and not revision.is_draft:
            audit.record(
                revision, user, "ship_removed", f"Ship removed from revision {revision.number}: {ship}"
            )
