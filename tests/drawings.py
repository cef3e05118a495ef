"""Small PDF files and pictures, made by other programs than the one that reads them."""

import io

from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from PIL import Image
from pyhanko.pdf_utils.generic import NumberObject
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import copy_into_new_writer


def pdf_of(*pages, size_mm=(200, 20), lines=()):
    """Each page is a list of (x, y, text), with x and y as fractions from the top left corner.

    Each of `lines` is the x of an upright line, 0.13 mm wide.
    """
    content = io.BytesIO()
    with PdfPages(content) as pdf:
        for labels in pages:
            figure = Figure(figsize=[side / 25.4 for side in size_mm])
            for x, y, text in labels:
                figure.text(x, 1 - y, text, ha="center", va="center", size=7)
            for x in lines:
                figure.add_artist(Line2D([x, x], [0, 1], color="black", linewidth=0.13 * 72 / 25.4))
            pdf.savefig(figure)
    return content.getvalue()


def rewritten(pdf, *, rotate=0, password=None, owner_password=None):
    writer = copy_into_new_writer(PdfFileReader(io.BytesIO(pdf)))
    writer.find_page_for_modification(0)[0].get_object()["/Rotate"] = NumberObject(rotate)
    if password or owner_password:
        writer.encrypt(owner_password or password, password or "")
    content = io.BytesIO()
    writer.write(content)
    return content.getvalue()


def picture_of(image, kind, **options):
    content = io.BytesIO()
    image.save(content, kind, **options)
    return content.getvalue()


def opened(png):
    return Image.open(io.BytesIO(png), formats=["PNG"])
