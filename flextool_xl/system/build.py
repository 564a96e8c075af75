"""Builds the system of one run from a checked study."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..inputs.checks.power_flow import reactance_of
from ..inputs.finance import line_cost
from ..inputs.study import Row, Study, parameters_of
from ..schema import fuel, grid_node, master, node_group, node_node, series, ts_time, unit_group
from ..schema.optional import power_flow, targets, trade, weeks
from .commitment import operates, plants_are_whole, ring_is_open
from .inertia import inertia_limit
from .links import build_links
from .parts import Area, Built, LimitedFuel, Line, Link, Node, Penalties, Run, System, UnitGroup
from .reliability import value_of_lost_load
from .reserves import with_reserve_classes
from .scaling import Sampler
from .timeline import Timeline
from .unit import Unit
from .unit_memory import UnitMemory
from .units import Places, build_units
from .weeks import pick_weeks


def build_system(
    study: Study,
    run: Run,
    built: Built | None = None,
    as_typed: Study | None = None,
    memory: UnitMemory | None = None,
) -> System:
    """`built` comes from an investment run, and counts as invested capacity here.

    `as_typed` is the study before a run closed any of its plant. Picked weeks must not move with that.
    """
    settings = study.master
    sampler = Sampler(study, run, _timeline(as_typed or study, run))
    sampler.heed_year()
    places = {place: n for n, place in enumerate(study.by_key(grid_node.SHEET))}
    links = build_links(sampler, places)
    nodes = tuple(
        _node(sampler, row, [link for link in links if link.node == n])
        for n, row in enumerate(study[grid_node.SHEET])
    )
    units = build_units(sampler, places, built, memory)
    return System(
        run=run,
        name=str(run),
        time=sampler.time,
        nodes=nodes,
        areas=tuple(
            with_reserve_classes(area, nodes, units) if operates(sampler) else area
            for area in _areas(sampler)
        ),
        units=units,
        lines=tuple(
            _line(sampler, row, places, float(built.line_mw[k]) if built else 0.0)
            for k, row in enumerate(study[node_node.SHEET])
        ),
        unit_groups=_unit_groups(study, run, units),
        penalties=Penalties(
            lost_load=value_of_lost_load(study, units),
            reserve=settings[master.loss_of_reserves_penalty],
            inertia=settings[master.lack_of_inertia_penalty],
            capacity=settings[master.lack_of_capacity_penalty],
            curtailment=settings[master.curtailment_penalty],
        ),
        co2_price=settings[master.co2_cost],
        reserve_duration=settings[master.reserve_duration],
        settings=parameters_of(settings),
        warnings=tuple(dict.fromkeys(sampler.warnings)),
        co2_cap=settings[targets.co2_cap] if settings.given(targets.co2_cap) else None,
        min_renewable_share=settings[targets.min_renewable_share],
        whole_plants=plants_are_whole(study),
        open_ring=ring_is_open(study),
        links=links,
        fuels=tuple(
            LimitedFuel(row[fuel.name], row[trade.max_use], parameters_of(row))
            for row in study[fuel.SHEET]
            if row.given(trade.max_use)
        ),
    )


def _timeline(study: Study, run: Run) -> Timeline:
    steps = np.flatnonzero(study.steps.flags[ts_time.in_use_invest if run is Run.INVEST else ts_time.in_use])
    if run is Run.ADEQUACY:
        steps = np.arange(len(study.steps))
    elif study.master[weeks.use_picked_weeks]:
        steps = pick_weeks(study).steps
    return Timeline(
        steps=steps,
        labels=tuple(study.steps.labels[step] for step in steps),
        hours=study.master[master.time_period_duration] / 60,
        repeats=len(study.steps) / (len(steps) * study.master[master.time_in_years]),
        dates=study.steps.dates,
    )


def _node(sampler: Sampler, row: Row, links: list[Link]) -> Node:
    place = (row[grid_node.grid], row[grid_node.node])
    demand = sampler.to_annual(series.ENERGY, place, row[grid_node.demand])
    linked = sum((link.fixed for link in links), sampler.constant(0))
    return Node(
        grid=place[0],
        name=place[1],
        demand=demand,
        imports=sampler.to_annual(series.IMPORT, place, row[grid_node.imports]) + linked,
        import_inertia=sum(
            (link.inertia_constant * link.fixed.clip(0) for link in links), sampler.constant(0)
        ),
        margin_demand=demand * sampler.peak_ratio(place),
        margin_imports=sampler.by_whole_series(series.IMPORT, place, row[grid_node.imports]) + linked,
        parameters=parameters_of(row),
    )


def _areas(sampler: Sampler) -> Iterator[Area]:
    nodes = sampler.study[grid_node.SHEET]
    for n, row in enumerate(nodes):
        yield _area(sampler, row, row[grid_node.node], (n,), is_group=False)
    for row in sampler.study[node_group.SHEET]:
        name = row[node_group.name]
        members = tuple(n for n, node in enumerate(nodes) if name in (node[c] for c in grid_node.groups))
        yield _area(sampler, row, name, members, is_group=True)


def _area(sampler: Sampler, row: Row, name: str, nodes: tuple[int, ...], *, is_group: bool) -> Area:
    settings, invests = sampler.study.master, sampler.run is Run.INVEST
    sheet, reserves = (node_group, series.RESERVE_GROUP) if is_group else (grid_node, series.RESERVE_NODE)
    return Area(
        name=name,
        is_group=is_group,
        nodes=nodes,
        reserve=sampler.as_given(reserves, name) if operates(sampler) and row[sheet.use_ts_reserve] else None,
        dynamic_reserve=operates(sampler) and row[sheet.use_dynamic_reserve],
        non_synchronous_share=row[sheet.non_synchronous_share]
        if settings[master.use_non_synchronous]
        else 0.0,
        inertia_limit=inertia_limit(settings, row) if is_group else 0.0,
        capacity_margin=row[sheet.capacity_margin]
        if settings[master.use_capacity_margin] and invests
        else 0.0,
        parameters=parameters_of(row),
    )


def _line(sampler: Sampler, row: Row, places: Places, built: float) -> Line:
    run, profile = sampler.run, row[power_flow.capacity_series]
    return Line(
        left=places[row[node_node.grid], row[node_node.node1]],
        right=places[row[node_node.grid], row[node_node.node2]],
        rightward=row[node_node.rightward],
        leftward=row[node_node.leftward],
        invested=row[node_node.invested_mw] + built,
        max_new=row[node_node.max_mw] if run is Run.INVEST and row[node_node.invest_cost_kw] else 0.0,
        annual_cost=line_cost(row),
        loss=row[node_node.loss],
        hvdc=row[node_node.hvdc],
        parameters=parameters_of(row),
        reactance=reactance_of(sampler.study, row),
        available=sampler.as_given(series.CF, profile) if profile else None,
    )


def _unit_groups(study: Study, run: Run, units: tuple[Unit, ...]) -> tuple[UnitGroup, ...]:
    """The declared groups, then one for each type of unit that was left without a group."""
    groups = {row[unit_group.name]: _unit_group(row, run) for row in study[unit_group.SHEET]}
    for unit in units:
        groups.setdefault(unit.group, UnitGroup(unit.group, ""))
    return tuple(groups.values())


def _unit_group(row: Row, run: Run) -> UnitGroup:
    invests = run is Run.INVEST
    return UnitGroup(
        row[unit_group.name],
        row[unit_group.colour],
        row[unit_group.print_results],
        *(row[unit_group.min_mw] * invests, row[unit_group.max_mw] * invests),
        *(row[unit_group.min_mwh] * invests, row[unit_group.max_mwh] * invests),
        parameters_of(row),
    )
