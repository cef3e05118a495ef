"""A company's own materials: keeping them, accepting them, and using them in a design."""

import pytest
from django.core import mail
from django.urls import reverse

from approval.models import LibraryMaterial
from approval.workflow import materials
from approval.workflow.material_use import uses_of
from tests.approval.routes.table import a_file
from tests.designs import PASSING, draft, settle, submitted
from tests.support import example

URL = "/api/v1/materials/"
STEEL = {
    "kind": "forged-steel",
    "yield_mpa": 810,
    "tensile_mpa": 960,
    "elongation_percent": 16,
    "charpy_j": 35,
}
USING_IT = {"bolts.material": {"library": "bolt  STEEL"}}


@pytest.fixture
def material(manufacturer):
    added = materials.add_material(manufacturer, "Bolt steel", STEEL)
    materials.add_certificate(manufacturer, added, a_file(b"<script>", "certificate.html"))
    return added


def standing(revision):
    return [use.standing for use in uses_of(revision)]


def test_a_revision_keeps_the_values_it_was_checked_with(api, manufacturer, surveyor, material):
    first = draft(manufacturer, changes=USING_IT)
    materials.accept_material(surveyor, material)
    assert standing(first) == ["accepted"]

    changed = api(manufacturer).patch(
        f"{URL}{material.pk}/", {"values": STEEL | {"yield_mpa": 700}}, format="json"
    )
    assert (changed.json()["standing"], changed.json()["acceptance"]) == ("not_accepted", None)
    second = draft(manufacturer, changes=USING_IT, design=first.design)
    materials.accept_material(surveyor, material)
    first.refresh_from_db()
    assert [r.materials["bolts.material"]["yield_mpa"] for r in (first, second)] == [810, 700]
    factors = [
        check["safety_factor"]
        for r in (first, second)
        for check in r.run.result["checks"]
        if check["id"] == "bolts.ice"
    ]
    assert factors[0] / factors[1] == pytest.approx(810 / 700)
    assert (standing(first), standing(second)) == (["differs"], ["accepted"])


def test_an_acceptance_does_not_cover_values_that_a_design_overrides(manufacturer, surveyor, material):
    materials.accept_material(surveyor, material)
    revision = draft(manufacturer, changes={"bolts.material": {"library": "Bolt steel", "yield_mpa": 900}})
    assert standing(revision) == ["differs"]


def test_only_a_surveyors_acceptance_answers_for_an_unusual_strength(manufacturer, surveyor, material):
    def is_doubted(block):
        result = draft(manufacturer, changes={"bolts.material": block}).run.result
        return "favourable-values" in {warning["code"] for warning in result["warnings"]}

    strong = STEEL | {"yield_mpa": 1080, "tensile_mpa": 1220}
    materials.change_material(manufacturer, material, values=strong)
    assert is_doubted({"library": "Bolt steel"})
    materials.accept_material(surveyor, material)
    assert not is_doubted({"library": "Bolt steel"})
    assert is_doubted({"library": "Bolt steel", "yield_mpa": 1100})
    assert is_doubted({"library": "Another steel", **strong})


def test_the_report_says_how_the_material_stood_at_the_verification(
    manufacturer, surveyor, verifier, material, run_jobs, rendered
):
    accepted, ended = (submitted(manufacturer, changes=USING_IT) for _ in range(2))
    materials.accept_material(surveyor, material)
    settle(accepted, surveyor, verifier)
    materials.withdraw_acceptance(surveyor, material, "The forge has changed.")
    settle(ended, surveyor, verifier)
    run_jobs("issue")
    first, second = (source.case.library_materials[0][1] for source in rendered)
    assert first.startswith("Accepted on its test certificates by Test surveyor")
    assert "no surveyor has accepted it" in second


