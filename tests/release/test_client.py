"""A program that knows only the routes and keys of release 0.1.0 still gets a sound design approved."""

import pytest

from tests.designs import PASSING, assess_queued
from tests.support import example


@pytest.mark.parametrize("name", [PASSING, "open-fp-pc2"])  # The second: an older edition, and no date.
def test_from_an_upload_to_a_sister_ship(api, manufacturer, surveyor, verifier, run_jobs, name):
    def post(user, url, **body):
        reply = api(user).post(url, body, format="json")
        assert reply.status_code in (200, 201), reply.content
        return reply.json()

    url = f"/api/v1/designs/{post(manufacturer, '/api/v1/designs/', **example(name))['id']}/revisions/1/"
    assess_queued(fe=True)
    post(manufacturer, f"{url}submit/")
    post(surveyor, f"{url}decision/", outcome="approved")
    assert post(verifier, f"{url}verify/")["state"] == "approved"
    post(manufacturer, f"{url}extensions/", name="Sister")
    run_jobs("recheck-extension")
    assert post(surveyor, f"{url}extensions/1/grant/")["status"] == "granted"
