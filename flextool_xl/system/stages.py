"""A scenario as a list of stages. Each is solved in turn, and hands on what it decided."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..inputs.study import Addition, Study
from ..schema import master, node_node, units
from ..schema.optional import adequacy, plans, rules
from .build import build_system
from .parts import Built, Run, System
from .unit_memory import UnitMemory
from .vintages import Vintages

_MODES = {Run.INVEST: master.mode_invest, Run.DISPATCH: master.mode_dispatch, Run.ADEQUACY: adequacy.mode}


@dataclass(frozen=True, eq=False)
class Stage:
    run: Run
    study: Study  # the inputs as they stand in it
    milestones: tuple[Study, ...] = ()  # all those of its pathway
    fields: Mapping[str, Any] = field(default_factory=dict)  # of its system, where not as the study says

    @property
    def name(self) -> str:
        """The `run` of the results."""
        return f"{self.run} {self.study.year}" if self.milestones else str(self.run)

    @property
    def kept(self) -> list[Built]:
        """What each investment run of the scenario whose plan it keeps decided."""
        studies = self.milestones or [self.study]
        return [summed(one, one.kept) for one in studies] if self.study.master[plans.keep_plan_of] else []

    def system(self, built: Sequence[Built] = (), memory: UnitMemory | None = None) -> System:
        """`built` is what each investment run so far decided. That, or a kept plan, counts as invested."""
        built = built or self.kept
        study, standing, milestone = self.study, built[-1] if built else None, None
        if self.milestones:
            i = [one.year for one in self.milestones].index(study.year)
            vintages = Vintages((*self.milestones[:i], study, *self.milestones[i + 1 :]), built)
            study, standing, milestone = vintages.standing(i, with_own=self.run is not Run.INVEST)
        system = build_system(study, self.run, standing, self.study, memory)
        return replace(system, name=self.name, milestone=milestone, **self.fields)

    def by_weather_year(self, built: Sequence[Built] = ()) -> dict[int | None, System]:
        years: Sequence[int | None] = self.study.weather_years or [None]
        with np.errstate(
            divide="ignore", invalid="ignore"
        ):  # a fuel's efficiency may be 0 in unselected steps
            return {
                year: replace(self, study=self.study.in_weather_year(year)).system(built) for year in years
            }

    def with_fields(self, **fields: Any) -> Stage:
        return replace(self, fields={**self.fields, **fields})


def stages_of(study: Study) -> list[Stage]:
    """Those of a pathway come milestone by milestone."""
    builds = study.master[master.method] != rules.METHOD and not study.master[plans.keep_plan_of]
    return [
        Stage(run, one, study.milestones)
        for one in study.milestones or [study]
        for run, mode in _MODES.items()
        if one.master[mode] and (builds or run is not Run.INVEST)
    ]


def scheduling(stages: Iterable[Stage]) -> list[Stage]:
    """Those that a method solves for a schedule. An adequacy run makes none, and decides nothing."""
    return [stage for stage in stages if stage.run is not Run.ADEQUACY]


def summed(study: Study, additions: Iterable[Addition]) -> Built:
    mw, mwh = np.zeros((2, len(study[units.SHEET])))
    line_mw, kept = np.zeros(len(study[node_node.SHEET])), np.full(len(mw), np.inf)
    for addition in additions:
        if addition.table is units.SHEET:
            mw[addition.row] += addition.mw
            mwh[addition.row] += addition.mwh
            kept[addition.row] = addition.kept_mw
        else:
            line_mw[addition.row] += addition.mw
    return Built(mw, mwh, line_mw, kept)
