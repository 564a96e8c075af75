"""Joins the windows' schedules into one, by solving the steps around each seam again."""

from __future__ import annotations

from contextlib import suppress

import highspy
import numpy as np

from ...model.core.program import Index, Program
from ...system import Array
from .coarse import Guess
from .layout import WindowLayout
from .solver_pool import SolverPool, Stuck
from .window import add_slack

_ZERO = 1e-7  # HiGHS's own tolerance
_Status = highspy.HighsBasisStatus
_STATUSES = np.array([_Status.kLower, _Status.kBasic, _Status.kUpper], object)


def mend(
    program: Program, layout: WindowLayout, guess: Guess, annual: Index, fines: Array, pool: SolverPool
) -> Guess:
    """All else is held. The answer has new duals for the rows near the seams.

    Of each annual limit, a seam may use what it did and an equal share of what is left or lacking. It
    uses more only for that limit's fine. A seam that cannot be mended stays as it is.
    """
    x, duals = guess.x.copy(), guess.duals.copy()
    which, column, value = program.entries(annual)
    left = program.row_upper[annual] - np.bincount(which, value * x[column], len(annual))
    order = np.argsort(column, kind="stable")
    which, column, value = which[order], column[order], value[order]
    step = program.column_step[column]
    has_seam = np.isin(step, layout.seams)
    seams_of = np.bincount(
        np.unique([which[has_seam], step[has_seam]], axis=1)[0], minlength=len(annual)
    ).clip(1)

    def solve(seam: int) -> None:
        columns = _within(program.column_step, layout.around(seam, layout.margin))
        rows = _within(program.row_step, layout.around(seam, layout.margin + layout.reach))
        rows = rows[np.diff(program.cut_out(rows, columns).row_start) > 0]
        part = program.cut_out(rows, columns, guess.x)
        highs = pool.load(part, warm=True)
        highs.setBasis(_implied_basis(part, guess.x[columns], guess.duals[rows]))
        near = _within(step, layout.around(seam, layout.margin))
        limits = np.unique(which[near])
        for limit in limits:
            terms = near[which[near] == limit]
            most = value[terms] @ guess.x[column[terms]] + left[limit] / seams_of[limit]
            least = most if np.isfinite(program.row_lower[annual[limit]]) else -np.inf
            highs.addRow(least, most, len(terms), np.searchsorted(columns, column[terms]), value[terms])
        added = len(rows) + np.arange(len(limits), dtype=np.int32)
        add_slack(highs, added, -np.ones(len(limits)), fines[limits], np.inf)
        with suppress(Stuck):
            if pool.solve(highs):
                solution = highs.getSolution()
                x[columns], duals[rows] = solution.col_value[: len(columns)], solution.row_dual[: len(rows)]

    pool.map(solve, layout.seams.tolist())
    return Guess(np.clip(x, program.lower, program.upper), duals)


def _implied_basis(program: Program, x: Array, duals: Array) -> highspy.HighsBasis:
    """Whatever lies between its bounds or has no dual is basic. HiGHS thins that out to a true basis."""

    def statuses(values: Array, lower: Array, upper: Array, duals: Array) -> list[highspy.HighsBasisStatus]:
        above, below = values - lower, upper - values
        is_basic = (np.minimum(above, below) > _ZERO) | (abs(duals) < _ZERO)
        return _STATUSES[np.where(is_basic, 1, np.where(above <= below, 0, 2))].tolist()

    basis = highspy.HighsBasis()
    basis.col_status = statuses(x, program.lower, program.upper, program.reduced_cost(duals))
    basis.row_status = statuses(program.activity(x), program.row_lower, program.row_upper, duals)
    basis.valid = basis.alien = True
    return basis


def _within(step: Index, spans: list[tuple[int, int]]) -> Index:
    """The positions whose step lies in one of the spans."""
    return np.concatenate(
        [np.arange(*np.searchsorted(step, np.array(span, np.int32)), dtype=np.int32) for span in spans]
    )
