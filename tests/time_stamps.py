"""A certificate authority and its time stamp authority (RFC 3161), on a loopback port."""

import asyncio
import threading
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer

from asn1crypto import keys, tsp
from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat, pkcs12
from pyhanko.sign.timestamps import DummyTimeStamper


def named(text):
    return x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, text)])


class Authority(HTTPServer):
    """Writes `society.p12` and `roots.pem` into `folder`. `fault` makes it misbehave."""

    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url, self.fault = f"http://127.0.0.1:{self.server_port}", None
        self.key, society = (ec.generate_private_key(ec.SECP256R1()) for _ in range(2))
        stamping = rsa.generate_private_key(65537, 2048)
        issuing = x509.KeyUsage(*[False] * 5, True, True, False, False)
        root = self.certify("Test root", self.key, 1, x509.BasicConstraints(True, None), issuing)
        signing = x509.KeyUsage(True, True, *[False] * 7)
        own = self.certify("Test society", society, 2, signing)
        purpose = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING])
        self.stamper = DummyTimeStamper(
            Certificate.load(self.certify("Test time", stamping, 3, purpose).public_bytes(Encoding.DER)),
            keys.PrivateKeyInfo.load(
                stamping.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
            ),
        )
        self.root = Certificate.load(root.public_bytes(Encoding.DER))
        self.certificate, self.roots = folder / "society.p12", folder / "roots.pem"
        self.certificate.write_bytes(
            pkcs12.serialize_key_and_certificates(b"society", society, own, None, NoEncryption())
        )
        self.roots.write_bytes(root.public_bytes(Encoding.PEM))
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def stop(self):
        self.shutdown()
        self.server_close()

    def certify(self, name, key, serial, *extensions):
        now = datetime.now(UTC)
        builder = x509.CertificateBuilder(named("Test root"), named(name), key.public_key(), serial)
        builder = builder.not_valid_before(now - timedelta(days=2)).not_valid_after(now + timedelta(days=90))
        for extension in extensions:
            builder = builder.add_extension(extension, critical=True)
        if key is not self.key:
            place = x509.DistributionPoint([x509.UniformResourceIdentifier(f"{self.url}/crl")], *[None] * 3)
            builder = builder.add_extension(x509.CRLDistributionPoints([place]), critical=False)
        return builder.sign(self.key, hashes.SHA256())

    def revocation_list(self):
        earlier = datetime.now(UTC) - timedelta(hours=1)
        builder = x509.CertificateRevocationListBuilder(
            named("Test root"), earlier, earlier + timedelta(days=1)
        )
        if self.fault == "revoked":
            builder = builder.add_revoked_certificate(x509.RevokedCertificateBuilder(2, earlier).build())
        return builder.sign(self.key, hashes.SHA256()).public_bytes(Encoding.DER)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        if self.server.fault == "no list":
            self.send_error(503)
        else:
            self.answer("application/pkix-crl", self.server.revocation_list())

    def do_POST(self):
        request = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
        stamp = asyncio.run(self.server.stamper.async_request_tsa_response(request)).dump()
        if self.server.fault == "busy":
            self.send_error(503)
        else:
            self.answer("application/timestamp-reply", b"?" if self.server.fault == "garbled" else stamp)

    def answer(self, kind, content):
        self.send_response(200)
        self.send_header("Content-Type", kind)
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        pass
