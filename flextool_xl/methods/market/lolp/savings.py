"""What plants that cost more than lost load add. They need not run in the steps that may fall short."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....system import Array
from ..fleet import Fleet
from ..layers import Layer, slopes_by_step, uncovered
from .region import Lines, Region


@dataclass(frozen=True, eq=False)
class Savings:
    """The dear layers are at least mw − slope · new MW, as a mean over the steps and by their heights."""

    slope: Array
    mw: float
    by_step: Lines  # what an undecided step saves if it may fall short, in the same measure
    assumed: float  # what the bound takes the spare steps to save at the point where it was made

    def overrated(self, short: frozenset[int]) -> float:
        return self.assumed - float(self.by_step.values[np.isin(self.by_step.steps, list(short))].sum())


def savings(fleet: Fleet, layers: Sequence[Layer], region: Region, at: Array, most_mw: float) -> Savings:
    count, new_mw = len(fleet.load), fleet.by_unit(at)
    sheddable = np.zeros(count)
    sheddable[list(region.short)] = most_mw
    lefts = uncovered(fleet, layers, new_mw, sheddable)
    steps = np.flatnonzero((lefts > 0).any(axis=0))
    undecided, whole = region.undecided(count)[steps], count * sum(layer.height for layer in layers)
    mw, slope = 0.0, 0 * at
    saved, per_mw_lost, saved_slopes = *np.zeros((2, len(steps))), np.zeros((len(at), len(steps)))
    for layer, left in zip(layers, lefts[:, steps], strict=True):
        shape, dear = (np.broadcast_to(part, count)[steps] for part in (layer.shape, layer.members[-1]))
        weights = (left > 0) * shape * layer.height / whole
        slopes = slopes_by_step(fleet, layer, new_mw, steps)
        mw, slope = mw + left @ weights, slope + slopes @ weights
        weights *= undecided & dear
        saved += weights * np.minimum(left, most_mw)
        per_mw_lost += weights
        saved_slopes += slopes * (weights * (left < most_mw))
    order = np.argsort(-saved, kind="stable")[: np.count_nonzero(saved)]
    lines = Lines(steps[order], saved[order], saved_slopes.T[order], at, region)
    assumed, assumed_slope = lines.ceiling_of_sum(region.spare)
    # No step saves more than `max_unserved` allows, which is the better bound in a wide region.
    if most_mw < np.inf and (capped := most_mw * np.sort(per_mw_lost)[::-1][: region.spare].sum()) < assumed:
        assumed, assumed_slope = capped, 0 * at
    slope = slope - assumed_slope
    return Savings(slope, float(mw - assumed + slope @ at), lines, assumed)
