"""Chooses the links from the windows' cuts, and proves a bound with them.

This is Benders decomposition with the level method, which keeps each trial near the best one so far.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import highspy
import numpy as np

from ...model.core.program import dot
from ...system import Array
from .solver_pool import SolverPool, Stuck
from .split import Split
from .window import Cut, add_slack

_BENDS = 100 * 3.0 ** np.arange(-6, 4)  # where the piecewise linear stand-in for a square bends
_GAIN = 0.03  # what a level gains in a window weighs as if it were this share of its size
_IDLE_SWEEPS = 10  # after which a cut that has not been binding is dropped


@dataclass(frozen=True, eq=False)
class MasterBound:
    """No schedule costs less. The proof is duals outside the windows, and a mix of cuts within each."""

    cost: float
    outside: Array
    mix: list[tuple[float, Cut]]

    def duals(self) -> Array:
        duals = self.outside.copy()
        for weight, cut in self.mix:
            duals[cut.rows] += weight * cut.duals
        return duals


class Master:
    """Its columns are the links, then each window's cost, all as their worth over a scale of money."""

    def __init__(
        self, split: Split, pool: SolverPool, loose: LoosePrices, worth: Array, scale: float
    ) -> None:
        self._split, self._pool, self._loose, self._scale = split, pool, loose, scale
        self._unit, self._windows = scale / worth, len(split.layout)
        self._cuts: list[Cut] = []
        self._idle = np.zeros(0, int)  # by cut
        self._least, self._nearest = self._load(), self._load()
        total = np.append(loose.cost[split.links] / worth, np.ones(self._windows))
        every = np.arange(len(total), dtype=np.int32)
        self._least.changeColsCost(len(every), every, total)
        self._least.setOptionValue("dual_feasibility_tolerance", 1e-9)
        self._level_row = len(split.link_rows)
        self._nearest.addRow(-np.inf, np.inf, len(every), every, total)
        self._add_distances()

    def add(self, cuts: Sequence[Cut]) -> None:
        self._drop_idle_cuts()
        self._cuts += cuts
        self._idle = np.append(self._idle + 1, np.zeros(len(cuts), int))
        columns = np.concatenate([np.append(cut.links, len(self._unit) + cut.window) for cut in cuts])
        values = np.concatenate([np.append(-c.slope * self._unit[c.links] / self._scale, 1) for c in cuts])
        starts = np.cumsum([0] + [len(cut.links) + 1 for cut in cuts[:-1]]).astype(np.int32)
        least = np.array([cut.constant for cut in cuts]) / self._scale
        for highs in (self._least, self._nearest):
            highs.addRows(len(cuts), least, np.full(len(cuts), np.inf), len(values), starts, columns, values)

    def bound(self) -> MasterBound | None:
        """The least that the run can cost, if the cuts set any limit yet."""
        if (duals := self._solve(self._least)) is None:
            return None
        rows, outside = self._split.link_rows, self._loose.duals.copy()
        outside[rows] = self._scale * duals[: len(rows)]
        weights, window = duals[len(rows) :].clip(0), np.array([cut.window for cut in self._cuts])
        weights /= np.bincount(window, weights)[window]
        cost = self._loose.offset + self._scale * self._least.getObjectiveValue()
        return MasterBound(cost, outside, [(weights[i], self._cuts[i]) for i in np.flatnonzero(weights)])

    def nearest(self, centre: Array, level: float) -> Array | None:
        """The links nearest to the centre for which the cuts allow a total cost as low as the level."""
        highs, z = self._nearest, centre / self._unit
        measured = z[self._measured] - self._is_gain * z[self._before]
        rows = self._level_row + 1 + np.arange(len(measured), dtype=np.int32)
        highs.changeRowBounds(self._level_row, -np.inf, (level - self._loose.offset) / self._scale)
        highs.changeRowsBounds(len(rows), rows, measured, measured)
        self._weigh(abs(measured))
        if self._solve(highs) is None:
            return None
        program, links = self._split.program, self._split.links
        found = self._unit * highs.getSolution().col_value[: len(links)]
        return np.clip(found, program.lower[links], program.upper[links])

    def _solve(self, highs: highspy.Highs) -> Array | None:
        """The rows' duals, if there is an optimum."""
        with suppress(Stuck):
            if self._pool.call(lambda: self._pool.solve(highs)):
                duals = np.array(highs.getSolution().row_dual)
                self._idle[duals[len(duals) - len(self._cuts) :] != 0] = 0
                return duals
        return None

    def _drop_idle_cuts(self) -> None:
        if self._idle.max(initial=0) < 1.5 * _IDLE_SWEEPS:
            return
        kept = self._idle < _IDLE_SWEEPS
        dropped = np.flatnonzero(~kept).astype(np.int32)
        for highs in (self._least, self._nearest):
            highs.deleteRows(len(dropped), highs.getNumRow() - len(kept) + dropped)
        self._cuts, self._idle = [self._cuts[i] for i in np.flatnonzero(kept)], self._idle[kept]

    def _load(self) -> highspy.Highs:
        links, unit = self._split.program.cut_out(self._split.link_rows, self._split.links), self._unit
        scaled = replace(
            links,
            cost=np.zeros(len(unit)),
            lower=links.lower / unit,
            upper=links.upper / unit,
            entry_value=links.entry_value * unit[links.entry_column],
        )
        highs = self._pool.load(scaled, presolve=True)
        highs.addVars(self._windows, np.full(self._windows, -np.inf), np.full(self._windows, np.inf))
        return highs

    def _add_distances(self) -> None:
        """Of each capacity and level, and of what a level gains in a window. Budgets follow their price."""
        split, highs = self._split, self._nearest
        held = np.flatnonzero(~split.is_budget)
        levels = np.flatnonzero(split.is_level)
        levels = levels[np.argsort(split.kind[levels], kind="stable")]
        follows = split.kind[levels[1:]] == split.kind[levels[:-1]]
        self._measured, self._before = (
            np.append(held, levels[1:][follows]),
            np.append(held, levels[:-1][follows]),
        )
        self._is_gain = self._measured != self._before
        for a, b in zip(self._measured, self._before, strict=True):
            n = 1 + (a != b)
            highs.addRow(0, 0, n, np.array([a, b][:n], np.int32), np.array([1.0, -1.0][:n]))
        count = len(self._measured)
        rows = self._level_row + 1 + np.arange(count, dtype=np.int32)
        self._first_slack = highs.getNumCol()
        for _ in _BENDS:
            for sign in (1.0, -1.0):
                add_slack(highs, rows, np.full(count, sign), np.zeros(count), np.inf)

    def _weigh(self, size: Array) -> None:
        """A change counts as its square over the size of what changes, as the cost tends to curve."""
        is_capacity = self._split.is_capacity[self._measured]
        group = 2 * self._split.kind[self._measured] + self._is_gain
        largest = np.zeros(group.max(initial=0) + 1)
        np.maximum.at(largest, group, size)
        # What is not built yet must be free to grow too.
        least = np.where(is_capacity, 1 + 0.3 * size[is_capacity].sum() / max(is_capacity.sum(), 1), 0.1)
        size = (largest[group] + least) * np.where(self._is_gain, _GAIN, 1)
        root = np.sqrt(size / 1000)
        widths = np.append(np.diff(_BENDS, prepend=0)[:-1], np.inf)
        cost, width = (
            np.outer(_BENDS.repeat(2) / 100, 1 / root).ravel(),
            np.outer(widths.repeat(2), root).ravel(),
        )
        slack = self._first_slack + np.arange(len(cost), dtype=np.int32)
        self._nearest.changeColsCost(len(slack), slack, cost)
        self._nearest.changeColsBounds(len(slack), slack, np.zeros(len(slack)), width)


class LoosePrices:
    """The objective in which the loose rows are paid for instead of held. Cuts hold for one such only."""

    def __init__(self, split: Split, duals: Array) -> None:
        program, loose = split.program, split.loose
        self.duals = np.zeros(len(program.row_step))
        self.duals[loose] = np.minimum(duals[loose], 0)
        self.cost = program.reduced_cost(self.duals) if len(loose) else program.cost
        self.offset = program.offset + dot(self.duals[loose], program.row_upper[loose])
