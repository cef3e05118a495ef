"""A document's pages: having them drawn, handing out their images, and searching their text."""

import shutil
import tempfile
from collections.abc import Iterator
from itertools import islice
from typing import Any
from zipfile import ZipFile

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import transaction
from django.http import Http404

from approval import jobs
from approval.drawings import text
from approval.drawings.formats import Unshowable, format_of
from approval.drawings.tiles import TILE, WHOLE_PAGE, DrawnPage
from approval.jobs.confined import Stopped, run_confined
from approval.jobs.mail import DEMO_REQUEST
from approval.logs import request_id
from approval.models import Document, DocumentPage, Place, Rendering, Revision
from approval.workflow.files import staging
from approval.workflow.states import Conflict
from calcs.errors import InputError

MOST_PAGES = 200
MOST_FOUND = 200
MEGABYTES = 1500
SECONDS = 180
TURN_SECONDS = 10  # A long document then goes to the back of the queue, so that it holds up no other.


def draw_ahead(document: Document, head: bytes) -> None:
    """For a new document, whose file starts with `head`."""
    try:
        format_of(head, document.filename)
    except Unshowable as fault:
        Rendering.objects.create(document=document, fault=str(fault))
    else:
        if request_id.get() != DEMO_REQUEST:  # The demo's many drawings wait until somebody looks.
            rendering_of(document)


def rendering_of(document: Document) -> Rendering:
    """Has the pages drawn, if nobody has asked yet, or if a job that stopped has been pruned since."""
    found = Rendering.objects.select_related("job").filter(document=document).first()
    if found and not _lacks_a_job(found):
        return found
    with transaction.atomic():
        rendering, _ = Rendering.objects.select_for_update().get_or_create(document=document)
        if _lacks_a_job(rendering):
            _queue(rendering)
    return rendering


def _lacks_a_job(rendering: Rendering) -> bool:
    if rendering.job_id or rendering.fault:
        return False
    return not 0 < rendering.page_count <= rendering.document.pages.count()


def _queue(rendering: Rendering) -> None:
    rendering.job = jobs.enqueue("draw-pages", rendering)
    rendering.save(update_fields=["job"])


def retry(document: Document) -> None:
    job = rendering_of(document).job
    if not (job and jobs.retry(job)):
        raise Conflict("Only pages whose drawing was stopped can be drawn again.")


def draw(work: jobs.Work) -> None:
    from approval.drawings.drawing import draw_pages  # The web server has no need of PDFium.

    rendering: Rendering = work.subject
    document = rendering.document

    def keep(drawn: DrawnPage) -> None:
        fields = drawn._asdict()
        rendering.page_count, archive = fields.pop("page_count"), fields.pop("archive")
        with staging() as files:
            page = DocumentPage(document=document, has_text=bool(drawn.words), **fields)
            files.store(page, f"page-{drawn.number}.zip", archive)
            with work.step():
                page.save()
                rendering.save(update_fields=["page_count"])

    following = None
    with tempfile.NamedTemporaryFile() as copy:
        with default_storage.open(str(document.file)) as stored:
            shutil.copyfileobj(stored, copy)
        copy.flush()
        task = (copy.name, document.filename, document.pages.count() + 1, MOST_PAGES, TURN_SECONDS)
        seconds = SECONDS * settings.JOB_TIME_FACTOR
        try:
            following = run_confined(draw_pages, *task, seconds=seconds, megabytes=MEGABYTES, progress=keep)
        except Unshowable as fault:
            rendering.fault = str(fault)
        except Stopped as stop:
            raise jobs.JobFailed(f"Drawing page {document.pages.count() + 1} {stop}.") from stop
    if rendering.page_count > MOST_PAGES and not (following or rendering.fault):
        rendering.fault = f"Only the first {MOST_PAGES} of its {rendering.page_count} pages can be shown."
    with work.finish():
        rendering.save(update_fields=["fault"])
        if following:
            _queue(rendering)


def overview(document: Document, phrase: str = "") -> dict[str, Any]:
    """The pages that are ready, and the places in them where `phrase` stands."""
    rendering = rendering_of(document)
    return {
        "status": rendering.status,
        "fault": rendering.fault or rendering.error,
        "can_retry": bool(rendering.error),
        "page_count": rendering.page_count,
        "tile_size": TILE,
        "pages": list(document.pages.values("number", "width", "height", "levels", "has_text")),
        "found": list(islice(_search(document, phrase[:200]), MOST_FOUND)) if phrase else [],
    }


def _search(document: Document, phrase: str) -> Iterator[dict[str, Any]]:
    for number, words in document.pages.values_list("number", "words").iterator(10):
        yield from ({"document": document.pk, "page": number, "box": box} for box in text.find(words, phrase))


def drawn_page(document: Document, number: int) -> DocumentPage | None:
    """None while it is being drawn."""
    rendering = rendering_of(document)  # First: a job that ends meanwhile has then left its pages.
    if page := document.pages.defer("words", "numbers").filter(number=number).first():
        return page
    if number < 1 or 0 < rendering.page_count < number or rendering.status == "done":
        raise Http404
    if rendering.status == "failed":
        raise Conflict(rendering.fault or rendering.error, ["You can still download the file."])
    return None


def image_of(page: DocumentPage, tile: str = "") -> bytes:
    """The whole page as a PNG, or one tile of it."""
    with default_storage.open(str(page.file)) as stored, ZipFile(stored) as images:
        try:
            return images.read(f"{tile or WHOLE_PAGE}.png")
        except KeyError:
            raise Http404 from None


def checked_place(revision: Revision, place: Place) -> dict[str, Any]:
    """The fields of a `Placed` row."""
    if (place.x is None) != (place.y is None) or not all(
        0 <= (part or 0) <= 1 for part in (place.x, place.y)
    ):
        raise InputError.at("x", "give both x and y, each from 0 to 1")
    if place.x is not None and place.page is None:
        raise InputError.at("page", "say on which page the place is")
    if place.document is None:
        if place.page is not None:
            raise InputError.at("document", "say which document the page belongs to")
        return {}
    document = revision.documents.filter(pk=place.document).first()
    if document is None:
        raise InputError.at("document", f"revision {revision.number} has no document {place.document}")
    if place.page is not None:
        known = Rendering.objects.filter(document=document).values_list("page_count", flat=True).first()
        if not 1 <= place.page <= (known or MOST_PAGES):
            raise InputError.at("page", f"{document} has no page {place.page}")
    return place._asdict() | {"document": document}
