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
    from pyhanko.sign.signers import Signer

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


def signer() -> "Signer | None":
    """None only where no certificate is configured: one that does not work stops the issuing."""
    if not settings.SIGNING_CERTIFICATE:
        return None
    from approval.reports.signing import CertificateError, load_signer

    try:
        return load_signer(Path(settings.SIGNING_CERTIFICATE), settings.SIGNING_PASSWORD)
    except CertificateError as error:
        raise JobFailed(f"{error} See ICEPROP_SIGNING_CERTIFICATE.") from error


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
