"""One window: its own rows and columns, and a copy of each link that it touches."""

from __future__ import annotations

from dataclasses import dataclass, replace

import highspy
import numpy as np

from ...model.core.program import Index, Mask, Program, dot
from ...model.core.tighten import Tightened
from ...system import Array
from ..highs import has_optimum, require_optimal
from .solver_pool import SolverPool, Stuck
from .split import Split

_MISSED = 1e-7  # of a link, in its own unit


@dataclass(frozen=True, eq=False)
class Terms:
    """What the windows are told. All but `cost` is by link."""

    cost: Array  # of every column
    values: Array  # at which the links are held
    fines: Array  # for missing those
    free: Mask  # links that are bought and sold instead
    prices: Array


@dataclass(frozen=True, eq=False)
class Cut:
    """Whatever the links, the window costs at least constant + slope · links. The duals prove it."""

    window: int
    constant: float
    links: Index  # positions among all links
    slope: Array
    rows: Index  # only those with a dual, to save memory
    duals: Array


@dataclass(frozen=True, eq=False)
class Answer:
    x: Array  # of the window's columns
    cost: float  # of its own columns
    fine: float  # for the links that it missed
    cut: Cut


@dataclass(frozen=True, eq=False)
class Basis:
    """Where a solve ended. Another week can start there, if it has as many rows and columns."""

    statuses: highspy.HighsBasis
    shape: tuple[int, int]
    iterations: int  # that it took


class Window:
    """With the capacities held, most rows are plain bounds, and the window is several times smaller."""

    def __init__(self, split: Split, k: int, *, stays_loaded: bool) -> None:
        self._k, self._rows = k, split.rows[k]
        touched = split.program.entries(self._rows)[1]
        self.links = np.flatnonzero(np.isin(split.links, touched, kind="table")).astype(np.int32)
        self.columns = np.sort(np.append(split.columns[k], split.links[self.links]), kind="stable")
        self._program = split.program.cut_out(self._rows, self.columns)
        self._copies = np.searchsorted(self.columns, split.links[self.links]).astype(np.int32)
        # A level has opposite prices in the two windows that share it, which cancel where they agree.
        self._sign = np.where(split.layout.window_of(self._program.column_step[self._copies]) == k, -1, 1)
        self._is_capacity, self._values = split.is_capacity[self.links], np.zeros(len(self.links))
        place = np.full(len(self.columns), -1)
        place[self._copies] = np.arange(len(self._copies))
        row, column, value = self._program.entries(np.arange(len(self._rows), dtype=np.int32))
        of_copy = place[column] >= 0
        self._entries = row[of_copy], place[column[of_copy]], value[of_copy]  # of the copies
        self._usual = _Elastic(self._program, self._copies, self._is_capacity, stays_loaded)

    @property
    def basis(self) -> Basis | None:
        return self._usual.basis

    def start_from(self, basis: Basis | None) -> None:
        self._usual.basis = basis

    def plain_cut(self, cost: Array) -> Cut:
        """What the window costs if each column is at its cheaper bound. It may be −∞."""
        cost, program = cost[self.columns], self._program
        cost[self._copies] = 0
        least = dot(cost[cost != 0], np.where(cost > 0, program.lower, program.upper)[cost != 0])
        return Cut(self._k, least, self.links[:0], cost[:0], self._rows[:0], cost[:0])

    def solve(self, pool: SolverPool, terms: Terms) -> Answer:
        """Raises Infeasible if no links would do, or Stuck."""
        links, copies = self.links, self._copies
        cost = terms.cost[self.columns]
        cost[copies] = 0
        held, values, fines = ~terms.free[links], terms.values[links], terms.fines[links]
        # A free link stays where it was, so that the last basis stays feasible if only prices change.
        self._values = values = np.where(held, values, self._values)
        charged = cost.copy()
        charged[copies] = self._sign * terms.prices[links] * ~held
        if (found := self._usual.solve(pool, charged, values, fines * held)) is None:
            # These capacities allow no schedule. Fines for missing them give a cut that says so.
            loose = _Elastic(self._program, copies, np.zeros(len(links), bool), stays_loaded=False)
            found = loose.solve(pool, charged, values, fines * held, must=True)
            assert found
        x, duals = found
        row, copy, value = self._entries
        slope = -np.bincount(copy, value * duals[row], len(copies)).astype(float)
        paid, binding = dot(cost, x), np.flatnonzero(duals)
        cut = Cut(self._k, paid - float(slope @ x[copies]), links, slope, self._rows[binding], duals[binding])
        missed = abs(x[copies] - values) * held
        return Answer(x, paid, float(fines @ (missed * (missed > _MISSED + 1e-10 * abs(values)))), cut)


