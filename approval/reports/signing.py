"""The society's PAdES signature on an issued report."""

import io
from datetime import UTC, datetime
from pathlib import Path

from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers


class CertificateError(Exception):
    """The configured certificate cannot sign. The message says why."""


def load_signer(file: Path, password: str) -> signers.SimpleSigner:
    """From a PKCS #12 file that holds the key, its certificate and any chain."""
    try:
        signer = signers.SimpleSigner.load_pkcs12_data(
            file.read_bytes(), other_certs=[], passphrase=password.encode() or None
        )
    except OSError as error:
        raise CertificateError(f"The signing certificate cannot be read: {error.strerror}.") from error
    except (ValueError, TypeError, AttributeError) as error:
        raise CertificateError(
            "The signing certificate is not a PKCS #12 file with a key, or its password is wrong."
        ) from error
    first, last = signer.signing_cert.not_valid_before, signer.signing_cert.not_valid_after
    if not first <= datetime.now(UTC) <= last:
        raise CertificateError(f"The signing certificate is valid only from {first:%F} to {last:%F}.")
    return signer


def sign(pdf: bytes, signer: signers.Signer, reason: str) -> bytes:
    """Appends an invisible signature, which leaves the file PDF/A."""
    description = signers.PdfSignatureMetadata(
        field_name="Society", md_algorithm="sha256", reason=reason, subfilter=fields.SigSeedSubFilter.PADES
    )
    signed = signers.sign_pdf(IncrementalPdfFileWriter(io.BytesIO(pdf)), description, signer)
    return signed.getvalue()
