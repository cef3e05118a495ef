"""The review record: which inputs and clauses a surveyor has held against the documents.

Nothing is copied to a new revision. An item's state follows from its newest confirmation, held against the
revision's own value and documents.
"""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from django.core.exceptions import PermissionDenied
from django.utils import timezone
from django.utils.text import slugify

from approval import access
from approval.models import Audience, Confirmation, Document, Place, Revision, State, User
from approval.workflow import audit, documents, pages
from approval.workflow.inputs import Input, described, inputs_of
from approval.workflow.report_extras import decisive_inputs_of
from approval.workflow.states import Conflict, locked, require_state
from calcs.errors import Fault, InputError
from calcs.working.formula import number

CLAUSE = "clause:"


@dataclass
class Item:
    key: str
    label: str
    value: Any
    basis: str = ""
    input: Input | None = None  # None for a clause.
    decisive: bool = False
    declared: bool = True
    limits: list[str] = field(default_factory=list)  # Where it changes the status of a check.
    confirmation: Confirmation | None = None
    stale_because: str = ""

    @property
    def state(self) -> str:
        if self.confirmation is None:
            return "open"
        return "stale" if self.stale_because else "confirmed"

    @property
    def unit(self) -> str:
        return self.input.unit if self.input else ""


@dataclass
class Record:
    inputs: list[Item]  # The decisive ones first.
    clauses: list[Item]
    decisive_known: bool

    @property
    def items(self) -> list[Item]:
        return [*self.inputs, *self.clauses]

    @property
    def groups(self) -> list[dict[str, Any]]:
        """How much is done of the decisive inputs, the others and the clauses."""
        groups = {
            "Decisive inputs": [item for item in self.inputs if item.decisive],
            "Other inputs" if self.decisive_known else "Inputs": [i for i in self.inputs if not i.decisive],
            "Clauses left to the surveyor": self.clauses,
        }
        return [
            {"title": title, "total": len(items)}
            | {state: sum(item.state == state for item in items) for state in ("confirmed", "stale", "open")}
            for title, items in groups.items()
            if items
        ]

    @property
    def pressing(self) -> list[Item]:
        """The stale items, and then the open ones among the decisive inputs and the clauses."""
        stale = [item for item in self.items if item.state == "stale"]
        return stale + [i for i in self.items if i.state == "open" and (i.decisive or not i.input)]

    @property
    def begun(self) -> bool:
        return any(item.confirmation for item in self.items)

    @property
    def complete(self) -> bool:
        return all(item.state == "confirmed" for item in self.items)


def _hash(*facts: object) -> str:
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()


def _input_item(entry: Input, **more: Any) -> Item:
    # A table's key holds only the row's position, which a new row above it gives to another.
    return Item(entry.key, entry.label, entry.value, entry.row and _hash(entry.row), entry, **more)


def _inputs(revision: Revision, decisive: Sequence[dict[str, Any]]) -> Iterator[Item]:
    declared = {entry.key: entry for entry in inputs_of(revision.data)}
    for found in decisive:
        own = declared.pop(found["key"], None)
        entry = own or described(revision.data, found["key"], found["value"])
        limits = [limit["text"] for limit in found["limits"]]
        yield _input_item(entry, decisive=True, declared=found["declared"], limits=limits)
    yield from map(_input_item, declared.values())


def _clauses(revision: Revision) -> Iterator[Item]:
    """A judgement rests on the edition, the ice class, and how the clause's own checks came out."""
    if not revision.verdict:
        return
    result = revision.run.result
    outcomes = {c["id"]: f"{c['status']} {c['safety_factor'] or 0:.4g}" for c in result["checks"]}
    for row in result.get("clauses", ()):
        if row["surveyor"] or row["outcome"] == "surveyor":
            yield Item(
                CLAUSE + (row["clause"] or slugify(row["title"])),
                f"{row['clause'] or ''} {row['title']}".strip(),
                "; ".join(row["surveyor"]) or row["reason"] or row["title"],
                _hash(revision.rules, revision.ice_class, [outcomes.get(each) for each in row["ids"]]),
            )


def value_text(value: Any, unit: str = "") -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return f"{', '.join(map(value_text, value))} {unit}".strip()
    if isinstance(value, int | float):
        return f"{number(value, 9)} {unit}".strip()
    return "not set" if value is None else str(value)


