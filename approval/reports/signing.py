"""The society's PAdES signature on an issued report: B-B, or B-LTA where there is a time stamp authority."""

import io
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

from asn1crypto.x509 import Certificate
from pyhanko.keys import load_certs_from_pemder_data
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko.sign.general import SigningError
from pyhanko.sign.timestamps import TimestampRequestError
from pyhanko.sign.timestamps.requests_client import RequestsHTTPTimeStamper
from pyhanko_certvalidator import ValidationContext
from pyhanko_certvalidator.errors import PathError, ValidationError
from pyhanko_certvalidator.fetchers.requests_fetchers import RequestsFetcherBackend

ANSWER_SECONDS = 10
# Answers are dated by other clocks, and later than the moment at which signing began.
CLOCK_TOLERANCE = timedelta(minutes=2)


class CertificateError(Exception):
    """The configured certificate cannot sign. The message says why."""


class TimeStampError(Exception):
    """The time stamp, or the proof that the certificates are valid, could not be had."""


@dataclass(frozen=True)
class Authority:
    """A time stamp authority, and the roots of its certificate and of the society's."""

    url: str
    roots: tuple[Certificate, ...]


@dataclass(frozen=True)
class Signer:
    key: signers.SimpleSigner
    authority: Authority | None = None

    @property
    def valid_until(self) -> datetime:
        assert self.key.signing_cert, "a PKCS #12 file without one is refused"
        return self.key.signing_cert.not_valid_after


def load_signer(file: Path, password: str, authority: Authority | None = None) -> Signer:
    """From a PKCS #12 file that holds the key, its certificate and any chain."""
    try:
        key = signers.SimpleSigner.load_pkcs12_data(
            file.read_bytes(), other_certs=[], passphrase=password.encode() or None
        )
    except OSError as error:
        raise CertificateError(f"The signing certificate cannot be read: {error.strerror}.") from error
    except (ValueError, TypeError, AttributeError) as error:
        raise CertificateError(
            "The signing certificate is not a PKCS #12 file with a key, or its password is wrong."
        ) from error
    first, last = key.signing_cert.not_valid_before, key.signing_cert.not_valid_after
    if not first <= datetime.now(UTC) <= last:
        raise CertificateError(f"The signing certificate is valid only from {first:%F} to {last:%F}.")
    return Signer(key, authority)


def load_roots(file: Path) -> tuple[Certificate, ...]:
    try:
        roots = tuple(load_certs_from_pemder_data(file.read_bytes()))
        if not [root.subject.native for root in roots]:  # Certificates are parsed only when they are read.
            raise ValueError("no certificate")
    except OSError as error:
        raise CertificateError(f"The root certificates cannot be read: {error.strerror}.") from error
    except (ValueError, TypeError) as error:
        raise CertificateError("The root certificates are not in a PEM file.") from error
    return roots


def sign(pdf: bytes, signer: Signer, reason: str) -> bytes:
    """Appends an invisible signature, which leaves the file PDF/A. It is never weaker than configured."""
    description = signers.PdfSignatureMetadata(
        field_name="Society", md_algorithm="sha256", reason=reason, subfilter=fields.SigSeedSubFilter.PADES
    )
    document = IncrementalPdfFileWriter(io.BytesIO(pdf))
    if signer.authority is None:
        return signers.sign_pdf(document, description, signer.key).getvalue()
    validation = ValidationContext(
        signer.authority.roots,
        allow_fetching=True,
        revocation_mode="hard-fail",  # Otherwise a silent issuer would leave the proof out unnoticed.
        time_tolerance=CLOCK_TOLERANCE,
        fetcher_backend=RequestsFetcherBackend(ANSWER_SECONDS),
    )
    long_term = replace(
        description,
        validation_context=validation,
        embed_validation_info=True,
        use_pades_lta=True,
        signer_key_usage=set(),  # What signs without a time stamp signs with one too.
    )
    stamper = RequestsHTTPTimeStamper(signer.authority.url, timeout=ANSWER_SECONDS)
    try:
        return signers.sign_pdf(document, long_term, signer.key, stamper).getvalue()
    except (SigningError, PathError, ValidationError) as error:
        cause = str(error.__cause__ or error.__context__ or error).rstrip(".")
        raise TimeStampError(f"A certificate could not be proved valid ({cause}).") from error
    except TimestampRequestError as error:
        raise TimeStampError(f"The time stamp authority gave no time stamp ({error.args[0]}).") from error
    except ValueError as error:
        raise TimeStampError("The time stamp authority gave no time stamp that can be read.") from error
