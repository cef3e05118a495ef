"""The warnings that block an approval until a surveyor accepts them."""

from dataclasses import dataclass

from approval import access
from approval.models import AcceptedWarning, Revision, Role, State, User
from approval.workflow import audit
from approval.workflow.assessment import require_result
from approval.workflow.contract_dates import CONTRACT_WARNING, misfits, other_misfits
from approval.workflow.justifications import require_justification
from approval.workflow.states import Conflict, locked, require_state
from calcs.errors import InputError


@dataclass(frozen=True)
class OpenWarning:
    """`stale` says that the code was accepted, but with other texts."""

    code: str
    texts: list[str]
    stale: bool


def blocking_warnings(revision: Revision) -> dict[str, list[str]]:
    """The texts of each code. The revision must have its result."""
    found: dict[str, list[str]] = {}
    for warning in revision.run.result["warnings"]:
        if warning["level"] == "serious" or warning["code"] == CONTRACT_WARNING:
            found.setdefault(warning["code"], []).append(warning["text"])
    # A stored result may be older than the end of its edition.
    own = found.get(CONTRACT_WARNING) or misfits(revision.rules, [("The design file", revision.data, "")])
    if dates := own + other_misfits(revision):
        found[CONTRACT_WARNING] = dates
    return found


def open_warnings(revision: Revision) -> list[OpenWarning]:
    """Those that still block. Once the review has ended there are none."""
    if not (revision.verdict and (revision.is_draft or revision.under_review)):
        return []
    accepted = dict(revision.accepted_warnings.values_list("code", "texts"))
    return [
        OpenWarning(code, texts, code in accepted)
        for code, texts in blocking_warnings(revision).items()
        if not set(texts) <= set(accepted.get(code, ()))
    ]


def accept_warning(user: User, revision: Revision, code: str, justification: str) -> AcceptedWarning:
    access.require_impartial(user, revision)
    require_justification(justification, "warning")
    with locked(revision):
        require_state(revision, "accept a warning of it", State.SUBMITTED)
        require_result(revision)
        blocking = blocking_warnings(revision)
        if code not in blocking:
            known = f"those that do are {', '.join(blocking)}" if blocking else "none does"
            raise InputError.at(
                "warning", f"no warning of this code blocks revision {revision.number}; {known}"
            )
        if code not in {warning.code for warning in open_warnings(revision)}:
            raise Conflict(f"The warning {code} has been accepted already.")
        revision.accepted_warnings.filter(code=code).delete()
        text = f"Warning {code} accepted in revision {revision.number}: {justification}"
        audit.record(revision, user, "warning_accepted", text, warning=code, texts=blocking[code])
        return revision.accepted_warnings.create(
            code=code, texts=blocking[code], justification=justification, surveyor=user
        )


def retract_warning(user: User, revision: Revision, code: str) -> None:
    access.require(user, Role.SURVEYOR)
    with locked(revision):
        require_state(revision, "take back an acceptance", State.SUBMITTED)
        if not revision.accepted_warnings.filter(code=code).delete()[0]:
            raise Conflict("This warning has not been accepted.")
        text = f"Acceptance of the warning {code} taken back"
        audit.record(revision, user, "acceptance_retracted", text, warning=code)
