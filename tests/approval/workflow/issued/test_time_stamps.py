"""PAdES B-LTA, against an authority on loopback."""

import io

import pytest
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import DocumentSecurityStore, validate_pdf_signature, validate_pdf_timestamp
from pypdf import PdfWriter

from approval.jobs import JobFailed
from approval.workflow import society
from tests.designs import api_url
from tests.pdfs import write_certificate
from tests.service import free_port
from tests.time_stamps import Authority


def blank_pdf():
    writer, content = PdfWriter(), io.BytesIO()
    writer.add_blank_page(100, 100)
    writer.write(content)
    return content.getvalue()


@pytest.fixture
def authority(settings, tmp_path):
    server = Authority(tmp_path)
    settings.SIGNING_CERTIFICATE, settings.SIGNING_ROOTS = server.certificate, server.roots
    settings.TIMESTAMP_URL = server.url
    yield server
    server.stop()


def test_a_report_waits_for_its_time_stamp_and_then_proves_itself_offline(
    authority, approve, api, manufacturer, run_jobs, monkeypatch
):
    monkeypatch.setattr("approval.workflow.reports.render_report", lambda _: blank_pdf())
    revision, client = approve(), api(manufacturer)
    authority.fault = "busy"
    run_jobs("issue")
    refused = client.get(api_url(revision, "report.pdf"))
    assert (refused.status_code, "gave no time stamp" in refused.text) == (409, True)

    authority.fault = None
    client.post(api_url(revision, "report/retry/"))
    run_jobs("issue")
    reader = PdfFileReader(io.BytesIO(client.get(api_url(revision, "report.pdf")).getvalue()))
    [signature], [archive_stamp] = reader.embedded_regular_signatures, reader.embedded_timestamp_signatures
    offline = DocumentSecurityStore.read_dss(reader).as_validation_context(
        {"trust_roots": [authority.root], "allow_fetching": False, "revocation_mode": "require"}
    )
    status = validate_pdf_signature(signature, offline)
    assert (status.bottom_line, status.timestamp_validity.trusted) == (True, True)
    assert status.modification_level.name == "LTA_UPDATES"
    stamped = validate_pdf_timestamp(archive_stamp, offline)
    assert (stamped.trusted, stamped.modification_level.name) == (True, "LTA_UPDATES")
    assert "/DSS" in reader.get_historical_resolver(archive_stamp.signed_revision).root


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("down", "gave no time stamp"),
        ("garbled", "gave no time stamp"),
        ("no list", "could not be proved valid"),
        ("revoked", "revoked"),
        ("other root", "could not be proved valid"),
    ],
)
def test_nothing_is_signed_more_weakly_than_configured(authority, settings, tmp_path, fault, cause):
    authority.fault = fault
    if fault == "down":
        settings.TIMESTAMP_URL = f"http://127.0.0.1:{free_port()}"
    if fault == "other root":
        authority.roots.write_bytes(write_certificate(tmp_path / "other.p12", "secret"))
    with pytest.raises(JobFailed, match=cause):
        society.signed(blank_pdf(), "Issued")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("SIGNING_CERTIFICATE", ""),
        ("SIGNING_ROOTS", ""),
        ("SIGNING_ROOTS", __file__),
        ("TIMESTAMP_URL", "time"),
    ],
    ids=["no certificate", "no roots", "bad roots", "bad address"],
)
def test_settings_that_cannot_work_are_named(authority, settings, name, value):
    assert society.check_settings() == []
    setattr(settings, name, value)
    assert [f"ICEPROP_{name}" in warning.msg for warning in society.check_settings()] == [True]
