"""Checks on the inputs from which a node group's critical inertia follows."""

from __future__ import annotations

from collections.abc import Iterator

from ...schema import grid_node, master, node_group, unit_type
from ...schema.optional import rocof
from ..problems import Problem, error, warning
from .survey import Survey, set_by_scenario

_FAULT = (rocof.contingency, rocof.frequency)


def contingency_is_whole(study: Survey) -> Iterator[Problem]:
    for group in study.rows(node_group.SHEET):
        if given := next(filter(group.given, (rocof.limit, *_FAULT, rocof.inertia_lost)), None):
            for column in (column for column in _FAULT if not group.given(column)):
                message = f"{column.name} is blank, but {given.name} in {group.cell(given)} needs it"
                yield error(group.cell(column), f"{message}. Fill it in")


def limit_takes_effect(study: Survey) -> Iterator[Problem]:
    settings, switch, penalty = study.master, master.use_inertia_limit, master.lack_of_inertia_penalty
    peopled = {node[column] for node in study[grid_node.SHEET] for column in grid_node.groups}
    for group in (group for group in study.rows(node_group.SHEET) if group[rocof.limit]):
        cell = group.cell(rocof.limit)
        if group[node_group.name] not in peopled and study.trusts_sheets(grid_node.SHEET):
            yield error(cell, "this group has no nodes. Name it in its nodes' rows on gridNode")
        elif not study.trusts(settings, switch, penalty):
            continue
        elif not settings[switch] and not set_by_scenario(settings, switch):
            message = f"this limit has no effect while {switch.name} is off"
            yield warning(cell, f"{message}. To use it, set {settings.cell(switch)} to 1")
        elif settings[switch] and not settings[penalty] and study.optimises:
            message = f"{penalty.name} is 0, so the ROCOF limit in {cell} can be missed at no cost"
            yield warning(settings.cell(penalty), f"{message}. Enter a penalty")


def something_has_inertia(study: Survey) -> Iterator[Problem]:
    types = study[unit_type.SHEET]
    if study.master[master.use_inertia_limit] and study.trusts_sheets(unit_type.SHEET):
        group = next((group for group in study.rows(node_group.SHEET) if group[rocof.limit]), None)
        if group and not any(row[unit_type.inertia_constant] for row in types):
            message = (
                "no unit type has an inertia constant, so nothing can meet this limit or stand in for it"
            )
            yield warning(group.cell(rocof.limit), f"{message} as grid failure. Enter them on unit_type")


CHECKS = (contingency_is_whole, limit_takes_effect, something_has_inertia)
