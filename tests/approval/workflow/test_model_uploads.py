"""A 3D model in the application: held, measured by a worker, corrected, accepted and compared."""

import json
from functools import cache

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from approval.models import HeldUpload, Revision
from approval.workflow import model_uploads
from approval.workflow.compared_model import model_of
from approval.workflow.recheck import recheck
from approval.workflow.uploads import read_upload
from calcs import parse_design
from calcs.readers.form import write_form
from calcs.readers.limits import Limits
from tests.lofts import Loft
from tests.support import example

NAME = "ducted-cp-ia-super"


@cache
def stl(thickness=1.0, **more):
    design = example(NAME)
    for section in design["blade"]["sections"]:
        section["thickness_mm"] *= thickness
    return Loft(design, rows=24, columns=30, shift=(0, 500, 0), **more).stl()


def model_file(*arguments, **more):
    return SimpleUploadedFile("blade.stl", stl(*arguments, **more))


def design_file(changes=None):
    return SimpleUploadedFile("design.json", json.dumps(example(NAME, changes)).encode())


@pytest.fixture
def in_process(monkeypatch):
    """Spares the start of a child process, where that is not the subject."""

    def call(function, *arguments, progress, **_limits):
        return function(*arguments, progress=progress)

    monkeypatch.setattr(model_uploads, "run_confined", call)


def test_a_worker_asks_for_the_axis_and_the_answer_leads_to_a_revision(api, manufacturer, run_jobs):
    client = api(manufacturer)
    files = {"file": design_file({"blade.sections": None}), "blade": model_file(parts=())}
    sent = client.post("/api/v1/designs/", files, format="multipart")
    assert (sent.status_code, sent.json()["status"]) == (202, "queued")
    url = sent["Location"]
    assert client.post(f"{url}accept/").status_code == 409

    run_jobs("measure-model")
    asked = client.get(url).json()
    assert (asked["status"], asked["question"]["setting"], asked["refusals"]) == (
        "question",
        "model_axis",
        [],
    )
    assert client.post(f"{url}accept/").status_code == 409
    assert client.post(f"{url}settings/", {"model_axis": "sideways"}, format="json").status_code == 400
    answer = {"model_axis": "x", "model_origin": "0, 500, 0"}
    assert client.post(f"{url}settings/", answer, format="json").status_code == 202

    run_jobs("measure-model")
    asked = client.get(url).json()
    assert (asked["question"]["setting"], asked["refusals"]) == ("model_spindle", [])
    client.post(f"{url}settings/", {"model_spindle": "0, 500, 1500"}, format="json")

    run_jobs("measure-model")
    ready = client.get(url).json()
    assert (ready["status"], ready["findings"][0]["basis"]) == ("ready", "as stated")
    assert client.post(f"{url}accept/").status_code == 201
    revision = Revision.objects.get()
    assert revision.data["blade"]["sections"] == ready["design"]["blade"]["sections"]
    assert revision.data["blade"]["sections"][-1]["chord_mm"] == pytest.approx(1300, rel=0.01)
    assert revision.sources.get().read() == stl(parts=()) and not HeldUpload.objects.exists()


def test_a_model_as_a_document_reaches_the_verdict_and_stays_for_later_revisions(
    api, web, manufacturer, surveyor, run_jobs, in_process
):
    client = api(manufacturer)
    design = f"/api/v1/designs/{client.post('/api/v1/designs/', example(NAME), format='json').json()['id']}/"
    document = {"file": model_file(0.7), "category": "blade_model", "number": "M-1"}
    held = client.post(f"{design}revisions/1/documents/", document, format="multipart")
    run_jobs("measure-model")
    assert client.post(f"{held['Location']}accept/").json()["revision"] == 2
    first, second = Revision.objects.order_by("number")
    assert not first.documents.exists() and second.documents.get().number == "M-1"
    late = client.post(
        f"{design}revisions/1/documents/", document | {"file": model_file()}, format="multipart"
    )
    assert late.status_code == 409

    third = client.post(f"{design}revisions/", example(NAME, {"notes": "Only the table."}), format="json")
    assert third.json()["revision"] == 3
    for earlier in (first, second):
        earlier.job.delete()
    run_jobs("assess")
    assert client.post(f"{design}revisions/3/submit/").status_code == 200
    result = api(surveyor).get(f"{design}revisions/3/result/").json()
    assert result["verdict"] == "incomplete"
    [serious] = [each for each in result["warnings"] if each["level"] == "serious"]
    assert serious["code"] == "contradiction-decides" and "% thinner" in serious["text"]
    approving = api(surveyor).post(f"{design}revisions/3/decision/", {"outcome": "approved"}, format="json")
    assert approving.status_code in (400, 409)
    revision = Revision.objects.get(number=3)
    page = web(surveyor).get(revision.get_absolute_url()).text
    assert "% thinner" in page and "model-deviation" in page
    assert "The 3D model blade.stl" in web(surveyor).get(revision.url("revision-inputs")).text
    stored = parse_design(revision.data)
    assert recheck(stored, stored, (), model_of(revision))["verdict"] == "incomplete"

    newer = client.post(f"{design}revisions/", {"model": model_file()}, format="multipart")
    run_jobs("measure-model")
    client.post(f"{newer['Location']}accept/")
    fourth = Revision.objects.get(number=4)
    assert fourth.documents.get().replaces == second.documents.get()
    assert model_of(fourth).sections[3]["thickness_mm"] > 1.3 * model_of(second).sections[3]["thickness_mm"]


