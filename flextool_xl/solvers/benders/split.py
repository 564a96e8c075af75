"""Sorts a program's rows and columns into windows, and finds what ties the windows together."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...model.core.program import Index, Program
from ...system import Array
from .budgets import Budgets
from .layout import WindowLayout, layouts
from .pattern import Pattern


class Split:
    """Windows are tied in two ways.

    A *link* is a column that they must agree on: new capacity, a budget, or a level that an equation
    carries over a seam. A *loose* row is an inequality across a seam, such as a ramp or a minimum up
    time. The windows leave it out and pay a price for it instead.
    """

    def __init__(self, original: Program, pattern: Pattern, layout: WindowLayout) -> None:
        self.pattern, self.layout, self.budgets = pattern, layout, Budgets(original, layout)
        self.program = program = self.budgets.program
        count = len(layout)
        column_window, row_window = layout.window_of(program.column_step), layout.window_of(program.row_step)
        crossing = _crossing(original, pattern, layout)
        which, column, value = program.entries(crossing)
        row = crossing[which]
        foreign = (column_window[column] != row_window[row]) & (column_window[column] < count)
        is_kept = layout.tied & (pattern.behind[row] + pattern.ahead[row] == 1)
        carried = foreign & (is_kept | (program.row_lower[row] == program.row_upper[row]))
        column_window[column[carried]] = count
        is_link = column_window == count
        self.links = np.flatnonzero(is_link).astype(np.int32)
        self.loose: Index = np.unique(row[foreign & ~is_link[column]])
        row_window[self.loose] = count
        self.link_rows = np.flatnonzero(program.count(~is_link) == 0).astype(np.int32)
        self.rows, self.columns = _by_window(row_window, count), _by_window(column_window, count)

        # By link. The budgets of one limit are a kind of their own.
        self.is_level = program.column_step[self.links] < program.steps
        self.is_budget = self.links >= len(original.cost)
        self.is_capacity = ~(self.is_level | self.is_budget)
        self.kind = np.append(pattern.column_kind[self.links[~self.is_budget]], -1 - self.budgets.total)
        self.annual: Index = np.unique(self.budgets.total).astype(np.int32)  # the rows that limit budgets
        self.limit_of = np.searchsorted(self.annual, self.budgets.total)  # by budget
        self._annual = program.cut_out(self.annual, self.links)
        self.rounding = 1e-7 + 1e-10 * abs(self._annual.row_upper)  # by annual limit
        self._carried = row[carried], np.searchsorted(self.links, column[carried]), value[carried]

    def values(self, x: Array) -> Array:
        """The links in a schedule, whose budgets are what it uses."""
        return self.budgets.extend(x)[self.links]

    def prices(self, duals: Array) -> Array:
        """What these duals make a window pay for a budget, or for a level in another window's steps."""
        row, link, value = self._carried
        prices = np.bincount(link, value * duals[row], len(self.links)).astype(float)
        return prices + self.budget_prices(-duals[self.annual])

    def budget_prices(self, annual_prices: Array) -> Array:
        """By link, from a price for each annual limit."""
        # Below 0 by rounding alone, the price of an upper limit would make a window unbounded.
        least = np.where(np.isinf(self._annual.row_lower), 0, -np.inf)
        prices = np.zeros(len(self.links))
        prices[self.is_budget] = np.maximum(annual_prices, least)[self.limit_of]
        return prices

    def excess(self, links: Array) -> Array:
        """By how much the budgets exceed each annual limit. Negative where they leave room."""
        return self._annual.activity(links) - self._annual.row_upper

    def shared_out(self, links: Array, reserve: Array) -> Array:
        """With budgets that add up to each limit less a reserve. Each changes in proportion to its size."""
        links, size = links.copy(), abs(links[self.is_budget]) + 1e-9
        per_size = (self.excess(links) + reserve) / np.bincount(self.limit_of, size)
        links[self.is_budget] -= size * per_size[self.limit_of]
        return links


def splits(program: Program, pattern: Pattern, hours: float) -> Iterator[Split]:
    """In the order in which they are tried: ever longer windows, and the longest again, tied."""
    split = None
    for layout in layouts(pattern.rings, hours, pattern.reach):
        yield (split := Split(program, pattern, layout))
    if split and len(split.loose):
        yield Split(program, pattern, replace(split.layout, tied=True))


def _crossing(program: Program, pattern: Pattern, layout: WindowLayout) -> Index:
    rows = np.flatnonzero(pattern.between_steps).astype(np.int32)
    step = program.row_step[rows]
    window = layout.window_of(step)
    early, late = step - pattern.behind[rows], step + pattern.ahead[rows]
    return rows[(early < layout.edges[window]) | (late >= layout.edges[window + 1])]


def _by_window(window: Index, count: int) -> list[Index]:
    order = np.argsort(window, kind="stable").astype(np.int32)
    return np.split(order, np.searchsorted(window[order], np.arange(1, count + 1)))[:count]
