"""No file asks for unbounded work. `benchmarks/readers.py` has the times."""

import json

import pytest

from calcs import InputError, read_design
from calcs.design import faults
from calcs.readers import yaml_design
from calcs.readers.limits import Limits
from calcs.readers.schema import schema_of
from calcs.readers.stream import TableStream
from calcs.readers.xlsx import workbook_grids
from tests.costly_files import QUICK, content, sections, workbook


@pytest.mark.parametrize("case", QUICK)
def test_a_costly_file_is_refused(case):
    read, make, words = QUICK[case]
    with pytest.raises(InputError, match=words):
        read(content(make))


def counted(monkeypatch, module, name):
    calls, original = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *given: calls.append(1) or original(*given))
    return calls


@pytest.mark.parametrize("suffix", ["json", "yaml"])
def test_only_a_hundred_unknown_keys_are_looked_up(monkeypatch, suffix):
    calls = counted(monkeypatch, faults, "_unknown_key")
    with pytest.raises(InputError, match="more faults") as refusal:
        read_design(json.dumps({f"key{n}": 1 for n in range(900)}).encode(), f"design.{suffix}")
    assert len(refusal.value.faults) == 101 >= len(calls)


def test_reading_yaml_stops_at_a_hundred_faults(monkeypatch):
    calls = counted(monkeypatch, yaml_design, "read_value")
    with pytest.raises(InputError, match=r"not a number\. The same fault is in") as refusal:
        read_design(sections([{"offsets": {"x": ["a"] * 400}}] * 5).encode(), "design.yaml")
    assert (len(calls), len(refusal.value.faults)) == (101, 2)


def test_every_list_has_a_greatest_length():
    assert not [path for path, node in schema_of().walk() if node.item and "max_length" not in node.limits]


@pytest.mark.parametrize("part", ["rows", "strings", "styles"])
def test_all_parts_of_a_workbook_share_one_limit(part):
    with pytest.raises(InputError, match="than the limit"):
        workbook_grids(workbook(**{part: "<other/>" * 11_000}), "book.xlsx", Limits(cells=100))


def test_rows_out_of_order_are_not_lost():
    rows = "".join(f'<row r="{n}"><c r="B{n}"><v>{n}</v></c></row>' for n in (3, 1, 2))
    [grid] = workbook_grids(workbook(rows), "book.xlsx", Limits())
    assert [row.cells for row in grid.rows] == [(None, 1), (None, 2), (None, 3)]


def test_only_irregular_rows_count_towards_their_limit(tmp_path):
    def read(row):
        (path := tmp_path / "nodes.csv").write_text("Frame,Stress\n" + row * 3000)
        with path.open("rb") as file:
            stream = TableStream(file, path.name, Limits(irregular_cells=100))
            return stream.read(stream.columns[1:]).values.sum()

    assert read('"Step #1, end",2.5\n') == 7500
    with pytest.raises(InputError, match="more than plain numbers"):
        read("a,2.5\n# note\n")
