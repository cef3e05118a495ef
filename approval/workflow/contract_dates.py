"""Whether an edition fits the contract dates that the society has been given for a ship."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import date
from typing import Any

from django.db.models import F, Q

from approval.models import Extension, Revision, State
from approval.models.approvals import valid_approvals
from approval.models.designs import UNDER_REVIEW
from calcs.editions import EDITIONS

CONTRACT_WARNING = "contract-date"

# Who gave a date, the design's data that holds it, and the ship that it was given for, if that needs saying.
Mention = tuple[str, Mapping[str, Any], str]


def _period(rules: str) -> str:
    contracts = EDITIONS[rules].contracts
    end = f" and before {contracts.before}" if contracts.before else ""
    return f"{rules} applies to contracts from {contracts.optional_from or contracts.mandatory_from}{end}"


def undated_note(data: Mapping[str, Any]) -> str:
    """For a design or a sister ship that has no date, under an edition that a later one has replaced."""
    if data.get("contract_date") or not EDITIONS[data["rules"]].contracts.before:
        return ""
    return (
        "The manufacturer gives no contract date, so nothing shows that this older edition may be used: "
        f"{_period(data['rules'])}."
    )


def misfits(rules: str, mentions: Iterable[Mention]) -> list[str]:
    return [
        f"{who} gave the contract date {given}{ship and f' for {ship}'}, but {_period(rules)}."
        for who, data, ship in mentions
        if (given := data.get("contract_date"))
        and not EDITIONS[rules].contracts.allow(date.fromisoformat(given))
    ]


def mentions_of(imo_numbers: Collection[str], beside: Revision) -> Iterator[Mention]:
    """In the company's other designs that are approved or under review, and in their sister ships."""
    if not imo_numbers:
        return
    others = Revision.objects.filter(design__company=beside.design.company_id).exclude(
        design=beside.design_id
    )
    standing = others.filter(Q(state__in=UNDER_REVIEW) | Q(approval__in=valid_approvals()))
    for design, data, number in (
        standing.filter(ships__imo_number__in=imo_numbers, design__submitted=F("pk"))
        .order_by("pk", "ships__imo_number")
        .values_list("design", "data", "ships__imo_number")
    ):
        yield f"Design {design}", data, f"IMO {number}"
    granted = Extension.objects.filter(approval__revision__in=standing, status=Extension.Status.GRANTED)
    for number in sorted(imo_numbers):
        for extension in granted.filter(ship_label__contains=f"IMO {number}").defer("result").order_by("pk"):
            yield f"Extension {extension}", extension.data, f"IMO {number}"


def _last_dates(revision: Revision, imo_numbers: Collection[str]) -> Iterator[Mention]:
    """Of the design, and of each ship in a request for an extension, whatever its answer."""
    earlier = revision.design.revisions.filter(number__lt=revision.number).exclude(state=State.DRAFT)
    rows = earlier.order_by("number").values_list("number", "data")
    yield from [(f"Revision {n}", data, "") for n, data in rows if data.get("contract_date")][-1:]
    requests = Extension.objects.filter(approval__company=revision.design.company_id).defer("result")
    for ship in sorted(f"IMO {number}" for number in imo_numbers):
        of_ship = requests.filter(ship_label__contains=ship).order_by("pk")
        for last in [each for each in of_ship if each.data.get("contract_date")][-1:]:
            yield f"Extension {last}", last.data, ship


def other_misfits(revision: Revision) -> list[str]:
    """The dates outside this revision's file that its edition does not fit."""
    imo_numbers = {ship.imo_number for ship in revision.ships.all()} - {""}
    mentions = list(mentions_of(imo_numbers, revision))
    if not revision.data.get("contract_date"):  # A date may be corrected, but not dropped.
        mentions += _last_dates(revision, imo_numbers)
    return list(dict.fromkeys(misfits(revision.rules, mentions)))
