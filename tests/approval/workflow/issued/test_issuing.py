"""Drafts, and the report that a verified decision freezes."""

import hashlib
import io
import json
from types import SimpleNamespace

import pytest
from asn1crypto import x509
from django.db import DatabaseError, transaction
from PIL import Image
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

import calcs
from approval.models import Approval, Company, IssuedReport
from approval.reports import ReportUnavailable
from approval.workflow import comments, decisions, documents, society
from tests.approval.routes.table import a_file
from tests.designs import FAILING, api_url, draft, settle, submitted, upload
from tests.pdfs import BARE, Pdf, write_certificate


def fetch(client, revision, run_jobs):
    url = api_url(revision, "report.pdf")
    if client.get(url).status_code == 202:
        run_jobs("report")
        run_jobs("issue")
    response = client.get(url)
    assert (response.status_code, response["Content-Type"]) == (200, "application/pdf")
    return response.getvalue()


def test_a_report_waits_for_the_run_and_then_for_one_job(api, manufacturer, run_jobs, rendered):
    client = api(manufacturer)
    assert client.get(api_url(upload(manufacturer), "report.pdf")).status_code == 202
    revision = draft(manufacturer)
    assert [client.get(api_url(revision, "report.pdf")).status_code for _ in range(3)] == [202] * 3
    assert fetch(client, revision, run_jobs) == fetch(client, revision, run_jobs)
    assert len(rendered) == 1


def test_a_draft_follows_its_documents_and_hides_a_proposal(api, manufacturer, surveyor, run_jobs, rendered):
    client, revision = api(manufacturer), submitted(manufacturer)
    fetch(client, revision, run_jobs)
    documents.add_document(manufacturer, revision, a_file(b"drawing"))
    decisions.decide(surveyor, revision, "rejected", "Not yet verified")
    fetch(client, revision, run_jobs)
    assert [document.sha256 for document in rendered[-1].case.documents] == [
        hashlib.sha256(b"drawing").hexdigest()
    ]
    assert rendered[-1].issue is None


def test_the_draft_of_an_old_result_shows_it_as_stored(api, web, manufacturer, run_jobs, monkeypatch):
    """An earlier engine stored other figures and no data for plots, and took a design that is now refused."""

    def refuse(_data):
        raise calcs.InputError.at("name", "is no longer allowed")

    revision = upload(manufacturer, "open-fp-pc2", BARE)
    old = calcs.assess(revision.data).to_dict() | {"engine_version": "0.0.1", "details": {}}
    old["values"]["load.backward_force"]["value"] = 4321.0
    monkeypatch.setattr("calcs.assess", lambda _, **__: SimpleNamespace(to_dict=lambda: old, artifacts={}))
    run_jobs("assess")
    monkeypatch.setattr("approval.workflow.report_sources.parse_stored", refuse)
    monkeypatch.setattr("calcs.assess", None)

    client = api(manufacturer)
    assert client.get(api_url(revision, "result/")).json() == json.loads(json.dumps(old))
    assert "4321" in web(manufacturer).get(revision.get_absolute_url()).text
    pdf = Pdf(fetch(client, revision, run_jobs))
    assert pdf.has("calculated by Iceprop 0.0.1", page=1)
    assert pdf.has("4321 kN")
    assert all("DRAFT,notanapproval" in page for page in pdf.pages)


def test_issuing_freezes_what_stood_at_the_verification(
    api, manufacturer, surveyor, verifier, run_jobs, rendered, settings
):
    settings.SOCIETY_NAME = "Test society"
    revision = submitted(manufacturer, changes=FAILING)
    comments.raise_comment(surveyor, revision.design, "survey", "Check the pins.")
    comments.add_note(surveyor, revision.design, "InternalNote")
    for check in decisions.unmet_checks(revision):
        decisions.accept_check(surveyor, revision, check, "Proved by a test.")
    settle(revision, surveyor, verifier, "approved_with_conditions")
    Company.objects.update(name="Renamed")
    type(surveyor).objects.update(name="Renamed")
    settings.SOCIETY_NAME = "Renamed"

    fetch(api(manufacturer), revision, run_jobs)
    [source] = rendered
    assert (source.society.name, source.case.manufacturer) == ("Test society", "Test Propellers")
    assert (source.issue.decided_by, source.issue.verified_by) == ("Test surveyor", "Second surveyor")
    assert source.issue.conditions == [(1, "Check the pins.")]
    assert [check.justification for check in source.case.accepted_checks] == ["Proved by a test."] * 2
    assert source.issue.verification_url == revision.approval.verification_url
    assert "InternalNote" not in repr(source)


def test_an_issued_report_is_never_made_again(api, web, approve, surveyor, run_jobs, rendered, monkeypatch):
    revision, client = approve(), api(surveyor)
    issued = fetch(client, revision, run_jobs)
    monkeypatch.setattr("approval.workflow.report_sources.VERSION", "99.0")
    client.post(api_url(revision, "revoke/"), {"reason": "A blade broke."})
    assert fetch(client, revision, run_jobs) == issued
    assert web(surveyor).get(revision.url("revision-report")).getvalue() == issued
    assert len(rendered) == 1
    report = client.get(api_url(revision, "approval/")).json()["report"]
    assert (report["sha256"], report["signed"]) == (hashlib.sha256(issued).hexdigest(), False)
    for change in (
        lambda: IssuedReport.objects.update(sha256=""),
        lambda: Approval.objects.update(number=""),
    ):
        with pytest.raises(DatabaseError), transaction.atomic():
            change()


