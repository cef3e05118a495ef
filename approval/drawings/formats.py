"""Which files can be shown. Their first bytes decide, not their names."""

HEAD_BYTES = 1024
PICTURES = {
    "PNG": (b"\x89PNG",),
    "JPEG": (b"\xff\xd8\xff",),
    "TIFF": (b"II*\0", b"MM\0*"),
    "GIF": (b"GIF87a", b"GIF89a"),
}
DAMAGED = "This file is damaged, so it cannot be shown."
LOCKED = "This PDF is locked with a password, so it cannot be shown."


class Unshowable(Exception):
    """Users see the message."""


def format_of(head: bytes, filename: str) -> str:
    """PDF, or one of the `PICTURES`."""
    for name, starts in PICTURES.items():
        if head.startswith(starts):
            return name
    if head.startswith(b"RIFF") and head[8:12] == b"WEBP":
        return "WEBP"
    if b"%PDF-" in head and not head.startswith(b"PK"):  # An archive may hold a PDF.
        return "PDF"
    if filename.lower().endswith((".pdf", ".png", ".jpg", ".jpeg", ".tif", ".tiff", ".gif", ".webp")):
        raise Unshowable(DAMAGED)
    raise Unshowable("Only PDF files and pictures (PNG, JPEG, TIFF, GIF and WebP) can be shown.")
