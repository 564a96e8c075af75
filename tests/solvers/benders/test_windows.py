"""Where the windows lie, and how each is started."""

import numpy as np
import pytest
from pytest import approx

from flextool_xl.schema.optional import targets
from flextool_xl.solvers.benders import sweeps
from flextool_xl.solvers.benders.layout import layouts
from flextool_xl.solvers.benders.search import BendersSearch
from flextool_xl.solvers.benders.split import Split
from tests.solvers.benders.seasons import in_windows, seasons, solved, with_lake


@pytest.mark.parametrize(
    "steps, hours, day", [(8760, 1, 24), (8784, 1, 24), (1013, 1, 24), (17_520, 0.5, 48)]
)
def test_every_window_starts_at_the_same_hour_of_the_day(steps, hours, day):
    for layout in layouts(np.array([0, steps]), hours, 30):
        assert not (layout.edges[:-1] % day).any() and layout.edges[-1] == steps
        assert np.diff(layout.edges).min() >= 7 * day


def test_seasons_hold_each_window_once_and_keep_to_a_ring():
    layout = next(layouts(np.array([0, 8760, 8760 + 336]), 1, 1))
    assert layout.seasons() == [list(range(26)), list(range(26, 52)), [52]]


def test_a_lent_basis_saves_iterations_and_changes_no_cost(monkeypatch):
    study = seasons(2016)
    lent = in_windows(study).solution
    monkeypatch.setattr(sweeps, "_HELPS", 0)
    cold = in_windows(study).solution
    assert lent.iterations < 0.8 * cold.iterations
    assert lent.objective == approx(cold.objective, rel=max(lent.gap, cold.gap) + 1e-9)


def test_start_ups_are_tied_across_the_seams_only_when_pricing_them_falls_short(monkeypatch):
    tried, split = [], Split.__init__
    monkeypatch.setattr(Split, "__init__", lambda *parts: (split(*parts), tried.append(parts[0]))[0])
    study = with_lake(seasons(columns={targets.co2_cap: 50_000}), 6000)
    found = in_windows(study).solution
    assert len(tried[0].loose) and tried[-1].layout.tied and not len(tried[-1].loose)
    assert 0 <= found.objective / solved(study, exact=True).solution.objective - 1 <= found.gap <= 0.0005


def test_a_cap_that_does_not_bind_is_not_searched_for_a_price(monkeypatch):
    monkeypatch.setattr(BendersSearch, "_settle", None)
    found = in_windows(seasons(columns={targets.co2_cap: 1e6}, use_online=0)).solution
    assert found.objective == approx(solved(seasons(use_online=0), exact=True).solution.objective, rel=5e-4)
