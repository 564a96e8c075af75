"""A first guess from the run in a few hundred long steps: capacities, level paths and water values."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...model.core.program import Index, Mask, Program
from ...system import Array
from .layout import WindowLayout
from .pattern import Pattern
from .solver_pool import SolverPool, Stuck

_LONG_STEPS, _MOST_COLUMNS = 730, 20_000


@dataclass(frozen=True, eq=False)
class Guess:
    """Values for a program's columns and duals for its rows, neither of which need be feasible."""

    x: Array
    duals: Array


def first_guess(
    program: Program, pattern: Pattern, layout: WindowLayout, pool: SolverPool
) -> tuple[Guess, Guess | None]:
    """The columns of one kind are made equal within each long step, and the rows of one kind averaged.

    Inequalities between steps, such as start-ups and ramps, say little at this scale and are left out.
    Averaging can make a sound model infeasible. The guess is then empty, and the second one has the proof.
    """
    long_step = _long_steps(layout, len(program.cost) / program.steps)
    rows = ~pattern.between_steps | (program.row_lower == program.row_upper)
    column, first_column = _merge(long_step[program.column_step], pattern.column_kind)
    row, first_row = _merge(long_step[program.row_step[rows]], pattern.row_kind[rows])
    is_level = np.isin(pattern.column_kind[first_column], pattern.level_kinds)

    def column_bound(bound: Array) -> Array:
        # A level stands for the start of its long step, where a start level may hold it.
        return np.where(is_level, bound[first_column], _mean(column, bound))

    row_start, entry_column, entry_value = _entries(program, rows, row, column)
    coarse = Program(
        steps=int(long_step[-1]),
        cost=np.bincount(column, program.cost).astype(float),
        offset=0.0,
        lower=column_bound(program.lower),
        upper=column_bound(program.upper),
        integer=program.integer[first_column],
        column_step=long_step[program.column_step[first_column]],
        row_lower=_mean(row, program.row_lower[rows]),
        row_upper=_mean(row, program.row_upper[rows]),
        row_step=long_step[program.row_step[rows][first_row]],
        row_start=row_start,
        entry_column=entry_column,
        entry_value=entry_value,
    )

    def spread(found: Guess) -> Guess:
        duals = np.zeros(len(rows))
        duals[rows] = (found.duals / np.bincount(row))[row]
        return Guess(np.clip(found.x[column], program.lower, program.upper), duals)

    pool.begin("planning the storages and investments", 0.08)
    found, ray = pool.call(lambda: _solve(coarse, pool))
    return spread(found), ray and spread(ray)


def _solve(coarse: Program, pool: SolverPool) -> tuple[Guess, Guess | None]:
    is_tied = coarse.column_step[-1] == coarse.steps  # by capacities, which slow the simplex method most
    nothing = Guess(np.zeros(len(coarse.cost)), np.zeros(len(coarse.row_step)))
    with suppress(Stuck):
        for solve in (pool.solve_roughly, pool.solve) if is_tied else (pool.solve,):
            if solve(highs := pool.load(coarse, presolve=True)):
                solution = highs.getSolution()
                return Guess(np.array(solution.col_value), np.array(solution.row_dual)), None
        free = replace(coarse, cost=nothing.x)
        highs = pool.load(free, presolve=True)
        highs.setOptionValue("presolve", "off")  # it would give the verdict without the proof
        if not pool.solve(highs) and (ray := highs.getDualRay())[1]:
            # Each column stands where it helps most.
            x = np.where(free.reduced_cost(ray[2]) < 0, coarse.upper, coarse.lower)
            return nothing, Guess(np.where(np.isfinite(x), x, 0), ray[2])
    return nothing, None


def _long_steps(layout: WindowLayout, width: float) -> Index:
    """The long step of each step, and one more for what is run-wide. Each window starts a new one.

    Whole halves of a day would each get half of its sun, so that nothing would tell of the night.
    """
    lengths, count = np.diff(layout.edges), min(_LONG_STEPS, _MOST_COLUMNS / width)
    each = int(np.clip(round(count / len(layout)), 2, max(lengths.min() // 12 - 1, 2)))
    within = [k * each + np.arange(length) * each // length for k, length in enumerate(lengths)]
    return np.concatenate([*within, [len(layout) * each]]).astype(np.int32)


def _merge(long_step: Index, kind: Index) -> tuple[Index, Index]:
    """What each column or row is merged into, and the first member of each merged one."""
    key = long_step * (int(kind.max(initial=0)) + 1) + kind
    number = np.cumsum(np.bincount(key) > 0, dtype=np.int32) - 1
    merged = number[key]
    first = np.full(merged.max(initial=-1) + 1, len(key), np.int32)
    np.minimum.at(first, merged, np.arange(len(key), dtype=np.int32))
    return merged, first


def _mean(merged: Index, values: Array) -> Array:
    return np.bincount(merged, values) / np.bincount(merged)


def _entries(program: Program, rows: Mask, row: Index, column: Index) -> tuple[Any, Index, Array]:
    width, members = int(column.max()) + 1, np.bincount(row)
    counts = np.diff(program.row_start)
    kept = np.repeat(rows, counts)
    key = np.repeat(row.astype(np.int64) * width, counts[rows]) + column[program.entry_column[kept]]
    order = np.argsort(key, kind="stable")
    key = key[order]
    firsts = np.flatnonzero(np.diff(key, prepend=-1))
    in_row, in_column = np.divmod(key[firsts], width)
    value = np.add.reduceat(program.entry_value[kept][order], firsts) / members[in_row]
    row_start = np.searchsorted(in_row, np.arange(len(members) + 1))
    return row_start, in_column.astype(np.int32), value
