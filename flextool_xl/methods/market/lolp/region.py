"""A part of the search for the steps that may fall short, and what holds for every plan in it.

Each step's shortage is a line in the new MW. Within a small range of MW the lines hardly change their
order, so "all but a few of them" can be bounded by one line, which an LP can hold.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ....system import Array


@dataclass(frozen=True, eq=False)
class Region:
    low: Array  # new MW, by candidate
    high: Array
    spare: int  # how many of the undecided steps may fall short
    short: tuple[int, ...] = ()  # steps that may
    covered: tuple[int, ...] = ()  # and that may not

    def undecided(self, steps: int) -> np.ndarray:
        flags = np.ones(steps, bool)
        flags[[*self.short, *self.covered]] = False
        return flags

    def narrowed(self, mw: Array, reduced_costs: Array, allowance: float) -> Region:
        """Without the MW at which the LP's answer `mw` would get dearer by more than the allowance."""
        reach = allowance / np.maximum(abs(reduced_costs), 1e-100)
        return replace(
            self,
            low=np.where(reduced_costs < 0, np.maximum(self.low, mw - reach), self.low),
            high=np.where(reduced_costs > 0, np.minimum(self.high, mw + reach), self.high),
        )

    def split_at_step(self, step: int) -> list[Region]:
        return [
            replace(self, covered=(*self.covered, step)),
            replace(self, short=(*self.short, step), spare=self.spare - 1),
        ]

    def split_at_mw(self, candidate: int, mw: float) -> list[Region]:
        high, low = self.high.copy(), self.low.copy()
        high[candidate] = low[candidate] = mw
        return [replace(self, high=high), replace(self, low=low)]


@dataclass(frozen=True, eq=False)
class Lines:
    """One for each of some steps: value − slope · (new MW − at). The highest value comes first."""

    steps: np.ndarray
    values: Array
    slopes: Array  # [step, candidate]
    at: Array
    region: Region

    def _span(self, common: Array) -> tuple[Array, Array]:
        """The least and the most that each line lies above −common · (new MW − at) in the region."""
        steeper, flatter = (self.slopes - common).clip(min=0), (common - self.slopes).clip(min=0)
        more, less = self.region.high - self.at, self.at - self.region.low
        return self.values - steeper @ more - flatter @ less, self.values + steeper @ less + flatter @ more

    def _near(self, rank: int) -> Array:
        """The slopes of the lines about this rank."""
        reach = 3 + rank // 4
        return self.slopes[max(rank - reach, 0) : rank + reach]

    def common_slope(self, rank: int) -> Array:
        """The one that loses least of these lines: steep where the MW can only rise, flat where only fall."""
        slopes = np.sort(self._near(rank), axis=0)
        width = self.region.high - self.region.low
        share = np.divide(self.region.high - self.at, width, out=0 * width, where=width > 0).clip(0, 1)
        return slopes[np.minimum((share * len(slopes)).astype(int), len(slopes) - 1), np.arange(len(width))]

    def floor_of_rank(self, rank: int, common: Array) -> float:
        """The line with `rank` lines above it is nowhere below this − common · (new MW − at)."""
        return float(-np.partition(-self._span(common)[0], rank)[rank])

    def ceiling_of_sum(self, count: int) -> tuple[float, Array]:
        """What any `count` lines take off a sum of all is at most value − slope · (new MW − at)."""
        if not 0 < count < len(self.values):
            return float(self.values[:count].sum()), self.slopes[:count].sum(axis=0)
        common = self.common_slope(count)
        least, most = self._span(common)
        # For any level, they add up to at most count · level + what all lines have above the level, and
        # what a line has above the level is at most its chord across the region.
        level = self.values[count - 1 : count + 1].mean()
        above = np.divide(most - level, most - least, out=1.0 * (most > level), where=most > least)
        shares = above.clip(0, 1)
        by_chords = count * level + shares @ (self.values - np.minimum(least, level))
        # Or the others are left, each at its least. That is nearer where they are few.
        others = np.sort(least[least > 0])[:-count]
        by_others = self.values.sum() - others.sum()
        if by_others < by_chords:
            return float(by_others), self.slopes.sum(axis=0) - len(others) * common
        return float(by_chords), count * common + shares @ (self.slopes - common)

    def split(self, rank: int, few: int) -> list[Region]:
        """Two regions in which it is clearer which `rank` lines are the highest.

        A step is decided if no more than `few` of those lines are in doubt. Otherwise a range of MW is cut.
        """
        common = np.median(self._near(rank), axis=0)
        least, most = self._span(common)
        inside = np.flatnonzero(least[:rank] < most[rank:].max(initial=-np.inf))
        level = self.values[rank - 1 : rank + 1].mean()
        rivals = self.slopes[(least <= level) & (level <= most)]
        doubt = abs(rivals - common).sum(axis=0) * (self.region.high - self.region.low)
        if len(inside) <= few or not doubt.any():
            return self.region.split_at_step(int(self.steps[inside[0] if len(inside) else rank - 1]))
        c = int(doubt.argmax())
        low, high = self.region.low[c], self.region.high[c]
        margin = (high - low) / 4
        return self.region.split_at_mw(c, float(np.clip(self.at[c], low + margin, high - margin)))
