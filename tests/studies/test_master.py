import numpy as np
import openpyxl
import pytest
from openxml_audit import OpenXmlValidator

import flextool_xl
from flextool_xl.schema import TABLES, Column, master
from flextool_xl.studies import blank
from flextool_xl.studies.examples import shipped
from flextool_xl.studies.workbook import write_study
from flextool_xl.system.review import review
from tests.random_systems import random_study
from tests.small import Small


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return random_study(0).write(tmp_path_factory.mktemp("master") / "master.xlsx")


@pytest.fixture(scope="module")
def new(tmp_path_factory):
    path = tmp_path_factory.mktemp("new") / "My study.xlsx"
    write_study(shipped()["master.xlsx"](), path)
    return path


def rules_at(sheet, address):
    return [rule for rule in sheet.data_validations.dataValidation if address in rule.sqref]


def test_a_master_and_its_results_are_valid_ooxml(path, tmp_path):
    flextool_xl.run(path, tmp_path)
    for file in (path, tmp_path / "results.xlsx"):
        assert OpenXmlValidator().validate(file).errors == []


def test_headers_are_frozen_and_explained_and_cells_are_guarded(path):
    workbook = openpyxl.load_workbook(path)
    assert workbook.sheetnames[:5] == ["Start", "Scenarios", "Summary", "Dispatch", "Costs"]
    for table in (table for table in TABLES.values() if not table.upright):
        sheet = workbook[table.name]
        assert sheet.freeze_panes.endswith("2")
        headers = {table.find(cell.value): cell for cell in sheet[1] if cell.value}
        assert set(headers) == set(table.columns)
        for column, header in headers.items():
            (tip,) = rules_at(sheet, header.coordinate)
            assert column.help in tip.prompt
            assert "(" in header.value or column.unit in header.number_format
            kinds = [rule.type for rule in rules_at(sheet, f"{header.column_letter}2")]
            if column.kind == "number" and not (column.word or column.refers_to):
                assert kinds in (["decimal"], ["whole"])
            elif (
                column.word
                or column.choices
                or column.kind == "flag"
                or (column.refers_to and column.kind == "text")
            ):
                assert kinds == ["list"]


def shown_headers(sheet):
    hidden = {c for d in sheet.column_dimensions.values() if d.hidden for c in range(d.min, d.max + 1)}
    return [cell.value for cell in sheet[1] if cell.value and cell.column not in hidden]


def test_a_new_study_shows_few_columns_and_all_that_it_uses(new):
    workbook = openpyxl.load_workbook(new)
    for name in ("units", "unit_type", "gridNode", "nodeGroup", "nodeNode"):
        sheet = workbook[name]
        used = {column[0].value for column in sheet.columns if any(cell.value for cell in column[1:])}
        assert used <= set(shown_headers(sheet)) and len(shown_headers(sheet)) <= 20
    hidden = {sheet.title for sheet in workbook if sheet.sheet_state == "hidden"}
    assert {"Years", "ts_unit", "interconnection"} <= hidden and not hidden & {"nodeNode", "ts_cf", "fuel"}


def test_the_blank_study_asks_for_little_and_says_what_it_waits_for(tmp_path):
    write_study(blank.draft(), tmp_path / "blank.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "blank.xlsx")
    assert max(len(shown_headers(workbook[name])) for name in ("units", "unit_type")) <= 20
    errors = [str(p.cell) for p in review(blank.draft().book()) if p.severity == "error"]
    assert errors == ["ts_energy!C4", "ts_cf!C3"]


def test_master_opens_with_the_common_settings_and_hides_none_that_is_set(new):
    sheet = openpyxl.load_workbook(new)["master"]
    rows = {row[0].value: row for row in sheet.rows}
    assert rows["min_renewable_share"][0].row < 10
    hidden = {name for name, row in rows.items() if sheet.row_dimensions[row[0].row].hidden}
    assert "cluster_address" in hidden
    assert {name for name in hidden if rows[name][1].value is not None} == {"format_version"}


def test_a_dropdown_of_names_points_at_their_column(new):
    workbook = openpyxl.load_workbook(new)
    for table in (table for table in TABLES.values() if not table.upright):
        for header in (cell for cell in workbook[table.name][1] if cell.value):
            if isinstance(target := table.find(header.value).refers_to, Column):
                (rule,) = rules_at(workbook[table.name], f"{header.column_letter}2")
                letter = rule.formula1.split("$")[1]
                assert workbook[target.sheet][f"{letter}1"].value == target.name


def test_a_new_study_has_something_to_build(new):
    summary = flextool_xl.run(new, scenarios="Least cost").summary
    assert summary.query("item == 'capital_cost' and grid == ''").value.min() > 0


def test_a_master_holds_its_format_version(path):
    parameters = {row[0]: row[1] for row in openpyxl.load_workbook(path)["master"].values}
    assert parameters["format_version"] == master.FORMAT_VERSION


def test_a_switch_that_numpy_worked_out_is_written(tmp_path):
    path = Small(2, use_online=np.True_).node(demand=1).write(tmp_path / "study.xlsx")
    assert dict(row[:2] for row in openpyxl.load_workbook(path)["master"].values)["use_online"] == 1
