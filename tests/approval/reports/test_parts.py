"""Notation, wording, plots and the typesetter's limits, without a whole report."""

import builtins
import io
import os
from datetime import UTC, datetime

import pytest
from matplotlib.figure import Figure
from PIL import Image

import calcs
from approval.reports import ReportSource, ReportUnavailable, notation, wording
from approval.reports.blocks import Working
from approval.reports.chapters import inputs
from approval.reports.drawn.strips import Strips
from approval.reports.plots import Plot, aside, plots_of, render_plot
from approval.reports.typesetting import load_weasyprint, typeset
from approval.reports.working import Workings
from tests.pdfs import Pdf
from tests.support import example


def source_of(name, changes=None):
    design = calcs.parse_design(example(name, changes))
    return ReportSource(design, calcs.assess(design, fe=False).to_dict())


@pytest.mark.parametrize(
    ("formula", "html"),
    [
        ("F_b - F_1", "F<sub>b</sub> − F₁"),
        ("(n·D)^0.7 · D^2", "(n·D)<sup>0.7</sup> · D²"),
        ("t_r^2", "t<sub>r</sub>²"),
        ("0.1^(1/4.5)", "0.1<sup>1/4.5</sup>"),
        ("41.5^(-0.0459)", "41.5<sup>−0.0459</sup>"),
        ("P_0.7 / sqrt(3)", "P<sub>0.7</sub> / √(3)"),
        ("a < b", "a &lt; b"),
    ],
)
def test_formulas(formula, html):
    assert notation.formula(formula) == html


def test_a_key_in_a_sentence_keeps_its_underscore():
    assert notation.prose("σ_y is yield_mpa") == "σ<sub>y</sub> is yield_mpa"


@pytest.mark.parametrize(
    ("value", "shown"), [(1.3, "1.30"), (1.2996, "1.2996"), (1.304, "1.304"), (2, "2.00")]
)
def test_a_near_miss_never_reads_as_the_required_factor(value, shown):
    assert wording.factor({"safety_factor": value, "required": 1.3}) == shown


def test_an_incomplete_check_names_the_missing_keys():
    source = source_of("ducted-cp-ia-super", {"pins": None})
    pdf = set_alone(source, Working("pins.ice", source.check("pins.ice")))
    assert pdf.has("Incomplete")
    assert pdf.has("Missing from the design file: pins")


def set_alone(source, *workings):
    printer = Workings(source, strips := Strips())
    return Pdf(typeset("".join(map(printer.html, workings)), {}, [], datetime.now(UTC), strips))


def test_a_step_is_printed_once_and_then_referred_to():
    source = source_of("ferry-cp-ia-2017")
    first = source.check("blade.root")
    again = first | {"id": "blade.again"}
    pdf = set_alone(source, Working("blade.root", first), Working("blade.again", again))
    stress = first["steps"][-1]
    assert pdf.pages[0].count(f"={stress['value']:.5g}MPa") == 1
    assert pdf.has(f"{stress['value']:.5g} MPa [U] From the working on page 1")
    assert pdf.pages[0].count(f"={first['safety_factor']:.5g}") == 2


def test_a_name_in_another_script_is_left_to_the_typesetter():
    source = source_of("ferry-cp-ia-2017")
    check = source.check("blade.root") | {"title": "中间轴", "notes": ["아라온"]}
    check["inputs"][0]["title"], check["steps"][0]["title"] = "雪龙", "螺旋桨"
    pdf = set_alone(source, Working("blade.root", check, "It was <b>tested</b>."))
    for text in ("中间轴", "아라온", "雪龙", "螺旋桨", "Accepted by the society: It was <b>tested</b>."):
        assert pdf.has(text)


