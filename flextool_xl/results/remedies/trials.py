"""Solves a run, or a weighted sample of its steps, again and again from the same basis."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import highspy
import numpy as np

from ...methods.solution import Solution
from ...model.core.linear_model import LinearRow, Term
from ...model.core.program import Mask, Program, dot
from ...model.core.tighten import Tightened
from ...model.core.unroll import Unrolled
from ...solvers.control import Control
from ...solvers.highs import load, run
from ...system import Array

# Simplex iterations times rows: about a second, for each of the first solve, all lifting and all building.
# A clock would make the results depend on the machine.
_WORK = 4e8
_DEVEX = 1  # exact edge weights would be worked out afresh for each trial


@dataclass(frozen=True, eq=False)
class Trial:
    cost: float  # currency a year, less a constant
    x: Array
    duals: Array  # of the rows that may be lifted


class Trials:
    """Capacities and all steps without a weight stay as they are. A trial is None once the work is spent."""

    def __init__(
        self,
        solution: Solution,
        weights: Array,
        liftable: Collection[LinearRow],
        growing: Sequence[Term],
        control: Control,
    ) -> None:
        self._control = control
        unrolled = Unrolled(solution.model)
        whole, (column_kind, row_kind) = unrolled.program, unrolled.kinds()
        x, weight = np.zeros(len(whole.cost)), np.append(weights, 0)[whole.column_step]
        for variable, part, _ in unrolled.variables:
            x[unrolled.columns(variable, part)] = solution.value(variable, part)
        weight[[unrolled.columns(*term[:2])[0] for term in growing]] = 1
        columns, rows = (np.flatnonzero(some).astype(np.int32) for some in (weight, whole.count(weight > 0)))
        self._weight, self._column_kind = weight[columns], column_kind[columns]
        self._kinds = {term: kind for kind, term in enumerate(unrolled.variables)}
        self._rows, self._work = unrolled.rows, dict.fromkeys(("base", "lifting", "building"), _WORK)
        lifts = np.array([row in liftable for row in unrolled.rows])[row_kind[rows]]
        self._row_kind = row_kind[rows][lifts]
        self._load(_weighted(whole.cut_out(rows, columns, x), self._weight, x[columns]), lifts, growing)
        if (weights == 1).all() and not solution.system.whole_plants:  # then x is the optimum already
            start = highspy.HighsSolution()
            start.col_value = x[columns][self._tight.columns]
            self._highs.setSolution(start)
        self.base = self._solve("base")
        self._basis = self._highs.getBasis()
        self._highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)

    def lifting(self, rows: Collection[LinearRow]) -> Trial | None:
        own = np.flatnonzero(np.array([row in rows for row in self._rows])[self._row_kind])
        at, free = (len(self._tight.program.row_step) + own).astype(np.int32), np.full(len(own), np.inf)
        self._highs.changeRowsBounds(len(at), at, -free, free)
        trial = self._solve("lifting")
        self._highs.changeRowsBounds(len(at), at, self._limits.row_lower[own], self._limits.row_upper[own])
        self._highs.setBasis(self._basis)
        return trial

    def building(self, terms: Sequence[Term]) -> Trial | None:
        """With any amount more of these capacities, at their cost."""
        if self._work["building"] < 0.85 * _WORK:  # a capacity is in every step, which slows each iteration
            return None
        self._bound(terms, self._tight.program.upper)
        trial = self._solve("building")
        self._bound(terms, self._tight.program.lower)
        self._highs.setBasis(self._basis)
        return trial

    def rise(self, trial: Trial, terms: Sequence[Term]) -> float:
        """By how much the sum of these variables over all steps of the run exceeds the base's."""
        assert self.base
        return dot(trial.x - self.base.x, self._weight * self._columns(terms))

    def pressures(self, trial: Trial) -> dict[LinearRow, float]:
        """Each liftable row's duals times the size of its terms: currency a year, whatever its unit."""
        unsigned = replace(self._limits, entry_value=abs(self._limits.entry_value))
        money = abs(trial.duals) * unsigned.activity(abs(trial.x[self._tight.columns]))
        return dict(
            zip(self._rows, np.bincount(self._row_kind, money, len(self._rows)).tolist(), strict=True)
        )

    def _load(self, program: Program, lifts: Mask, growing: Sequence[Term]) -> None:
        """The rows that may be lifted come last, and are the only ones that never become bounds."""
        program = replace(program, upper=np.where(self._columns(growing), np.inf, program.upper))
        self._tight = Tightened(program.part(~lifts, np.ones(len(program.cost), bool), program.lower))
        self._limits = limits = program.part(lifts, self._tight.columns, program.lower)
        self._highs = load(self._tight.program)
        entries = len(limits.entry_value), limits.row_start[:-1], limits.entry_column, limits.entry_value
        self._highs.addRows(len(limits.row_step), limits.row_lower, limits.row_upper, *entries)
        self._bound(growing, self._tight.program.lower)

    def _bound(self, terms: Sequence[Term], upper: Array) -> None:
        at = np.flatnonzero(self._columns(terms)[self._tight.columns]).astype(np.int32)
        self._highs.changeColsBounds(len(at), at, self._tight.program.lower[at], upper[at])

    def _columns(self, terms: Sequence[Term]) -> Mask:
        return np.isin(self._column_kind, [self._kinds[term] for term in terms if term in self._kinds])

    def _solve(self, purpose: str) -> Trial | None:
        rows = self._highs.getNumRow() + 2000  # an iteration has a cost of its own
        rows /= 4 if purpose == "base" else 1  # presolve takes most rows away
        self._highs.setOptionValue("simplex_iteration_limit", max(int(self._work[purpose] / rows), 0))
        run(self._highs, self._control)
        self._work[purpose] -= rows * max(self._highs.getInfo().simplex_iteration_count, 100)
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        found = self._highs.getSolution()
        x, duals = np.array(found.col_value), np.array(found.row_dual)[len(self._tight.program.row_step) :]
        return Trial(self._tight.program.objective(x), self._tight.values(x), duals)


def _weighted(part: Program, weight: Array, x: Array) -> Program:
    """Costs and sums over the year count each step by its weight. The schedule x stays feasible."""
    is_summed = np.repeat(part.row_step == part.steps, np.diff(part.row_start))
    weighted = replace(part, entry_value=part.entry_value * np.where(is_summed, weight[part.entry_column], 1))
    before, after = part.activity(x), weighted.activity(x)
    is_fixed = part.column_step == part.steps
    return replace(
        weighted,
        cost=part.cost * weight,
        lower=np.where(is_fixed, x, np.minimum(part.lower, x)),
        upper=np.where(is_fixed, x, np.maximum(part.upper, x)),
        integer=np.zeros_like(part.integer),
        row_lower=np.minimum(part.row_lower, before) + (after - before),
        row_upper=np.maximum(part.row_upper, before) + (after - before),
    )
