"""The client in docs/api.md, as printed there, against the live service."""

import json
import re
import subprocess
import sys

import pytest

from tests.service import clean_environment, wait_until
from tests.support import ROOT, example

NAME = "Followed by events"


@pytest.fixture
def client_example(service, people, tmp_path):
    [code] = re.findall(r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.DOTALL)
    settings = {"ICEPROP_URL": service.url, "ICEPROP_TOKEN": people["outsider"].token, "no_proxy": "*"}

    started = []

    def start(changes, *arguments):
        (tmp_path / "design.json").write_text(json.dumps(example("open-fp-pc2", changes)))
        process = subprocess.Popen(
            [sys.executable, "-c", code, "design.json", *arguments],
            cwd=tmp_path,
            env=clean_environment() | settings,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        started.append(process)
        return process

    yield start
    for process in started:
        with process:
            process.kill()


def test_it_follows_a_review_by_events_and_saves_the_report(client_example, service, people, tmp_path):
    surveyor, verifier = service.api(people["surveyor"]), service.api(people["verifier"])
    client = client_example({"name": NAME, "blade.sections": None}, "--submit")

    def handed_in():
        assert client.poll() is None, client.stderr.read()
        return surveyor.get("/api/v1/queue/", params={"search": NAME}).json()["results"]

    design = f"/api/v1/designs/{wait_until(handed_in)[0]['id']}"
    for person, path, body in [
        (surveyor, "comments", {"kind": "action", "text": "Where are the sections?"}),
        (surveyor, "revisions/1/decision", {"outcome": "rejected", "remarks": "No sections."}),
        (verifier, "revisions/1/verify", {}),
    ]:
        reply = person.post(f"{design}/{path}", json=body)  # Without its last slash, as people type it.
        assert reply.ok, reply.text

    printed, errors = client.communicate(timeout=600)
    assert client.returncode == 0, errors
    assert "Verdict: incomplete" in printed and "blade.sections" in printed
    told = [
        "revision.submitted",
        "comment.raised",
        "Where are the sections?",
        "decision.verified",
        "approval.issued",
    ]
    assert re.search(".*".join(map(re.escape, told)), printed, re.DOTALL), printed
    assert "decision.proposed" not in printed
    assert (tmp_path / "report.pdf").read_bytes() == surveyor.get(f"{design}/revisions/1/report.pdf").content


def test_it_stops_with_the_faults_of_a_bad_design(client_example):
    client = client_example({"propeller.blades": "four"})
    assert "- propeller.blades: " in client.communicate(timeout=600)[1] and client.returncode == 1
