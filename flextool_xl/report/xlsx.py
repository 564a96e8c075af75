"""Draws result sheets into a file with XlsxWriter."""

from __future__ import annotations

import gc
import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from functools import cache
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np
import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from .layout import CellRange, Formula, Sheet, Style, Value
from .printing import page_breaks
from .xlsx_charts import add_chart

_PLAIN = Style()


def write_workbook(sheets: Iterable[Sheet], path: Path) -> None:
    with _without_collecting(), xlsxwriter.Workbook(str(path), {"in_memory": True}) as workbook:
        workbook.worksheet_class = _SparseWorksheet
        draw_sheets(workbook, sheets)


class _SparseWorksheet(Worksheet):
    """XlsxWriter looks twice at every column of every row, which is slow on a long and wide sheet."""

    def _write_rows(self) -> None:
        """Only the cells in use. It leaves out the rows' optional spans, and knows nothing of comments."""
        for row in sorted({*self.row_info, *(row for row, cells in self.table.items() if cells)}):
            cells = sorted(self.table[row].items())
            self._write_row(row, None, self.row_info.get(row), empty_row=not cells)
            for column, cell in cells:
                self._write_cell(row, column, cell)
            if cells:
                self._xml_end_tag("row")


@contextmanager
def _without_collecting() -> Iterator[None]:
    """XlsxWriter keeps an object for each cell, and searching them for garbage takes a fifth of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def draw_sheets(workbook: Any, sheets: Iterable[Sheet]) -> None:
    format_of = cache(lambda style: workbook.add_format(_properties(style)))
    for sheet in sheets:
        worksheet = workbook.add_worksheet(sheet.name)
        _set_up(worksheet, sheet)
        _write_cells(worksheet, sheet, format_of)
        for dropdown in sheet.dropdowns:
            rule = {"validate": "list", "source": f"={dropdown.choices.address}"}
            worksheet.data_validation(*_corners(dropdown.cell), rule)
        for heat_map in sheet.heat_maps:
            scale = {"type": "2_color_scale", "min_color": "#FFFFFF", "max_color": heat_map.colour}
            worksheet.conditional_format(*_corners(heat_map.area), scale)
        if sheet.filtered:
            worksheet.autofilter(*_corners(sheet.filtered))
            worksheet.repeat_rows(sheet.filtered.row)
        for chart in sheet.charts:
            add_chart(workbook, worksheet, chart)


def _set_up(worksheet: Any, sheet: Sheet) -> None:
    worksheet.hide_gridlines(2)
    if not sheet.upright:
        worksheet.set_landscape()
    if any(sheet.frozen):
        worksheet.freeze_panes(*sheet.frozen)
    worksheet.set_paper(9)  # A4
    worksheet.set_margins(0.5, 0.5, 0.5, 0.5)
    worksheet.fit_to_pages(1, 0)
    if sheet.print_area:
        worksheet.print_area(*_corners(sheet.print_area))
        worksheet.set_h_pagebreaks(page_breaks(sheet, sheet.print_area))
    for area, width in sheet.widths:
        worksheet.set_column(area.column, area.last_column, width)
    for row, height in sheet.heights.items():
        worksheet.set_row(row, height)


def _corners(area: CellRange) -> tuple[int, int, int, int]:
    return area.row, area.column, area.last_row, area.last_column


def _write_cells(worksheet: Any, sheet: Sheet, format_of: Callable[[Style], Any]) -> None:
    styles, numbers = _cell_styles(sheet)
    formats = [None, *map(format_of, styles[1:])]
    for area in (area for area in sheet.merges if area.rows * area.columns > 1):
        look = numbers[area[:2]] if area.row < len(numbers) and area.column < numbers.shape[1] else 0
        worksheet.merge_range(*_corners(area), None, formats[look])
    shows_when_empty = np.array([bool(style.fill or style.rule) for style in styles])
    for r, c in np.argwhere(shows_when_empty[numbers]).tolist():
        worksheet.write_blank(r, c, None, formats[numbers[r, c]])
    for block in sheet.blocks:
        area = block.area
        styled = numbers[area.row : area.last_row + 1, area.column : area.last_column + 1].tolist()
        for r, (row, looks) in enumerate(zip_longest(block.values, styled, fillvalue=()), block.row):
            for c, (value, look) in enumerate(zip_longest(row, looks), block.column):
                if type(value) is float and math.isfinite(value):  # nearly all cells
                    worksheet.write_number(r, c, value, formats[look or 0])
                elif value is not None:
                    _write(worksheet, r, c, value, formats[look or 0])


def _cell_styles(sheet: Sheet) -> tuple[list[Style], Any]:
    """The distinct styles, and which of them each cell has."""
    ends = [(area.last_row + 1, area.last_column + 1) for area, _ in sheet.styles]
    numbers = np.zeros(np.max([(1, 1), *ends], axis=0), np.int16)
    styles, known = [_PLAIN], {_PLAIN: 0}

    def lay(cells: Any, style: Style) -> None:
        laid = np.arange(len(styles))
        for number in np.unique(cells).tolist():
            mixed = _overlay(styles[number], style)
            laid[number] = known.setdefault(mixed, len(styles))
            if laid[number] == len(styles):
                styles.append(mixed)
        cells[...] = laid[cells]

    for area, style in sheet.styles:
        cells = numbers[area.row : area.last_row + 1, area.column : area.last_column + 1]
        lay(cells[:-1], replace(style, rule=None))
        lay(cells[-1:], style)
    return styles, numbers


@cache
def _overlay(under: Style, over: Style) -> Style:
    return replace(
        under, **{f.name: value for f in fields(over) if (value := getattr(over, f.name)) is not None}
    )


def _properties(style: Style) -> dict[str, Any]:
    properties = {
        "bold": style.bold,
        "font_size": style.size,
        "font_color": style.colour,
        "bg_color": style.fill,
        "num_format": style.number_format,
        "align": style.align,
        "text_wrap": style.wrap,
        "valign": "top" if style.wrap else None,
        "bottom": 1 if style.rule else None,
        "bottom_color": style.rule,
    }
    return {name: value for name, value in properties.items() if value is not None}


def _write(worksheet: Any, row: int, column: int, value: Value, cell_format: Any) -> None:
    if isinstance(value, Formula):
        worksheet.write_formula(row, column, value.text, cell_format, value.value)
    elif isinstance(value, str):
        if value:
            worksheet.write_string(row, column, value, cell_format)
    elif value is not None and math.isfinite(value):
        worksheet.write_number(row, column, value, cell_format)
