"""Files going out. They are always saved, never shown, so that an uploaded page or picture cannot run."""

import io

from django.core.files.storage import default_storage
from django.http import FileResponse

from approval.models import StoredFile

HEADERS = {"Cache-Control": "private, no-store"}
ANY_TYPE = "application/octet-stream"


def download(row: StoredFile, content_type: str = ANY_TYPE) -> FileResponse:
    stored = default_storage.open(str(row.file))
    return FileResponse(
        stored, as_attachment=True, filename=row.filename, content_type=content_type, headers=HEADERS
    )


def download_bytes(content: bytes, filename: str, content_type: str = ANY_TYPE) -> FileResponse:
    return FileResponse(
        io.BytesIO(content), as_attachment=True, filename=filename, content_type=content_type, headers=HEADERS
    )
