"""The society's logo and signing certificate, as its operator configured them."""

import io
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from django.conf import settings
from django.core import checks
from django.utils import timezone

from approval.jobs import JobFailed

if TYPE_CHECKING:
    from approval.reports.signing import Authority, Signer

LARGEST_LOGO = (1200, 400)  # pixels; more cannot be seen at the size that it is printed


def now() -> datetime:
    return timezone.localtime()


def logo() -> bytes:
    """As an RGB PNG, since PDF/A would refuse a CMYK image. Empty if none is configured."""
    if not settings.SOCIETY_LOGO:
        return b""
    from PIL import Image

    try:
        with Image.open(settings.SOCIETY_LOGO, formats=("PNG", "JPEG")) as given:
            image = given.convert("RGBA")
    except (OSError, Image.DecompressionBombError) as error:
        raise JobFailed("ICEPROP_SOCIETY_LOGO does not name a PNG or JPEG file that can be read.") from error
    image.thumbnail(LARGEST_LOGO)
    png = io.BytesIO()
    Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB").save(png, "PNG")
    return png.getvalue()


def _authority() -> "Authority | None":
    from approval.reports.signing import Authority, CertificateError, load_roots

    if not settings.TIMESTAMP_URL:
        return None
    if not settings.TIMESTAMP_URL.startswith(("http://", "https://")):
        raise JobFailed("ICEPROP_TIMESTAMP_URL must start with http:// or https://.")
    if not settings.SIGNING_ROOTS:
        raise JobFailed("A time stamp needs root certificates. See ICEPROP_SIGNING_ROOTS.")
    try:
        return Authority(settings.TIMESTAMP_URL, load_roots(Path(settings.SIGNING_ROOTS)))
    except CertificateError as error:
        raise JobFailed(f"{error} See ICEPROP_SIGNING_ROOTS.") from error


def signer() -> "Signer | None":
    """None only where no certificate is configured: one that does not work stops the issuing."""
    if not settings.SIGNING_CERTIFICATE:
        if settings.TIMESTAMP_URL:
            raise JobFailed("A time stamp needs a signing certificate. See ICEPROP_SIGNING_CERTIFICATE.")
        return None
    from approval.reports.signing import CertificateError, load_signer  # Slow to import.

    try:
        return load_signer(Path(settings.SIGNING_CERTIFICATE), settings.SIGNING_PASSWORD, _authority())
    except CertificateError as error:
        raise JobFailed(f"{error} See ICEPROP_SIGNING_CERTIFICATE.") from error


def signed(pdf: bytes, reason: str) -> tuple[bytes, bool]:
    """The PDF as the society issues it, and whether it carries a signature."""
    configured = signer()
    if configured is None:
        return pdf, False
    from approval.reports.signing import TimeStampError, sign

    try:
        return sign(pdf, configured, reason), True
    except TimeStampError as error:
        raise JobFailed(f"{error} Try again later. If this lasts, tell the administrator.") from error


def check_settings(**_: object) -> list[checks.CheckMessage]:
    """Warnings, not errors: a certificate that has just expired must not stop the whole service."""
    found: list[checks.CheckMessage] = []
    for number, load in enumerate((logo, signer), start=301):
        try:
            load()
        except JobFailed as error:
            found.append(
                checks.Warning(
                    str(error), "No report can be issued until this is corrected.", id=f"iceprop.W{number}"
                )
            )
    return found
