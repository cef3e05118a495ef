"""Whole and streamed: the same table however it was saved, or a fault with its place."""

import io
from datetime import datetime

import numpy as np
import pytest
from openpyxl import Workbook

from calcs.errors import InputError
from calcs.readers.limits import MB, Limits
from calcs.readers.spreadsheet import workbook_bytes, write_xlsx
from calcs.readers.stream import TableStream
from calcs.readers.table import read_table

EXPECTED = [[0.5, 1250.5], [0.75, -980], [1, 12000]]
LONG = Limits(file_bytes=100 * MB, rows=10**7)

SPELLINGS = {
    "commas": "time (s),force (kN)\n0.5,1250.5\n0.75,-980\n1,12000\n",
    "semicolons": "Time [s];Force [kN]\r\n0,5;1250,5\r\n0,75;-980\r\n1;12000\r\n",
    "tabs and grouping": "TIME_S\tFORCE_KN\n0,5\t1.250,5\n0,75\t−980\n1\t12.000",
    "quoted grouping": 'time_s,force_kn\n0.5,"1,250.5"\n0.75,-980\n1,"12,000"\n',
    "spaces in numbers": "time / s;force / kN\n0,5;1 250,5\n0,75;-980\n1;12\xa0000\n",
    "blanks": "time (s)   force (kN)\n 0.5  1250.5\n 0.75  -980\n 1  1.2E+04\n",
    "blanks and commas": "time_s force_kN\n0,5 1250,5\n0,75 -980\n1 12000\n",
    "title and units": "Trial 7\nRate,5000\n\n# a comment\n"
    "time,force\ns,kN\n0.5,1250.5\n\n0.75,-980\n,\n1,12000\n",
    "commented header": "# time_s force_kN\n0.5 1250.5\n0.75 -980\n1 12000\n",
    "other units": "force (N),time (ms)\n1250500,500\n-980000,750\n12000000,1000\n",
    "declared": "sep=;\ntime, s;force, kN;\n0.5;1250.5;\n0.75;-980;\n1;12000;\n",
    "total and legend": "time_s,force_kn\n0.5,1250.5\n0.75,-980\n1,12000\nTotal,12270.5\nMeasured in 2024\n",
    "ruled": "time_s  force_kN\n------  -----\n0.5 1250.5\n0.75 -980\n1 12000\n",
    "old Mac": "time_s,force_kn\r0.5,1250.5\r0.75,-980\r1,12000\r",
    "names beside": "run,time_s,force_kn\nrun a,0.5,1250.5\n#2 b,0.75,-980\nrun c,1,12000\n",
}


def whole(data):
    table = read_table(data, "a.csv")
    return np.c_[table.numbers(table.require("time"), "s"), table.numbers(table.require("force"), "kN")]


def streamed(data):
    stream = TableStream(io.BytesIO(data), "a.csv", LONG)
    time, force = stream.head.require("time"), stream.head.require("force")
    return stream.read([time, force]).values * [time.factor("s"), force.factor("kN")]


both = pytest.mark.parametrize("read", [whole, streamed])


@both
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_table(read, spelling):
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"):
        np.testing.assert_allclose(read(SPELLINGS[spelling].encode(encoding)), EXPECTED)


@both
def test_a_workbook_with_numbers_stored_as_text(read):
    rows = [["Trial"], [], ["Time", "Force"], ["s", "kN"], [0.5, "1250,5"], ["0,75", -980], [1, 12000]]
    np.testing.assert_allclose(read(write_xlsx({"Notes": [["none"]], "Data": rows})), EXPECTED)


@both
@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("time_s;force_kn\n1;1,250\n2;980\n", "line 2, column 2", "could mean 1.25 or 1250"),
        ("time_s\tforce_kn\n1\t1.250\n2\t980\n", "line 2, column 2", "could mean 1.25 or 1250"),
        ("time_s force_kn\n0.1 1.5\n0.2 1,6\n0.3 1.7\n", "line 3, column 2", "decimal comma"),
        ("time_s force_kn\n0.1 1.31\n0.2 1,250\n0.3 1.19\n", "line 3, column 2", "rest of its column"),
        ("time_s,force_kn\n0.1,1.5\n0.2,1,6\n0.3,1.7\n", "line 3", "3 values for 2 columns"),
        ("time_s force_kn\n0.1 1.5\n0.2\n0.3 1.7\n", "line 3", "1 values for 2 columns"),
        ("time_s,force_kn\n0.1,1.5\nlost,lost\n0.3,1.7\n0.4,1.8\n", "line 3, column 1", "not a number"),
        ("time_s,force_kn\n0.1,1.5\n0.2,\n", "line 3, column 2", "empty"),
        ("time_s,force_kn\n0.1,1.5\n0.2,inf\n", "line 3, column 2", "not a number"),
        ("time_s,force_kn\n0.1,1.5\n0.2,10³\n", "line 3, column 2", "not a number"),
        ("time_s,force\n0.1,1.5\n", "line 1, column 2", "no unit"),
        ("time_s,force (mm)\n0.1,1.5\n", "line 1, column 2", "cannot be converted"),
        ("time_s,force_kn\ns,N\n0.1,1.5\n", "line 1, column 2", "row of units"),
        ("time_s,force_kn,Force (N)\n0.1,1.5,2\n", "line 1, column 3", "repeats"),
        ('time_s,force_kn\n0.1,"1.5\n0.2,1.6\n', "line 2", "never closed"),
        ("17,88\n28,92\n", "a.csv", "decimal mark or could separate"),
        ("time_s,force_kn\n", "a.csv", "no row holds a number"),
        ("", "a.csv", "empty"),
    ],
)
def test_doubt_is_refused_with_its_place(read, text, place, words):
    with pytest.raises(InputError) as refusal:
        read(text.encode())
    assert place in refusal.value.faults[0].place
    assert words in refusal.value.faults[0].message