def test_the_form_takes_a_model_and_its_proposed_root(web, manufacturer, run_jobs, in_process):
    client = web(manufacturer)
    typed = write_form(example(NAME, {"blade.sections": None, "blade.root": None}))
    sent = client.post(
        "/designs/new/form/",
        typed | {"action": "save", "blade_file": model_file(fillet_mm=60, parts=("caps", "edges", "foot"))},
    )
    assert "Waiting for a worker" in client.get(sent.url).text
    run_jobs("measure-model")
    assert client.get(sent.url, headers={"HX-Request": "true"})["HX-Refresh"] == "true"
    assert "it takes the proposed one" in client.get(sent.url).text
    assert client.post(sent.url, {"action": "model", "model_ahead": "<up>"}).status_code == 400
    client.post(sent.url, {"action": "accept"})
    assert Revision.objects.get().data["blade"]["root"]["radius_mm"] == pytest.approx(620, abs=15)


def test_only_the_newest_settings_count_and_a_discarded_upload_ends_its_job(
    api, manufacturer, run_jobs, in_process
):
    client = api(manufacturer)
    gone, kept = (
        client.post("/api/v1/designs/", {"file": design_file(), "model": model_file()}, format="multipart")
        for _ in range(2)
    )
    assert client.delete(gone["Location"]).status_code == 204
    client.post(f"{kept['Location']}settings/", {"model_hand": "left"}, format="json")
    assert run_jobs("measure-model") == 3
    assert client.get(kept["Location"]).json()["reading"]["model"]["hand"] == "left"


def test_a_model_that_meets_its_time_limit_is_refused_in_words(api, manufacturer, run_jobs, monkeypatch):
    monkeypatch.setattr(model_uploads, "SECONDS", 0.001)
    client = api(manufacturer)
    sent = client.post("/api/v1/designs/", {"file": design_file(), "blade": model_file()}, format="multipart")
    run_jobs("measure-model")
    shown = client.get(sent["Location"]).json()
    assert shown["status"] == "refused" and "took longer than" in shown["refusals"][0]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"model": SimpleUploadedFile("blade.csv", b"r/R")}, "one of the formats"),
        (
            {"model": SimpleUploadedFile("a.stl", b"1"), "blade": SimpleUploadedFile("b.stl", b"1")},
            "only one",
        ),
        ({"blade": SimpleUploadedFile("a.obj", b"1"), "model_unit": "feet"}, "must be one of mm"),
        ({"blade": SimpleUploadedFile("a.igs", b" " * 2000)}, "larger than the limit"),
    ],
)
def test_what_needs_no_worker_is_refused_at_once(api, manufacturer, monkeypatch, files, words):
    monkeypatch.setattr("approval.workflow.uploads.MODEL_LIMITS", Limits(file_bytes=1000))
    sent = api(manufacturer).post("/api/v1/designs/", {"file": design_file(), **files}, format="multipart")
    assert sent.status_code == 400 and words in sent.text and not HeldUpload.objects.exists()


def test_a_request_never_measures_a_model_that_is_sent_as_the_design(manufacturer):
    with pytest.raises(ValueError, match=r"blade\.stl"):
        read_upload(manufacturer, stl(), "blade.stl")
