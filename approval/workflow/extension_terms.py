"""How a sister ship may differ from the approved one, and what keeps an approval from covering it."""

from collections.abc import Mapping
from typing import Any

from approval.models import Extension, Revision, Ship
from approval.reports import wording
from approval.workflow.contract_dates import CONTRACT_WARNING, Mention, mentions_of, misfits
from approval.workflow.recheck import changed_checks, new_serious_warnings, unquantified
from approval.workflow.report_sources import stored_design
from approval.workflow.ships import read_ships
from calcs.design.names import classes_of
from calcs.errors import Fault, InputError
from calcs.result.stored import StoredResult

# What may differ between sister ships, and its key in the design. Anything else needs a new revision.
PARTICULARS = {
    "ice_class": "ice_class",
    "rules": "rules",
    "contract_date": "contract_date",
    "power_kw": "installation.power_kw",
    "speed_rpm": "propeller.speed_rpm",
    "thrust_kn": "propeller.thrust_kn",
}
LABELS = {
    "ice_class": "Ice class",
    "rules": "Edition",
    "contract_date": "Contract date",
    "power_kw": "Power, kW",
    "speed_rpm": "Propeller speed, rpm",
    "thrust_kn": "Thrust, kN",
}
RATING = ("power_kw", "speed_rpm", "thrust_kn")


def particulars_of(data: Mapping[str, Any]) -> dict[str, Any]:
    def at(key: str) -> Any:
        block, _, name = key.rpartition(".")
        return (data[block] if block else data).get(name)

    return {name: at(key) for name, key in PARTICULARS.items()}


def read_request(revision: Revision, given: Mapping[str, Any]) -> tuple[Ship, dict[str, Any]]:
    approved = particulars_of(revision.data)
    # The first ship's contract date says nothing of this one.
    wanted = (
        approved
        | {"contract_date": None}
        | {n: given[n] for n in PARTICULARS if given.get(n) not in (None, "")}
    )
    faults = _rating_faults(revision, approved, wanted)
    if reason := _why_date_is_needed(revision, wanted):
        faults.append(Fault("contract_date", f"give this ship's contract date, because {reason}"))
    try:
        [ship] = read_ships([given], place="")
    except InputError as error:
        faults += error.faults
    try:
        design = stored_design(revision.data).changed({PARTICULARS[name]: wanted[name] for name in wanted})
    except InputError as error:
        names = {key: name for name, key in PARTICULARS.items()}
        faults += [Fault(names.get(fault.place, fault.place), fault.message) for fault in error.faults]
    if faults:
        raise InputError(faults)
    return ship, design.to_dict()


def _why_date_is_needed(revision: Revision, own: Mapping[str, Any]) -> str:
    if own["contract_date"]:
        return ""
    if own["rules"] != revision.rules:
        return f"the approval is under another edition, {revision.rules}"
    excepted = revision.accepted_warnings.filter(code=CONTRACT_WARNING).exists()
    if excepted or misfits(revision.rules, [("", revision.data, "")]):
        return "the edition did not fit the contract date of the approved ship"
    return ""


def _rating_faults(revision: Revision, approved: dict[str, Any], wanted: dict[str, Any]) -> list[Fault]:
    higher = [name for name in RATING if approved[name] and wanted[name] > approved[name]]
    if higher and (declared := _declared_at_the_rating(revision.data)):
        reason = (
            f"the design declares {declared} for the approved rating, so a higher rating needs a new revision"
        )
        return [Fault(higher[0], reason)]
    # The loads follow from speed and thrust, so more power alone would change nothing in the recheck.
    if "power_kw" in higher and approved["thrust_kn"] and wanted["thrust_kn"] == approved["thrust_kn"]:
        return [Fault("thrust_kn", "the power is above the approved one; give the thrust at that power")]
    return []


def _declared_at_the_rating(data: Mapping[str, Any]) -> str:
    if any(key.startswith("bollard_") for key in data["propeller"]):
        return "bollard values"
    if "holding_torque_knm" in data.get("mechanism", {}):
        return "a holding torque"
    line = data.get("shaft_line", {})
    if "harmonics" in line or any("vibratory_torque_knm" in shaft for shaft in line.get("shafts", ())):
        return "the engine's vibration"
    points = data["blade"].get("declared_stresses", {}).get("fatigue_points", ())
    return "mean stresses" if any("mean_mpa" in point for point in points) else ""


def obstacles(revision: Revision, data: Mapping[str, Any], rechecked: StoredResult) -> list[str]:
    """A check that was accepted in the approval is no obstacle, unless it has or may have become worse."""
    worse = {c["id"]: c for c in changed_checks(revision.run.result, rechecked) if c["worse"]}
    found = [f"{c['title']} ({c['id']}): {wording.standing(c['after'])}." for c in worse.values()]
    warnings = new_serious_warnings(revision.run.result, rechecked)
    found += [f"New serious warning: {text}" for text in warnings]
    if not _no_harder(particulars_of(revision.data), particulars_of(data)):
        known = {*warnings, *(warning["text"] for warning in revision.run.result["warnings"])}
        found += [
            f"A serious warning is not the same as for the approved ship: {warning['text']}"
            for warning in rechecked["warnings"]
            if warning["level"] == "serious" and warning["text"] not in known
        ]
        found += [
            f"{check['title']} ({check['id']}) was accepted for the approved ship, and nothing shows that "
            "the acceptance also applies to this ship's class, edition and rating."
            for check in rechecked["checks"]
            if check["id"] not in worse and unquantified(check)
        ]
    if reason := _why_date_is_needed(revision, particulars_of(data)):
        found.append(f"The ship's contract date is needed, because {reason}.")
    return found + [w["text"] for w in rechecked["warnings"] if w["code"] == CONTRACT_WARNING]


def same_ship(one: Ship, other: Ship) -> bool:
    """A ship keeps its IMO number and its yard's hull number when it is renamed."""
    marks = [
        {
            str(ship).casefold(),
            ship.imo_number,
            ship.hull_number and f"{ship.yard}/{ship.hull_number}".casefold(),
        }
        for ship in (one, other)
    ]
    return any(marks[0] & marks[1])


def date_obstacles(extension: Extension) -> list[str]:
    """The dates given elsewhere for this ship that its edition does not fit."""
    revision, ship = extension.approval.revision, Ship(**extension.ship)
    mentions: list[Mention] = list(mentions_of({ship.imo_number} - {""}, revision))
    if any(same_ship(ship, approved) for approved in revision.ships.all()):
        mentions.append((f"Revision {revision.number}", revision.data, "this ship"))
    if not extension.data.get("contract_date"):  # A date may be corrected, but not dropped.
        earlier = extension.approval.extensions.filter(number__lt=extension.number).defer("result")
        mentions += [
            (f"Request {each}", each.data, "this ship")
            for each in earlier
            if each.data.get("contract_date") and same_ship(ship, Ship(**each.ship))
        ][-1:]
    return misfits(extension.data["rules"], mentions)


def _no_harder(approved: dict[str, Any], own: dict[str, Any]) -> bool:
    """Speed must be the same: more of it raises the blade forces, and less the torque."""
    if any(own[name] != approved[name] for name in ("rules", "speed_rpm")):
        return False
    highest_first = classes_of(own["rules"])
    return highest_first.index(own["ice_class"]) >= highest_first.index(approved["ice_class"]) and all(
        (own[name] or 0) <= (approved[name] or 0) for name in ("power_kw", "thrust_kn")
    )
