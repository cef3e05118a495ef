"""What a stranger with the QR code learns, before and after a revocation."""

import hashlib

import pytest
from django.core import mail
from django.urls import reverse

from tests.approval.routes.table import a_file
from tests.designs import api_url, settle, submitted


def page_of(revision):
    return reverse("verification", args=[revision.approval.token])


def status_of(api, revision):
    return api().get(reverse("api-verification", args=[revision.approval.token])).json()


@pytest.fixture
def issued(approve, run_jobs, rendered):
    revision = approve()
    run_jobs("issue")
    return revision


def test_it_says_that_the_approval_stands_and_nothing_of_the_design(api, web, issued):
    response, status = web().get(page_of(issued)), status_of(api, issued)
    assert "This approval is valid." in response.text
    assert "no-store" in response["Cache-Control"]
    assert (status["number"], status["standing"]) == (issued.approval.number, "valid")
    for private in (issued.name, "Test Propellers", "Test ship", "9074729", issued.sha256, issued.rules):
        assert private not in response.text + str(status)


def test_the_address_cannot_be_guessed(web, issued, approve):
    token = issued.approval.token
    assert len(bytes.fromhex(token)) >= 16
    assert approve().approval.token != token
    for guess in (issued.approval.number, str(issued.approval.pk), token[:-1], "0" * 32):
        response = web().get(f"/verify/{guess}/")
        assert (response.status_code, "No approval has this address" in response.text) == (404, True)


def test_it_tells_the_issued_pdf_from_any_other(web, issued, approve, run_jobs):
    def verdict(**given):
        text = web().post(page_of(issued), given).text
        assert ("This is the issued PDF" in text) != ("This is not the issued PDF" in text)
        return "This is the issued PDF" in text

    pdf, other = issued.approval.report.read(), approve()
    run_jobs("issue")
    assert verdict(file=a_file(pdf))
    assert verdict(sha256=f" {hashlib.sha256(pdf).hexdigest().upper()} ")
    assert not verdict(file=a_file(pdf + b"\n"))
    assert not verdict(file=a_file(b""))
    assert not verdict(file=a_file(other.approval.report.read()))


@pytest.mark.parametrize(
    ("given", "message"), [({}, "Choose the PDF"), ({"sha256": "xyz"}, "64 hexadecimal")]
)
def test_a_comparison_needs_a_file_or_a_hash(web, issued, given, message):
    response = web().post(page_of(issued), given)
    assert (response.status_code, message in response.text) == (400, True)


def test_a_revocation_is_final_and_its_reason_is_not_public(
    api, web, issued, manufacturer, surveyor, run_jobs
):
    url, client = api_url(issued, "revoke/"), api(surveyor)
    assert client.post(url, {"reason": " "}).status_code == 400
    assert client.post(url, {"reason": "A blade broke."}).json()["standing"] == "revoked"
    assert client.post(url, {"reason": "Again."}).status_code == 409

    text = web().post(page_of(issued), {"file": a_file(issued.approval.report.read())}).text
    assert "This approval was revoked on" in text
    assert "it is not a valid approval" in text
    assert status_of(api, issued)["standing"] == "revoked"
    assert "A blade broke." not in text + str(status_of(api, issued))
    assert "A blade broke." in web(manufacturer).get(issued.approval.get_absolute_url()).text
    run_jobs("mail")
    assert [letter.to for letter in mail.outbox if "revoked" in letter.subject] == [[manufacturer.email]]


def test_a_rejection_never_reads_as_an_approval(api, web, manufacturer, surveyor, verifier):
    revision = settle(submitted(manufacturer), surveyor, verifier, "rejected")
    assert "The design was not approved." in web().get(page_of(revision)).text
    assert api(surveyor).post(api_url(revision, "revoke/"), {"reason": "None."}).status_code == 409


def test_the_register_finds_by_words_and_standing(api, approve, surveyor, outsider):
    first, second = approve(), approve("ferry-cp-ia-2017")
    api(surveyor).post(api_url(first, "revoke/"), {"reason": "A blade broke."})

    def numbers(user, **query):
        return [row["number"] for row in api(user).get("/api/v1/approvals/", query).json()["results"]]

    assert numbers(surveyor, search="FERRY test") == [second.approval.number]
    assert numbers(surveyor, standing="revoked") == [first.approval.number]
    assert numbers(outsider) == []
