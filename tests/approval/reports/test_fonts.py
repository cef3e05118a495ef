"""Characters that the installation's own fonts lack, with and without a system font for them."""

import io
import re
from datetime import UTC, datetime

import pytest
from PIL import Image

from approval import paths
from approval.reports import fonts, typesetting
from approval.reports.drawn.strips import Strips
from approval.reports.plots import Plot, draw_plot, render_plot
from tests.pdfs import Pdf

pytestmark = pytest.mark.filterwarnings("error:Glyph")  # matplotlib only warns of an empty box


@pytest.fixture
def no_system_fonts(tmp_path, monkeypatch):
    (tmp_path / "fonts.conf").write_text(f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))


def pdf_of(text, missing_in_images=()):
    html, strips = f"{typesetting.WARNING_PLACE}<p>{text}</p>", Strips()
    if missing_in_images:
        html += strips.of_plot(plot_of("1"))

    def draw(plot):
        return draw_plot(plot)[0], missing_in_images

    return Pdf(typesetting.typeset(html, {}, [], datetime.now(UTC), strips, draw))


def has_empty_boxes(pdf):
    """WeasyPrint gives a font an encoding of its own only to map characters to the empty box."""
    used = pdf.reader.pages[0]["/Resources"]["/Font"].values()
    return any(font.get_object()["/Encoding"] != "/Identity-H" for font in used)


def plot_of(label):
    def draw(figure):
        axes = figure.subplots()
        axes.set_yticks([0.5], [label])
        axes.plot([0, 1], label=label)
        axes.legend()

    return Plot("test", "Test", "", draw, 30)


def test_the_systems_font_prints_chinese_without_a_warning(caplog):
    pdf = pdf_of("雪龙 <b>아라온</b>")
    assert pdf.pages[0].startswith("雪龙아라온")
    assert not pdf.has("Missing characters")
    assert draw_plot(plot_of("雪龙 아라온"))[1] == set()
    assert typesetting.system_warnings() == []
    assert not [record for record in caplog.records if record.name.startswith("approval")]


@pytest.mark.parametrize(
    ("text", "shown", "packages"),
    [
        ("雪龙 Вал", "[U+96EA][U+9F99] Вал", {"cjk"}),
        ("เรือ", "[U+0E40][U+0E23][U+0E37][U+0E2D]", {"core"}),
        ("雪 ก", "[U+96EA] [U+0E01]", {"cjk", "core"}),
        ("\u304b\u3099", "[U+304B][U+3099]", {"cjk"}),  # Text shaping may join these two,
        ("\u0b95\u0bca", "[U+0B95][U+0BCA]", {"core"}),  # and split the second of these.
    ],
)
def test_a_pdf_says_what_is_missing_and_what_to_install(no_system_fonts, caplog, text, shown, packages):
    pdf = pdf_of(text)
    assert pdf.has(shown)
    assert not has_empty_boxes(pdf)
    [logged] = [record.getMessage() for record in caplog.records if record.name.startswith("approval")]
    assert set(re.findall(r"fonts-noto-(\w+)", logged)) == packages
    assert set(re.findall(r"U\+\w+", logged)) == set(re.findall(r"U\+\w+", shown))
    assert pdf.has(logged.removeprefix("The PDF has a warning."))


def test_a_pdf_warns_of_a_character_that_only_its_plots_have():
    assert pdf_of("Plain", {"雪"}).has("printed as its Unicode number: [U+96EA].")


def test_the_page_that_reports_and_certificates_share_has_a_place_for_the_warning():
    assert typesetting.WARNING_PLACE in (paths.TEMPLATES / "report/document.html").read_text()


def test_a_plot_spells_out_tick_labels_and_legends(no_system_fonts):
    assert draw_plot(plot_of("轴 1")) == (draw_plot(plot_of("[U+8F74] 1"))[0], {"轴"})


def test_a_plot_by_itself_carries_the_warning_and_logs_it(no_system_fonts, caplog):
    plain, warned = (Image.open(io.BytesIO(render_plot(plot_of(label)))) for label in ("Shaft", "轴"))
    note = warned.crop((0, plain.height, warned.width, warned.height))
    assert note.convert("L").getextrema()[0] < 100
    assert re.search(r"\[U\+8F74\].*fonts-noto-cjk", caplog.text)


def test_a_long_list_of_characters_is_cut_short():
    assert "[U+4E0B] and 88 more." in fonts.missing_warning([chr(0x4E00 + step) for step in range(100)])


def test_a_service_learns_at_its_start_what_to_install(no_system_fonts, monkeypatch, tmp_path):
    for module in ("ctypes", "weasyprint"):
        (tmp_path / f"{module}.py").write_text("raise OSError('cannot load library')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    pango, font = typesetting.system_warnings()
    assert "apt install libpango-1.0-0 libpangoft2-1.0-0" in pango
    assert "fonts-noto-cjk" in font
