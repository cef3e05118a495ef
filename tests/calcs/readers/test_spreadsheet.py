import io
from datetime import datetime, timedelta, timezone

import pytest
from openpyxl import load_workbook

from calcs.readers.spreadsheet import write_xlsx
from calcs.readers.table import read_grids

FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", "\t=1+1", " =1+1"]


@pytest.mark.parametrize("text", [*FORMULAS, "#N/A", "0012"])
def test_text_stays_text_in_a_workbook(text):
    sheet = load_workbook(io.BytesIO(write_xlsx({"A/B": [[text], [text]]}))).active
    assert [(cell.value, cell.data_type) for [cell] in sheet.rows] == [(text, "s")] * 2


def test_values_come_back_as_written():
    noon = datetime(2025, 4, 3, 12, tzinfo=timezone(timedelta(hours=2)))
    [grid] = read_grids(write_xlsx({"Data": [["a\x1bb _x0041_", 0.1 + 0.2, noon]]}), "a.xlsx")
    assert grid.rows[0].cells == ("a\x1bb _x0041_", 0.1 + 0.2, datetime(2025, 4, 3, 10))
