"""What is wrong with the relaxation's answer: the rows that it breaks, or how to split its region."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ..layers import Layer, tangents
from .region import Lines, Region
from .relaxation import Point, Pricing, Relaxation, Row
from .savings import Savings, savings

_FEW = 4  # steps in doubt
_OFTEN = 100  # steps in which a dear plant runs


class Cuts:
    def __init__(self, relaxation: Relaxation, region: Region, point: Point, most_mw: float) -> None:
        self.fleet, self.region, self.point, self.most_mw = relaxation.fleet, region, point, most_mw
        self.new_mw = self.fleet.by_unit(point.mw)
        self.missing = self.fleet.missing(self.new_mw)
        self.undecided = region.undecided(len(self.missing))
        self._binding = [pricing for pricing in relaxation.pricings if pricing.row in point.binding]
        self._pricings = relaxation.pricings
        self._saved: dict[tuple[int, ...], Savings] = {}

    def calls_for_a_split(self, allowance: float) -> bool:
        """Whether more rows alone are unlikely to raise the bound by the allowance."""
        if self._of_single_steps or self.too_many_short:
            return not self._of_single_steps
        overrated = (
            sum(
                one.height * self._savings({c: one}).overrated(self.choice) for c, one in pricing.dear.items()
            )
            for pricing in self._binding
        )
        return max(overrated, default=0) * len(self.missing) > allowance

    @property
    def too_many_short(self) -> bool:
        values, spare = self._shortages.values, self.region.spare
        return spare < len(values) and bool(values[spare] > self.fleet.noise)

    @cached_property
    def choice(self) -> frozenset[int]:
        """The steps to let fall short at this answer: those that do, then those where it saves most."""
        saving = np.zeros(len(self.missing))
        for pricing in (pricing for pricing in self._binding if pricing.dear):
            lines = self._savings(pricing.dear).by_step
            saving[lines.steps] += lines.values
        order = np.lexsort((-self.missing, -saving, self.missing <= self.fleet.noise, ~self.undecided))
        return frozenset((*self.region.short, *order[: self.region.spare].tolist()))

    def rows(self) -> list[Row]:
        """The cheapest to find come first."""
        if self._of_single_steps:
            return self._of_single_steps + self._of_count()
        if self.too_many_short:
            return self._of_count() + self._of_costs(self._binding)
        return self._of_costs(self._binding) or self._of_costs(self._others)

    def split(self) -> list[Region]:
        """Empty if the answer lets no more steps fall short, and saves no more by it, than a plan can."""
        spare = self.region.spare
        if self.too_many_short:
            return self._shortages.split(spare, self._few()) if spare else []
        for saved in self._by_overrating():
            if (overrated := saved.overrated(self.choice)) > self.fleet.noise / 100:
                if saved.assumed - saved.by_step.values[:spare].sum() > overrated / 2:
                    return saved.by_step.split(spare, self._few())
                others = self.choice.difference(saved.by_step.steps[:spare].tolist(), self.region.short)
                return self.region.split_at_step(max(others, key=lambda step: self.missing[step]))
        return []

    def _by_overrating(self) -> Iterator[Savings]:
        """Each dear layer's savings, those that cost the bound most first."""
        for pricing in self._binding + self._others:
            each = [(layer.height, self._savings({c: layer})) for c, layer in pricing.dear.items()]
            each.sort(key=lambda pair: -pair[0] * pair[1].overrated(self.choice))
            yield from (saved for _, saved in each)

    def _few(self) -> int:
        """Cutting ranges of MW pays with few wind and solar sites to weigh, or if dear plants run often."""
        dear = (self._savings(pricing.dear).by_step for pricing in self._binding if pricing.dear)
        if any(len(saved.steps) > _OFTEN + self.region.spare for saved in dear):
            return _FEW
        mw, most = self.point.mw, self.fleet.most_new
        weighed = (mw > self.fleet.noise) & (mw < most - self.fleet.noise) & self.fleet.varies
        return int(_FEW ** max(int(weighed.sum()) - 1, 1))

    @cached_property
    def _others(self) -> list[Pricing]:
        """The prices that were found for this choice of steps, or at the start."""
        likely = (pricing for pricing in self._pricings if pricing.found_for in (None, self.choice))
        return [pricing for pricing in likely if pricing not in self._binding]

    @cached_property
    def _shortages(self) -> Lines:
        """Of the undecided steps that are the shortest."""
        count = min(3 * self.region.spare + 20, int(self.undecided.sum()))
        order = np.where(self.undecided, -self.missing, np.inf)
        steps = np.argpartition(order, count - 1)[:count]
        steps = steps[np.argsort(order[steps], kind="stable")]
        slopes = self.fleet.growth(self.new_mw, steps).T
        return Lines(steps, self.missing[steps], slopes, self.point.mw, self.region)

    @cached_property
    def _of_single_steps(self) -> list[Row]:
        """Steps that must be covered, or that fall short by more than `max_unserved`."""
        allowed = np.full(len(self.missing), self.most_mw)
        allowed[list(self.region.covered)] = 0
        if not self.region.spare:
            allowed[self.undecided] = 0
        beyond = self.missing - allowed
        steps = self.fleet.worst_steps(beyond)
        slopes = self.fleet.growth(self.new_mw, steps).T
        return [
            Row(slope, float(beyond[t] + slope @ self.point.mw), local=True)
            for t, slope in zip(steps, slopes, strict=True)
        ]

    def _of_count(self) -> list[Row]:
        """Only the spare steps may fall short, so the next shortest is covered."""
        lines, rank = self._shortages, self.region.spare
        if not (rank and self.too_many_short):
            return []
        slopes = lines.common_slope(rank), lines.slopes[rank]
        return self._broken(
            [Row(s, lines.floor_of_rank(rank, s) + float(s @ lines.at), local=True) for s in slopes]
        )

    def _of_costs(self, pricings: list[Pricing]) -> list[Row]:
        cheap = {column: layer for pricing in pricings for column, layer in pricing.cheap.items()}
        found = tangents(self.fleet, list(cheap.values()), self.new_mw, np.zeros(1))
        rows = [Row(t.slope, t.mw, [(c, 1 / t.share)]) for c, t in zip(cheap, found, strict=True) if t]
        # A row for each dear layer converges fast. One for all holds them to the same short steps.
        dear = {column: layer for pricing in pricings for column, layer in pricing.dear.items()}
        together = [pricing.dear for pricing in pricings if len(pricing.dear) > 1]
        for layers in (*({column: layer} for column, layer in dear.items()), *together):
            saved, whole = self._savings(layers), sum(layer.height for layer in layers.values())
            weights = [(column, layer.height / whole) for column, layer in layers.items()]
            rows.append(Row(saved.slope, saved.mw, weights, local=True))
        return self._broken(rows)

    def _savings(self, layers: dict[int, Layer]) -> Savings:
        key = tuple(layers) if len(layers) == 1 else tuple(map(id, layers.values()))
        if key not in self._saved:
            self._saved[key] = savings(
                self.fleet, [*layers.values()], self.region, self.point.mw, self.most_mw
            )
        return self._saved[key]

    def _broken(self, rows: list[Row]) -> list[Row]:
        return [row for row in rows if row.broken_by(self.point.values) > self.fleet.noise / 10]
