"""Checks on plant sizes and on the state before the first step."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ...schema import master, unit_group, units
from ...schema.optional import plants
from ..problems import Problem, error, warning
from .survey import Survey, TypedUnit


def _whole_units(study: Survey) -> list[tuple[TypedUnit, float]]:
    whole = study.master[master.method] == plants.METHOD
    return [(u, size) for u in study.units if whole and (size := u.technology[plants.plant_size])]


def _is_whole(count: float) -> bool:
    return abs(count - round(count)) < 1e-6


def _of_size(unit: TypedUnit) -> str:
    return f"{unit.technology[plants.plant_size]:,.10g} MW ({unit.technology.cell(plants.plant_size)})"


def capacities_are_whole(study: Survey) -> Iterator[Problem]:
    for unit, size in _whole_units(study):
        for column in (units.capacity, units.invested_mw):
            if not _is_whole(count := abs(unit.row[column]) / size):
                below, above = math.floor(count) * size, math.ceil(count) * size
                yield error(
                    unit.row.cell(column),
                    f"{abs(unit.row[column]):,.10g} MW is no whole number of plants of {_of_size(unit)}. "
                    f"Enter {below:,.10g} or {above:,.10g}, or change the plant size",
                )


def a_plant_fits_the_limit(study: Survey) -> Iterator[Problem]:
    groups = study.by_key(unit_group.SHEET)
    for unit, size in _whole_units(study) if study.master[master.mode_invest] else ():
        if unit.new_mw <= 1e-6:  # none, or the tiny number that forbids investment
            continue
        by_mw = unit.row[units.max_mw] == unit.new_mw or not unit.row[units.max_mwh]
        limits = [(unit.new_mw, unit.row.cell(units.max_mw if by_mw else units.max_mwh))]
        if (group := groups.get((unit.row[units.group],))) and group[unit_group.max_mw] > 1e-6:
            limits.insert(0, (group[unit_group.max_mw], group.cell(unit_group.max_mw)))
        most, cell = min(limits, key=lambda limit: limit[0])
        if most / size < 1 - 1e-6:
            yield error(
                cell,
                f"the plant size of {_of_size(unit)} is above this investment limit of {most:,.10g} MW, so "
                f"no {unit.name} can be built. Raise the limit, lower the size, or empty the limit",
            )


def states_before_fit(study: Survey) -> Iterator[Problem]:
    for unit in study.units if study.master[master.method] == plants.METHOD else ():
        row, size = unit.row, unit.technology[plants.plant_size]
        if not row.given(plants.on_before):
            for column in filter(row.given, (plants.hours_on_before, plants.hours_off_before)):
                yield error(row.cell(column), f"{column.name} needs plants on before. Enter that, even if 0")
        elif not size:
            cell = unit.technology.cell(plants.plant_size)
            yield error(
                row.cell(plants.on_before), f"plants on before needs a plant size. Enter it in {cell}"
            )
        elif row[plants.on_before] > unit.mw / size + 1e-6:
            yield error(
                row.cell(plants.on_before),
                f"{row[plants.on_before]:g} plants cannot be on: the unit has {unit.mw:,.10g} MW in plants "
                f"of {_of_size(unit)}. Enter at most {int(unit.mw / size + 1e-6)}",
            )


def plants_keep_to_their_size(study: Survey) -> Iterator[Problem]:
    for unit, _ in _whole_units(study) if study.master[master.use_online] else ():
        if (found := study.unit_series(unit.row, "max_generation")) and found.values.max(initial=0) > 1:
            message = "a whole plant gives at most its size, so max_generation above 1 counts as 1"
            yield warning(found.key_cells[-1], f"{message}. Raise the plant size and capacity instead")


def the_method_has_plants(study: Survey) -> Iterator[Problem]:
    if study.master[master.method] != plants.METHOD:
        return
    if not any(unit.technology[plants.plant_size] for unit in study.all_units):
        message = "no unit has a plant size, so no plant is whole. Enter plant size (MW) on unit_type"
        yield warning(study.master.cell(master.method), message)
    elif not study.master[master.use_online]:
        message = "with use_online off, plants are built whole but are not started or stopped. Set it to 1"
        yield warning(study.master.cell(master.use_online), message)


CHECKS = (
    capacities_are_whole,
    a_plant_fits_the_limit,
    states_before_fit,
    plants_keep_to_their_size,
    the_method_has_plants,
)
