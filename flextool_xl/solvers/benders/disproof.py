"""Proves that a long run has no schedule, without solving it whole.

Take all costs away. Any schedule then costs 0, so duals that bound the cost above 0 show that there is none.
They are a Farkas certificate, and one sweep finds the best that fits given prices for the links.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...model.core.program import Program, dot
from ...model.core.tighten import Tightened
from ...system import Array
from ..control import Disproved
from .coarse import Guess
from .proof import lower_bound
from .solver_pool import SolverPool
from .split import Split
from .sweeps import Sweeper


def disprove(tightened: Tightened, split: Split, suspect: Guess, pool: SolverPool) -> None:
    """Raises Disproved if the suspect's duals, or the windows at their prices, show that nothing will do."""
    if not suspect.duals.any():
        return
    guess = Guess(suspect.x, suspect.duals / abs(suspect.duals).max())
    _check(tightened, guess)
    if not (largest := abs(split.prices(guess.duals)).max(initial=0)):
        return
    guess = Guess(guess.x, guess.duals / largest)
    pool.begin("looking whether there is any schedule", 0.05)
    sweeper = Sweeper(Split(_costless(tightened.program), split.pattern, split.layout), pool, guess)
    sweeper.sweep(split.values(guess.x), ~split.is_capacity, split.prices(guess.duals))
    if sweeper.proof:
        _check(tightened, Guess(guess.x, split.budgets.duals(sweeper.proof.duals())))


def _check(tightened: Tightened, guess: Guess) -> None:
    costless, x = _costless(tightened.original), tightened.values(guess.x)
    weights = tightened.duals(guess.duals, _costless(tightened.program).reduced_cost(guess.duals))
    if lower_bound(costless, weights, x) > _rounding(costless, weights):
        raise Disproved(weights / abs(weights).max())


def _costless(program: Program) -> Program:
    return replace(program, cost=np.zeros_like(program.cost), offset=0.0)


def _rounding(program: Program, weights: Array) -> float:
    """More than a schedule could gain from the solver's tolerances."""
    return 1e-6 * dot(abs(weights), 1 + abs(program.row_upper))
