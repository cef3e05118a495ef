"""Where a formula or coefficient comes from, and how well that was checked."""

from dataclasses import dataclass, field
from typing import Literal, TypedDict

Provenance = Literal["regulation", "paper", "derived", "unverified"]

PROVENANCE_MEANINGS: dict[Provenance, str] = {
    "regulation": "read in this edition's own text",
    "paper": "read in a published paper or standard",
    "derived": "ordinary mechanics or a stated choice, where the rule gives only a safety factor",
    "unverified": "written from recollection of the rule, and not compared with its text",
}

DNV_PAPER = "Norhamo et al."
VTT_REPORT = "Perälä and Koskinen"
PAPERS = {
    DNV_PAPER: "Challenges related to propulsor-ice interaction in arctic waters",
    VTT_REPORT: "Revision of blade fatigue design criteria for Finnish-Swedish ice class rules",
    "IACS UR W24": "Cast copper alloy propellers",
    "IACS UR W27": "Cast steel propellers",
    "IACS UR W7": "Hull and machinery steel forgings",
}


class StoredSource(TypedDict):
    provenance: Provenance
    clause: str | None
    reference: str | None


@dataclass(frozen=True)
class Source:
    """`clause` is given only where it was read in the edition at hand; `reference` says the rest.

    `edition` is the id of the edition in whose text it was read. No other edition may hold it.
    """

    provenance: Provenance
    clause: str | None = None
    reference: str | None = None
    edition: str | None = field(default=None, compare=False, repr=False)

    def to_dict(self) -> StoredSource:
        return {"provenance": self.provenance, "clause": self.clause, "reference": self.reference}


@dataclass(frozen=True)
class Coefficient:
    value: float
    source: Source


DERIVED = Source("derived")
RECALLED = Source("unverified")


def regulation(clause: str, reference: str | None = None, *, edition: str | None = None) -> Source:
    return Source("regulation", clause, reference, edition)


def paper(author: str, place: str) -> Source:
    return Source("paper", None, f"{author}, {place}")


def derived(reference: str) -> Source:
    return Source("derived", None, reference)
