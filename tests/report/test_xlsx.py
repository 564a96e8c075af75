import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
from openxml_audit import OpenXmlValidator

from flextool_xl.report.layout import Block, CellRange, Chart, Formula, Sheet, Trace
from flextool_xl.report.xlsx import draw_sheets, write_workbook

TABLE = Block(0, 0, [["x", "first", "second"], [1, 2, 3], [2, 4, 5]])


@pytest.mark.parametrize(
    ("kind", "as_line", "marks"),
    [
        ("column", False, ['<c:barDir val="col"/>', '"clustered"']),
        ("stacked column", True, ['<c:barDir val="col"/>', '"stacked"', "<c:lineChart>"]),
        ("stacked bar", False, ['<c:barDir val="bar"/>', '"stacked"']),
        ("stacked area", False, ["<c:areaChart>", '"stacked"']),
        ("line", False, ["<c:lineChart>"]),
        ("scatter", False, ["<c:scatterChart>"]),
    ],
)
def test_each_chart_is_native_titled_and_bound_to_cells(tmp_path, kind, as_line, marks):
    chart = Chart(
        kind, "Title", "Hour", "MW", CellRange(0, 0, 3, 3), (Trace("#112233"), Trace("#445566", as_line))
    )
    write_workbook([Sheet("S", [TABLE], charts=[chart])], tmp_path / "s.xlsx")
    xml = zipfile.ZipFile(tmp_path / "s.xlsx").read("xl/charts/chart1.xml").decode()
    for mark in (*marks, "S!$A$2:$A$3", "S!$C$2:$C$3", "S!$C$1", "112233", ">Title<", ">Hour<", ">MW<"):
        assert mark in xml
    assert OpenXmlValidator().validate(tmp_path / "s.xlsx").errors == []


def test_only_a_formula_becomes_a_formula(tmp_path):
    write_workbook([Sheet("S", [Block(0, 0, [["=1+1", Formula("=1+1", 2)]])])], tmp_path / "s.xlsx")
    assert [cell.data_type for cell in openpyxl.load_workbook(tmp_path / "s.xlsx")["S"][1]] == ["s", "f"]


def test_the_quick_rows_are_those_that_xlsxwriter_writes(tmp_path):
    far = Block(40, 300, [["far", 1.5], [Formula("=1+1", 2), None]])
    sheets = [Sheet("S", [far, TABLE], heights={1: 30, 20: 40}), Sheet("Empty", [])]
    write_workbook(sheets, tmp_path / "quick.xlsx")
    with xlsxwriter.Workbook(tmp_path / "plain.xlsx") as workbook:
        draw_sheets(workbook, sheets)
    for part in ("xl/worksheets/sheet1.xml", "xl/worksheets/sheet2.xml"):
        quick, plain = (zipfile.ZipFile(tmp_path / name).read(part) for name in ("quick.xlsx", "plain.xlsx"))
        assert quick == re.sub(rb' spans="[\d:]+"', b"", plain)
