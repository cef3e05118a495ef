"""The stamp stands upright below each page, and the drawing is the same to the pixel."""

import io

import numpy as np
import pypdfium2 as pdfium
import pytest
from PIL import Image
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import Rectangle
from pypdf.generic import ContentStream, NameObject, NumberObject, RectangleObject

from approval.drawings.stamping import Unstampable, stamp_file

RED, BLUE = (255, 0, 0), (0, 0, 255)
# It spills far over every edge, and leaves its state unrestored.
DRAWING = b"0.8 g -9000 -9000 18000 18000 re f 0 g 60 70 90 40 re f q 2 0 0 2 0 0 cm q"


def pdf_of(size, content, change=lambda writer: None, pages=1):
    writer, file = PdfWriter(), io.BytesIO()
    for _ in range(pages):
        stream = ContentStream(None, writer)
        stream.set_data(content)
        writer.add_blank_page(*size).replace_contents(stream)
    change(writer)
    writer.write(file)
    return file.getvalue()


# Red above blue in its right half, so that a turned or mirrored stamp shows.
STAMP = pdf_of((400, 60), b"1 0 0 rg 200 30 200 30 re f 0 0 1 rg 200 0 200 30 re f")


@pytest.fixture
def stamped(tmp_path):
    def stamp(content):
        (tmp_path / "file").write_bytes(content)
        return stamp_file(str(tmp_path / "file"), STAMP)

    return stamp


def pixels(pdf, index=0):
    return np.asarray(pdfium.PdfDocument(pdf)[index].render().to_pil().convert("RGB"))


def assert_stamped_below(before, after, strip):
    height = len(before)
    assert after.shape == (height + strip, *before.shape[1:])
    assert np.array_equal(after[:height], before)
    assert [tuple(after[row, -5]) for row in (height + 3, -3)] == [RED, BLUE]
    assert tuple(after[-3, 5]) == (255, 255, 255)


@pytest.mark.parametrize("rotation", [0, 90, 180, 270, -90])
def test_a_cropped_page_in_any_rotation(stamped, rotation):
    def change(writer):
        for index, page in enumerate(writer.pages):
            page.cropbox = RectangleObject((20, 30, 620, 450))
            for place in ((0, 0, 700, 25), (0, 0, 15, 500), (625, 0, 700, 500), (0, 455, 700, 500)):
                writer.add_annotation(index, Rectangle(place, interior_color="00ff00"))
            writer.add_annotation(index, Rectangle((300, 300, 350, 350), interior_color="00ff00"))
        writer.root_object["/Pages"][NameObject("/Rotate")] = NumberObject(rotation)  # Inherited.

    drawing = pdf_of((700, 500), DRAWING, change, pages=2)
    result = stamped(drawing)
    assert len(PdfReader(io.BytesIO(result), strict=True).pages) == 2
    for index in range(2):
        assert_stamped_below(pixels(drawing, index), pixels(result, index), 60)


@pytest.mark.parametrize(("size", "strip"), [((200, 100), 30), ((2400, 1700), 120)])
def test_the_stamp_suits_the_sheet(stamped, size, strip):
    drawing = pdf_of(size, DRAWING)
    assert_stamped_below(pixels(drawing), pixels(stamped(drawing)), strip)


def test_a_second_stamp_keeps_the_first(stamped):
    once = stamped(pdf_of((600, 400), DRAWING))
    assert_stamped_below(pixels(once), pixels(stamped(once)), 60)


def test_a_pdf_that_opens_without_a_password_is_stamped(stamped):
    drawing = pdf_of((600, 400), DRAWING, lambda writer: writer.encrypt("", "owner", algorithm="AES-128"))
    assert_stamped_below(pixels(drawing), pixels(stamped(drawing)), 60)


@pytest.mark.parametrize(("kind", "mode"), [("PNG", "RGBA"), ("JPEG", "CMYK"), ("TIFF", "1")])
def test_a_picture_becomes_a_pdf(stamped, kind, mode):
    picture, file = Image.new("RGB", (1191, 600), "white"), io.BytesIO()
    picture.paste("black", (0, 0, 320, 160))
    picture.convert(mode).save(file, kind)
    after = pixels(stamped(file.getvalue()))
    assert after.shape == (660, 1191, 3)
    assert np.abs(after[:600] - np.asarray(picture, float)).mean() < 1
    assert tuple(after[603, -5]) == RED


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (pdf_of((600, 400), DRAWING, lambda writer: writer.encrypt("secret")), "locked with a password"),
        (pdf_of((600, 400), DRAWING)[:200], "damaged"),
        (pdf_of((600, 400), b"", pages=0), "damaged"),
        (pdf_of((600, 400), b"", pages=501), "more than 500 pages"),
        (b"\x89PNG\r\n\x1a\nbroken", "damaged"),
        (b"AC1032 a DWG file", "not a PDF or a picture"),
    ],
    ids=["locked", "cut short", "no pages", "too long", "broken picture", "other format"],
)
def test_what_cannot_be_stamped_says_why(stamped, content, fault):
    with pytest.raises(Unstampable, match=fault):
        stamped(content)
