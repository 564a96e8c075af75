"""The running cost as a function of capacity.

With the bids in rising order b(1), b(2), ..., a step costs

    b(1) · load + Σ (b(k+1) − b(k)) · max(0, load − capacity of the k cheapest)

Each term, summed over the steps, is a layer. It is convex and piecewise linear in the capacities, and
it does not change with the bids as long as their order holds, so its tangents can be kept.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...system import Array
from .fleet import ALL, Fleet, Offers, Some
from .merit_order import ladder, summed


@dataclass(frozen=True, eq=False)
class Layer:
    key: bytes  # the same for layers that are the same function
    members: np.ndarray  # the rows of the ladder that lie below it
    shape: Array  # its thickness by step, at most 1
    height: float  # the price that a thickness of 1 stands for

    @cached_property
    def is_dear(self) -> bool:
        """Whether it lies above the price of lost load, so that it depends on what may be lost."""
        return bool(self.members[-1].any())


@dataclass(frozen=True, eq=False)
class Tangent:
    """The layer's mean MW / share + slope · new MW ≥ mw"""

    short: bytes  # a bit for each step in which the layer's members do not cover the load
    share: float  # of the steps, by the layer's thickness
    slope: Array  # by candidate
    mw: float

    def price_share(self, layer: Layer, count: int) -> Array:
        """How a dual of 1 spreads over the prices of the steps."""
        short = np.unpackbits(np.frombuffer(self.short, np.uint8), count=count)
        return short * layer.shape / (self.share * count)


def layers_of(fleet: Fleet, offers: Offers, sheddable: Array) -> tuple[Array, list[Layer]]:
    """The price below all layers, and the layers."""
    bids = ladder(offers)
    bids[:-1][fleet.given + fleet.max_new == 0] = bids[-1]
    if np.isinf(sheddable).all():
        bids = np.minimum(bids, bids[-1])
    may_overflow = (fleet.load < 0).any() or fleet.forces_output
    levels = np.vstack([np.full_like(bids[0], offers.bottom), bids]) if may_overflow else bids
    levels = np.sort(levels, axis=0)
    layers = []
    for level, thickness in zip(levels, np.diff(levels, axis=0), strict=False):
        if (height := float(thickness.max())) > 0:
            members, shape = bids <= level, thickness / height
            key = members.tobytes() + shape.tobytes() + (sheddable.tobytes() if members[-1].any() else b"")
            layers.append(Layer(key, members, shape, height))
    return levels[0], layers


def base_cost(fleet: Fleet, offers: Offers, base: Array) -> tuple[float, Array]:
    """What is not in the layers: a constant, and so much for each new MW of a candidate."""
    forced = (fleet.least * (offers.bids - base)).sum(axis=1)
    return float((base * fleet.load).sum() + forced @ fleet.given), (offers.per_new_mw + forced)[
        fleet.candidates
    ]


def uncovered(fleet: Fleet, layers: Sequence[Layer], new_mw: Array, sheddable: Array | float) -> Array:
    """[layer, step]: the load that its members leave, negative if they have room."""
    built = np.flatnonzero(fleet.given + new_mw)  # most candidates are not, and can be skipped
    wanted, free = fleet.load, fleet.available(new_mw, built)
    if fleet.forces_output:
        forced = fleet.least[built] * (fleet.given + new_mw)[built, None]
        wanted, free = wanted - forced.sum(axis=0), free - forced
    shed = np.minimum(sheddable, abs(fleet.load))
    left = np.empty((len(layers), len(wanted)))
    for k, layer in enumerate(layers):
        left[k] = wanted - summed(layer.members[built], free)
        if layer.is_dear:
            left[k] -= layer.members[-1] * shed
    return left


def tangents(fleet: Fleet, layers: Sequence[Layer], new_mw: Array, sheddable: Array) -> list[Tangent | None]:
    """Each layer's tangent at these capacities. It is None where the layer is zero."""
    left, chosen = uncovered(fleet, layers, new_mw, sheddable), fleet.candidates
    short = left > 0
    counted = short.astype(float)
    if any(len(layer.shape) > 1 for layer in layers):
        counted *= [layer.shape for layer in layers]
    found: list[Tangent | None] = []
    for k, slope in enumerate(_slopes(fleet, layers, new_mw, counted)):
        if steps := float(counted[k].sum()):
            mw = float(left[k] @ counted[k] + slope @ new_mw[chosen]) / steps
            found.append(Tangent(np.packbits(short[k]).tobytes(), steps / len(fleet.load), slope / steps, mw))
        else:
            found.append(None)
    return found


def slopes_by_step(fleet: Fleet, layer: Layer, new_mw: Array, steps: Some = ALL) -> Array:
    """[candidate, step]: how much one more MW takes off the load that the layer's members leave."""
    below = layer.members[fleet.candidates]
    below = below if below.shape[1] == 1 else below[:, steps]
    least = fleet.least[:, steps][fleet.candidates] if fleet.forces_output else 0
    return np.where(below, fleet.growth(new_mw, steps), least)


def _slopes(fleet: Fleet, layers: Sequence[Layer], new_mw: Array, counted: Array) -> Array:
    """[layer, candidate]: the same, summed over the counted steps."""
    if not layers or layers[0].members.shape[1] > 1:
        return np.array([slopes_by_step(fleet, one, new_mw) @ counted[k] for k, one in enumerate(layers)])
    below = np.array([layer.members[fleet.candidates, 0] for layer in layers])
    least = (counted @ fleet.least.T)[:, fleet.candidates] if fleet.forces_output else 0
    return np.where(below, counted @ fleet.growth(new_mw).T, least)
