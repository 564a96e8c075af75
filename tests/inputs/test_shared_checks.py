"""Many scenarios share the checks that their changes cannot touch."""

from dataclasses import fields, is_dataclass

import numpy as np

from flextool_xl.inputs import load
from flextool_xl.inputs.checks import shortfalls
from flextool_xl.inputs.checks.shared import SharedChecks
from flextool_xl.inputs.checks.survey import Survey
from flextool_xl.schema import fuel, grid_node, master, node_node, unit_type, units
from flextool_xl.system.stages import scheduling, stages_of
from flextool_xl.system.unit_memory import UnitMemory
from tests.random_systems import random_study


def with_many_scenarios():
    study = random_study(0)
    for sheet, rows in (
        (master, None),
        (units, "coal"),
        (unit_type, "battery"),
        (grid_node, "A"),
        (fuel, "gas"),
    ):
        for column in (column for column in sheet.SHEET.columns if column.kind in ("number", "flag")):
            for value in (0, 1, 1e6):
                study.draft.change(f"{column} {value}", column, value, *filter(None, [rows]))
    study.draft.change("Other fuel", units.fuel, "peat", "coal")
    study.draft.change("No line", node_node.rightward, 0, "all")
    return study


def test_each_scenario_has_the_problems_that_it_has_alone(monkeypatch):
    study = with_many_scenarios()

    def problems(shared_from):
        monkeypatch.setattr(load, "_SHARED_FROM", shared_from)
        return {scenario.name: scenario.warnings for scenario in load.inspect(study.book())[0]}

    alone = problems(10**6)
    assert len(set(alone.values())) > 50
    assert problems(0) == alone


def test_remembered_units_are_those_that_a_scenario_builds_alone():
    memory, before, shared = UnitMemory(), (), 0
    for scenario in load.inspect(with_many_scenarios().book())[0]:
        if not any(problem.severity == "error" for problem in scenario.warnings):
            for stage in scheduling(stages_of(scenario.study))[-1:]:
                remembered, alone = stage.system(memory=memory), stage.system()
                assert remembered.warnings == alone.warnings
                assert fields_of(remembered.units) == fields_of(alone.units), scenario.name
                shared += len({*map(id, before)} & {*map(id, remembered.units)})
                before = remembered.units
    assert shared > 1000


def fields_of(part):
    if isinstance(part, np.ndarray):
        return part.tobytes()
    if isinstance(part, tuple):
        return [*map(fields_of, part)]
    return {f.name: fields_of(getattr(part, f.name)) for f in fields(part)} if is_dataclass(part) else part


def test_a_check_runs_again_only_for_what_it_reads():
    base, runs = random_study(0).study(), []

    def rule(survey: Survey):
        runs.append(survey)
        return shortfalls.lost_load_is_dearest(survey)

    def answer(column):
        changed = base.with_rows(master.SHEET, (base.master.changed(column, 7.0, base.master.anchor),))
        return shared.answer(rule, shared.changes(changed))

    shared = SharedChecks(base)
    assert (answer(master.reserve_duration), answer(master.lack_of_inertia_penalty), len(runs)) == ([], [], 1)
    assert answer(master.co2_cost) is None
