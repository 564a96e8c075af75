"""The content of an input workbook, before it is laid out in cells."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..inputs.workbook.cells import Book, Cell
from ..schema import SERIES, TABLES, Column, SeriesSheet, Table, master, scenarios, ts_time
from ..schema.fields import Word
from ..schema.optional.adequacy import WEATHER_YEAR
from ..schema.optional.pathways import YEARS

Values = Mapping[Column[Any], Any]

ASKED = object()  # in place of a value: a blank cell that is marked for the analyst to fill
ASKED_FILL = "#FFF6D6"


@dataclass
class Draft:
    """Rows are dictionaries by schema column. A colour column holds "#RRGGBB"."""

    title: str
    steps: int
    about: tuple[str, ...] = ()  # paragraphs for the Start sheet
    settings: dict[Column[Any], Any] = field(default_factory=dict)
    tables: dict[Table, list[Values]] = field(default_factory=dict)
    series: dict[SeriesSheet, dict[tuple[str, ...], Sequence[float] | np.ndarray]] = field(
        default_factory=dict
    )
    selected: dict[Column[bool], Sequence[int] | np.ndarray] = field(default_factory=dict)
    labels: Sequence[str] = ()
    milestones: Sequence[int] = ()
    first_steps: tuple[str, ...] = ()  # for the Start sheet, if the study cannot be run as it is
    series_labels: Sequence[str] = ()  # where they differ from ts_time's

    def add(self, *rows: Values) -> None:
        """Add each row to the sheet that its columns belong to."""
        for row in rows:
            self.tables.setdefault(TABLES[next(iter(row)).sheet], []).append(row)

    def add_series(
        self, sheet: SeriesSheet, key: str | tuple[str, ...], values: Sequence[float] | np.ndarray
    ) -> None:
        """One more name in `key` than the sheet has keys is the weather year."""
        self.series.setdefault(sheet, {})[(key,) if isinstance(key, str) else key] = values

    def scenario(self, name: str, *, on: bool = True, builds_on: str = "", note: str = "") -> None:
        """A row that only names a scenario, switches it or gives its parents."""
        self.add(
            {scenarios.name: name, scenarios.on: on, scenarios.builds_on: builds_on, scenarios.note: note}
        )

    def change(
        self,
        scenario: str,
        column: Column[Any],
        value: Any,
        rows: str = "",
        operation: str = "set",
        note: str = "",
        year: int | None = None,
    ) -> None:
        """A scenario row."""
        what: Values = {scenarios.sheet: column.sheet, scenarios.rows: rows, scenarios.column: column.name}
        how: Values = {scenarios.operation: operation, scenarios.value: value, scenarios.note: note}
        self.add({scenarios.name: scenario, **what, **how, scenarios.year: year})

    def over_the_years(
        self, column: Column[Any], values: Sequence[Any], rows: str = "", operation: str = "set"
    ) -> None:
        """A row of Years, with a value or None for each milestone."""
        what: Values = {scenarios.sheet: column.sheet, scenarios.rows: rows, scenarios.column: column.name}
        how: Values = {scenarios.operation: operation, scenarios.value: values}
        self.tables.setdefault(YEARS, []).append({**what, **how})

    def book(self) -> Book:
        """The cells of every input sheet, as a reader would find them."""
        labels = self.labels or [f"t{step:04}" for step in range(self.steps)]
        sheets: dict[str, list[list[Any]]] = {}
        fills: dict[Cell, str] = {}
        for table in TABLES.values():
            rows = self._time_rows(labels) if table is ts_time.SHEET else self.tables.get(table, [])
            sheets[table.name] = self._parameters() if table is master.SHEET else _table(table, rows)
            for c, column in enumerate(table.columns):
                if column.kind == "colour":
                    fills |= {
                        Cell(table.name, r, c): row[column]
                        for r, row in enumerate(rows, 1)
                        if row.get(column)
                    }
        for name, grid in sheets.items():
            for r, c in [
                (r, c) for r, row in enumerate(grid) for c, value in enumerate(row) if value is ASKED
            ]:
                grid[r][c], fills[Cell(name, r, c)] = None, ASKED_FILL
        by_year = (self.milestones, *(row[scenarios.value] for row in self.tables.get(YEARS, [])))
        for cells, values in zip(sheets[YEARS.name], by_year, strict=True):
            cells += map(_plain, values)
        for sheet in SERIES.values():
            sheets[sheet.name] = _series(sheet, self.series.get(sheet, {}), self.series_labels or labels)
        return Book(self.title, sheets, fills)

    def _parameters(self) -> list[list[Any]]:
        settings = {master.format_version: master.FORMAT_VERSION} | self.settings
        rows = [[c.name, _plain(settings.get(c)), c.unit, c.help] for c in master.SHEET.columns]
        return [["parameter", "value", "unit", "meaning"], *rows]

    def _time_rows(self, labels: Sequence[str]) -> list[Values]:
        flags = {flag: set(self.selected.get(flag, ())) for flag in (ts_time.in_use, ts_time.in_use_invest)}
        rows: list[dict[Column[Any], Any]] = [{ts_time.time: label} for label in labels]
        return [row | {flag: step in steps for flag, steps in flags.items()} for step, row in enumerate(rows)]


def _plain(value: Any) -> Any:
    if isinstance(value, Word):
        return value.text
    return float(value) if isinstance(value, int | np.number | np.bool_) else value


def _table(table: Table, rows: Sequence[Values]) -> list[list[Any]]:
    cells = [[None if c.kind == "colour" else _plain(row.get(c)) for c in table.columns] for row in rows]
    return [[column.name for column in table.columns], *cells]


def _series(
    sheet: SeriesSheet, found: Mapping[tuple[str, ...], Any], labels: Sequence[str]
) -> list[list[Any]]:
    keys: list[list[Any]] = [
        [None, key.label, *(name[k] for name in found)] for k, key in enumerate(sheet.keys)
    ]
    years = [float(name[-1]) if len(name) > len(sheet.keys) else None for name in found]
    keys += [[None, WEATHER_YEAR.label, *years]] if any(years) else []
    columns = [np.asarray(values, float).tolist() for values in found.values()]
    steps = [
        [label, None, *(c[t] if t < len(c) else None for c in columns)] for t, label in enumerate(labels)
    ]
    return [*keys, ["time"], *(steps if found else [])]
