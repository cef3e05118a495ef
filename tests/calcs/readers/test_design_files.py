"""JSON, YAML and workbooks: the same design from each, and faults that name the line or cell."""

import io
import json
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from approval.paths import EXAMPLES
from calcs import InputError, parse_design, read_design
from calcs.readers.design_file import read_draft
from calcs.readers.export import FORMATS
from calcs.readers.schema import place_of, schema_of
from calcs.readers.template import write_workbook
from calcs.readers.yaml_design import write_yaml
from tests.input_samples import NAME, TEXTS, any_data, cell_of, edited_workbook, rows_of
from tests.support import example, example_path

DESIGN = parse_design(example(NAME))
JSON = example_path(NAME).read_text()
YAML = write_yaml(DESIGN.to_dict()).decode()


@cache
def workbook():
    return write_workbook(DESIGN.to_dict())


def faults(data, name):
    with pytest.raises(InputError) as refusal:
        read_design(data.encode() if isinstance(data, str) else data, name)
    return [str(fault) for fault in refusal.value.faults]


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.json")), ids=lambda path: path.stem)
@pytest.mark.parametrize("suffix", FORMATS)
def test_every_example_comes_back_unchanged(path, suffix):
    design = read_design(path.read_bytes(), path.name)
    assert read_design(FORMATS[suffix].write(design.to_dict()), f"a.{suffix}") == design


@pytest.mark.parametrize("suffix", FORMATS)
@settings(max_examples=8, deadline=None, derandomize=True, database=None)
@given(rng=st.randoms(use_true_random=True), texts=st.lists(TEXTS, min_size=4, max_size=8))
def test_any_value_of_any_key_comes_back_unchanged(suffix, rng, texts):
    data = any_data(schema_of(), rng, texts)
    draft = read_draft(FORMATS[suffix].write(data), f"a.{suffix}")
    assert (draft.faults, draft.data) == ([], data)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(
    ("text", "name"), [(JSON, "a.json"), (YAML, "a.YML"), (YAML, "design")], ids=range(3)
)
def test_encodings(text, name, encoding):
    data = text.replace("ferry", "färja").replace("\n", "\r\n").encode(encoding)
    assert read_design(data, name) == DESIGN.changed({"name": "4.2 m färja CP propeller"})


@pytest.mark.parametrize(
    ("key", "written", "meant"),
    [
        *(("ice_class", name, "IA Super") for name in ("1A Super", "IAS", "ia super", "ＩＡ　Ｓｕｐｅｒ")),
        *(("blade.material.grade", name, "CU3") for name in ("NiAl bronze", "Ni-Al Bronze", "Cu 3")),
        ("propeller.pitch_type", " Controllable ", "controllable"),
        ("installation.position", "Center", "centre"),
        ("contract_date", "3 April 2020", "2020-04-03"),
        ("contract_date", "25/04/2020", "2020-04-25"),
    ],
)
def test_spellings(key, written, meant):
    assert read_design(json.dumps(example(NAME, {key: written})).encode()) == DESIGN.changed({key: meant})


def test_polar_classes_in_any_spelling():
    for name in ("PC 4", "pc4", "PC-4"):
        assert (
            read_design(json.dumps(example("open-cp-pc4", {"ice_class": name})).encode()).ice_class == "PC4"
        )


def test_yaml_takes_its_types_from_the_schema():
    text = YAML.replace("name: 4.2 m ferry CP propeller", "name: No").replace("count: 8", "count: 010")
    text = text.replace("preload_kn: 2410.0", "preload_kn: 2.41e3").replace("ducted: false", "ducted: no")
    assert read_design(text.encode(), "a.yaml") == DESIGN.changed({"name": "No", "bolts.count": 10})


def test_yaml_aliases_and_merges():
    steel = "{kind: forged-steel, yield_mpa: 800, tensile_mpa: 950}"
    text = YAML.partition("\nbolts:")[0] + f"\nbolts: {{material: &steel {steel}}}\n"
    design = read_design(f"{text}pins: {{material: {{<<: *steel, yield_mpa: 700}}}}".encode(), "a.yaml")
    assert (design.pins.material.yield_mpa, design.pins.material.tensile_mpa) == (700, 950)


