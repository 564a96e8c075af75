"""An LP whose least cost is a lower bound for every plan in a region.

Its columns are the new MW, the cost, and the layers of the merit order. The cost is at least what the
layers add up to at any prices for CO2 and renewables, less what the targets are worth at those prices.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....system import Array
from ..fleet import Fleet, Offers
from ..layers import Layer, base_cost, layers_of
from ..small_lp import NoSolution, SmallLP
from .region import Region

_MOST_IDLE = 30  # solves


@dataclass(eq=False)
class Row:
    """slope · new MW + Σ weight · column ≥ mw"""

    slope: Array
    mw: float
    weights: Sequence[tuple[int, float]] = ()
    local: bool = False  # it holds only in the region where it was found
    used: float = 0  # when it last bound

    def broken_by(self, values: Array) -> float:
        """By how many MW."""
        held = self.slope @ values[: len(self.slope)] + sum(w * values[c] for c, w in self.weights)
        return float(self.mw - held)


@dataclass(frozen=True, eq=False)
class Point:
    """The LP's answer."""

    cost: float
    values: Array
    mw: Array
    reduced_costs: Array
    binding: tuple[Row, ...]


@dataclass(frozen=True, eq=False)
class Pricing:
    """The cost at one set of offers."""

    row: Row
    cheap: dict[int, Layer]  # by column
    dear: dict[int, Layer]
    found_for: frozenset[int] | None  # the choice of steps that implied the offers


class Relaxation:
    def __init__(self, fleet: Fleet) -> None:
        self.fleet, self._count, self._solves = fleet, len(fleet.candidates), 0
        self.pricings: list[Pricing] = []
        self._columns: dict[bytes, int] = {}  # of the layers
        self._money = fleet.lp_money
        cost = np.append(np.zeros(self._count), self._money)
        self._lp = SmallLP(cost, np.full(len(cost), np.inf), size=fleet.lp_size, money=self._money)
        self._lp.bound(np.array([self._count]), np.array([-np.inf]), np.array([np.inf]))
        self._rows: list[Row] = []
        self.add([Row(slope, mw) for slope, mw in zip(*fleet.group_limits, strict=True)], lasting=True)

    def add_offers(
        self, offers: Offers, worth: float, found_for: frozenset[int] | None, *, as_limit: bool = False
    ) -> None:
        """The cost is at least that at these offers less `worth`. As a limit, that is at most zero."""
        steps = len(self.fleet.load)
        base, layers = layers_of(self.fleet, offers, np.zeros(steps))
        weights = [] if as_limit else [(self._count, 1.0)]
        cheap = {self._column(layer.key): layer for layer in layers if not layer.is_dear}
        dear = {self._column(layer.key): layer for layer in layers if layer.is_dear}
        weights += [(column, -layer.height * steps / self._money) for column, layer in (cheap | dear).items()]
        constant, per_mw = base_cost(self.fleet, offers, base)
        row = Row(-per_mw / self._money, (constant - worth) / self._money, weights)
        self.pricings.append(Pricing(row, cheap, dear, found_for))
        self.add([row], lasting=True)

    def _column(self, key: bytes) -> int:
        if key not in self._columns:
            self._columns[key] = self._lp.add_column()
        return self._columns[key]

    def add(self, rows: Sequence[Row], *, lasting: bool = False) -> None:
        matrix = np.zeros((len(rows), self._count + 1 + len(self._columns)))
        for r, row in enumerate(rows):
            row.used, matrix[r, : self._count] = np.inf if lasting else self._solves, row.slope
            for column, weight in row.weights:
                matrix[r, column] = weight
        self._lp.add_rows(matrix, [row.mw for row in rows])
        self._rows += rows

    def enter(self, region: Region, inherited: Sequence[Row]) -> None:
        """Rows that have long been idle are dropped on the way, since they slow each solve."""
        wanted, oldest = set(inherited), self._solves - _MOST_IDLE
        keep = [row in wanted or (not row.local and row.used > oldest) for row in self._rows]
        self._lp.delete_rows(np.flatnonzero(np.logical_not(keep)))
        self._rows = [row for row, kept in zip(self._rows, keep, strict=True) if kept]
        present = set(self._rows)
        self.add([row for row in inherited if row not in present])
        self._lp.bound(np.arange(self._count), region.low, region.high)

    def rise(self, point: Point, rows: Sequence[Row]) -> float:
        """How much more the answer's MW would cost with these rows."""
        lifts = 0 * point.values
        for row in (row for row in rows if row.weights):
            columns, weights = zip(*row.weights, strict=True)
            lifts[[*columns]] = np.maximum(lifts[[*columns]], row.broken_by(point.values) / sum(weights))
        rises = (
            -sum(w * lifts[c] for c, w in p.row.weights) for p in self.pricings if p.row in point.binding
        )
        return float(self._money * max(rises, default=0))

    def solve(self) -> Point | None:
        self._solves += 1
        try:
            values, duals = self._lp.solve()
        except NoSolution:
            return None
        binding = tuple(self._rows[r] for r in np.flatnonzero(duals))
        for row in binding:
            row.used = max(row.used, self._solves)
        reduced_costs = self._lp.reduced_costs()[: self._count]
        return Point(self._lp.cost(), values, values[: self._count], reduced_costs, binding)