def test_a_design_names_only_its_own_companys_materials_in_use(api, manufacturer, outsider, material):
    def fault(user, name):
        design = example(PASSING, {"bolts.material": {"library": name}})
        [found] = api(user).post("/api/v1/designs/", design, format="json").json()["faults"]
        assert found["place"].startswith("bolts.material.library")
        return found["message"]

    assert 'did you mean "Bolt steel"' in fault(manufacturer, "Bolt stel")
    assert "did you mean" not in fault(outsider, "Bolt steel")
    materials.change_material(manufacturer, material, retired=True)
    assert "has no material" in fault(manufacturer, "Bolt steel")


@pytest.mark.parametrize(
    ("name", "values", "places"),
    [
        (" BOLT  steel", STEEL, ["name"]),
        ("Other", STEEL | {"yield_mpa": 1000, "charpy_j": "high"}, ["charpy_j", "yield_mpa"]),
        ("Other", {"kind": "bronze"}, ["tensile_mpa", "yield_mpa"]),
        ("Other", {"grade": "CU3", "library": "Bolt steel"}, ["library"]),
        ("Other", {"grade": "CU3", "yeild_mpa": 250}, ["yeild_mpa"]),
        ("Other", {}, ["grade"]),
    ],
)
def test_bad_values_are_refused_with_their_places(api, manufacturer, material, name, values, places):
    response = api(manufacturer).post(URL, {"name": name, "values": values}, format="json")
    assert response.status_code == 400
    assert sorted(fault["place"] for fault in response.json()["faults"]) == places
    assert LibraryMaterial.objects.count() == 1


def test_a_surveyor_accepts_only_what_they_have_read_and_only_on_a_certificate(
    api, manufacturer, surveyor, run_jobs
):
    material = materials.add_material(manufacturer, "Bronze", {"grade": "CU3"})
    client, url = api(surveyor), f"{URL}{material.pk}/"
    assert "has no test certificate" in client.post(f"{url}accept/").json()["detail"]
    read = client.get(url).json()["version"]
    api(manufacturer).post(f"{url}certificates/", {"file": a_file()})
    assert "changed since you read it" in client.post(f"{url}accept/", {"version": read}).json()["detail"]
    assert client.post(f"{url}accept/", {"version": read + 1}).json()["standing"] == "accepted"
    assert client.post(f"{url}accept/").status_code == 409

    noted = api(manufacturer).patch(url, {"notes": "From our own foundry."}, format="json")
    assert noted.json()["standing"] == "accepted"
    assert client.get(URL, {"standing": "not_accepted"}).json()["results"] == []
    run_jobs("mail")
    assert [letter.to for letter in mail.outbox] == [[surveyor.email], [manufacturer.email]]


def test_a_certificate_is_saved_and_never_shown(web, surveyor, material):
    response = web(surveyor).get(
        reverse("material-certificate", args=[material.pk, material.certificates.get().pk])
    )
    assert response.getvalue() == b"<script>"
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"].startswith("attachment")


def test_the_form_puts_a_fault_at_its_field_and_keeps_text_as_text(web, manufacturer):
    client, form = web(manufacturer), {"name": "<i>Bronze</i>", "grade": "CU3", "yield_mpa": "700"}
    refused = client.post(reverse("new-material"), form)
    assert refused.status_code == 400
    assert list(refused.context["form"].errors) == ["yield_mpa"]
    page = client.post(reverse("new-material"), form | {"yield_mpa": "260"}, follow=True).text
    assert LibraryMaterial.objects.get().values == {"grade": "CU3", "yield_mpa": 260}
    assert "&lt;i&gt;Bronze" in page
    assert "<i>Bronze" not in page + client.get(reverse("materials")).text


def test_the_page_refuses_an_acceptance_of_values_that_have_since_changed(
    web, manufacturer, surveyor, material
):
    read = material.version
    materials.change_material(manufacturer, material, values=STEEL | {"yield_mpa": 905})
    form = {"version": read, "remarks": "My remarks"}
    response = web(surveyor).post(reverse("accept-material", args=[material.pk]), form)
    assert response.status_code == 409
    for text in ("changed since you read it", "905", "My remarks", f'name="version" value="{read + 1}"'):
        assert text in response.text
