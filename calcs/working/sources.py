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
# The full reference of each work, by the name under which a working cites it.
PAPERS = {
    DNV_PAPER: "L. Norhamo, G. M. Bakken, O. Deinboll and J. Johansson Iseskär, “Challenges related to "
    "propulsor-ice interaction in arctic waters”. Det Norske Veritas",
    VTT_REPORT: "I. Perälä and P. Koskinen, “Revision of blade fatigue design criteria for Finnish-Swedish "
    "ice class rules”. VTT report for the Finnish Transport and Communications Agency, Espoo, 2021",
    "UR K3": "IACS Unified Requirement K3, “Keyless fitting of propellers without ice strengthening”. 1978, "
    "with Corr.2 of June 1998",
    "UR M34": "IACS Unified Requirement M34, “Scantlings of coupling flanges”. 1980",
    "UR W7": "IACS Unified Requirement W7, “Hull and machinery steel forgings”. Rev.4, February 2022",
    "UR W24": "IACS Unified Requirement W24, “Cast copper alloy propellers”. Rev.5, September 2023, with "
    "Corr.1 of December 2024",
    "UR W27": "IACS Unified Requirement W27, “Cast steel propellers”. Rev.3, September 2023, with Corr.1 of "
    "December 2024",
    "2021 Finnish-Swedish": "Finnish Transport and Communications Agency, Finnish-Swedish Ice Class Rules. "
    "Regulation TRAFICOM/68863/03.04.01.00/2021",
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
