"""Solves all windows once, and passes their cuts to the master."""

from __future__ import annotations

import logging
import math
from dataclasses import dataclass

import numpy as np

from ...model.core.program import Mask
from ...system import Array
from .coarse import Guess
from .master import LoosePrices, Master, MasterBound
from .solver_pool import SolverPool
from .split import Split
from .window import Answer, Terms, Window

_log = logging.getLogger(__name__)

_STAY_LOADED = 500_000  # columns up to which HiGHS keeps every window between sweeps, at about 1 kB each
_HELPS = 0.45  # of the iterations from a cold start, up to which a lent basis saves time


@dataclass(frozen=True, eq=False)
class Sweep:
    """With no level free and no fine due, its schedule meets all rows but the loose and annual ones."""

    links: Array  # with the budgets that were used
    cost: float  # fines included
    fine: float
    guess: Guess


class Sweeper:
    def __init__(self, split: Split, pool: SolverPool, first: Guess) -> None:
        self._split, self._pool, self._first = split, pool, first
        stay = len(first.x) <= _STAY_LOADED and not split.is_level.all()
        self._windows = pool.map(lambda k: Window(split, k, stays_loaded=stay), range(len(split.layout)))
        self.fines = self._first_fines()
        self.proof: MasterBound | None = None  # the best so far
        self.price_loose_rows(first.duals)

    def price_loose_rows(self, duals: Array) -> None:
        """The cuts so far hold only for the old prices, and are dropped."""
        self._loose = LoosePrices(self._split, duals)
        self._master: Master | None = None
        self.floor = -math.inf  # the bound at these prices

    def nearest(self, centre: Array, level: float) -> Array | None:
        return self._master.nearest(centre, level) if self._master else None

    def sweep(self, links: Array, free: Mask, prices: Array) -> Sweep:
        """Each window takes as much of the free links as it likes at their prices. The others are held."""
        split, loose = self._split, self._loose
        terms = Terms(loose.cost, links, self.fines, free, prices)
        answers = self._solve(terms, self._windows) if self._windows[0].basis else self._solve_first(terms)
        x, duals = np.zeros(len(split.program.cost)), np.zeros(len(split.program.row_step))
        for window, answer in zip(self._windows, answers, strict=True):
            x[window.columns], duals[answer.cut.rows] = answer.x, answer.cut.duals
        x[split.links] = links
        fine = sum(answer.fine for answer in answers)
        cost = loose.offset + float(loose.cost[split.links] @ links) + sum(a.cost for a in answers) + fine
        if not self._master:
            self._master = Master(split, self._pool, loose, self._worth(), self._scale(cost))
            self._master.add([window.plain_cut(loose.cost) for window in self._windows])
        self._master.add([answer.cut for answer in answers])
        if bound := self._master.bound():
            self.floor = bound.cost
            self.proof = bound if not self.proof or bound.cost > self.proof.cost else self.proof
        _log.debug(
            "cost %.7g with fines of %.3g, bound %.7g, %d links free", cost, fine, self.floor, free.sum()
        )
        x = split.budgets.values(x)
        return Sweep(split.values(x), cost, fine, Guess(x, split.budgets.duals(duals)))

    def _solve(self, terms: Terms, windows: list[Window], part: float = 1) -> list[Answer]:
        return self._pool.map(lambda window: window.solve(self._pool, terms), windows, part)

    def _solve_first(self, terms: Terms) -> list[Answer]:
        """The middle window of each season lends its basis to the others, if that helps the first to try it.

        It does not where commitment ties the hours together, since each iteration then takes much longer.
        """
        windows = self._windows
        lender = {k: season[len(season) // 2] for season in self._split.layout.seasons() for k in season}
        answers: dict[int, Answer] = {}

        def solve(some: list[int], *, borrow: bool) -> int:
            """Gives the iterations."""
            for k in some if borrow else ():
                windows[k].start_from(windows[lender[k]].basis)
            part = len(some) / max(len(windows) - len(answers), 1)
            answers.update(zip(some, self._solve(terms, [windows[k] for k in some], part), strict=True))
            return sum(basis.iterations for k in some if (basis := windows[k].basis))

        cold = solve([k for k in lender if lender[k] == k], borrow=False)
        warm = solve([k for k in lender if lender[k] == k + 1], borrow=True)
        solve([k for k in lender if k not in answers], borrow=warm < _HELPS * cold)
        return [answers[k] for k in lender]

    def _first_fines(self) -> Array:
        """More than a link should be worth: the dearest column in every row of a window that it is in."""
        program, split = self._split.program, self._split
        entries = np.bincount(program.entry_column, minlength=len(program.cost))[split.links]
        rows = np.where(split.is_capacity, np.maximum(entries / len(split.layout), 1), 2)
        return 4 * abs(program.cost[program.column_step < program.steps]).max(initial=1) * rows

    def _scale(self, cost: float) -> float:
        """A small sum of money for this run."""
        split, first = self._split, self._first
        traded = float(abs(split.prices(first.duals)) @ abs(split.values(first.x)))
        return 1e-4 * max(abs(split.budgets.original.objective(first.x)), 1e-3 * max(abs(cost), traded), 1)

    def _worth(self) -> Array:
        """Of one unit of each link: a capacity's cost, and the typical price of a level or a budget."""
        split, prices = self._split, abs(self._split.prices(self._first.duals))
        worth = abs(self._loose.cost[split.links])
        for kind in np.unique(split.kind[~split.is_capacity]):
            worth[split.kind == kind] = prices[split.kind == kind].mean()
        return np.maximum(worth, 1e-4 * worth.max(initial=0) or 1.0)
