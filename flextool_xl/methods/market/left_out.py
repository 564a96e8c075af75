"""Says what a workbook holds that the market method does not use."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ...schema.optional import market, plants
from ...system import Kind, Run, System, Unit

_KINDS = {
    Kind.STORAGE: "storage and demand shifting",
    Kind.CONVERTER: "converters",
    Kind.DEMAND_INCREASE: "flexible demand",
}


def left_out(whole: System, kept: Sequence[Unit], grid: str) -> Iterator[str]:
    if parts := [*_network(whole, grid), *_units(whole, kept, grid), *_limits(whole, kept)]:
        yield f"The market method left out: {'; '.join(parts)}."
    if reservoirs := _types(unit for unit in kept if unit.is_reservoir):
        yield f"The market method stores no water: the inflow of {reservoirs} is used as it comes, or lost."
    settings = whole.settings
    if settings[market.load_peak]:
        wind = f" and the output of {settings[market.net_load_wind]}, whatever its capacity on units"
        wind *= settings.given(market.net_load_peak)
        yield f"The straight duration curves on master take the place of the series of demand{wind}."
    gone = _types(unit for unit in kept if unit.existing and not unit.max_new)
    if settings[market.green_field] and gone and whole.run is Run.INVEST:
        yield f"On the green field, these cannot be rebuilt for want of a max invest (MW): {gone}."


def _types(units: Iterable[Unit]) -> str:
    return ", ".join(dict.fromkeys(unit.type for unit in units))


def _network(whole: System, grid: str) -> Iterator[str]:
    if others := [name for name in whole.grids if name != grid]:
        yield f"all grids but {grid} ({', '.join(others)})"
    if (nodes := sum(node.grid == grid for node in whole.nodes)) > 1:
        yield f"lines, with their limits, losses and costs, so that {nodes} nodes are one area"


def _units(whole: System, kept: Sequence[Unit], grid: str) -> Iterator[str]:
    inside = {n for n, node in enumerate(whole.nodes) if node.grid == grid}
    dropped = [unit for unit in whole.units if unit not in kept and inside & {unit.node, unit.input_node}]
    for kind, words in _KINDS.items():
        if types := _types(unit for unit in dropped if unit.kind is kind):
            yield f"{words} ({types})"
    joint = (u for u in whole.units if u.second_output and inside & {u.node, u.second_output.node})
    if types := _types(joint):
        yield f"second outputs ({types})"
    rivers = [unit for unit in kept if unit.inflow is not None and unit.max_new]
    if types := _types(u for u in rivers if u.min_generation is not None or u.fix_generation is not None):
        yield f"the least generation of hydro that may be expanded ({types})"


def _limits(whole: System, kept: Sequence[Unit]) -> Iterator[str]:
    areas = whole.areas
    found = {
        "minimum loads, start-ups and up and down times": any(unit.commitment for unit in kept),
        "ramp limits": any(unit.ramp_up or unit.ramp_down for unit in kept),
        "reserves": any(a.needs_reserve or a.down_reserve or a.tertiary_reserve for a in areas),
        "inertia limits": any(area.inertia_limit for area in areas),
        "limits on the non-synchronous share": any(area.non_synchronous_share for area in areas),
        "capacity margins": any(area.capacity_margin for area in areas),
        "the min invest of groups that have no candidate here": any(
            (group.min_mw and not any(u.max_new for u in kept if u.group == group.name)) or group.min_mwh
            for group in whole.unit_groups
        ),
        "the max invest MWh of groups": any(group.max_mwh for group in whole.unit_groups),
        "plant sizes": any(unit.type_row[plants.plant_size] for unit in kept),
    }
    return (words for words, is_there in found.items() if is_there)
