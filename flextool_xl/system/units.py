"""Builds the units of a system from their rows."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from ..inputs.finance import KW_PER_MW, net_om_cost, plant_costs
from ..inputs.study import Row, parameters_of
from ..inputs.unit_rules import Kind, invest_limits, is_condenser, kind_of
from ..schema import Column, fuel, master, series, unit_group, unit_type, units
from ..schema.optional import flexibility, idle_inertia, pathways, plants, storage_sizing, targets, trade
from .commitment import commitment_of, plants_are_whole, ring_is_open
from .parts import Built, Run
from .projection import projected
from .rivers import with_rivers
from .scaling import Sampler
from .timeline import Array
from .unit import Commitment, Fuel, SecondOutput, Storage, Unit
from .unit_memory import UnitMemory

Places = Mapping[tuple[str, ...], int]  # (grid, node) -> position


def build_units(
    sampler: Sampler, places: Places, built: Built | None, memory: UnitMemory | None = None
) -> tuple[Unit, ...]:
    study, build = sampler.study, partial(_unit, places)
    types, fuels, groups = (study.by_key(sheet) for sheet in (unit_type.SHEET, fuel.SHEET, unit_group.SHEET))
    rows = [
        (
            row,
            types[row[units.type],],
            fuels.get((row[units.fuel],)),
            groups.get((row[units.group],)),
            (float(built.unit_mw[u]), float(built.unit_mwh[u])) if built else (0.0, 0.0),
        )
        for u, row in enumerate(study[units.SHEET])
    ]
    as_typed = memory.units(sampler, places, rows, build) if memory else [build(sampler, *r) for r in rows]
    return projected(sampler, with_rivers(tuple(as_typed), sampler.time))


def _unit(
    places: Places,
    sampler: Sampler,
    row: Row,
    technology: Row,
    fuel_row: Row | None,
    group: Row | None,
    built: tuple[float, float],
) -> Unit:
    kind, shifts = kind_of(row, technology), technology[flexibility.shift_within]
    node = places[row[units.output_grid], row[units.output_node]]
    key = [row[column] for column in units.SHEET.key]
    own = {
        parameter: sampler.as_given(series.UNIT, *key, parameter)
        for parameter, flag in units.SERIES_FLAGS.items()
        if row[flag]
    }
    levels = (p for p in series.LEVEL_PARAMETERS if sampler.study.find_series(series.UNIT, *key, p))
    own |= {parameter: sampler.as_given(series.UNIT, *key, parameter) for parameter in levels}
    max_mw, max_mwh = invest_limits(row, technology, group) if sampler.run is Run.INVEST else (0.0, 0.0)
    costs = plant_costs(technology)
    usable = (
        sampler.to_whole_mean(series.CF, row[units.cf_profile])
        if row[units.cf_profile]
        else own.get("max_generation", sampler.constant(1))
    )
    if is_condenser(row, technology):
        usable = sampler.constant(0)
    commitment = commitment_of(sampler, row, technology, kind, usable, own.get("min_online"), built[0])
    unit = Unit(
        type=row[units.type],
        group=row[units.group] or f"{row[units.type]} (no group)",
        kind=kind,
        node=node,
        input_node=node
        if kind is Kind.DEMAND_INCREASE
        else places.get((row[units.input_grid], row[units.input_node])),
        output_per_x=(
            own.get("efficiency", sampler.constant(technology[unit_type.conversion_eff]))
            if kind is Kind.CONVERTER
            else sampler.constant(kind is not Kind.DEMAND_INCREASE)
        ),
        existing=abs(row[units.capacity]),
        invested=abs(row[units.invested_mw]) + built[0],
        max_new=max_mw,
        annual_cost=costs.per_new_mw,
        fixed_cost=costs.fixed,
        om_cost=net_om_cost(technology),
        usable=usable,
        inflow=_inflow(sampler, row) if kind in (Kind.STORAGE, Kind.VRE) else None,
        fuel=_fuel(sampler, row, technology, fuel_row, own.get("efficiency"), commitment)
        if fuel_row
        else None,
        commitment=commitment,
        storage=_storage(row, technology, built[1], max_mwh, costs.per_new_mwh)
        if kind is Kind.STORAGE
        else None,
        second_output=_second_output(row, places, usable),
        fix_generation=own.get("fix_generation"),
        min_generation=own.get("min_generation"),
        max_generation=own.get("max_generation"),
        min_level=own.get("min_level"),
        max_level=own.get("max_level"),
        ramp_up=_ramp(sampler, technology, unit_type.ramp_up, kind),
        ramp_down=_ramp(sampler, technology, unit_type.ramp_down, kind),
        max_reserve=technology[unit_type.max_reserve],
        reserve_increase=row[units.reserve_increase],
        inertia_constant=technology[unit_type.inertia_constant],
        non_synchronous=technology[unit_type.non_synchronous],
        availability=technology[unit_type.availability],
        parameters=parameters_of(row, technology, fuel_row),
        plant_size=technology[plants.plant_size] if plants_are_whole(sampler.study) else 0.0,
        renewable=technology[targets.renewable]
        if technology.given(targets.renewable)
        else bool(row[units.cf_profile] or row[units.inflow]),
        no_curtailment=kind is Kind.VRE and technology[flexibility.no_curtailment],
        inertia_when_idle=technology[idle_inertia.when_idle],
        may_retire=sampler.run is Run.INVEST and bool(sampler.study.year) and row[pathways.may_retire],
    )
    sampler.heed_drawdown(unit)
    return replace(unit, storage=_shifting(sampler, unit)) if shifts else unit


def _inflow(sampler: Sampler, row: Row) -> Array | None:
    if not row[units.inflow]:
        return None
    per_step = sampler.to_whole_mean(series.INFLOW, row[units.inflow])
    return per_step * (row[units.inflow_multiplier] / sampler.time.hours)


def _fuel(
    sampler: Sampler,
    row: Row,
    technology: Row,
    fuel_row: Row,
    efficiency_series: Array | None,
    commitment: Commitment | None,
) -> Fuel:
    full, at_min_load = technology[unit_type.efficiency], technology[unit_type.eff_at_min_load]
    efficiency = sampler.constant(full) if efficiency_series is None else efficiency_series
    idle_share = 0.0  # of the fuel burnt at full load
    if commitment and at_min_load and commitment.min_load < 1:
        idle_share = commitment.min_load * (full / at_min_load - 1) / (1 - commitment.min_load)
    return Fuel(
        name=fuel_row[fuel.name],
        price=sampler.as_given(trade.PRICES, fuel_row[trade.fuel_price])
        if fuel_row[trade.fuel_price]
        else fuel_row[fuel.price],
        co2=fuel_row[fuel.co2_content],
        slope=(1 - idle_share) / efficiency,
        idle=idle_share / efficiency,
        per_second_output=row[units.output2_fuel],
    )


def _storage(row: Row, technology: Row, built: float, max_new: float, annual_cost: float) -> Storage:
    return Storage(
        existing=row[units.storage],
        invested=row[units.invested_mwh] + built,
        max_new=max_new,
        annual_cost=annual_cost,
        mw_per_mwh=technology[unit_type.kw_per_kwh],
        charge_efficiency=technology[unit_type.eff_charge],
        discharge_efficiency=technology[unit_type.efficiency],
        self_discharge=technology[unit_type.self_discharge],
        start=row[units.storage_start],
        finish=row[units.storage_finish],
        min_level=row[flexibility.min_level],
        charge_ratio=technology[flexibility.charge_ratio],
        fixed_cost=KW_PER_MW * technology[storage_sizing.fixed_cost],
    )


def _shifting(sampler: Sampler, unit: Unit) -> Storage:
    """Demand shifting as a lossless storage that is full when no demand is owed."""
    steps = max(int(unit.parameters[flexibility.shift_within] / sampler.time.hours + 1e-9), 1)
    hours, settled = steps * sampler.time.hours, float(ring_is_open(sampler.study))
    return Storage(
        existing=unit.existing * hours,
        invested=unit.invested * hours,
        max_new=unit.max_new * hours,
        annual_cost=0.0,
        mw_per_mwh=1 / hours,
        charge_efficiency=1.0,
        discharge_efficiency=1.0,
        self_discharge=0.0,
        start=settled,
        finish=settled,
        charge_ratio=unit.parameters[flexibility.charge_ratio],
        shift_steps=steps,
    )


def _second_output(row: Row, places: Places, usable: Array) -> SecondOutput | None:
    if not row[units.output2_node]:
        return None
    typed = ((kind, row[slope], row[constant]) for kind, (slope, constant) in units.output2_rules.items())
    rules, most_x = tuple(rule for rule in typed if rule[1] or rule[2]), max(float(usable.max()), 1)
    tops = (max(slope, 0) * most_x + constant for relation, slope, constant in rules if relation != "gt")
    return SecondOutput(
        node=places[row[units.output2_grid], row[units.output2_node]],
        rules=rules,
        max_ratio=row.values.get(units.output2_max_ratio, max(min(tops, default=0.0), 0.0)),
    )


def _ramp(sampler: Sampler, technology: Row, rate: Column[float], kind: Kind) -> float | None:
    settings = sampler.study.master
    per_step = technology[rate] * settings[master.time_period_duration]
    whole_range = 1 + technology[flexibility.charge_ratio] if kind is Kind.STORAGE else 1
    return per_step if settings[master.use_ramps] and 0 < per_step < whole_range else None
