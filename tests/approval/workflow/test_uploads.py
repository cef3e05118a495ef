"""Design files and their companions, through the pages and the API."""

import json

import pytest
from django.core.files.storage import default_storage
from django.urls import reverse
from django.utils import timezone

from approval.models import HeldFile, HeldUpload, Revision
from approval.workflow import held_uploads
from approval.workflow.states import Conflict
from calcs.readers.export import FORMATS
from tests.approval.routes.table import a_file
from tests.designs import api_url, upload
from tests.input_samples import NAME, SECTIONS, ansys_text, as_text, rows_of
from tests.support import example

LINE = "Name,Inertia (kgm2),Stiffness (MNm/rad)\npropeller,9000,21\nengine,400,\n"


def design_file(changes=None):
    return a_file(json.dumps(example(NAME, changes)).encode(), "design.json")


def blade_file():
    return a_file(as_text(rows_of()).encode(), "blade.txt")


def all_files():
    return {
        "file": design_file({"blade.sections": None}),
        "blade": blade_file(),
        "stress_1": a_file(ansys_text().encode("utf-16"), "case 1.txt"),
        "shaft_line": a_file(LINE.encode(), "line.csv"),
    }


def assert_holds_all_files(revision):
    assert revision.data["blade"]["sections"] == [pytest.approx(row, abs=0.01) for row in SECTIONS]
    assert revision.data["blade"]["declared_stresses"]["static_mpa"]["1"] == 200
    assert revision.data["shaft_line"]["shafts"][0]["stiffness_nm_per_rad"] == 21e6
    kept = {source.filename: source.read() for source in revision.sources.all()}
    assert kept == {file.name: file.read() for name, file in all_files().items() if name != "file"}


def body(response):
    return b"".join(response.streaming_content)


@pytest.fixture
def client(web, manufacturer):
    return web(manufacturer)


def test_a_plain_design_file_needs_no_confirming(client):
    response = client.post(reverse("new-design"), {"file": design_file()})
    assert response.url == Revision.objects.get().get_absolute_url()


def test_the_blade_is_shown_before_it_is_accepted(client):
    shown = client.post(reverse("new-design"), all_files(), follow=True)
    assert not Revision.objects.exists()
    assert all(text in shown.text for text in ("<polygon", "<code>t/c</code>", "case 1.txt", "propeller"))

    held_files = [str(file.file) for file in HeldFile.objects.all()]
    client.post(shown.request["PATH_INFO"], {"action": "accept"})
    revision = Revision.objects.get()
    assert_holds_all_files(revision)
    assert "<code>t/c</code>" in client.get(revision.url("revision-inputs")).text
    assert not HeldUpload.objects.exists() and not any(map(default_storage.exists, held_files))


def test_the_rake_can_be_reversed_without_sending_the_files_again(client):
    first = client.post(reverse("new-design"), all_files()).url
    second = client.post(first, {"action": "reverse-rake"}).url
    client.post(second, {"action": "accept"})
    rakes = [section["rake_mm"] for section in Revision.objects.get().data["blade"]["sections"]]
    assert rakes == pytest.approx([-section["rake_mm"] for section in SECTIONS], abs=0.01)


def test_a_held_upload_is_accepted_once(client):
    client.post(reverse("new-design"), all_files())
    one, same = HeldUpload.objects.get(), HeldUpload.objects.get()
    held_uploads.accept(one)
    with pytest.raises(Conflict):
        held_uploads.accept(same)
    assert Revision.objects.count() == 1


def test_held_uploads_are_discarded_or_forgotten(client):
    def send():
        return client.post(reverse("new-design"), {"file": design_file(), "blade": blade_file()}).url

    discarded, forgotten = send(), send()
    client.post(discarded, {"action": "discard"})
    HeldUpload.objects.update(created_at=timezone.now() - held_uploads.KEPT_FOR)
    assert [client.get(url).status_code for url in (discarded, forgotten)] == [404, 404]
    newest = [send() for _ in range(held_uploads.MOST_PER_USER + 1)][1:]
    assert [held.get_absolute_url() for held in HeldUpload.objects.order_by("pk")] == newest


def test_a_refusal_names_the_faults_of_every_file(client, api, manufacturer):
    def files():
        return {"file": design_file({"ice_class": "PC9"}), "blade": a_file(b"junk", "<b>.txt")}

    page = client.post(reverse("new-design"), files())
    assert page.status_code == 400 and "&lt;b&gt;.txt" in page.text and "ice_class" in page.text
    answer = api(manufacturer).post("/api/v1/designs/", files(), format="multipart")
    assert answer.status_code == 400 and "<b>.txt" in answer.text and "ice_class" in answer.text
    assert not Revision.objects.exists() and not HeldUpload.objects.exists()