@pytest.mark.parametrize("header", ["load\n", "Load (kN)\n", "Load, kN\n", "Peak load\nkN\n"])
def test_one_column_of_decimal_commas(header):
    table = read_table(f"{header}17,88\n28,92\n33,5\n".encode(), "a.csv")
    assert [list(table.numbers(column)) for column in table.columns] == [[17.88, 28.92, 33.5]]


def test_two_columns_of_whole_numbers():
    table = read_table(b"year,count\n1923,4\n1924,38\n", "a.csv")
    assert list(table.numbers(table.require("count"))) == [4, 38]


def test_units_stand_under_their_names():
    table = read_table(b"r/R   chord   skew\n       (mm)  (deg)\n0.2   100   3\n0.3   110   4\n", "a.txt")
    assert [column.unit for column in table.columns] == [None, "mm", "deg"]


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Jäänmurtaja Åland", "cp1252"),
        ("Brønnøysund Ærø", "cp1252"),
        ("Skew 36°", "cp1252"),
        ("Гребной винт", "cp1251"),
        ("вал", "cp1251"),
        ("ЛЕДОКОЛ", "cp1251"),
        ("螺旋桨", "gbk"),
        ("大连船用推进器", "gbk"),
        ("雪龙", "gbk"),
        ("プロペラ", "cp932"),
        ("砕氷船しらせ", "cp932"),
        ("推進軸", "cp932"),
        ("프로펠러", "cp949"),
        ("현대중공업", "cp949"),
        ("아라온", "cp949"),
    ],
)
def test_names_in_windows_code_pages(name, page):
    table = read_table(f"name;mass\n{name};1,5\nshaft;2,5\n".encode(page), "a.csv")
    assert table.texts(table.columns[0]) == [name, "shaft"]
    assert "was read as Windows" in table.notes[0]


@pytest.mark.parametrize(
    "written",
    ["2025-04-03", "2025/4/3", "3.4.2025", "3 April 2025", "Apr 3rd, 2025", "03-Apr-2025", "2025年4月3日"],
)
def test_dates(written):
    table = read_table(f"day;load\n{written};1\n".encode(), "a.csv")
    assert table.dates(table.columns[0]) == [datetime(2025, 4, 3)]


def test_the_order_of_day_and_month_comes_from_the_other_dates():
    for other, month in (("25/04/2025", 4), ("04/25/2025", 3)):
        table = read_table(f"day,load\n03/04/2025,1\n{other},2\n".encode(), "a.csv")
        assert table.dates(table.columns[0])[0].month == month
    table = read_table(b"day,load\n03/04/2025,1\n", "a.csv")
    with pytest.raises(InputError, match=r"line 2.*Write 2025-04-03 or 2025-03-04"):
        table.dates(table.columns[0])


@pytest.mark.parametrize(
    ("value", "words"),
    [("=A2*2", "no stored result"), ("#DIV/0!", "#DIV/0!"), (datetime(2025, 5, 1), "date")],
)
def test_workbook_cells_without_a_number(value, words):
    book = Workbook()
    for row in (["time_s", "force_kn"], [1, 2], [2, value]):
        book.active.append(row)
    with pytest.raises(InputError, match=f"sheet Sheet, cell B3.*{words}"):
        whole(workbook_bytes(book))


@pytest.mark.parametrize(
    ("limits", "words"),
    [
        (Limits(file_bytes=100), "larger than the limit"),
        (Limits(unpacked_bytes=1000), "When it is unpacked"),
        (Limits(rows=5), "5 rows"),
        (Limits(cells=5), "5 cells"),
    ],
)
def test_limits(limits, words):
    with pytest.raises(InputError, match=words):
        read_table(write_xlsx({"Data": [["a", "b"]] + [[1, 2]] * 10}), "a.xlsx", limits)


def test_a_long_stream_keeps_every_row_and_its_line():
    rows = [f"{index / 8};{index % 977}.25".replace(".", ",") for index in range(150_000)]
    rows[100_000] = "12500;"
    stream = TableStream(io.BytesIO("\r\n".join(["t;f", *rows]).encode()), "a.csv", LONG)
    found = stream.read(stream.columns, gaps=True)
    np.testing.assert_array_equal(found.values[:, 0], np.arange(150_000) / 8)
    [gap] = found.lines[np.isnan(found.values[:, 1])]
    assert stream.place(gap, stream.columns[1]) == "a.csv, line 100002, column 2 (f)"


def test_streamed_timestamps_are_seconds_from_the_first():
    data = b"time,force\n2025-03-01 23:59:59.5,1\n2025-03-02T00:00:01,2\n"
    stream = TableStream(io.BytesIO(data), "a.csv", LONG)
    assert stream.is_time(stream.columns[0])
    assert stream.read(stream.columns).values.tolist() == [[0, 1], [1.5, 2]]
