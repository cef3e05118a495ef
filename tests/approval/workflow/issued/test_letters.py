"""The letter, its annex and the stamped drawings: previewed, issued, vouched for, and refused."""

import hashlib
import io

import pytest
from pypdf import PdfWriter

from approval.backup.integrity import find_faults
from approval.models import Approval, IssuedPart
from approval.models.triggers import remove_triggers
from approval.workflow import approvals, comments, decisions, documents, letters, report_sources
from tests.approval.routes.table import a_file
from tests.designs import FAILING, api_url, settle, submitted
from tests.pdfs import Pdf, write_certificate

CONDITION = "Measure the <b>root</b> fillet of every blade."
REASON = "The flange's friction carries this load, as test report 12 shows."


def blank_drawing():
    writer, file = PdfWriter(), io.BytesIO()
    writer.add_blank_page(1191, 842)
    writer.write(file)
    return file.getvalue()


def attach(user, revision, content, category="blade_drawing", **named):
    return documents.add_document(user, revision, a_file(content), category, **named)


@pytest.fixture
def proposed(manufacturer, surveyor):
    """With a drawing, a damaged drawing and a specification; a condition; and two accepted checks."""
    revision = submitted(manufacturer, changes=FAILING)
    attach(manufacturer, revision, blank_drawing(), title="Blade", number="4711-01", revision_letter="B")
    attach(manufacturer, revision, b"%PDF-1.7 cut", "hub_drawing", number="4711-02")
    attach(manufacturer, revision, b"CU3", "material_specification", number="MS-9")
    comments.raise_comment(surveyor, revision.design, "survey", CONDITION)
    for check_id in decisions.unmet_checks(revision):
        decisions.accept_check(surveyor, revision, check_id, REASON)
    decisions.decide(surveyor, revision, "approved_with_conditions")
    return revision


@pytest.fixture
def short_report(monkeypatch):
    """Leaves out the chapters and plots that know nothing of a decision."""
    from approval.reports.chapters import decision, summary

    monkeypatch.setattr("approval.reports.document.CHAPTERS", [decision.chapter, summary.chapter])
    monkeypatch.setattr("approval.reports.body.plots_of", lambda source: {})


def download(client, revision, tail):
    response = client.get(api_url(revision, tail))
    assert (response.status_code, response["Content-Type"]) == (200, "application/pdf")
    return Pdf(response.getvalue())


def test_what_is_issued(proposed, api, manufacturer, verifier, run_jobs, short_report, settings, tmp_path):
    settings.SIGNING_CERTIFICATE, settings.SIGNING_PASSWORD = tmp_path / "society.p12", "secret"
    write_certificate(settings.SIGNING_CERTIFICATE, "secret")
    client = api(manufacturer)
    decisions.verify(verifier, proposed)
    assert client.get(api_url(proposed, "letter.pdf")).status_code == 202
    run_jobs("issue")
    run_jobs("issue-part")
    approval = proposed.approval
    blade, hub, specification = proposed.documents.all()

    letter = download(client, proposed, "letter.pdf")
    assert len(letter.pages) <= 2
    for text in (
        *(approval.number, "Approved with conditions", str(manufacturer.company), "IMO 9074729", "IA Super"),
        *("3580 kW at 209 rpm", "CU3"),
        *("4711-01 B Blade Approved", "MS-9 – Material specification For information", CONDITION, REASON),
        *("Limits of scope", str(verifier), approval.verification_url),
    ):
        assert letter.has(text), text
    assert letter.reader.get_fields()["Society"]["/V"]["/Reason"] == f"Issued as {approval}"
    assert b'pdfaid:part="3"' in letter.reader.root_object["/Metadata"].get_data()

    report = download(client, proposed, "report.pdf")
    assert report.has("annex to the letter of approval", page=1)
    assert report.has("Failed, but accepted", page=1)
    assert not report.has("Calculation: fail")
    assert report.has("Fail, accepted")

    stamped = download(client, proposed, f"documents/{blade.pk}/stamped.pdf")
    assert stamped.has(f"APPROVED WITH CONDITIONS {approval}")
    assert stamped.has("4711-01 rev B")
    sheet = download(client, proposed, f"documents/{hub.pk}/stamped.pdf")
    assert all(map(sheet.has, (approval.number, "The file is damaged", hub.sha256)))
    assert client.get(api_url(proposed, f"documents/{specification.pk}/stamped.pdf")).status_code == 404
    listed = client.get(api_url(proposed, "approval/files/")).json()["parts"]
    assert [part["fault"] for part in listed] == ["", None, "", "The file is damaged."]

    public = api().get(f"/api/v1/verify/{approval.token}/")
    hashes = [hashlib.sha256(pdf.content).hexdigest() for pdf in (report, letter, stamped, sheet)]
    assert [file["sha256"] for file in public.json()["reports"]] == hashes
    assert "4711" not in public.text

    assert list(find_faults()) == []
    remove_triggers()
    forged = IssuedPart().store("letter.pdf", b"forged")
    approval.parts.filter(part="letter").update(file=forged.file, sha256=forged.sha256)
    assert any(fault.startswith("IssuedPart") for fault in find_faults())


