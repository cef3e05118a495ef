"""What the form holds, read as far as it goes: its faults by field, its loads, and in the end its design."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from approval.models import User
from approval.reports import digits
from approval.web.design_form.blade_drawing import blade_svg
from approval.workflow.inputs import described
from approval.workflow.material_use import fill_in_materials
from approval.workflow.uploads import ROLES, Source, Upload
from calcs import Design
from calcs.errors import Fault, InputError
from calcs.loads.preview import LoadPreview, preview_loads
from calcs.readers.assemble import complete
from calcs.readers.form import (
    PASTED,
    SECTIONS_FIELD,
    Typed,
    field_names,
    form_keys,
    form_tables,
    read_form,
    write_form,
)
from calcs.readers.schema import value_at

ORIGIN = "Filled in on the form"


@dataclass(frozen=True)
class Complaint:
    """A fault as the form shows it. `field` names a field, a table or a block; `cell` is within a table."""

    field: str
    cell: str
    message: str

    @property
    def label(self) -> str:
        return ", ".join(filter(None, (label_of(self.field), self.cell)))


def label_of(field: str) -> str:
    """Such as "Crank pin: Notch: Surface roughness"."""
    if listing := form_tables().get(field):
        return listing.node.title
    if field not in form_keys():
        return PASTED.get(field, "")
    parts = field.split(".")
    titles = [form_keys()[".".join(parts[:end])][1].title for end in range(1, len(parts) + 1)]
    depth = 1 if parts[0] in ("propeller", "installation") else 3 if "notch" in parts else 2
    return ": ".join(titles[-depth:])


def field_of(place: str) -> str:
    """The field, table or block that a fault's place lies in."""
    titles = {name: listing.node.title for name, listing in form_tables().items()}
    for name, title in (*PASTED.items(), *titles.items()):
        if place.partition(",")[0] == title:
            return name
    key = re.sub(r"\[\d+\]", "[]", place.partition(" (")[0])
    if key in form_keys() and form_keys()[key][1].choices:
        return key
    while key and key not in form_keys() and f"table:{key}" not in titles:
        key = re.sub(r"(^|\.)[^.\[]*$|\[[^\[]*$", "", key, count=1)
    return f"table:{key}" if f"table:{key}" in titles else key


def _complaint(fault: Fault) -> Complaint:
    field, (key, _, where) = field_of(fault.place), fault.place.partition(" (")
    cell = ""
    if listing := form_tables().get(field):
        columns = [column for column in listing.fields if key.endswith(f".{column.key}")]
        column = max(columns, key=lambda column: len(column.key)).title if columns else ""
        cell = ", ".join(filter(None, ((where.removesuffix(")") or key).partition(", ")[2], column)))
    elif field in PASTED:
        cell = key.partition(", ")[2]
    return Complaint(field, cell, fault.message)


def missing_fields(keys: Iterable[str], data: dict[str, Any]) -> list[Complaint]:
    """The keys that a result lacks as the form names them, in the form's order."""
    found = []
    for key in keys:
        place = key if key in form_keys() else re.sub(r"\.(\d+)(?=\.|$)", r"[\1]", key)
        lacking = _complaint(Fault(place, ""))
        if "[" in place:
            row = described(data, key, None).row
            lacking = replace(lacking, cell=", ".join(filter(None, (row, lacking.cell))))
        found.append(lacking if lacking.label else Complaint("", key, ""))
    return _in_order(found)


def _in_order(complaints: Iterable[Complaint]) -> list[Complaint]:
    order = {key: index for index, key in enumerate(form_keys())}
    return sorted(
        dict.fromkeys(complaints),
        key=lambda complaint: order.get(complaint.field.removeprefix("table:"), len(order)),
    )


class Entry:
    def __init__(self, user: User, typed: Typed, source: dict[str, Any] | None = None) -> None:
        """`source` is the design that the form was filled in from."""
        self.typed = typed
        self._draft, self._pasted = read_form(typed)
        digits.restore(self._draft.data, source)
        self.account = complete(self._draft, self._pasted, partial(fill_in_materials, user))
        self.design: Design | None = None
        self.complaints: list[Complaint] = []
        try:
            self.design = self._draft.design()
        except InputError as error:
            self.complaints = _in_order(map(_complaint, error.faults))

    @property
    def mistakes(self) -> list[Complaint]:
        """The complaints about what has been typed, as opposed to what is still empty."""
        return [complaint for complaint in self.complaints if self.typed.get(complaint.field)]

    @cached_property
    def loads(self) -> LoadPreview:
        faulty = [complaint.field.removeprefix("table:") for complaint in self.complaints]
        try:
            return preview_loads(self._draft.data, faulty)
        except InputError:  # Faults beyond those that are listed.
            return LoadPreview()

    @property
    def awaited(self) -> dict[str, str]:
        """The label of each field that further loads are waiting for."""
        return {(field := field_of(key)): label_of(field) for key in self.loads.missing}

    @property
    def drawing(self) -> str:
        sections = value_at(self._draft.data, ("blade", "sections"))
        faulty = {complaint.field for complaint in self.complaints}
        if not sections or faulty & {SECTIONS_FIELD, "propeller.diameter_m", ""}:
            return ""
        return blade_svg(sections, self._draft.data["propeller"]["diameter_m"])

    def upload(self) -> Upload:
        assert self.design is not None
        pasted = {"blade": self._pasted.blade, "shaft_line": self._pasted.shaft_line}
        sources = tuple(Source(ROLES[key], f"{f.name}.txt", f.read()) for key, f in pasted.items() if f)
        return replace(Upload.of(self.design, ORIGIN, sources), reading=self.account.to_dict())


def typed_in(fields: Mapping[str, Any]) -> dict[str, str]:
    return {name: text for name in field_names() if (text := fields.get(name))}


def typed_from(user: User, data: dict[str, Any]) -> dict[str, str]:
    return write_form(digits.shown(_by_library_name(user, data)))


def _by_library_name(user: User, data: Any) -> Any:
    """Library materials by name alone, or their values would stay behind when another name is chosen."""
    if isinstance(data, list):
        return [_by_library_name(user, item) for item in data]
    if not isinstance(data, dict):
        return data
    if "library" not in data:
        return {key: _by_library_name(user, value) for key, value in data.items()}
    named = {"library": data["library"]}
    try:
        return named if fill_in_materials(user, {"material": named})["material"] == data else data
    except InputError:
        return data