class _Elastic:
    """A window in which some copies are fixed, and the others may miss their values for a fine."""

    def __init__(self, program: Program, copies: Index, fixed: Mask, stays_loaded: bool) -> None:
        self._copies, self._fixed, self._stays_loaded = copies, fixed, stays_loaded
        held = np.zeros(len(program.cost), bool)
        held[copies[fixed]] = True
        self._tightened = _without_rows_of(program, held) if fixed.any() else None
        self._program = program
        self._elastic = (np.cumsum(~held) - 1)[copies[~fixed]].astype(np.int32)
        self._highs: highspy.Highs | None = None
        self.basis: Basis | None = None
        self._loaded: tuple[Array, ...] = ()

    def solve(
        self, pool: SolverPool, cost: Array, values: Array, fines: Array, *, must: bool = False
    ) -> tuple[Array, Array] | None:
        """The columns' values and the rows' duals, unless it is infeasible."""
        program, tightened = self._program, self._tightened
        if tightened:
            x = np.zeros(len(cost))
            x[self._copies] = values
            tightened.hold(x)
            program, cost = tightened.program, cost[tightened.columns]
        targets, fines = values[~self._fixed], fines[~self._fixed]
        highs = self._load(pool, program, targets)
        self._update(highs, program, np.concatenate([cost, fines, fines]), targets)
        if not pool.solve(highs):
            if not must:
                return None
            pool.solve_with_care(highs)
            if not has_optimum(highs) and highs.getModelStatus() != highspy.HighsModelStatus.kInfeasible:
                raise Stuck  # a window can be unbounded at the links' prices, though the run is not
            require_optimal(highs)
        self._highs = highs if self._stays_loaded else None
        self.basis = Basis(highs.getBasis(), _shape(highs), highs.getInfo().simplex_iteration_count)
        solution = highs.getSolution()
        x, duals = (
            np.fromiter(solution.col_value, float, len(cost)),
            np.fromiter(solution.row_dual, float, len(program.row_step)),
        )
        if not tightened:
            return x, duals
        return tightened.values(x), tightened.duals(duals, np.fromiter(solution.col_dual, float, len(cost)))

    def _load(self, pool: SolverPool, program: Program, targets: Array) -> highspy.Highs:
        if self._highs:
            return self._highs
        height, count = len(program.row_step), len(targets)
        highs, each = pool.load(program, warm=bool(self.basis)), np.arange(count, dtype=np.int32)
        highs.addRows(count, targets, targets, count, each, self._elastic, np.ones(count))
        for sign in (1.0, -1.0):
            add_slack(highs, height + each, np.full(count, sign), np.zeros(count), np.inf)
        if self.basis and self.basis.shape == _shape(highs):
            highs.setBasis(self.basis.statuses)
        cost = np.append(program.cost, np.zeros(2 * count))
        self._loaded = _numbers(program, cost, targets)
        return highs

    def _update(self, highs: highspy.Highs, program: Program, cost: Array, targets: Array) -> None:
        """Only what differs, since telling HiGHS of a number takes longer than comparing it."""
        wanted = _numbers(program, cost, targets)
        changes = highs.changeColsCost, highs.changeColsBounds, highs.changeRowsBounds
        for change, old, new in zip(changes, self._loaded, wanted, strict=True):
            if len(differing := np.flatnonzero((old != new).any(axis=0)).astype(np.int32)):
                change(len(differing), differing, *new[:, differing].copy(order="C"))
        self._loaded = wanted if self._stays_loaded else ()


def _shape(highs: highspy.Highs) -> tuple[int, int]:
    return highs.getNumRow(), highs.getNumCol()


def _numbers(program: Program, cost: Array, targets: Array) -> tuple[Array, ...]:
    """The costs, the columns' bounds and the rows' bounds."""
    rows = np.append(program.row_lower, targets), np.append(program.row_upper, targets)
    return cost[None], np.array([program.lower, program.upper]), np.array(rows)


def _without_rows_of(program: Program, held: Mask) -> Tightened:
    """Rows that have only held columns are the master's to keep."""
    only = program.count(~held) == 0
    lower, upper = np.where(only, -np.inf, program.row_lower), np.where(only, np.inf, program.row_upper)
    return Tightened(replace(program, row_lower=lower, row_upper=upper) if only.any() else program, held)


def add_slack(highs: highspy.Highs, rows: Index, values: Array, costs: Array, most: float) -> None:
    """Give each of these rows a new column of its own, between 0 and the most."""
    count = len(rows)
    starts = np.arange(count, dtype=np.int32)
    highs.addCols(count, costs, np.zeros(count), np.full(count, most), count, starts, rows, values)