def test_the_preview_approves_nothing(proposed, api, verifier, run_jobs, short_report):
    client = api(verifier)
    parts = [part["part"] for part in client.get(api_url(proposed, "preview/")).json()["parts"]]
    run_jobs("preview")
    assert len(parts) == 4
    for part in parts:
        pdf = download(client, proposed, f"preview/{part}.pdf")
        assert all("preview,notissued" in page.lower() for page in pdf.pages), part
        assert not any(pdf.has(text) for text in ("Approved", "APPROVED", "/verify/")), part
        assert not pdf.reader.get_fields()
    assert not Approval.objects.exists()
    decisions.send_back(verifier, proposed, "Look at the hub again.")
    assert client.get(api_url(proposed, "preview/letter.pdf")).status_code == 409


def test_a_long_condition_is_never_cut(api, manufacturer, surveyor, verifier, run_jobs):
    revision = submitted(manufacturer)
    text = "\n".join(f"Point {number} of the survey." for number in range(130))
    comments.raise_comment(surveyor, revision.design, "survey", text)
    settle(revision, surveyor, verifier, "approved_with_conditions")
    run_jobs("issue-part")
    letter = download(api(manufacturer), revision, "letter.pdf")
    assert all(map(letter.has, text.splitlines()))


def test_a_rejection_has_a_letter_and_no_stamp(api, manufacturer, surveyor, verifier, run_jobs):
    client, revision = api(manufacturer), submitted(manufacturer, changes=FAILING)
    drawing = attach(manufacturer, revision, blank_drawing())
    decisions.decide(surveyor, revision, "rejected", "The pins are too thin.")
    decisions.verify(verifier, revision)
    run_jobs("issue-part")
    letter = download(client, revision, "letter.pdf")
    assert all(map(letter.has, ("Rejected", "The pins are too thin.", "Not approved")))
    assert not letter.has("Approved")
    assert client.get(api_url(revision, f"documents/{drawing.pk}/stamped.pdf")).status_code == 404


@pytest.mark.parametrize("while_it_is_made", [False, True])
def test_nothing_is_issued_after_a_revocation(
    proposed, api, verifier, run_jobs, monkeypatch, while_it_is_made
):
    def revoke(*_):
        approvals.revoke(verifier, proposed, "A blade broke.")
        return b"%PDF", ""

    decisions.verify(verifier, proposed)
    monkeypatch.setattr(letters, "_made", revoke)
    if not while_it_is_made:
        revoke()
    run_jobs("issue-part")
    assert not IssuedPart.objects.exists()
    for tail in ("letter.pdf", f"documents/{proposed.documents.first().pk}/stamped.pdf"):
        response = api(verifier).get(api_url(proposed, tail))
        assert (response.status_code, "revoked" in response.text) == (409, True)


def test_an_earlier_approval_gains_no_letter(approve, api, web, manufacturer, run_jobs, monkeypatch):
    def as_first_released(revision):
        statement = report_sources.statement_to_issue(revision)
        return {key: value for key, value in statement.items() if key not in ("address", "enclosures")}

    monkeypatch.setattr(approvals, "statement_to_issue", as_first_released)
    revision = approve()
    response = api(manufacturer).get(api_url(revision, "letter.pdf"))
    assert (response.status_code, "report alone" in response.text) == (409, True)
    assert "letter.pdf" not in web(manufacturer).get(revision.url("revision-approval")).text
    run_jobs("issue-part")
    assert not IssuedPart.objects.exists()