def test_elongation_and_its_kind_have_no_safety_factor():
    design = calcs.parse_design(example("ferry-cp-ia-2017"))
    assessment = calcs.assess(design, fe=False)
    source = ReportSource(design, assessment.to_dict())
    for check in assessment.checks:
        if check.kind != "other" and check.safety_factor:
            is_limit = check.kind in ("material", "arrangement") or check.id.endswith((".diameter", ".edges"))
            assert wording.is_limit(source.check(check.id)) == is_limit, check.id
    pdf = set_alone(source, Working("blade.elongation", source.check("blade.elongation")))
    assert pdf.has("Pass: 16 % against 15 %")
    assert not pdf.has("afety factor")


@pytest.mark.parametrize(
    ("text", "shown"),
    [("2.2857e7", "2.2857\xa0×\xa010⁷"), ("1e-5 m", "10⁻⁵ m"), ("fatigue_1e7_mpa", "fatigue_1e7_mpa")],
)
def test_powers_of_ten(text, shown):
    assert notation.powers_of_ten(text) == shown


def test_a_converted_input_has_sensible_digits_and_a_typed_one_all_of_its_own():
    changes = {"blade.sections.8.thickness_mm": 29.4457881, "pins.diameter_mm": 104.7753}
    printed = repr(inputs.chapter(source_of("ferry-cp-ia-2017", changes)))
    assert "'29.446'" in printed
    assert "104.7753" in printed


def test_each_class_label_is_joined_to_its_own_curve():
    source = source_of("open-cp-pc4")
    plots_of(source)["blade-forces"].draw(figure := Figure())
    for axes, key in zip(figure.axes, ("backward_kn", "forward_kn"), strict=True):
        ends = {name: curve[key][-1] for name, curve in source.details["force_curves"]["classes"].items()}
        assert {label.get_text(): label.xy[1] for label in axes.texts} == ends
        assert all(label.arrow_patch for label in axes.texts)


def test_many_checks_are_shared_between_plots_and_none_is_left_out():
    source = source_of("ducted-cp-ia-super")
    source.result["checks"] = [source.check("blade.root") | {"title": f"Check {n}"} for n in range(130)]
    plots = [plot for name, plot in plots_of(source).items() if name.startswith("utilisation")]
    assert [plot.title[-6:] for plot in plots] == ["1 of 3", "2 of 3", "3 of 3"]
    assert [check for plot in plots for check in plot.draw.args[0]] == source.result["checks"]


@pytest.mark.filterwarnings("error")  # matplotlib only warns of a missing glyph
@pytest.mark.parametrize("label", ["中间轴", "중간축", "Вал", r"$\frac{ 50%"])
def test_a_plot_prints_a_users_name(label):
    png = render_plot(Plot("test", "Test", "", lambda figure: figure.text(0.1, 0.5, label), 20))
    assert Image.open(io.BytesIO(png)).convert("L").getextrema()[0] < 100


def test_the_typesetter_reads_no_file_but_the_reports_own(tmp_path):
    from weasyprint.urls import FatalURLFetchingError

    Image.new("RGB", (1, 1)).save(picture := tmp_path / "private.png")
    with pytest.raises(FatalURLFetchingError):
        typeset(f'<img src="{picture.as_uri()}">', {}, [], datetime.now(UTC))


def test_a_missing_pango_is_said_plainly(monkeypatch):
    real = builtins.__import__

    def without_pango(name, *more, **options):
        if name == "weasyprint":
            raise OSError("cannot load library 'pango-1.0-0'")
        return real(name, *more, **options)

    monkeypatch.setattr(builtins, "__import__", without_pango)
    with pytest.raises(ReportUnavailable, match="apt install libpango"):
        load_weasyprint()


def test_plots_are_drawn_in_other_processes(monkeypatch):
    monkeypatch.setattr(aside, "_can_fork", lambda: True)
    monkeypatch.setattr(aside, "draw_plot", lambda plot: (f"{plot.name} {os.getpid()}".encode(), set()))
    with aside.drawing_aside() as begin:
        source = begin(source_of("open-fp-pc2"))
        name, process = source.draw(plots_of(source)["fatigue"])[0].split()
    assert name == b"fatigue"
    assert int(process) != os.getpid()
