"""Putting a stamp on every page of a user's drawing. Call it only in a confined process.

Each page grows by a strip below its lower edge, and the stamp goes there. So the stamp hides nothing, and the
drawing keeps its scale. The page's own content is not read or rewritten.
"""

import io
import math
from pathlib import Path
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader

from approval.drawings.formats import HEAD_BYTES, Unshowable, format_of
from approval.drawings.sources import Picture

MOST_PAGES = 500
FULL_SIZE_UP_TO = 850  # Points of a sheet's shorter side, which is A3. On larger sheets the stamp grows.
PICTURE_POINTS = 1191  # A picture need not know its size, so its longer side is made that of A3.

DAMAGED = "The file is damaged."
LOCKED = "The PDF is locked with a password."
OTHER_FORMAT = "The file is not a PDF or a picture that can be read."

Box = tuple[float, float, float, float]  # left, bottom, right, top


class Unstampable(Exception):
    """Users see the message."""


class Layout(NamedTuple):
    drawing: Box
    sheet: Box
    stamp: pdfium.PdfMatrix


def stamp_file(path: str, stamp: bytes) -> bytes:
    """`stamp` is a PDF of one page. The result is a PDF, also for a picture."""
    with Path(path).open("rb") as file:
        try:
            kind = format_of(file.read(HEAD_BYTES), "")
        except Unshowable:
            raise Unstampable(OTHER_FORMAT) from None
    try:
        return _stamped(pdfium.PdfDocument(path) if kind == "PDF" else _from_picture(path, kind), stamp)
    except (Unstampable, MemoryError):
        raise
    except Unshowable as error:
        raise Unstampable(str(error)) from None
    except Exception as error:  # Three libraries read the file, and a bad one can make them raise anything.
        locked = getattr(error, "err_code", None) in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
        raise Unstampable(LOCKED if locked else DAMAGED) from None


def _require_pages(count: int) -> None:
    if not 0 < count <= MOST_PAGES:
        raise Unstampable(f"The file has more than {MOST_PAGES} pages." if count else DAMAGED)


def _from_picture(path: str, kind: str) -> pdfium.PdfDocument:
    picture, document = Picture(path, kind), pdfium.PdfDocument.new()
    _require_pages(picture.page_count)
    for number in range(1, picture.page_count + 1):
        source = picture.page(number)
        width, height = (side * PICTURE_POINTS / max(source.size) for side in source.size)
        page, image = document.new_page(width, height), pdfium.PdfImage.new(document)
        image.set_bitmap(pdfium.PdfBitmap.from_pil(source.strip(source.size, 0, source.size[1])))
        image.set_matrix(pdfium.PdfMatrix().scale(width, height))
        page.insert_obj(image)
        page.gen_content()
    return document


def _stamped(document: pdfium.PdfDocument, stamp: bytes) -> bytes:
    _require_pages(len(document))
    stamp_size = pdfium.PdfDocument(stamp).get_page_size(0)
    layouts = []
    for page in document:
        layouts.append(_layout(page.get_bbox(), page.get_rotation(), stamp_size))
        _drop_annotations_off(page, layouts[-1].drawing)
        page.close()
    # PDFium mends what the viewer forgave, so that the stricter library below can read it.
    mended = io.BytesIO()
    document.save(mended, flags=raw.FPDF_NO_INCREMENTAL | raw.FPDF_REMOVE_SECURITY)
    writer = IncrementalPdfFileWriter(mended, strict=False)
    form = writer.import_page_as_xobject(PdfFileReader(io.BytesIO(stamp)))
    for index, layout in enumerate(layouts):
        _add_stamp(writer, index, layout, form)
    writer.write_in_place()
    stamped = mended.getvalue()
    # The two libraries may read a broken tree of pages differently, and then a page has no stamp.
    for page, layout in zip(pdfium.PdfDocument(stamped), layouts, strict=True):
        if math.dist(page.get_bbox(), layout.sheet) > 0.1:
            raise Unstampable(DAMAGED)
        page.close()
    return stamped


def _layout(drawing: Box, rotation: int, stamp_size: tuple[float, float]) -> Layout:
    """The stamp stands upright below the right corner of the page as it is shown, by the title block."""
    left, bottom, right, top = drawing
    width, height = (top - bottom, right - left) if rotation % 180 else (right - left, top - bottom)
    scale = min(width / stamp_size[0], max(1, min(width, height) / FULL_SIZE_UP_TO))
    strip = scale * stamp_size[1]
    # From the page as it is shown, with its lower left corner at 0, to the page as it is stored.
    corner = {0: (left, bottom), 90: (right, bottom), 180: (right, top), 270: (left, top)}[rotation]
    stored = pdfium.PdfMatrix().rotate(rotation, ccw=True).translate(*corner)
    placed = pdfium.PdfMatrix().scale(scale, scale).translate(width - scale * stamp_size[0], -strip)
    return Layout(drawing, stored.on_rect(0, -strip, width, height), placed.multiply(stored))


def _drop_annotations_off(page: pdfium.PdfPage, drawing: Box) -> None:
    """The surveyor saw nothing of them, and in the strip they would lie over the stamp."""
    left, bottom, right, top = drawing
    for index in reversed(range(raw.FPDFPage_GetAnnotCount(page))):
        annotation, rect = raw.FPDFPage_GetAnnot(page, index), raw.FS_RECTF()
        found = raw.FPDFAnnot_GetRect(annotation, rect)
        raw.FPDFPage_CloseAnnot(annotation)
        across, up = sorted((rect.left, rect.right)), sorted((rect.bottom, rect.top))
        if found and (across[1] < left or across[0] > right or up[1] < bottom or up[0] > top):
            raw.FPDFPage_RemoveAnnot(page, index)


def _add_stamp(writer: IncrementalPdfFileWriter, index: int, layout: Layout, form: Any) -> None:
    """The stamp comes first, and all that follows is clipped to the old page. So neither covers the other."""
    reference, inherited = writer.find_page_for_modification(index)
    page: Any = reference.get_object()
    resources = generic.DictionaryObject(_entries(inherited))  # A copy, since pages may share theirs.
    forms = generic.DictionaryObject(_entries(resources.get("/XObject")))
    name = "/Stamp"
    while name in forms:  # The drawing may have been stamped before.
        name += "X"
    forms[generic.pdf_name(name)] = form
    resources[generic.pdf_name("/XObject")] = forms
    page["/Resources"] = resources

    left, bottom, right, top = layout.drawing
    matrix, clip = (
        " ".join(f"{number:.5f}" for number in numbers)
        for numbers in (layout.stamp.get(), (left, bottom, right - left, top - bottom))
    )
    first = generic.StreamObject(stream_data=f"q {matrix} cm {name} Do Q {clip} re W n\n".encode())
    own = [page.raw_get("/Contents")] if "/Contents" in page else []
    if own and isinstance(own[0].get_object(), generic.ArrayObject):
        own = list(list.__iter__(own[0].get_object()))
    page["/Contents"] = generic.ArrayObject([writer.add_object(first), *own])
    for box in ("/MediaBox", "/CropBox", "/BleedBox", "/TrimBox", "/ArtBox"):
        page[box] = generic.ArrayObject(generic.FloatObject(f"{edge:.5f}") for edge in layout.sheet)
    writer.mark_update(reference)


def _entries(dictionary: Any) -> dict[Any, Any]:
    """With references left as they are."""
    found = dictionary and dictionary.get_object()
    return {key: found.raw_get(key) for key in found} if isinstance(found, generic.DictionaryObject) else {}
