"""A revision's finished plastic analysis."""

from typing import Any

from django.http import Http404

from approval.models import Revision
from approval.workflow.analysis_kinds import COLLAPSE
from approval.workflow.states import Conflict
from calcs.design import parse_stored


def collapse_of(revision: Revision, *, until_decided: bool = False) -> dict[str, Any] | None:
    """The newest. It has no parameters, so both sides share it."""
    finished = revision.analyses.filter(kind=COLLAPSE).exclude(finished_at=None).order_by("-finished_at")
    if until_decided and (decision := revision.decisions.exclude(verified_at=None).first()):
        finished = finished.filter(finished_at__lte=decision.verified_at)
    return finished.values_list("result", flat=True).first()


def require_bent_blade(revision: Revision) -> dict[str, Any]:
    found = collapse_of(revision)
    if not (found and found["directions"]):
        reasons = found["reasons"] if found else ["Ask for the plastic analysis, and wait for it to finish."]
        raise Conflict(f"Revision {revision.number} has no bent blade.", reasons)
    return found


def export_deck(revision: Revision, direction: str) -> tuple[bytes, str]:
    """The file's content and its name."""
    from calcs.blade.plastic.bending import Push
    from calcs.blade.plastic.deck import plastic_deck
    from calcs.blade.plastic.failure import DIRECTIONS, plastic_blade

    if direction not in DIRECTIONS:
        raise Http404
    found = require_bent_blade(revision)
    if not (course := found["directions"].get(direction)):
        raise Conflict(f"The {direction} force has no deck.", found["reasons"])
    blade = plastic_blade(parse_stored(revision.data))
    content = plastic_deck(blade, Push(direction), course["travel_mm"][-1], revision.name)
    return content, f"design-{revision.design_id}-revision-{revision.number}-collapse-{direction}.inp"
