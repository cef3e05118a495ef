"""Library materials in a design: filling in their values, and saying how they stand."""

from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils import timezone

from approval import access
from approval.models import LibraryMaterial, Revision, User
from approval.reports import wording
from calcs.design import Design, parse_design
from calcs.design.faults import without_nulls
from calcs.errors import Fault, InputError

DEEPEST = 8


def key_of(name: str) -> str:
    return " ".join(name.split()).casefold()


def usable(user: User) -> QuerySet[LibraryMaterial]:
    """What this user's designs may name."""
    return access.own_materials(user).filter(retired=False)


def _naming_a_library(data: object, place: str = "", depth: int = 0) -> Iterator[tuple[str, dict[str, Any]]]:
    if depth > DEEPEST:
        return
    if isinstance(data, list):
        for index, item in enumerate(data):
            yield from _naming_a_library(item, f"{place}[{index}]", depth + 1)
    elif isinstance(data, dict):
        if place.endswith("material") and isinstance(data.get("library"), str):
            yield place, data
            return
        for key, item in data.items():
            yield from _naming_a_library(item, f"{place}.{key}" if place else str(key), depth + 1)


def fill_in_materials(user: User, data: Any) -> Any:
    """A design that is not parsed yet, with each library material's values. What it declares itself stays."""
    if not isinstance(data, Mapping) or not any(_naming_a_library(dict(data))):
        return data
    filled, faults = without_nulls(data)
    library = {material.key: material for material in usable(user)}
    unknown = []
    for place, block in _naming_a_library(filled):
        if material := library.get(key_of(block["library"])):
            block.update(material.values | block)
        elif "grade" not in block and "kind" not in block:
            unknown.append(place)
            faults.append(Fault(f"{place}.library", _not_found(block["library"], library)))
    if not faults:
        return filled
    try:
        parse_design(filled)
    except InputError as error:
        faults += [fault for fault in error.faults if fault.place.removesuffix(".grade") not in unknown]
    raise InputError(faults)


def _not_found(name: str, library: Mapping[str, LibraryMaterial]) -> str:
    nearest = get_close_matches(key_of(name[:200]), library, n=1)
    hint = f'; did you mean "{library[nearest[0]]}"?' if nearest else ""
    return f'your company\'s library has no material "{name[:80]}" in use{hint}'


def link_to_library(user: User, design: Design) -> dict[str, dict[str, Any]]:
    """For `Revision.materials`: the id of each library material, since its name may change."""
    named = dict(_naming_a_library(design.to_dict()))
    library = dict(usable(user).values_list("key", "pk")) if named else {}
    return {_dotted(place): {"library_id": library.get(key_of(named[place]["library"]))} for place in named}


def _dotted(place: str) -> str:
    return place.replace("[", ".").replace("]", "")


class MaterialUse(NamedTuple):
    place: str
    name: str
    material: LibraryMaterial | None
    standing: str
    text: str


def uses_of(revision: Revision) -> list[MaterialUse]:
    """Each library material of a revision, and whether an acceptance now covers the values that it holds."""
    named = {_dotted(place): block for place, block in _naming_a_library(revision.data)}
    ids = {place: revision.materials.get(place, {}).get("library_id") for place in named}
    library = LibraryMaterial.objects.select_related("acceptance__accepted_by").in_bulk(
        [pk for pk in ids.values() if pk]
    )
    return [
        MaterialUse(place, block["library"], material, *_standing(block, material))
        for place, block in named.items()
        for material in [library.get(ids[place])]
    ]


def accepted_materials(revision: Revision) -> list[str]:
    """The keys of the materials whose very values a surveyor has accepted."""
    return [use.place for use in uses_of(revision) if use.standing == "accepted"]


def _standing(block: dict[str, Any], material: LibraryMaterial | None) -> tuple[str, str]:
    if material is None:
        return "unknown", (
            "This material is not in the library. The values are those declared in the design."
        )
    if {key: value for key, value in block.items() if key != "library"} != material.values:
        return "differs", "This revision's values differ from the library's, so no acceptance covers them."
    if (acceptance := material.acceptance) is None:
        return "not_accepted", ("This material is in the library, but no surveyor has accepted it.")
    day = wording.day(timezone.localtime(acceptance.accepted_at))
    return "accepted", f"Accepted on its test certificates by {acceptance.accepted_by} on {day}."