def _staleness(item: Item, confirmation: Confirmation, carried: Sequence[Document]) -> str:
    reasons = []
    if item.input and confirmation.value != item.value:
        reasons.append(f"The value was {value_text(confirmation.value, item.unit)}.")
    elif (confirmation.value, confirmation.basis) != (item.value, item.basis):
        changed = "The table's rows have" if item.input else "The rules, the class or its checks have"
        reasons.append(f"{changed} changed.")
    old = confirmation.document
    if old and old.sha256 not in {document.sha256 for document in carried}:
        new = documents.counterpart(old, carried)
        reasons.append(f"{old.reference} was {f'replaced by {new.reference}' if new else 'removed'}.")
    return " ".join(reasons)


def record_of(revision: Revision) -> Record:
    """For the society's own use. What a user asks for goes through `record_for`."""
    record = replace(inputs_alone(revision), clauses=list(_clauses(revision)))
    rows = Confirmation.objects.filter(
        revision__design=revision.design_id, revision__number__lte=revision.number
    )
    newest = {row.key: row for row in rows.prefetch_related("document", "surveyor", "revision")}
    carried = list(revision.documents.all()) if newest else []
    for item in record.items:
        if (row := newest.get(item.key)) and not row.taken_back:
            item.confirmation, item.stale_because = row, _staleness(item, row, carried)
    return record


def record_for(user: User, revision: Revision) -> Record:
    if not access.sees_record(user, revision):
        raise PermissionDenied("The review record is shown to the manufacturer once a decision is issued.")
    return record_of(revision)


def inputs_alone(revision: Revision) -> Record:
    """With no confirmation, and so nothing that the manufacturer may not see."""
    decisive = decisive_inputs_of(revision)
    return Record(list(_inputs(revision, decisive["inputs"] if decisive else ())), [], decisive is not None)


def _chosen(revision: Revision, keys: Sequence[str]) -> list[Item]:
    """The key of a block, such as "bolts", stands for all its inputs."""
    if not keys:
        raise InputError.at("keys", "name at least one input or clause")
    items, faults = record_of(revision).items, []
    chosen: dict[str, Item] = {}
    for key in dict.fromkeys(keys):
        found = {i.key: i for i in items if i.key == key or (i.input and i.key.startswith(f"{key}."))}
        if not found:
            faults.append(Fault("keys", f"revision {revision.number} has no input or clause {key[:100]}"))
        chosen |= found
    if faults:
        raise InputError(faults)
    return list(chosen.values())


def confirm(user: User, revision: Revision, keys: Sequence[str], place: Place) -> list[Item]:
    access.require_impartial(user, revision)
    with locked(revision):
        require_state(revision, "change its review record", State.SUBMITTED)
        items, where = _chosen(revision, keys), pages.checked_place(revision, place)
        if not where and any(item.input for item in items):
            raise InputError.at("document", "say against which document you have checked the input")
        against = f" against {where['document']}" if where else ""
        _write(user, revision, items, "confirmed", f"Confirmed{against}", **where)
    return items


def take_back(user: User, revision: Revision, keys: Sequence[str]) -> list[Item]:
    access.require_impartial(user, revision)
    with locked(revision):
        require_state(revision, "change its review record", State.SUBMITTED)
        items = [item for item in _chosen(revision, keys) if item.confirmation]
        if not items:
            raise Conflict("There is no confirmation to take back.")
        _write(user, revision, items, "confirmation_taken_back", "Confirmation taken back", taken_back=True)
    return items


def named(items: Sequence[Item]) -> str:
    return items[0].label if len(items) == 1 else f"{len(items)} items"


def _write(user: User, revision: Revision, items: list[Item], action: str, line: str, **fields: Any) -> None:
    Confirmation.objects.bulk_create(
        Confirmation(
            revision=revision, key=item.key, value=item.value, basis=item.basis, surveyor=user, **fields
        )
        for item in items
    )
    values = {item.key: item.value for item in items}
    sha256 = fields["document"].sha256 if "document" in fields else None
    text = f"{line}: {named(items)}"
    audit.record(revision, user, action, text, audience=Audience.SOCIETY, values=values, sha256=sha256)


def as_issued(revision: Revision) -> dict[str, Any]:
    """The record as plain JSON, for the report's chapter. It must never enter a draft report."""
    record = record_of(revision)

    def entry(item: Item) -> dict[str, Any]:
        row = item.confirmation
        return {
            "label": item.label,
            "part": item.input.part_title if item.input else None,
            "value": value_text(item.value, item.unit),
            "decisive": item.decisive,
            "state": item.state,
            "stale_because": item.stale_because,
            "document": row.document.reference if row and row.document else "",
            "page": row and row.page,
            "by": f"{row.surveyor}, {timezone.localdate(row.created_at)}" if row else "",
        }

    return {"groups": record.groups, "items": [entry(item) for item in record.items]}
