"""The tabs of a revision, and the boxes beside its result."""

from collections.abc import Callable
from typing import NamedTuple

from approval.models import Revision
from approval.models.designs import ISSUED, ONCE_APPROVED
from calcs.checks.driveline import PARTS


class Tab(NamedTuple):
    """`url_name` takes the design's id and the revision's number; `of_design` routes take only the id."""

    label: str
    url_name: str
    shown: Callable[[Revision], object] = lambda revision: True
    of_design: bool = False
    advisory: bool = False


# The review's tabs come first, in the order of the work. The advisory ones follow.
TABS = [
    Tab("Result", "revision"),
    Tab("Drawings", "review"),
    Tab("Inputs", "revision-inputs"),
    Tab("Submission", "submission"),
    Tab("Comments", "comments", lambda revision: revision.design.submitted_id, of_design=True),
    Tab("Compare", "comparison"),
    Tab("Approval", "revision-approval", lambda revision: revision.shown_state in ISSUED),
    Tab("Sister ships", "extensions", lambda revision: revision.shown_state in ONCE_APPROVED),
    Tab("Timeline", "timeline", of_design=True),
    Tab("Blade", "revision-blade", advisory=True),
    Tab("Blade failure", "collapse", advisory=True),
    Tab("Shaft line", "revision-shaft-line", lambda revision: revision.data.keys() & PARTS, advisory=True),
    Tab("Measured loads", "load-records", advisory=True),
    Tab("What would pass", "advice", advisory=True),
    Tab("Hydrodynamics", "hydrodynamics", advisory=True),
]

# Templates that see `revision` and `user`, shown under the review's state.
PANELS: list[str] = [
    "approvals/_panel.html",
    "load_records/_panel.html",
    "materials/_panel.html",
]

# Templates that see `revision` and `user`, shown under the verdict once there is a result.
UNDER_VERDICT: list[str] = [
    "design_form/_missing.html",
    "collapse/_under_verdict.html",
    "hydrodynamics/_under_verdict.html",
    "advice/_under_verdict.html",
]
