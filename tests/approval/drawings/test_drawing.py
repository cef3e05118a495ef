"""Page images and their text, drawn in this process."""

import io
from zipfile import ZipFile

import pytest
from PIL import Image

from approval.drawings import text
from approval.drawings.drawing import draw_pages
from approval.drawings.formats import Unshowable
from tests.drawings import opened, pdf_of, picture_of, rewritten

LABELLED = pdf_of([(0.25, 0.7, "Root thickness 143"), (0.8, 0.3, "Ø495")])


@pytest.fixture
def draw(tmp_path, monkeypatch):
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", Image.MAX_IMAGE_PIXELS)  # Drawing lifts it.

    def pages_of(content, name="file"):
        (tmp_path / "file").write_bytes(content)
        pages = []
        draw_pages(str(tmp_path / "file"), name, 1, 9, 600, pages.append)
        return pages

    return pages_of


def image(page, name="page"):
    return opened(ZipFile(io.BytesIO(page.archive)).read(f"{name}.png"))


def test_the_finest_lines_of_an_a0_sheet_stay_apart(draw):
    """Two lines of 0.13 mm, half a millimetre apart."""
    [page] = draw(pdf_of([], size_mm=(1189, 841), lines=(0.55, 0.55 + 0.5 / 1189)))
    assert (page.width, page.height, page.levels) == (2400, 1698, 2)
    across = [image(page, "2-4-5").getpixel((x, 100)) for x in range(470, 495)]  # 0.55 × 9600 = 4800 + 480
    marks = "".join("x" if level < 160 else " " for level in across)
    assert len(marks.split()) == 2
    assert image(page, "2-7-5").size == (1200, 4 * 1698 - 5 * 1200)


@pytest.mark.parametrize(("rotate", "place"), [(0, (0.8, 0.3)), (90, (0.7, 0.8)), (180, (0.2, 0.7))])
def test_a_word_is_found_where_it_is_drawn(draw, rotate, place):
    [page] = draw(rewritten(LABELLED, rotate=rotate, owner_password="may be read, not edited"))
    [(left, top, width, height)] = page.numbers["495"]
    assert (left + width / 2, top + height / 2) == pytest.approx(place, abs=0.03)
    around = (left * page.width, top * page.height, (left + width) * page.width, (top + height) * page.height)
    assert image(page).crop(around).getextrema()[0] < 50
    assert len(list(text.find(page.words, "ROOT  thick"))) == 1
    assert list(text.find(page.words, ".*")) == []


@pytest.mark.parametrize(
    ("word", "numbers"),
    [
        ("143", {"143"}),
        ("143.50", {"143.5"}),
        ("143,5", {"143.5"}),
        ("1,250", {"1.25", "1250"}),
        ("1.250,5", {"1250.5"}),
        ("8xØ55", {"8", "55"}),
        ("R603", {"603"}),
        ("t=143±0.5", {"143", "0.5"}),
        ("(143mm)", {"143"}),
        ("CU3", set()),
        ("143-01", set()),
        ("08", set()),
    ],
)
def test_numbers_are_read_as_drawings_write_them(word, numbers):
    assert text.index_numbers([(word, (0, 0, 0.1, 0.1))]).keys() == numbers


def test_a_space_joins_thousands_but_a_column_does_not():
    def joined(left):
        return "3287" in text.index_numbers([("3", (0, 0, 0.01, 0.02)), ("287", (left, 0, 0.03, 0.02))])

    assert (joined(0.015), joined(0.05)) == (True, False)


def test_pictures_are_upright_on_white_and_keep_their_pages(draw):
    turned = Image.Exif()
    turned[0x0112] = 6
    [photo] = draw(picture_of(Image.new("RGB", (3000, 40), "red"), "JPEG", exif=turned))
    assert (photo.width, photo.height, photo.levels, photo.words) == (32, 2400, 1, [])
    assert image(photo, "1-0-3").getpixel((5, 5)) == pytest.approx((255, 0, 0), abs=3)
    [clear] = draw(picture_of(Image.new("RGBA", (9, 9)), "PNG"))
    [deep] = draw(picture_of(Image.new("I;16", (9, 9), 0x8000), "PNG"))
    assert (image(clear).getpixel((0, 0)), image(deep).getpixel((0, 0))) == (255, 128)
    scan = Image.new("1", (30, 20))
    assert len(draw(picture_of(scan, "TIFF", save_all=True, append_images=[scan]))) == 2


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        (LABELLED[:300], "cut.pdf", "damaged"),
        (b"<html>Not found</html>", "saved.pdf", "damaged"),
        (picture_of(Image.effect_noise((99, 99), 50), "PNG")[:900], "cut.png", "damaged"),
        (rewritten(LABELLED, password="word"), "locked.pdf", "locked with a password"),
        (b"<svg/>", "blade.svg", "Only PDF files and pictures"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_shown_says_why(draw, content, name, cause):
    with pytest.raises(Unshowable, match=cause):
        draw(content, name)
