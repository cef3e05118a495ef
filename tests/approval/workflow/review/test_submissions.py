"""Revisions, and what is handed in with them."""

import hashlib
import json

import pytest
from django.conf import settings
from django.core.files.storage import default_storage

from approval.models import Document, Revision
from tests.approval.routes.table import a_file
from tests.designs import FAILING, PASSING, api_url, assess_queued, draft, submitted
from tests.support import example, example_path


def stored_files():
    return {path for path in settings.DATA_DIR.rglob("*") if path.is_file() and "document" in path.parts}


def test_an_upload_is_kept_byte_for_byte_and_assessed_later(api, parties, manufacturer):
    content = b"\xef\xbb\xbf" + example_path(PASSING).read_bytes().replace(b"\n", b"\r\n")
    made = api(manufacturer).post("/api/v1/designs/", {"file": a_file(content, "Пропеллер.json")})
    revision = Revision.objects.get()
    assert (made.status_code, made.json()) == (201, {"id": revision.design_id, "revision": 1})

    maker, *_ = parties(revision)
    assert (maker.get()["run"], maker.get()["verdict"], maker.get()["state"]) == ("queued", None, "draft")
    maker.get("result/", 202)
    assess_queued()
    shown = maker.get()
    assert (shown["run"], shown["verdict"], shown["filename"]) == ("done", "pass", "Пропеллер.json")
    assert shown["sha256"] == hashlib.sha256(content).hexdigest()
    assert maker.download("file/") == content
    result = maker.get("result/")
    assert (revision.run.edition, revision.run.engine_version) == (result["rules"], result["engine_version"])


def test_a_second_upload_is_the_next_revision_with_the_ships_and_documents(
    api, parties, passing, manufacturer
):
    parties(passing)[0].send("documents/", file=a_file(), title="Drawing 7")
    url = f"/api/v1/designs/{passing.design_id}/revisions/"
    assert api(manufacturer).post(url, example(PASSING, FAILING), format="json").json()["revision"] == 2
    maker, *_ = parties(Revision.objects.get(number=2))
    shown = maker.get()
    assert [ship["imo_number"] for ship in shown["ships"]] == ["9074729"]

    maker.delete(f"documents/{shown['documents'][0]['id']}/")
    assert maker.get()["documents"] == []
    assert parties(passing)[1].get()["documents"][0]["title"] == "Drawing 7"


def test_a_draft_cannot_replace_a_newer_submission(parties, manufacturer):
    older = draft(manufacturer)
    submitted(manufacturer, design=older.design)
    assert "newer" in parties(older)[0].post("submit/", 409)["detail"]


def test_the_checklist_follows_the_kind_of_propeller_and_only_warns(parties, manufacturer):
    solid, *_ = parties(draft(manufacturer, "open-fp-pc2", {"blade.declared_stresses": None}))
    assert solid.get()["missing_documents"] == ["blade_drawing", "material_specification"]

    maker, first, _ = parties(draft(manufacturer))
    assert "mechanism_drawing" in maker.get()["missing_documents"]
    maker.send("documents/", file=a_file(), category="mechanism_drawing")
    missing = maker.post("submit/", note="By Friday, please.")["missing_documents"]
    assert "blade_drawing" in missing and "mechanism_drawing" not in missing
    assert first.post("decision/", outcome="approved")["submission"]["note"] == "By Friday, please."


def test_every_faulty_ship_is_named_and_nothing_is_submitted(parties, manufacturer):
    maker, *_ = parties(draft(manufacturer))
    ships = [{"imo_number": "9074728"}, {"yard": "A yard"}, {"imo_number": "IMO 9074729"}]
    faults = maker.post("submit/", 400, ships=ships)["faults"]
    assert [fault["place"] for fault in faults] == ["ships.0.imo_number", "ships.1.name"]
    assert (maker.get()["state"], maker.get()["ships"]) == ("draft", [])
    assert maker.post("submit/", ships=ships[2:] * 2)["ships"][0]["imo_number"] == "9074729"
    assert len(maker.get()["ships"]) == 1


def test_a_mistyped_key_is_refused(parties, manufacturer):
    [fault] = parties(draft(manufacturer))[0].post("submit/", 400, notes="Lost?")["faults"]
    assert fault == {"place": "notes", "message": "is not a known key; did you mean note?"}


@pytest.mark.parametrize(
    ("content", "cause"), [(b"", "empty"), (b"x" * (2**20 + 1), "larger than 1 MB")], ids=len
)
def test_an_empty_or_oversized_document_is_refused(parties, passing, monkeypatch, content, cause):
    monkeypatch.setattr("approval.workflow.files.LARGEST_ATTACHMENT", 2**20)
    before = stored_files()
    [fault] = parties(passing)[0].send("documents/", 400, file=a_file(content))["faults"]
    assert fault["place"] == "file" and cause in fault["message"]
    assert stored_files() == before


def test_a_document_is_downloaded_and_never_shown(api, parties, passing, surveyor):
    page = a_file(b"<script>alert(1)</script>", "..\\drawings\\page.html")
    document = parties(passing)[0].send("documents/", file=page)
    response = api(surveyor).get(api_url(passing, f"documents/{document['id']}/"))
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"] == 'attachment; filename="page.html"'
    stored = str(Document.objects.get().file)
    assert default_storage.exists(stored) and "page" not in stored


def test_a_comparison_gives_the_inputs_that_changed_and_their_effect(parties, failing, manufacturer, web):
    newer = submitted(manufacturer, design=failing.design)
    comparison = parties(newer)[1].get("comparison/?before=1&after=2")
    [change] = comparison["inputs"]
    diameter = json.loads(example_path(PASSING).read_text())["pins"]["diameter_mm"]
    assert (change["key"], change["before"], change["after"]) == ("pins.diameter_mm", 20, diameter)

    changed = {check["id"]: check for check in comparison["checks"] if check["changed"]}
    assert set(changed) == {"pins.ice", "pins.failure"}
    pin = changed["pins.failure"]
    assert (pin["before"]["status"], pin["after"]["status"]) == ("fail", "pass")
    # A pin's strength in shear goes with its area.
    assert pin["change_percent"] == pytest.approx(100 * ((diameter / 20) ** 2 - 1))
    assert pin["title"] in web(manufacturer).get(newer.url("comparison")).text
