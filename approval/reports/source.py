"""Everything that a report or a plot is drawn from. Nothing here is calculated again."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from approval.reports.plots.plot import Drawing, Plot
    from calcs.design import Design
    from calcs.result.stored import StoredCheck, StoredResult, StoredWorking


@dataclass(frozen=True)
class Society:
    name: str = "Iceprop"
    logo: bytes = b""  # PNG


class ListedDocument(NamedTuple):
    category: str
    title: str
    file_name: str
    sha256: str


class Enclosure(NamedTuple):
    """A document as the letter lists it."""

    document_id: int
    number: str
    revision_letter: str
    title: str
    category: str
    file_name: str
    sha256: str
    is_drawing: bool


class AcceptedCheck(NamedTuple):
    """A failing or incomplete check that a surveyor let through."""

    check_id: str
    justification: str
    surveyor: str


class AcceptedWarning(NamedTuple):
    """The serious warnings of one code, or a contract date that does not fit, that a surveyor let through."""

    code: str
    texts: Sequence[str]
    justification: str
    surveyor: str


@dataclass(frozen=True)
class Case:
    """What the application knows of a revision. The command line has none."""

    design_id: str
    revision: int
    manufacturer: str
    ships: Sequence[str] = ()
    documents: Sequence[ListedDocument] = ()
    accepted_checks: Sequence[AcceptedCheck] = ()
    library_materials: Sequence[tuple[str, str]] = ()  # name, and whether it is accepted
    accepted_warnings: Sequence[AcceptedWarning] = ()
    undated_note: str = ""  # why nothing shows that an older edition may be used
    compared: Sequence[
        tuple[str, str]
    ] = ()  # an unverified item, and the clause that a surveyor held it against
    address: str = ""  # the manufacturer's
    enclosures: Sequence[Enclosure] | None = None  # None where the decision has no letter


@dataclass(frozen=True)
class Issue:
    """The society's verified decision. A report without one is a draft."""

    number: str
    outcome: str
    decided_by: str
    decided_at: datetime
    verified_by: str
    verified_at: datetime
    verification_url: str
    remarks: str = ""
    conditions: Sequence[tuple[int, str]] = ()
    preview: bool = False  # only proposed, and shown to the verifier

    @property
    def approves(self) -> bool:
        return self.outcome != "rejected"


@dataclass(frozen=True)
class ReportSource:
    design: "Design"
    result: "StoredResult"
    artifacts: Mapping[str, bytes] = field(default_factory=dict)
    file_name: str = ""
    sha256: str = ""
    file_bytes: bytes = b""  # the design file, embedded in the PDF when given
    society: Society = Society()
    case: Case | None = None
    issue: Issue | None = None
    # What is stored beside the revision, such as load records, as JSON by subject.
    extras: Mapping[str, Any] = field(default_factory=dict)
    made_at: datetime = field(default_factory=lambda: datetime.now(UTC))
    # Gives plots that are drawn elsewhere. It is asked once the pages are laid out.
    draw: "Callable[[Plot], Drawing] | None" = field(default=None, compare=False)

    @property
    def details(self) -> dict[str, Any]:
        return self.result.get("details", {})

    @property
    def assumptions(self) -> dict[str, str]:
        """Each default that was assumed, with the label by which the report refers to it."""
        entries: list[StoredWorking] = [*self.result["values"].values(), *self.result["checks"]]
        texts = dict.fromkeys(text for entry in entries for text in entry.get("assumptions", ()))
        return {text: f"A{number}" for number, text in enumerate(texts, start=1)}

    @property
    def compared(self) -> dict[str, str]:
        return dict(self.case.compared) if self.case else {}

    @property
    def unverified(self) -> list[str]:
        """The result's items, less those that the society has compared with the text."""
        compared = self.compared
        return [item for item in self.result["unverified"] if item not in compared]

    @property
    def accepted(self) -> dict[str, str]:
        """The justification of each accepted check, by its id."""
        return {each.check_id: each.justification for each in self.case.accepted_checks} if self.case else {}

    def accepts(self, warning_text: str) -> bool:
        return any(warning_text in each.texts for each in (self.case.accepted_warnings if self.case else ()))

    def value(self, value_id: str) -> float | None:
        found = self.result["values"].get(value_id)
        return found["value"] if found else None

    def check(self, check_id: str | None) -> "StoredCheck | None":
        return next((check for check in self.result["checks"] if check["id"] == check_id), None)
