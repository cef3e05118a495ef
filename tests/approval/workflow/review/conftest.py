import pytest

from tests.designs import FAILING, api_url, submitted


class Party:
    """A person's API client, with the addresses of one revision and its design."""

    def __init__(self, client, revision):
        self.client, self.revision = client, revision

    def _url(self, tail):
        of_design = tail.startswith(("comments", "notes", "assign", "timeline", "comparison", "news"))
        return (
            f"/api/v1/designs/{self.revision.design_id}/{tail}" if of_design else api_url(self.revision, tail)
        )

    def _json(self, response, status):
        assert response.status_code == status, response.content
        return response.json() if response.content else None

    def get(self, tail="", status=200):
        return self._json(self.client.get(self._url(tail)), status)

    def post(self, tail, status=200, **body):
        return self._json(self.client.post(self._url(tail), body, format="json"), status)

    def send(self, tail, status=201, **form):
        return self._json(self.client.post(self._url(tail), form, format="multipart"), status)

    def delete(self, tail, status=204):
        return self._json(self.client.delete(self._url(tail)), status)

    def download(self, tail):
        response = self.client.get(self._url(tail))
        assert response["Content-Disposition"].startswith("attachment")
        return b"".join(response.streaming_content)

    def comment(self, kind="action", text="Why?", **more):
        return self.post("comments/", 201, kind=kind, text=text, **more)["number"]


@pytest.fixture
def parties(api, manufacturer, surveyor, verifier):
    """`maker, first, second = parties(revision)`: the manufacturer and two surveyors."""
    clients = [api(user) for user in (manufacturer, surveyor, verifier)]
    return lambda revision: [Party(client, revision) for client in clients]


@pytest.fixture
def passing(manufacturer):
    return submitted(manufacturer)


@pytest.fixture
def failing(manufacturer):
    return submitted(manufacturer, changes=FAILING)


@pytest.fixture
def post_box(run_jobs, mailoutbox):
    """`post_box()` is the mail that has been sent since the last call."""

    def collect():
        mailoutbox.clear()
        run_jobs("mail")
        return list(mailoutbox)

    return collect
