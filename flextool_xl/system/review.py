"""Everything that can be said against a workbook without solving it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..inputs.load import Scenario, inspect
from ..inputs.problems import InputError, Problem, folded
from ..inputs.scenarios.change import Change
from ..inputs.workbook.cells import Book
from ..schema import TABLES
from .impossible import impossibilities
from .stages import scheduling, stages_of
from .unit_memory import UnitMemory


def review(book: Book, wanted: Sequence[str] = ()) -> list[Problem]:
    """The problems of the wanted scenarios, or of those switched on: folded, errors first."""
    try:
        scenarios, problems = inspect(book, wanted)
    except InputError as bad:
        return folded(bad.problems)
    known: set[Problem] = set()
    reviewed: set[tuple[Change, ...]] = set()
    memory = UnitMemory()
    for scenario in scenarios:
        physical = tuple(change for change in scenario.changes if not _is_money(change))
        if physical not in reviewed and not any(problem.severity == "error" for problem in scenario.warnings):
            reviewed.add(physical)
            warned = {problem.cell for problem in scenario.warnings}
            found = (p for p in _of_runs(scenario, memory) if p.severity == "error" or p.cell not in warned)
            new = [problem for problem in found if problem not in known]
            known.update(new)
            prefix = f'in scenario "{scenario.name}", ' if scenario.changes else ""
            problems += (replace(problem, message=prefix + problem.message) for problem in new)
    return folded(problems)


def _is_money(change: Change) -> bool:
    """No price or cost makes a run impossible, or changes how a series is scaled."""
    column = TABLES[change.sheet].find(change.column) if change.sheet in TABLES else None
    return column is not None and column.kind == "number" and column.unit.startswith("currency")


def _of_runs(scenario: Scenario, memory: UnitMemory) -> list[Problem]:
    try:
        systems = [stage.system(memory=memory) for stage in scheduling(stages_of(scenario.study))]
    except InputError as bad:
        return list(bad.problems)
    # What is possible under a kept plan is known only when that is solved.
    impossible = [] if scenario.keeps else impossibilities(scenario.study, systems)
    return [*impossible, *(problem for system in systems for problem in system.warnings)]