def test_the_api_previews_and_then_stores_the_same_design(api, manufacturer):
    client = api(manufacturer)
    preview = client.post("/api/v1/designs/preview/", all_files(), format="multipart").json()
    assert not Revision.objects.exists() and preview["blade_svg"].startswith("<svg")
    assert client.post("/api/v1/designs/", all_files(), format="multipart").status_code == 201
    revision = Revision.objects.get()
    assert_holds_all_files(revision)
    assert preview["design"] == revision.data
    assert preview["reading"] == client.get(api_url(revision, "reading/")).json()


def test_a_blade_file_alone_makes_the_next_revision_once(api, manufacturer):
    first, client = upload(manufacturer, NAME), api(manufacturer)
    url, key = f"/api/v1/designs/{first.design_id}/revisions/", {"Idempotency-Key": "one"}
    for _ in range(2):
        answer = client.post(url, {"blade": blade_file()}, format="multipart", headers=key).json()
        assert answer["revision"] == 2 and "declared stresses" in answer["warnings"][0]
    second = Revision.objects.get(number=2).data
    assert second["blade"]["sections"][-1]["rake_mm"] == pytest.approx(105)
    assert second | {"blade": None} == first.data | {"blade": None}
    assert client.post(url, {}, format="multipart").status_code == 400


@pytest.mark.parametrize("suffix", FORMATS)
def test_an_export_comes_back_as_the_same_design(suffix, client, api, manufacturer):
    first = upload(manufacturer, "shaft-line-cp-ia", {"name": "=1+1 Öl 螺旋桨"})
    exported = a_file(body(client.get(first.url(f"revision-export-{suffix}"))), f"design.{suffix}")
    client.post(reverse("new-revision", args=[first.design_id]), {"file": exported})
    content = body(api(manufacturer).get(api_url(first, f"design.{suffix}")))
    api(manufacturer).post("/api/v1/designs/", content, content_type=FORMATS[suffix].content_type)
    assert [revision.data for revision in Revision.objects.all()] == [first.data] * 3


def test_the_empty_template_is_refused_with_the_cells_to_fill_in(client):
    template = a_file(body(client.get(reverse("design-template"))), "empty.xlsx")
    assert (
        "name (empty.xlsx, sheet Design, cell B3)"
        in client.post(reverse("new-design"), {"file": template}).text
    )


def foreign_files():
    table = as_text(rows_of()).replace("c/D", "Sehne")
    return {"file": design_file({"blade.sections": None}), "blade": a_file(table.encode(), "blatt.txt")}


def test_the_sender_says_what_a_column_holds_without_sending_the_file_again(client, manufacturer):
    client.force_login(manufacturer)
    page = client.post(reverse("new-design"), foreign_files())
    assert page.status_code == 400 and "What do the columns hold?" in page.text
    assert [row["field"].label for row in page.context["columns"].rows if row["unknown"]] == ["Sehne"]
    [field] = [row["field"].name for row in page.context["columns"].rows if row["field"].label == "Sehne"]
    address = HeldUpload.objects.get().get_absolute_url()
    client.post(address, {"action": "accept"})
    assert client.post(address, {"action": "columns", field: "chord (mm)"}).status_code == 400
    assert not Revision.objects.exists()

    address = client.post(address, {"action": "columns", field: "chord/D"}).url
    address = client.post(address, {"action": "reverse-rake"}).url
    address = client.post(address, {"action": "reverse-rake"}).url
    assert '<option value="chord/D" selected>' in client.get(address).text
    client.post(address, {"action": "accept"})
    revision = Revision.objects.get()
    assert revision.data["blade"]["sections"] == [pytest.approx(row, abs=0.01) for row in SECTIONS]
    assert revision.sources.get().read() == foreign_files()["blade"].read()
    assert not HeldFile.objects.exists()


@pytest.mark.parametrize("said", ['{"Sehne": "c/D"}', "Sehne=c/D"])
def test_a_program_says_what_a_column_holds(api, manufacturer, said):
    def preview(**more):
        return api(manufacturer).post("/api/v1/designs/preview/", foreign_files() | more, format="multipart")

    assert preview().status_code == preview(columns="{").status_code == 400
    sections = preview(columns=said).json()["design"]["blade"]["sections"]
    assert sections == [pytest.approx(row, abs=0.01) for row in SECTIONS]
