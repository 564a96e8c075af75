"""Solves a long run in windows, and proves how near the optimum the result is.

1. `coarse` guesses the capacities, level paths and prices from the run in long steps.
2. `sweeps` solves every window by itself, with its links to the others held and the annual limits priced.
3. `master` moves the links and `mix` the prices, and the windows are solved again until both have settled.
4. `seams` solves the steps around each seam again, which gives one schedule.
5. `record` keeps the best schedule and bound, once `proof` has checked them against the whole model.

All of it works on the matrix, so a new constraint family needs no code here.
"""

from __future__ import annotations

import math
import time
from contextlib import suppress
from dataclasses import dataclass, replace

from ...model.core.tighten import Tightened
from ..control import Cancelled, Control, Ending
from ..highs import Optimum
from .coarse import Guess, first_guess
from .disproof import disprove
from .layout import is_long
from .pattern import Structure, find_pattern
from .record import Record
from .search import BendersSearch
from .solver_pool import SolverPool, Stuck
from .split import splits


@dataclass(frozen=True)
class Attempt:
    best: Optimum | None = None
    ending: Ending = Ending.UNPROVEN  # which leaves the run to be solved whole
    share: float = 0.0  # the progress that has been reported


def solve_in_windows(
    tightened: Tightened, structure: Structure, tolerance: float, deadline: float, control: Control
) -> Attempt:
    """A cancel or the deadline ends it with the best schedule so far. The deadline waits for a first one."""
    program, record = tightened.program, Record(tightened)
    if program.integer.any() or not is_long(program.steps, structure.hours):
        return Attempt()

    def is_late() -> bool:
        return time.perf_counter() > deadline

    def must_stop() -> bool:
        return control.cancelled() or (record.x is not None and is_late())

    pattern, pool = find_pattern(tightened, structure), SolverPool(replace(control, cancelled=must_stop))
    ending, search = Ending.UNPROVEN, None
    try:
        for split in splits(program, pattern, structure.hours):
            with suppress(Stuck):
                if record.x is None:
                    first, ray = first_guess(program, pattern, split.layout, pool)
                    if ray is not None:
                        disprove(tightened, split, ray, pool)
                else:
                    first = Guess(record.x, record.duals)
                search = BendersSearch(split, first, pool, record, tolerance)
                search.run(is_late)
            if search:
                search.record_bound()
            if record.gap <= tolerance:
                break
    except Cancelled:
        if record.x is None or search is None:
            raise
        control.hand_over()
        search.record_bound()
        ending = Ending.CANCELLED if control.cancelled() else Ending.TIME_LIMIT
    best = None if record.x is None else Optimum(record.x, record.duals, record.bound, pool.iterations)
    return Attempt(best, Ending.PROVEN if record.gap <= tolerance else ending, pool.share)


def bound_in_windows(tightened: Tightened, structure: Structure, control: Control) -> float | None:
    """A quick lower bound on the cost, from one sweep. None for a short run."""
    program, record = tightened.program, Record(tightened)
    if not is_long(program.steps, structure.hours):
        return None
    pattern, pool = find_pattern(tightened, structure), SolverPool(control)
    with suppress(Stuck):
        for split in splits(program, pattern, structure.hours):
            first, _ = first_guess(program, pattern, split.layout, pool)
            BendersSearch(split, first, pool, record, 0.0).first_bound()
            return record.bound
    return -math.inf
