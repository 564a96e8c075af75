"""Checks on the question put to the market method, and on its straight duration curves."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...schema import Column, Table, grid_node, master, unit_type, units
from ...schema.optional import market, targets
from ..market_rules import line_gap, line_load, market_grid
from ..problems import Problem, error, warning
from .survey import RUN_FLAGS, Survey

_REQUIREMENTS = (market.max_lolp, market.max_unserved, targets.min_renewable_share, targets.co2_cap)
# Without these, another method would answer a different question than the analyst thinks.
_MARKET_ONLY: dict[Table, tuple[Column[Any], ...]] = {
    master.SHEET: (
        market.objective,
        market.unknown,
        market.green_field,
        market.max_lolp,
        market.max_unserved,
        market.scarcity_price,
        market.capacity_payment,
        market.load_peak,
    ),
    unit_type.SHEET: (market.bid_margin, market.tax, market.fixed_factor, market.variable_factor),
}
_NEEDS: tuple[tuple[Column[Any], Column[Any]], ...] = (
    (market.load_slope, market.load_peak),
    (market.net_load_peak, market.load_peak),
    (market.net_load_peak, market.net_load_wind),
    (market.net_load_slope, market.net_load_peak),
)


def _is_market(study: Survey) -> bool:
    """A cell that could not be read counts as blank, which would only be reported again."""
    return study.master[master.method] == market.METHOD and study.trusts(study.master)


def unused_by_other_methods(study: Survey) -> Iterator[Problem]:
    if study.master[master.method] == market.METHOD or not study.trusts(study.master, master.method):
        return
    for sheet, columns in _MARKET_ONLY.items():
        for column in columns:
            is_limit = column in _REQUIREMENTS
            rows = (r for r in study[sheet] if (r.given(column) if is_limit else r[column] != column.default))
            if row := next(rows, None):
                message = f"only the market method uses {column.name}. The {study.master[master.method]}"
                yield warning(row.cell(column), f"{message} method leaves it out")


def question_can_be_answered(study: Survey) -> Iterator[Problem]:
    settings = study.master
    if not _is_market(study):
        return
    unknown, cell = settings[market.unknown], settings.cell(market.unknown)
    if unknown != market.CAPACITY and not any(map(settings.given, _REQUIREMENTS)):
        names = ", ".join(column.name for column in _REQUIREMENTS)
        yield error(cell, f"a {unknown} is found to meet a requirement. Fill in one of {names}")
    if unknown in (market.SCARCITY_PRICE, market.CAPACITY_PAYMENT) and not settings[master.mode_invest]:
        yield error(cell, f"a {unknown} works only through new plants. Set mode_invest to 1")
    if not (settings[master.loss_of_load_penalty] or settings[targets.reliability_target]):
        message = "the market method prices lost load at this cost. Enter one above 0"
        yield error(settings.cell(master.loss_of_load_penalty), message)
    grid = market_grid(study)
    demand = sum(node[grid_node.demand] for node in study[grid_node.SHEET] if node[grid_node.grid] == grid)
    if grid and study.trusts_sheets(grid_node.SHEET) and demand <= 0 and not settings[market.load_peak]:
        message = f'grid "{grid}" has no demand. Enter one on gridNode, or name another grid as market_grid'
        yield error(settings.cell(market.grid if settings[market.grid] else master.method), message)


def green_field_has_annuities(study: Survey) -> Iterator[Problem]:
    if _is_market(study) and study.master[market.green_field] and not study.master[master.mode_invest]:
        for row in dict.fromkeys(unit.technology for unit in study.units if unit.row[units.capacity]):
            if row[unit_type.invest_cost_kw] and not (
                row.given(unit_type.annuity) or row[unit_type.lifetime]
            ):
                message = "on a green field this plant is costed as new. Enter a lifetime or an annuity"
                yield error(row.cell(unit_type.lifetime), message)


def straight_lines(study: Survey) -> Iterator[Problem]:
    settings = study.master
    if not _is_market(study):
        return
    lacking = [
        (given, needed) for given, needed in _NEEDS if settings.given(given) and not settings.given(needed)
    ]
    for given, needed in lacking:
        yield error(settings.cell(given), f"{given.name} needs {needed.name} too. Fill it in")
    counts = [int(study.steps.flags[flag].sum()) for mode, flag in RUN_FLAGS.items() if settings[mode]]
    steps = max(counts, default=0)
    if lacking or not (steps and settings[market.load_peak]):
        return
    if 0 < min(counts) < steps:
        message = (
            f"the straight curve spans the selected steps, but the investment run has {counts[0]:,} and the "
            f"dispatch run {counts[1]:,}. Select as many for both on ts_time"
        )
        yield error(settings.cell(market.load_peak), message)
    elif (last := line_load(settings, steps)[-1]) < 0:
        message = f"demand falls to {last:,.0f} MW in the {steps:,} selected steps. Enter a gentler slope"
        yield error(settings.cell(market.load_slope), message)
    elif settings.given(market.net_load_peak) and study.trusts_sheets(units.SHEET):
        yield from _wind_between_the_lines(study, steps)


def _wind_between_the_lines(study: Survey, steps: int) -> Iterator[Problem]:
    settings, grid = study.master, market_grid(study)
    name, gap = settings[market.net_load_wind], line_gap(settings, steps)
    wind = [
        unit for unit in study[units.SHEET] if (unit[units.type], unit[units.output_grid]) == (name, grid)
    ]
    mw = sum(abs(unit[units.capacity]) + abs(unit[units.invested_mw]) for unit in wind)
    cell = settings.cell(market.net_load_wind)
    if gap.min() < -1e-9 * settings[market.load_peak]:
        column = market.net_load_peak if gap[0] < 0 else market.net_load_slope
        yield error(settings.cell(column), "the net load rises above the load. Keep its curve below")
    elif any(unit[units.input_node] or unit[units.storage] or unit[units.fuel] for unit in wind):
        yield error(cell, f'"{name}" has a fuel, a storage or an input. Name a type of wind or solar power')
    elif not mw or gap.max() > mw * (1 + 1e-9):
        message = f'the curves lie up to {gap.max():,.0f} MW apart, but "{name}" has {mw:,.0f} MW on units'
        yield error(cell, f"{message}. Enter the capacity that generates the gap")


CHECKS = (unused_by_other_methods, question_can_be_answered, green_field_has_annuities, straight_lines)