def test_numbers_run_on_without_a_gap(approve, settings):
    settings.APPROVAL_PREFIX = "XY"
    approvals = [approve().approval for _ in range(3)]
    year = approvals[0].issued_at.year
    assert [approval.number for approval in approvals] == [f"XY-{year}-000{n}" for n in (1, 2, 3)]


def test_a_signed_rejection_with_the_societys_logo(
    api, manufacturer, surveyor, verifier, run_jobs, settings, tmp_path
):
    settings.SIGNING_CERTIFICATE, settings.SIGNING_PASSWORD = tmp_path / "society.p12", "secret"
    certificate = x509.Certificate.load(write_certificate(settings.SIGNING_CERTIFICATE, "secret"))
    settings.SOCIETY_LOGO = str(tmp_path / "logo.jpg")
    Image.new("CMYK", (77, 30)).save(settings.SOCIETY_LOGO)
    revision = settle(submitted(manufacturer, "open-fp-pc2", BARE), surveyor, verifier, "rejected")
    pdf = Pdf(fetch(api(manufacturer), revision, run_jobs))

    def status_of(content):
        [signature] = PdfFileReader(io.BytesIO(content)).embedded_signatures
        assert signature.sig_object["/SubFilter"] == "/ETSI.CAdES.detached"
        return validate_pdf_signature(signature, ValidationContext([certificate], allow_fetching=False))

    status = status_of(pdf.content)
    assert (status.bottom_line, status.coverage.name) == (True, "ENTIRE_FILE")
    assert not status_of(pdf.content.replace(b"%PDF-1.7", b"%PDF-1.6", 1)).intact
    assert "annextotheletterofrejection" in pdf.reader.pages[0].extract_text().replace(" ", "")
    assert pdf.embedded("original.json") == revision.read()
    assert json.loads(pdf.embedded("result.json")) == revision.run.result
    images = [item.get_object() for item in pdf.reader.pages[0]["/Resources"]["/XObject"].values()]
    assert [image["/ColorSpace"] for image in images if image.get("/Width") == 77] == ["/DeviceRGB"]


@pytest.mark.parametrize(
    ("password", "days_left", "cause"),
    [("wrong", 30, "password is wrong"), ("secret", -1, "valid only from")],
)
def test_a_certificate_that_cannot_sign_stops_the_issue_until_it_is_mended(
    api, approve, manufacturer, run_jobs, rendered, settings, tmp_path, password, days_left, cause
):
    settings.SIGNING_CERTIFICATE, settings.SIGNING_PASSWORD = tmp_path / "society.p12", password
    write_certificate(settings.SIGNING_CERTIFICATE, "secret", days_left)
    assert [cause in warning.msg for warning in society.check_settings()] == [True]
    revision, client = approve(), api(manufacturer)
    run_jobs("issue", raise_errors=False)
    response = client.get(api_url(revision, "report.pdf"))
    assert response.status_code == 409
    assert cause in response.json()["reasons"][0]

    settings.SIGNING_CERTIFICATE = ""
    assert client.post(api_url(revision, "report/retry/")).status_code == 202
    assert fetch(client, revision, run_jobs).startswith(b"%PDF")


def test_a_logo_that_cannot_be_read_is_reported(settings, tmp_path):
    settings.SOCIETY_LOGO = tmp_path / "logo.svg"
    settings.SOCIETY_LOGO.write_text("<svg/>")
    assert ["ICEPROP_SOCIETY_LOGO" in warning.msg for warning in society.check_settings()] == [True]


def test_the_page_says_why_no_report_can_be_made(web, manufacturer, run_jobs, monkeypatch):
    def unavailable(_source):
        raise ReportUnavailable("A PDF needs the Pango library.")

    monkeypatch.setattr("approval.workflow.reports.render_report", unavailable)
    client, url = web(manufacturer), draft(manufacturer).url("revision-report")
    assert "updates automatically" in client.get(url).text
    run_jobs("report", raise_errors=False)
    assert "needs the Pango library" in client.get(url).text


def test_a_plot_is_served_once_and_then_known_by_its_tag(api, manufacturer):
    client, revision = api(manufacturer), draft(manufacturer)
    names = [plot["name"] for plot in client.get(api_url(revision, "plots/")).json()["plots"]]
    assert set(names) >= {"utilisation", "pyramid", "load-cases", "blade-forces", "fatigue"}
    url = api_url(revision, "plots/load-cases.png")
    response = client.get(url)
    assert Image.open(io.BytesIO(response.content)).format == "PNG"
    assert client.get(url, HTTP_IF_NONE_MATCH=response["ETag"]).status_code == 304
    assert client.get(api_url(revision, "plots/nothing.png")).status_code == 404