MULTIPLYING = "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 8)}]\n" for n in range(1, 12)
)
TEXT_REFUSALS = {
    "JSON key twice": (
        "a.json",
        JSON.replace('"blades"', '"blades": 5, "blades"'),
        "propeller.blades: is given twice",
    ),
    "JSON comma": ("a.json", '{"format": 1,}', "remove the comma"),
    "JSON decimal comma": ("a.json", '{"a": 4,2}', "decimal point"),
    "JSON nesting": ("a.json", '{"a":' + "[" * 50 + "]" * 50 + "}", "limit is 20 levels"),
    "JSON endless nesting": ("a.json", "[" * 100_000, "limit is 20 levels"),
    "JSON values": ("a.json", "[" + "1," * 500_000, "400,000 values"),
    "date": (
        "a.json",
        json.dumps(example(NAME, {"contract_date": "03/04/2025"})),
        "2025-04-03 or 2025-03-04",
    ),
    "outlier": (
        "a.json",
        json.dumps(example(NAME, {"blade.sections.4.thickness_mm": 640})),
        "[4].thickness_mm",
    ),
    "YAML key twice": ("a.yaml", YAML + "rules: fsicr-2021\n", "given twice: also on line"),
    "YAML value": ("a.yaml", "format: 1\nrules: fsicr-2022", "rules (line 2): must be"),
    "YAML doubt": ("a.yaml", "propeller:\n  thrust_kn: 1,250", 'thrust_kn (line 2): "1,250" could mean'),
    "YAML syntax": ("a.yaml", "format: 1\n\tname: x", "line 2"),
    "YAML tag": ("a.yaml", "name: !!python/name:int ''", "no meaning"),
    "YAML two documents": ("a.yaml", f"{YAML}---\n{YAML}", "second document"),
    "YAML nesting": ("a.yaml", "a: " + "[" * 100_000, "limit is 20 levels"),
    "YAML growth": ("a.yaml", MULTIPLYING, "400,000 values"),
    "YAML aliases": ("a.yaml", "a: &a 1\nb: [" + "*a, " * 101 + "]", "100 aliases"),
    "YAML loop": ("a.yaml", "a: &a [*a]", "an anchor whose value ends above"),
    "size": ("a.json", " " * (10 * 2**20 + 1), "10 MB"),
    "a blade file": ("a.txt", "r/R c/D\n0.2 0.3", "send it together with a design file"),
    "an old workbook": ("a.xls", b"\xd0\xcf\x11\xe0" + bytes(100), "Save it as .xlsx"),
}


@pytest.mark.parametrize("case", TEXT_REFUSALS)
def test_refusals(case):
    name, text, words = TEXT_REFUSALS[case]
    assert any(words in fault for fault in faults(text, name))


def test_the_template_has_every_key_with_units_and_drop_downs():
    book = load_workbook(io.BytesIO(write_workbook()))
    written = {cell for sheet in book for row in sheet.values for cell in row}
    for path, node in schema_of().walk():
        in_table = [place_of(path[start:]) for start in range(len(path))]
        assert not node.is_plain or written & {*in_table, *(f"{key}[0]" for key in in_table)}, path
    assert cell_of(book, "propeller.diameter_m", "C").value == "m"
    cell = cell_of(book, "ice_class")
    [rule] = [rule for rule in cell.parent.data_validations.dataValidation if cell.coordinate in rule.sqref]
    assert "IA Super,IA" in rule.formula1


def test_the_empty_template_names_the_cells_to_fill_in():
    assert "name (a.xlsx, sheet Design, cell B3): is required" in faults(write_workbook(), "a.xlsx")


def test_a_workbook_as_people_fill_it_in():
    def edit(book):
        for key, value in {
            "propeller.diameter_m": "4,2",
            "propeller.hub_diameter_m": 1300,
            "propeller.speed_rpm": "2,5 rev/s",
            "installation.power_kw": "7 200",
            "bolts.preload_kn": "2.410",
            "bolts.material.elongation_percent": 0.16,
            "propeller.ducted": False,
        }.items():
            cell_of(book, key).value = value
        cell_of(book, "propeller.hub_diameter_m", "C").value = "mm"
        cell_of(book, "bolts.material.elongation_percent").number_format = "0%"
        rows = [[cell.value for cell in row] for row in book["Sections"]["A8:G18"]]
        for number, row in enumerate(reversed(rows)):
            for column, value in enumerate(row, 1):
                book["Sections"].cell(8 + number, column).value = value
        book["Sections"].insert_rows(12)
        book["Fatigue points"].title = "FE"

    assert read_design(edited_workbook(workbook(), edit), "a.xlsx") == DESIGN


def test_a_designers_own_table_on_the_sections_sheet():
    def edit(book):
        book.remove(book["Sections"])
        sheet = book.create_sheet("Sections")
        for row in rows_of():
            sheet.append(row)

    tip = read_design(edited_workbook(workbook(), edit), "a.xlsx").blade.sections[-1]
    assert (tip.chord_mm, tip.skew_mm, tip.rake_mm) == pytest.approx((248, 378, 105))


def test_every_slip_in_a_workbook_is_named_by_its_cell():
    expected = []

    def edit(book):
        def slip(cell, value, words):
            cell.value = value
            expected.append((f"sheet {cell.parent.title}, cell {cell.coordinate}", words))

        slip(cell_of(book, "propeller.diameter_m"), "=2*2.1", "no stored result")
        slip(cell_of(book, "propeller.thrust_kn"), "1,250", "could mean 1.25 or 1250")
        slip(cell_of(book, "propeller.pitch_07_m"), "30 deg", "cannot be converted to m")
        slip(cell_of(book, "contract_date"), "03/04/2025", "3 April or 4 March")
        slip(cell_of(book, "pins.count", "E"), "pins.cuont", "did you mean pins.count")
        slip(cell_of(book, "bearing.friction"), 3, "at most 0.5")
        slip(book["Sections"]["C12"], 640, "differs too much")
        slip(book["Fatigue points"]["B8"], None, "is required")
        book["Design"].append([None, 5, None, None, "propeller.blades"])
        expected.append((f"cell B{book['Design'].max_row}", "is given twice: also in"))

    found = faults(edited_workbook(workbook(), edit), "a.xlsx")
    assert len(found) == len(expected)
    for place, words in expected:
        assert any(place in fault and words in fault for fault in found), (place, found)


def test_yaml_copied_with_no_break_spaces():
    assert read_design(YAML.replace(" ", "\xa0").encode(), "a.yaml") == DESIGN
