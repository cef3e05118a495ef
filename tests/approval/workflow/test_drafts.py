"""Discarding a draft, and starting a design from another."""

import pytest
from django.urls import reverse

from approval.backup.integrity import find_faults
from approval.models import Revision
from approval.web.design_form.entry import missing_fields
from approval.workflow import ships, submissions
from approval.workflow.designs import discard_draft
from approval.workflow.states import Conflict
from calcs.readers.form import field_names
from tests.approval.web.test_design_form import NEW, filled
from tests.designs import FAILING, PASSING, api_url, draft, submitted, upload
from tests.support import example


def test_a_discarded_draft_is_gone_for_all_and_leaves_nothing_to_the_next(api, web, manufacturer, surveyor):
    first, client = submitted(manufacturer), api(manufacturer)
    second = draft(manufacturer, design=first.design)
    ships.add_ship(manufacturer, second, {"name": "Discarded ship"})
    assert client.delete(api_url(first)).status_code == 409
    assert client.delete(api_url(second)).status_code == 204
    for user in (manufacturer, surveyor):
        assert api(user).get(api_url(second)).status_code == 404
        assert web(user).get(first.design.get_absolute_url(), follow=True).context["revision"] == first
    assert "iscarded" not in web(surveyor).get(reverse("timeline", args=[first.design_id])).text
    with pytest.raises(Conflict, match="discarded"):
        submissions.submit(manufacturer, second)
    third = upload(manufacturer, design=first.design)
    assert (third.number, [ship.name for ship in third.ships.all()]) == (3, ["Test ship"])
    assert list(find_faults()) == []


def test_a_design_goes_with_its_last_draft(api, web, manufacturer):
    revision = upload(manufacturer)
    assert web(manufacturer).post(revision.url("discard-draft"), follow=True).status_code == 200
    assert api(manufacturer).get("/api/v1/designs/").json()["results"] == []
    assert api(manufacturer).get(f"/api/v1/designs/{revision.design_id}/").status_code == 404


def test_a_design_starts_from_a_copy_or_an_example(api, web, manufacturer, outsider):
    original, client = submitted(manufacturer), api(manufacturer)
    made = client.post(api_url(original, "copy/"), {"name": "Sister"}, format="json").json()
    copy = Revision.objects.get(design=made["id"])
    assert (copy.data, copy.ships.count()) == (original.data | {"name": "Sister"}, 0)
    assert PASSING in [listed["id"] for listed in client.get("/api/v1/examples/").json()]
    assert client.get(f"/api/v1/examples/{PASSING}/").json() == example(PASSING)

    pages, of_copy = web(manufacturer), f"{NEW}?copy={original.design_id}-1"
    for url, name in ((of_copy, f"Copy of {original.name}"), (f"{NEW}?example={PASSING}", original.name)):
        pages.post(url, filled(pages.get(url).text))
        assert Revision.objects.latest("pk").data == original.data | {"name": name}
    assert web(outsider).get(of_copy).status_code == 404
    for query in ("copy=1", "copy=²-1", "example=../pyproject"):
        assert pages.get(f"{NEW}?{query}").status_code == 404


def test_all_the_advice_becomes_a_draft_that_passes(api, manufacturer, run_jobs):
    revision = submitted(manufacturer, changes=FAILING)
    discard_draft(manufacturer, upload(manufacturer, design=revision.design))
    run_jobs("analysis")
    api(manufacturer).post(api_url(revision, f"analyses/{revision.analyses.get().pk}/revision/"))
    run_jobs("assess")
    assert Revision.objects.get(number=3).verdict_text == "pass"


def test_all_that_is_missing_is_listed_by_label_and_leads_to_its_field(web, manufacturer):
    revision, client = (
        draft(manufacturer, changes={"pins": None, "bolts.preload_kn": None}),
        web(manufacturer),
    )
    upload(manufacturer, design=revision.design)
    page = client.get(revision.get_absolute_url()).text
    form = reverse("revision-form", args=[revision.design_id]) + "?from=1"
    assert f'<a href="{form}#bolts.preload_kn">Blade bolts: Preload' in page
    keys = {key for check in revision.run.result["checks"] for key in check["missing"]}
    fields = client.get(form).text
    for key in keys:
        assert f'href="{form}#{key}"' in page
        assert f'id="{key}"' in fields
        assert f"<code>{key}</code>" not in page
    assert "bolts.preload_kn" not in filled(fields)


def test_a_missing_cell_is_named_by_its_row_and_column():
    data = example("shaft-line-cp-ia")
    keys = ["shaft_line.shafts.0.diameter_mm", "blade.declared_stresses.static_mpa.1", "blade.sections"]
    found = {item.field: item.label for item in missing_fields(keys, data)}
    assert len(found) == len(keys)
    assert set(found) <= set(field_names())
    assert data["shaft_line"]["shafts"][0]["name"] in found["table:shaft_line.shafts"]
    assert "iameter" in found["table:shaft_line.shafts"]


def test_converted_numbers_are_shown_short_and_kept_whole(web, manufacturer):
    changes = {"blade.sections.8.thickness_mm": 19.4457881, "pins.diameter_mm": 76.2345678}
    revision, client = draft(manufacturer, changes=changes), web(manufacturer)
    url = reverse("revision-form", args=[revision.design_id])
    form = client.get(url).text
    for text in (form, client.get(revision.url("revision-inputs")).text):
        assert "19.446" in text
        assert "19.4457881" not in text
    client.post(url, filled(form) | {"pins.diameter_mm": "77"})
    assert Revision.objects.get(number=2).data == revision.data | {
        "pins": revision.data["pins"] | {"diameter_mm": 77}
    }
