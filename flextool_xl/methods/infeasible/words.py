"""What each constraint family says, and the inputs that it comes from.

The order is that of a message: first what asks for something, then what stands in its way.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

from ...schema import Column, grid_node, node_group, node_node, unit_group, unit_type, units
from ...schema.optional import flexibility, plants, targets

About = Literal["unit", "line", "node", "area", "group", "system"]


@dataclass(frozen=True)
class Words:
    """`text` names the part as {}. Without a text, the family only ties other limits together."""

    about: About
    text: str = ""
    columns: tuple[Column[Any], ...] = ()


def _unit(text: str = "", *columns: Column[Any]) -> Words:
    return Words("unit", text, columns)


_SIZE = (units.capacity, units.invested_mw)
_USABLE = (*_SIZE, units.cf_profile, units.use_max_generation)
_RULES = tuple(column for pair in units.output2_rules.values() for column in pair)
_CAPACITY = _unit("the capacity of {}", *_USABLE)
_UPTIME = _unit("the min uptime of {}", unit_type.min_uptime, plants.on_before, plants.hours_on_before)
_DOWNTIME = _unit("the min downtime of {}", unit_type.min_downtime, plants.on_before, plants.hours_off_before)
_RAMP_UP = _unit("the ramp up limit of {}", unit_type.ramp_up)
_RAMP_DOWN = _unit("the ramp down limit of {}", unit_type.ramp_down)
_SHIFTABLE = Words("node", "the demand that there is to shift in {}", (grid_node.demand,))
_LEVELS = _unit("the start or finish level of {}", units.storage_start, units.storage_finish)
_WHOLE = _unit("the plant size of {}", plants.plant_size)
_ONE_WAY = _unit("the rule that {} either charges or discharges", unit_type.eff_charge)

WORDS = {
    "targets.co2_cap": Words("system", "the CO2 cap", (targets.co2_cap,)),
    "targets.renewable_share": Words("system", "the least renewable share", (targets.min_renewable_share,)),
    "non_synchronous.share": Words(
        "area",
        "the non synchronous share of {}",
        (grid_node.non_synchronous_share, node_group.non_synchronous_share),
    ),
    "investment.group_minimum": Words(
        "group", "the least investment in {}", (unit_group.min_mw, unit_group.min_mwh)
    ),
    "storage.start": _LEVELS,
    "storage.finish": _LEVELS,
    "storage.least": _unit("the least level of {}", flexibility.min_level),
    "generation.fixed": _unit("the fixed generation of {}", units.fix_generation),
    "generation.minimum": _unit("the least generation of {}", units.use_min_generation),
    "commitment.least": _unit("the least online capacity of {}", flexibility.must_run, units.use_min_online),
    "curtailment.forbidden": _unit("no curtailment of {}", flexibility.no_curtailment),
    "second_output.tie": _unit("the rules for the second output of {}", *_RULES),
    "commitment.uptime": _UPTIME,
    "commitment.downtime": _DOWNTIME,
    "commitment.first_downtime": _DOWNTIME,
    "commitment.still_down": _DOWNTIME,
    "commitment.first_start": _unit("the state of {} before the first step", plants.on_before),
    "commitment.min_load": _unit("the min load of {}", unit_type.min_load),
    "ramps.up": _RAMP_UP,
    "ramps.after_start": _RAMP_UP,
    "ramps.down": _RAMP_DOWN,
    "ramps.before_stop": _RAMP_DOWN,
    "shifting.pay_back": _unit("the time within which {} is paid back", flexibility.shift_within),
    "reserves.shifted": _SHIFTABLE,
    "shifting.demand": _SHIFTABLE,
    "investment.group_maximum": Words(
        "group", "the most investment in {}", (unit_group.max_mw, unit_group.max_mwh)
    ),
    "investment.new_mw": Words("unit", "the most new MW of {}", (units.max_mw,)),
    "investment.new_mwh": Words("unit", "the most new MWh of {}", (units.max_mwh,)),
    "investment.new_line_mw": Words("line", "the most new MW of {}", (node_node.max_mw,)),
    "investment.ratio": _unit("the fixed kW/kWh ratio of {}", unit_type.kw_per_kwh),
    "storage.carry": _unit(
        "what fills and drains {}", units.inflow, unit_type.self_discharge, unit_type.eff_charge
    ),
    "storage.size": _unit("the storage size of {}", units.storage, units.invested_mwh),
    "second_output.most": _unit("the most second output of {}", units.output2_max_ratio),
    "limits.river": _unit("the inflow of {}", units.inflow),
    "limits.output": _CAPACITY,
    "limits.discharge": _CAPACITY,
    "limits.derated": _CAPACITY,
    "commitment.most": _CAPACITY,
    "limits.charge": _unit("the charging capacity of {}", *_SIZE, flexibility.charge_ratio),
    "lines.rightward_limit": Words("line", "the capacity of {}", (node_node.rightward,)),
    "lines.leftward_limit": Words("line", "the capacity of {}", (node_node.leftward,)),
    "balance.energy": Words("node", "the demand and import of {}", (grid_node.demand, grid_node.imports)),
    "plants.whole_new": _WHOLE,
    "plants.whole_online": _WHOLE,
    "plants.discharges": _ONE_WAY,
    "plants.charges": _ONE_WAY,
    "plants.either": _ONE_WAY,
    "commitment.start": _unit(),
}
