"""A result that another version of Iceprop stored may hide what this version finds."""

import logging
from typing import Any

from approval.models import Revision
from approval.reports import wording
from approval.workflow.compared_model import model_of
from approval.workflow.material_use import accepted_materials
from approval.workflow.recheck import changed_checks, new_serious_warnings, recheck
from approval.workflow.states import Conflict
from calcs.design import parse_stored
from calcs.errors import InputError
from calcs.result.stored import StoredResult
from calcs.version import VERSION

logger = logging.getLogger(__name__)


def require_still_valid(stored: StoredResult, approved: Revision, data: dict[str, Any], remedy: str) -> None:
    """Refuses to let anything be issued on `stored` if this version finds the design worse.

    `data` is the design that was assessed, and `approved` the revision that its stresses were declared for.
    It calculates within the request, which happens only to work left open at an upgrade. Hold no lock.
    """
    if stored["engine_version"] == VERSION:
        return
    if reasons := _corrections(stored, approved, data):
        raise Conflict(
            f"The stored result is from Iceprop {stored['engine_version']}, and Iceprop {VERSION} "
            f"does not confirm it. {remedy}",
            reasons,
        )


def _corrections(stored: StoredResult, approved: Revision, data: dict[str, Any]) -> list[str]:
    try:
        now = recheck(
            parse_stored(approved.data), parse_stored(data), accepted_materials(approved), model_of(approved)
        )
    except InputError as error:
        return [f"The design can no longer be assessed: {fault}" for fault in error.faults]
    except Exception as error:  # A design that cannot be assessed is not confirmed either.
        logger.exception("A stored result could not be confirmed")
        return [f"The assessment ended in an internal error ({type(error).__name__})."]
    worse = [change for change in changed_checks(stored, now) if change["worse"]]
    return [
        *(f"{each['title']} ({each['id']}): {wording.standing(each['after'])}." for each in worse),
        *(f"New serious warning: {text}" for text in new_serious_warnings(stored, now)),
    ]
