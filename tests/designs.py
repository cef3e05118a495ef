"""Revisions in each state, for tests of the application."""

import json
from functools import cache
from unittest.mock import patch

import calcs
from approval.jobs import run_pending
from approval.workflow import decisions, submissions
from approval.workflow.accepted_warnings import accept_warning, open_warnings
from approval.workflow.designs import add_revision, create_design
from approval.workflow.uploads import read_upload
from calcs.design import parse_stored
from tests.support import example

PASSING = "ducted-cp-ia-super"
FAILING = {"pins.diameter_mm": 20}  # Fails pins.ice and pins.failure, and nothing else.
INCOMPLETE = {"pins": None}


def upload(user, name=PASSING, changes=None, *, design=None):
    """A draft whose assessment is still queued: of a new design, or the next revision of `design`."""
    read = read_upload(user, json.dumps(example(name, changes)).encode(), f"{name}.json")
    return add_revision(user, design, read) if design else create_design(user, read)


def assess_queued(*, fe=False):
    """Runs the queued assessments. Each distinct design is calculated once in a test process."""
    real = calcs.assess

    def once(design, accepted_materials=(), model=None):
        if model:
            return real(design, fe=fe, accepted_materials=accepted_materials, model=model)
        return _assessment(real, json.dumps(design.to_dict()), fe, tuple(accepted_materials))

    with patch("calcs.assess", once):
        run_pending("assess")


@cache
def _assessment(assess, text, fe, accepted_materials):
    return assess(parse_stored(json.loads(text)), fe=fe, accepted_materials=accepted_materials)


def draft(user, name=PASSING, changes=None, *, design=None, fe=False):
    revision = upload(user, name, changes, design=design)
    assess_queued(fe=fe)
    revision.refresh_from_db()
    return revision


def submitted(user, *arguments, **options):
    revision = draft(user, *arguments, **options)
    submissions.submit(user, revision, ships=[{"name": "Test ship", "imo_number": "9074729"}])
    return revision


def settle(revision, surveyor, verifier, outcome="approved"):
    for warning in open_warnings(revision) if outcome != "rejected" else ():
        accept_warning(surveyor, revision, warning.code, "Looked into, and found harmless.")
    decisions.decide(surveyor, revision, outcome)
    decisions.verify(verifier, revision)
    return revision


def api_url(revision, tail=""):
    return f"/api/v1/designs/{revision.design_id}/revisions/{revision.number}/{tail}"
