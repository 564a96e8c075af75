"""A linear program as plain arrays."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...system import Array

Index = NDArray[np.int32]
Mask = NDArray[np.bool_]

_BATCH = 16_384  # rows


def dot(a: Array, b: Array) -> float:
    """a·b. On long arrays `@` wakes BLAS's threads, which then spin and take the cores from HiGHS."""
    return float(np.einsum("i,i", a, b))


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise cost·x + offset with lower ≤ x ≤ upper and row_lower ≤ A·x ≤ row_upper.

    A is stored by rows. Rows and columns are sorted by step; the run-wide ones come last, as step `steps`.
    It is not a scipy matrix because importing scipy beside Pyomo takes 0.8 s.
    """

    steps: int
    cost: Array
    offset: float
    lower: Array
    upper: Array
    integer: Mask
    column_step: Index
    row_lower: Array
    row_upper: Array
    row_step: Index
    row_start: NDArray[np.int64]  # row i holds the entries row_start[i]:row_start[i + 1]
    entry_column: Index
    entry_value: Array

    @cached_property
    def entry_row(self) -> Index:
        return np.repeat(np.arange(len(self.row_step), dtype=np.int32), np.diff(self.row_start))

    def batches(self) -> Iterator[tuple[slice, slice, NDArray[np.int64]]]:
        """Some rows at a time, their entries, and how many each has. A year at once takes much memory."""
        for first in range(0, len(self.row_step), _BATCH):
            starts = self.row_start[first : first + _BATCH + 1]
            yield slice(first, first + _BATCH), slice(starts[0], starts[-1]), np.diff(starts)

    def activity(self, x: Array) -> Array:
        """A·x."""
        activity = np.empty(len(self.row_step))
        for rows, entries, counts in self.batches():
            terms = self.entry_value[entries] * x.take(self.entry_column[entries])
            activity[rows] = np.bincount(np.repeat(np.arange(len(counts)), counts), terms, len(counts))
        return activity

    def reduced_cost(self, duals: Array) -> Array:
        """cost − Aᵀ·duals."""
        reduced = self.cost.astype(float)
        for rows, entries, counts in self.batches():
            terms = self.entry_value[entries] * np.repeat(duals[rows], counts)
            np.subtract.at(reduced, self.entry_column[entries], terms)
        return reduced

    def count(self, columns: Mask) -> Index:
        """How many of these columns each row has."""
        ones = np.broadcast_to(1.0, self.entry_value.shape)
        return replace(self, entry_value=ones).activity(columns.astype(float)).astype(np.int32)

    def entries(self, rows: Index) -> tuple[Index, Index, Array]:
        """For each entry of some rows: which of them it is in, its column and its value."""
        counts = self.row_start[rows + 1] - self.row_start[rows]
        which = np.repeat(np.arange(len(rows), dtype=np.int32), counts)
        entries = np.arange(len(which)) + np.repeat(self.row_start[rows] - np.cumsum(counts) + counts, counts)
        return which, self.entry_column[entries], self.entry_value[entries]

    def objective(self, x: Array) -> float:
        return dot(self.cost, x) + self.offset

    def part(self, rows: Mask, columns: Mask, x: Array) -> Program:
        """The program in some rows and columns, with the other columns held at their values in x."""
        held = np.where(columns | np.isinf(x), 0, x)  # x may be the lower bounds, which a free column lacks
        used = self.activity(held)[rows]
        kept = np.repeat(rows, np.diff(self.row_start)) & columns[self.entry_column]
        return Program(
            steps=self.steps,
            cost=self.cost[columns],
            offset=self.objective(held),
            lower=self.lower[columns],
            upper=self.upper[columns],
            integer=self.integer[columns],
            column_step=self.column_step[columns],
            row_lower=self.row_lower[rows] - used,
            row_upper=self.row_upper[rows] - used,
            row_step=self.row_step[rows],
            row_start=np.concatenate([[0], np.cumsum(self.count(columns)[rows])]),
            entry_column=(np.cumsum(columns, dtype=np.int32) - 1)[self.entry_column[kept]],
            entry_value=self.entry_value[kept],
        )

    def cut_out(self, rows: Index, columns: Index, x: Array | None = None) -> Program:
        """As `part`, by sorted positions and without an offset. Its time grows only with what is cut out.

        Without x, the other columns are held at 0.
        """
        row, column, value = self.entries(rows)
        position = np.minimum(np.searchsorted(columns, column), len(columns) - 1)
        kept = columns[position] == column
        used = 0 if x is None else np.bincount(row[~kept], value[~kept] * x[column[~kept]], len(rows))
        return Program(
            steps=self.steps,
            cost=self.cost[columns],
            offset=0.0,
            lower=self.lower[columns],
            upper=self.upper[columns],
            integer=self.integer[columns],
            column_step=self.column_step[columns],
            row_lower=self.row_lower[rows] - used,
            row_upper=self.row_upper[rows] - used,
            row_step=self.row_step[rows],
            row_start=np.concatenate([[0], np.cumsum(np.bincount(row[kept], minlength=len(rows)))]),
            entry_column=position[kept].astype(np.int32),
            entry_value=value[kept],
        )
