"""Spares a scenario the checks whose answer cannot differ from that for the sheets as they stand.

Each check is run once on those sheets while every column and series sheet that it reads is noted. A scenario
that changes none of these gets the same problems. No check has to declare what it reads.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from ...schema import Column
from ..parse.references import resolve
from ..problems import Problem
from ..study import Study
from .survey import Survey

Rule = Callable[[Survey], Iterable[Problem]]


class Watched(Mapping[Any, Any]):
    """Notes in `read` each key that is looked up."""

    def __init__(self, inner: Mapping[Any, Any], all_keys: Iterable[Any], read: set[Any]) -> None:
        self._inner, self._all_keys, self._read = inner, all_keys, read

    def __getitem__(self, key: Any) -> Any:
        self._read.add(key)
        return self._inner[key]

    def get(self, key: Any, default: Any = None) -> Any:
        self._read.add(key)
        return self._inner.get(key, default)

    def __iter__(self) -> Iterator[Any]:
        self._read.update(self._all_keys)
        return iter(self._inner)

    def __len__(self) -> int:
        return len(list(iter(self)))


class SharedChecks:
    """`base` has its references resolved, and no error."""

    def __init__(self, base: Study) -> None:
        self._base, self._read = base, set[Any]()
        self.memory: dict[Any, Any] = {}  # for the scenarios' surveys
        self._references: list[Problem] = []
        resolve(base, self._references)
        self._answers: dict[Rule, tuple[frozenset[Any], list[Problem]]] = {}
        tables = {
            table: tuple(
                replace(
                    row,
                    values=Watched(row.values, table.columns, self._read),
                    cells=Watched(row.cells, table.columns, self._read),
                )
                for row in rows
            )
            for table, rows in base.tables.items()
        }
        self._watched = replace(base, tables=tables, series=Watched(base.series, base.series, self._read))

    def changes(self, study: Study) -> set[Any] | None:
        """The columns and series sheets in which a study differs. None if it has other rows or steps."""
        base = self._base
        if study.steps is not base.steps or any(
            len(study[t]) != len(rows) for t, rows in base.tables.items()
        ):
            return None
        changed: set[Any] = {
            sheet for sheet, found in study.series.items() if found is not base.series[sheet]
        }
        for table, rows in base.tables.items():
            for old, new in zip(rows, study[table], strict=True) if study[table] is not rows else ():
                if old is not new:
                    changed.update(column for column, _ in old.values.items() ^ new.values.items())
                    changed.update(column for column, _ in old.cells.items() ^ new.cells.items())
        return changed

    def references(self, changed: set[Any] | None) -> list[Problem] | None:
        """What resolving the names would find. None if a name may have changed."""
        is_numeric = changed is not None and all(isinstance(c, Column) and c.kind != "text" for c in changed)
        return self._references if is_numeric else None

    def answer(self, rule: Rule, changed: set[Any] | None) -> list[Problem] | None:
        """None if the rule has to be run."""
        if changed is None:
            return None
        if rule not in self._answers:
            self._read.clear()
            found = list(rule(Survey.of(self._watched, ())))  # a fresh survey remembers nothing
            self._answers[rule] = frozenset(self._read), found
        read, found = self._answers[rule]
        return found if read.isdisjoint(changed) else None
