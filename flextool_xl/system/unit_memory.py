"""Spares the review of a scenario the building of those units that it has in common with the one before."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from ..inputs.checks.shared import Watched
from ..inputs.problems import Problem
from ..inputs.study import Row
from ..schema import master
from .commitment import ring_is_open
from .scaling import Sampler
from .unit import Unit

Rows = tuple[Any, ...]  # a unit's own rows, and what was built of it


@dataclass(frozen=True)
class _Last:
    settings: Row
    surroundings: tuple[Any, ...]
    read: set[Any] = field(default_factory=set)  # the settings on master
    units: dict[Rows, tuple[Unit, list[Problem]]] = field(default_factory=dict)

    def serves(self, other: _Last) -> bool:
        """Whether the same rows give the same unit in both."""
        ours, theirs = self.settings.values, other.settings.values
        return self.surroundings == other.surroundings and all(
            ours.get(c) == theirs.get(c) for c in self.read
        )


class UnitMemory:
    """Holds one system's units for each run and milestone. Solving never uses it."""

    def __init__(self) -> None:
        self._last: dict[Hashable, _Last] = {}

    def units(
        self, sampler: Sampler, places: Iterable[Any], all_rows: list[Rows], build: Callable[..., Unit]
    ) -> list[Unit]:
        """What `build(sampler, *rows)` gives for each, with the same warnings."""
        study, time, run = sampler.study, sampler.time, (sampler.run, sampler.study.year)
        surroundings = study.steps, study.series, time.steps.tobytes(), time.hours, time.repeats
        now = _Last(study.master, (*surroundings, tuple(places), ring_is_open(study)))
        kept: dict[Rows, tuple[Unit, list[Problem]]] = {}
        if (last := self._last.get(run)) and last.serves(now):
            kept = last.units
            now.read.update(last.read)
        settings = replace(study.master, values=Watched(study.master.values, master.SHEET.columns, now.read))
        watched = study.with_rows(master.SHEET, (settings,))
        for rows in all_rows:
            if not (known := kept.get(rows)):
                own = replace(sampler, study=watched, warnings=[])
                known = build(own, *rows), own.warnings
            now.units[rows] = known
            sampler.warnings.extend(known[1])
        self._last[run] = now
        return [now.units[rows][0] for rows in all_rows]
