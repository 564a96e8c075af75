"""Looks for a schedule and a bound that lie near enough to each other, with one layout of windows."""

from __future__ import annotations

import logging
import math
from collections.abc import Callable

import numpy as np

from ...model.core.program import Mask
from ...system import Array
from ..gap import gap
from .coarse import Guess
from .disproof import disprove
from .mix import Mix, room
from .record import Record
from .seams import mend
from .solver_pool import SolverPool
from .split import Split
from .sweeps import Sweep, Sweeper

_log = logging.getLogger(__name__)

_ROUNDS = 8
_SWEEPS = 150  # in one round
_BOLD = 0.2  # of the gap: a sweep that tries to save less only shifts budgets, and learns next to nothing
# A first schedule is put together for a cancel to hand over: soon at this gap, and late at any.
_FIRST_PLAN, _SOON, _LATE = 0.05, 8, 24


class BendersSearch:
    """Each round settles the links and the prices, mends the seams, and prices them anew for the bound."""

    def __init__(
        self, split: Split, first: Guess, pool: SolverPool, record: Record, tolerance: float
    ) -> None:
        self._split, self._first, self._pool, self._record = split, first, pool, record
        self._tolerance, self._layout = tolerance, split.layout
        self._program = program = record.tightened.program
        self._sweeper = Sweeper(split, pool, first)
        # At first no price need be higher than what makes the whole limit worth all of the cost.
        used = np.bincount(split.limit_of, abs(split.values(first.x)[split.is_budget]))
        size = np.maximum(used, abs(program.row_upper[split.annual]))
        ceilings = np.where(size > 0, max(abs(program.objective(first.x)), 1) / size.clip(1e-9), 1)
        self._mix = Mix(split, pool, -first.duals[split.annual], ceilings)
        self._cheapest: Sweep | None = None
        self._last: Sweep | None = None
        self._rises = 0  # of the prices
        self._step = math.inf  # the saving to try for

    def first_bound(self) -> None:
        """From one sweep at the first guess's prices."""
        split, guess = self._split, self._first
        self._sweeper.sweep(split.values(guess.x), ~split.is_capacity, split.prices(guess.duals))
        self.record_bound()

    def record_bound(self) -> None:
        if (proof := self._sweeper.proof) and proof.cost > self._record.bound:
            x = self._first.x if self._record.x is None else self._record.x
            self._record.offer_duals(self._split.budgets.duals(proof.duals()), x)

    def run(self, is_late: Callable[[], bool]) -> None:
        """Until the record's gap is within the tolerance, or these windows lead no further."""
        split, tolerance, record = self._split, self._tolerance, self._record
        # The first guess is often good enough for levels, but never for capacities or a limit that binds.
        settles = bool(split.is_capacity.any() or self._mix.prices.any())
        self._pool.begin("solving in windows", 0.15 if settles else 0.6)
        cost = self._try(split.values(self._first.x)).cost
        settles |= not self._mix.best().within_limits
        self._step = max(0.5 * (cost - self._program.objective(self._first.x)), 0.005 * abs(cost))
        aim, stalls = 0.5 * tolerance, 0

        def wants_plan(sweeps: int, found: float) -> bool:
            return is_late() or sweeps >= (_SOON if found <= _FIRST_PLAN else _LATE)

        if settles and self._settle(aim, until=wants_plan) > tolerance and record.x is None:
            self._join(0.02)
        for _ in range(_ROUNDS):
            gap_before = self._gap()
            if settles:
                self._settle(aim)
            mended = self._join()
            if record.x is None:
                self._doubt()
            if self._gap() > tolerance:
                self._price_seams(mended, settles)
            self.record_bound()
            stalls += record.x is not None and self._gap() > 0.7 * gap_before
            if record.gap <= tolerance or stalls > 1:
                return
            if record.x is None and settles:
                self._sweeper.fines *= 10
                self._forget()
            self._layout, aim, settles = self._layout.widened(), 0.5 * aim, True
            self._begin("refining", 0.1)
            self._try(split.values(mended.x))

    def _doubt(self) -> None:
        """Raises Disproved if the present prices are so high because there is no schedule."""
        assert self._last
        duals = self._last.guess.duals.copy()
        duals[self._split.annual] = -self._mix.prices
        disprove(self._record.tightened, self._split, Guess(self._last.guess.x, duals), self._pool)

    def _gap(self) -> float:
        proof = self._sweeper.proof
        return gap(self._record.cost, max(self._record.bound, proof.cost if proof else -math.inf))

    def _begin(self, doing: str, part: float, estimate: float = math.inf) -> None:
        """Until there is a schedule, the gap is the estimate."""
        found = min(self._gap(), estimate)
        self._pool.begin(
            f"{doing}, gap {found:.2%} (target {self._tolerance:.2%})" if found < 10 else doing, part
        )

    def _progress(self, found: float) -> float:
        """The part of what is left that a sweep stands for. Each halving of the gap takes about as long."""
        share = 0.2 + 0.7 * math.log(min(max(found, self._tolerance), 1)) / math.log(self._tolerance)
        return max(1 - (1 - share) / max(1 - self._pool.share, 1e-9), 0.005)

    def _forget(self) -> None:
        self._mix.forget()
        self._cheapest = None

    def _try(self, links: Array, *, priced: bool = True) -> Sweep:
        """A sweep with the capacities and levels held, and the budgets priced or held."""
        split, mix = self._split, self._mix
        self._sweeper.fines[split.is_budget] = mix.ceilings[split.limit_of]
        self._last = sweep = self._sweeper.sweep(
            links, split.is_budget & priced, split.budget_prices(mix.prices)
        )
        mix.add(sweep.links, sweep.cost)
        self._cheapest = min(self._cheapest or sweep, sweep, key=self._promise)
        if not (sweep.fine or len(split.loose) or (split.excess(sweep.links) > split.rounding).any()):
            self._record.offer_schedule(sweep.guess.x)
        return sweep

    def _promise(self, sweep: Sweep) -> float:
        """A level that was missed, however slightly, may be past mending. So such a sweep must be cheaper."""
        return sweep.cost + bool(sweep.fine) * 0.5 * self._tolerance * abs(sweep.cost)

    def _settle(self, aim: float, until: Callable[[int, float], bool] = lambda *_: False) -> float:
        """Until the best mix lies within that share of what the cuts prove. Gives the share reached."""
        sweeper, mix, went_well = self._sweeper, self._mix, False
        for sweeps in range(_SWEEPS):
            best = mix.best()
            found = gap(best.cost, sweeper.floor)
            if (found <= aim and best.within_limits) or self._gap() <= aim or until(sweeps, found):
                break
            if mix.move_prices(sweeper.floor, self._step) and not best.within_limits:
                self._rises += 1
                if self._rises % 3 == 0:
                    self._doubt()
            # The cuts know nothing of prices above those that were tried, so the links go by these.
            best = mix.best(mix.highest)
            left = room(best.cost, sweeper.floor)
            least, most = max(0.5 * aim * abs(best.cost), _BOLD * left), (0.8 if went_well else 0.5) * left
            self._step = min(max(self._step, least), most)
            links = sweeper.nearest(best.links, best.cost - self._step) if left else None
            self._begin("refining", self._progress(found), found if self._record.x is None else math.inf)
            self._try(best.links if links is None else links)
            saved = best.cost - mix.best(mix.highest).cost
            went_well = saved > 0.5 * self._step
            self._step *= 3 if went_well else 1 if saved > 0 else 0.7
        return gap(mix.best().cost, sweeper.floor)

    def _join(self, part: float = 0.3) -> Guess:
        """One schedule from the best mix. What the seams overrun of a limit is kept back in the next try."""
        split, mix = self._split, self._mix
        for _ in range(3):
            self._begin("joining the windows", part)
            sweep = self._cheapest
            if len(split.annual):
                # The windows can keep the mix's budgets, and do so at less cost than the mix.
                sweep = self._try(split.shared_out(mix.best().links, mix.reserve), priced=False)
            assert sweep
            if self._gap() <= self._tolerance and not split.is_level.all():
                return sweep.guess  # the levels have settled, so the seams have little to give
            guess = mend(self._program, self._layout, sweep.guess, split.annual, mix.ceilings, self._pool)
            self._record.offer_schedule(guess.x)
            _log.debug("mended at %.7g, gap %.2g", self._program.objective(guess.x), self._gap())
            overrun = split.excess(split.values(guess.x)).clip(0)
            if sweep.fine or not (overrun > split.rounding).any():
                break
            mix.reserve += 1.5 * overrun
        return guess

    def _price_seams(self, mended: Guess, settled: bool) -> None:
        """The mended seams price what acts over hours, and the plan's duals what acts over weeks."""
        split = self._split
        if settled:
            self.record_bound()
        plan = self._record.duals if settled else self._first.duals
        # New prices void the cuts, so the old ones stay if the loose rows are not to blame for the gap.
        if len(split.loose) and (not settled or self._seams_are_dear(mended)):
            self._sweeper.price_loose_rows(mended.duals)
            self._forget()
        prices = np.where(self._short_term(mended.x), split.prices(mended.duals), split.prices(plan))
        self._begin("proving the gap", 0.6)
        self._sweeper.sweep(split.values(mended.x), ~split.is_capacity, prices)

    def _seams_are_dear(self, mended: Guess) -> bool:
        """Whether mending them has used up a good part of the tolerance."""
        return gap(self._program.objective(mended.x), self._mix.best().cost) > 0.25 * self._tolerance

    def _short_term(self, x: Array) -> Mask:
        """The links of storages that pass through most of their range within a window."""
        program, kinds = self._program, []
        for kind in self._split.pattern.level_kinds:
            columns = np.flatnonzero(self._split.pattern.column_kind == kind)
            level, window = x[columns], self._split.layout.window_of(program.column_step[columns])
            starts = np.flatnonzero(np.diff(window, prepend=-1))
            swing = np.maximum.reduceat(level, starts) - np.minimum.reduceat(level, starts)
            size = (program.upper[columns] - program.lower[columns]).max()
            if swing.mean() >= 0.5 * (size if size < math.inf else np.ptp(level)):
                kinds.append(kind)
        return np.isin(self._split.kind, kinds)
