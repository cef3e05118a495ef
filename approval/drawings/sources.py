"""A page of a PDF or of a picture, which can give any strip of itself at any size."""

import ctypes
import math
from collections.abc import Iterator

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image, ImageFile, ImageOps

from approval.drawings.formats import DAMAGED, LOCKED, Unshowable
from approval.drawings.text import Word

DOTS_PER_INCH = 200  # The finest line of ISO 128, 0.13 mm, is then a pixel wide.
MOST_CHARACTERS = 100_000  # On one page.
MOST_PIXELS = 300_000_000  # A0, scanned at 400 dots per inch.
_GRID = 100_000

Size = tuple[int, int]


class PdfPage:
    scalable = True

    def __init__(self, page: pdfium.PdfPage) -> None:
        self._page = page
        width, height = (max(1, round(side * DOTS_PER_INCH / 72)) for side in page.get_size())
        self.size = width, height  # In pixels, with all its detail.

    def strip(self, size: Size, top: int, height: int) -> Image.Image:
        bitmap = pdfium.PdfBitmap.new_native(size[0], height, raw.FPDFBitmap_BGR, rev_byteorder=True)
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, size[0], height)
        place = (bitmap, self._page, 0, -top, *size, 0, raw.FPDF_ANNOT | raw.FPDF_REVERSE_BYTE_ORDER)
        raw.FPDF_RenderPageBitmap(*place)
        if self._page.formenv:  # A title block may be a filled form.
            raw.FPDF_FFLDraw(self._page.formenv, *place)
        return bitmap.to_pil()

    def words(self) -> Iterator[Word]:
        text = self._page.get_textpage()
        letters, boxes = "", list[tuple[float, ...]]()
        for index in range(min(text.count_chars(), MOST_CHARACTERS)):
            code = raw.FPDFText_GetUnicode(text, index)
            letter = chr(code) if code < 0x110000 else " "
            box = text.get_charbox(index, loose=True) if letter.isprintable() and letter != " " else None
            if letters and (box is None or _apart(boxes[-1], box)):
                yield from self._word(letters, boxes)
                letters, boxes = "", []
            if box:
                letters += letter
                boxes.append(box)
        if letters:
            yield from self._word(letters, boxes)

    def _word(self, letters: str, boxes: list[tuple[float, ...]]) -> Iterator[Word]:
        """Nothing for a word that lies off the visible page."""
        lefts, bottoms, rights, tops = zip(*boxes, strict=True)
        corners = self._shown_at(min(lefts), min(bottoms)), self._shown_at(max(rights), max(tops))
        (left, right), (top, bottom) = (sorted(pair) for pair in zip(*corners, strict=True))
        if 0 <= left + right <= 2 and 0 <= top + bottom <= 2:
            yield letters, (left, top, round(right - left, 5), round(bottom - top, 5))

    def _shown_at(self, x: float, y: float) -> tuple[float, float]:
        """PDFium allows for the page's rotation and its crop box."""
        across, down = ctypes.c_int(), ctypes.c_int()
        raw.FPDF_PageToDevice(self._page, 0, 0, _GRID, _GRID, 0, x, y, across, down)
        return across.value / _GRID, down.value / _GRID


def _apart(one: tuple[float, ...], other: tuple[float, ...]) -> bool:
    """Drawing programs often write one label straight after another that lies far away."""
    reach = max(one[2] - one[0], one[3] - one[1], other[2] - other[0], other[3] - other[1])
    return math.dist(one[:2], other[:2]) > 1.5 * reach


class PicturePage:
    scalable = False

    def __init__(self, image: Image.Image) -> None:
        image = ImageOps.exif_transpose(image)
        if image.mode.startswith("I;16"):  # Pillow would clip these, and not scale them.
            image = image.convert("I").point(lambda level: level / 256)
        if image.has_transparency_data:
            image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
        self._image = image.convert("L" if image.mode in ("1", "L", "I", "F") else "RGB")
        self.size = image.size

    def strip(self, size: Size, top: int, height: int) -> Image.Image:
        width, full = self.size
        box = (0, top * full / size[1], width, (top + height) * full / size[1])
        return self._image.resize((size[0], height), Image.Resampling.HAMMING, box)

    def words(self) -> Iterator[Word]:
        return iter(())


class Pdf:
    def __init__(self, path: str) -> None:
        try:
            self._document = pdfium.PdfDocument(path)
        except pdfium.PdfiumError as error:
            locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
            raise Unshowable(LOCKED if locked else DAMAGED) from None
        self._document.init_forms()
        self.page_count = len(self._document)

    def page(self, number: int) -> PdfPage:
        return PdfPage(self._document[number - 1])


class Picture:
    def __init__(self, path: str, kind: str) -> None:
        Image.MAX_IMAGE_PIXELS = None  # See `page`, which gives a clearer message.
        ImageFile.LOAD_TRUNCATED_IMAGES = False  # WeasyPrint turns it on, and half a scan would look whole.
        self._image = Image.open(path, formats=[kind])
        self.page_count = getattr(self._image, "n_frames", 1) if kind == "TIFF" else 1

    def page(self, number: int) -> PicturePage:
        self._image.seek(number - 1)
        if math.prod(self._image.size) > MOST_PIXELS:
            raise Unshowable(f"This picture has more than {MOST_PIXELS // 10**6} million pixels.")
        return PicturePage(self._image)
