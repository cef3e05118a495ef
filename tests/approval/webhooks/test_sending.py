from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives import serialization as forms
from cryptography.hazmat.primitives.asymmetric import ec

from approval.webhooks import sending


def self_signed(path, host):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string(f"CN={host}")
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - timedelta(1), now + timedelta(1))
    builder = builder.add_extension(x509.SubjectAlternativeName([x509.DNSName(host)]), critical=False)
    private = key.private_bytes(forms.Encoding.PEM, forms.PrivateFormat.PKCS8, forms.NoEncryption())
    path.write_bytes(private + builder.sign(key, hashes.SHA256()).public_bytes(forms.Encoding.PEM))
    return path


def test_the_name_is_looked_up_once_and_its_certificate_is_checked(receiver, tmp_path, monkeypatch):
    certificate = self_signed(tmp_path / "receiver.pem", "receiver.invalid")
    receiver.use_tls(certificate)
    assert "certificate was refused" in sending.post(receiver.url, {}, "{}")["error"]
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    assert "mismatch" in sending.post(receiver.url.replace("receiver.", "other."), {}, "{}")["error"]
    receiver.looked_up.clear()
    assert sending.post(receiver.url, {}, "{}")["status"] == 204
    [(path, headers, _)] = receiver.received
    assert (path, headers["Host"]) == ("/events?key=PathSecret", f"receiver.invalid:{receiver.server_port}")
    assert receiver.looked_up == ["receiver.invalid"]


def test_a_redirect_is_a_failure(receiver):
    receiver.status = 307
    assert "not followed" in sending.post(receiver.url, {}, "{}")["error"]
    assert len(receiver.received) == 1


def test_a_receiver_that_drips_is_cut_off(receiver, monkeypatch):
    receiver.drips = True
    monkeypatch.setattr(sending, "PATIENCE_SECONDS", 0.5)
    assert sending.post(receiver.url, {}, "{}")["error"] == "No answer came within 0.5 seconds."


def test_loopback_needs_the_operators_setting(receiver, settings):
    settings.WEBHOOK_NETWORKS = []
    assert "may not reach" in sending.post(receiver.url.replace("http:", "https:"), {}, "{}")["error"]
    assert receiver.received == []
