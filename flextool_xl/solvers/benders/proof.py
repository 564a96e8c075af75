"""Checks a schedule and its bound against the whole model. It knows nothing of windows."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...model.core.program import Program, dot
from ...system import Array

_SLACK = 1e-6  # of a row, in its own unit: ten times HiGHS's own tolerance
_ROUNDING = 1e-9  # of the size of a sum's terms


def is_feasible(program: Program, x: Array) -> bool:
    """Whether x meets every bound and every row."""
    activity, room = program.activity(x), _SLACK + _ROUNDING * _unsigned(program).activity(abs(x))
    rows = (program.row_lower - room <= activity) & (activity <= program.row_upper + room)
    return bool(rows.all() and ((program.lower - _SLACK <= x) & (x <= program.upper + _SLACK)).all())


def lower_bound(program: Program, duals: Array, x: Array) -> float:
    """What no schedule can undercut, by weak duality. Any duals give a true bound, if only −∞.

    A reduced cost that is rounding noise would give −∞ on an unlimited column, and is counted at x instead.
    """
    duals = np.where(np.isinf(np.where(duals > 0, program.row_lower, program.row_upper)), 0, duals)
    reduced = program.reduced_cost(duals)
    noise = _SLACK + _ROUNDING * _unsigned(program).reduced_cost(-abs(duals))
    cheapest = np.where(reduced > 0, program.lower, program.upper)
    cheapest = np.where(np.isinf(cheapest) & (abs(reduced) <= noise), x, cheapest)
    limits = np.where(duals > 0, program.row_lower, np.where(duals < 0, program.row_upper, 0))
    return program.offset + dot(duals, limits) + dot(reduced[reduced != 0], cheapest[reduced != 0])


def _unsigned(program: Program) -> Program:
    return replace(program, cost=abs(program.cost), entry_value=abs(program.entry_value))
