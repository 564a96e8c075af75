"""Where a run is cut into windows."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ...model.core.program import Index

_WEEK, _DAY = 168, 24  # hours, or steps where these are longer than an hour
_SHORT_WEEKS = 6  # up to here, the whole LP is about as quick
_FEWEST_WINDOWS = 3
_SEASON = 26  # windows


@dataclass(frozen=True, eq=False)
class WindowLayout:
    """Window k holds the steps edges[k]:edges[k + 1], and its seam lies before its first step."""

    edges: Index
    rings: Index  # see Pattern; each starts a window
    margin: int  # steps on each side of a seam that are solved again
    reach: int  # see Pattern
    tied: bool = False  # by links for the start-ups and ramps across a seam: more sweeps, but a smaller gap

    def __len__(self) -> int:
        return len(self.edges) - 1

    @property
    def seams(self) -> Index:
        """The first step of each window, unless it is a whole ring."""
        starts = self.edges[:-1]
        return starts[~(np.isin(starts, self.rings) & np.isin(self.edges[1:], self.rings))]

    def seasons(self) -> list[list[int]]:
        """The windows in runs of like weather, each on one ring."""
        rings = (np.arange(first, end) for first, end in pairwise(self.window_of(self.rings)))
        return [
            run.tolist() for ring in rings for run in np.array_split(ring, math.ceil(len(ring) / _SEASON))
        ]

    def widened(self) -> WindowLayout:
        """With the widest margins that fit."""
        lengths = np.diff(self.edges)[self.window_of(self.seams)]
        return replace(self, margin=(int(lengths.min()) - self.reach) // 2) if len(lengths) else self

    def around(self, seam: int, margin: int) -> list[tuple[int, int]]:
        """The spans of the steps within a margin of a seam, on its ring."""
        ring = np.searchsorted(self.rings, seam, side="right")
        first, end = self.rings[ring - 1 : ring + 1].tolist()
        return (
            [(seam - margin, seam + margin)] if seam > first else [(seam, seam + margin), (end - margin, end)]
        )

    def window_of(self, steps: Index) -> Index:
        """Whatever is run-wide gets the number after the last window's."""
        by_step = np.searchsorted(self.edges, np.arange(self.edges[-1] + 1), side="right") - 1
        return by_step.astype(np.int32)[steps]


def is_long(steps: int, hours: float) -> bool:
    """Whether this many steps of this length are worth cutting."""
    return steps > _SHORT_WEEKS * _steps(_WEEK, hours)


def layouts(rings: Index, hours: float, reach: int) -> Iterator[WindowLayout]:
    """Ever longer windows of whole days, as long as enough of them fit. A short ring is one window."""
    day = _steps(_DAY, hours)
    margin = max(day, reach)
    # No row may touch the margins of two seams, which are solved side by side.
    length = day * math.ceil(max(_steps(_WEEK, hours), 2 * margin + reach) / day)
    before = 0
    for growth in (1, 4):
        counts = np.diff(rings) // (growth * length)
        counts[counts < _FEWEST_WINDOWS] = 1
        if counts.sum() >= _FEWEST_WINDOWS and (growth == 1 or counts.sum() < before):
            before = counts.sum()
            starts = (
                a + np.arange(n) * ((b - a) // day) // n * day
                for a, b, n in zip(rings, rings[1:], counts, strict=False)
            )
            edges = np.concatenate([*starts, rings[-1:]]).astype(np.int32)
            yield WindowLayout(edges, rings, growth * margin, reach)


def _steps(span: int, hours: float) -> int:
    return math.ceil(span / min(hours, 1) - 1e-9)
