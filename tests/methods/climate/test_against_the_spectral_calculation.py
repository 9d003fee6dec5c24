"""Whole campaigns over small tables, in one process."""

from functools import partial

import numpy as np
import pytest

from benchmarks import climate_theory
from benchmarks.climate_campaigns import campaign_in, rates_of, sampled, with_waves
from rolltail.constants import YEAR
from rolltail.errors import RolltailError
from rolltail.risk.estimates import angle_risk, extreme
from rolltail.store.ensembles import sea_id
from rolltail.waves.integrator import Breakdown, Integrator

SHIP = {"period": 13, "damping": 0.07}
CELLS = [
    (hs, tz, percent / 100)
    for hs, row in {1.5: (50, 30, 8), 4: (3, 6, 2.4), 8: (0.02, 0.3, 0.28)}.items()
    for tz, percent in zip((6.5, 9, 11.5), row, strict=True)
]


def campaign_of(folder, cells, sea=None, **waves):
    table = folder / "table.csv"
    table.write_text(
        "# weights\nHs,Tz,n\n" + "".join(f"{hs},{tz},{share}\n" for hs, tz, share in cells)
    )
    keys = {
        "sea": {"climate": str(table)} | (sea or {}),
        "waves": {"order": 1, "wavelengths": 32} | waves,
        "response": {"command": ["ship", "{waves}"], "screening": {"roll_period": 14}},
    }
    return campaign_in(folder, keys)


@pytest.mark.slow
def test_a_hidden_linear_ships_one_year_roll_is_that_of_the_spectral_calculation(tmp_path):
    """With this seed, the unfitted screen gives the worst sea only 1% of the risk."""
    method = with_waves(campaign_of(tmp_path, CELLS, realizations=800, wavelengths=64))
    runs = sampled(method, partial(climate_theory.largest_roll, **SHIP), tmp_path, (6, 12, 18))
    true = climate_theory.spectral_roll(CELLS, partial(climate_theory.response, **SHIP), 1)
    found = extreme(rates_of(method, runs), 1, YEAR)
    assert found.value == pytest.approx(true, rel=0.03)
    assert found.lower < true < found.upper
    assert found.upper - found.lower < 0.15 * true

    posterior = method.posterior_from(runs, whole=True)
    fields = {
        (sea.condition.state.hs, sea.condition.state.period): sea.fields
        for sea in posterior.events.seas
    }
    assert posterior.spectrum_met.value == pytest.approx(1, abs=0.015)
    assert fields[8, 9] > 10 * fields[1.5, 6.5]
    assert {run.choice.hs for run in runs} == {8}
    assert len({run.choice.tp for run in runs}) > 1
    assert posterior.lies_beyond(np.array([(8, runs[0].choice.tp), (4, 12)])).tolist() == [0, 1]


def break_down_if(monkeypatch, too_tall):
    steps = Integrator.steps

    def failing(self, state, *arguments):
        if too_tall(4 * np.sqrt(2 * np.sum(state[0] ** 2))):
            raise Breakdown("injected")
        yield from steps(self, state, *arguments)

    monkeypatch.setattr(Integrator, "steps", failing)


def test_seas_too_steep_to_exist_or_to_solve_are_counted_at_their_full_height(
    tmp_path, monkeypatch
):
    # Deep families are solved at Tp 10 s, where Hs 7 m is a steepness of 0.14.
    break_down_if(monkeypatch, lambda hs: hs > 7)
    cells = [(2, 8, 0.998), (8, 6.5, 0.001), (12, 6.5, 0.001)]
    method = with_waves(campaign_of(tmp_path, cells, realizations=24))
    calm, unsolved, impossible = method.posterior_from([], whole=True).events.seas
    assert [sea.condition.stands_in for sea in (calm, unsolved, impossible)] == [False, True, True]
    assert (unsolved.window.hs, impossible.window.hs) == pytest.approx((8, 12), rel=0.07)
    assert impossible.passing(np.array([15.0]))[0, 0] > 0


def test_a_sea_that_cannot_be_solved_at_all_stops_the_campaign(tmp_path, monkeypatch):
    break_down_if(monkeypatch, lambda _hs: True)
    with pytest.raises(RolltailError, match="No wave field could be solved for Hs 2 m"):
        with_waves(campaign_of(tmp_path, [(2, 8, 100)], realizations=4))


def test_a_roll_past_the_vanishing_angle_is_a_capsize_under_the_correction_too(tmp_path):
    method = with_waves(campaign_of(tmp_path, CELLS[-2:], realizations=8), capsize_angle=20.0)
    runs = sampled(method, partial(climate_theory.largest_roll, **SHIP), tmp_path, [4])
    rates = rates_of(method, runs)
    assert angle_risk(rates, 90, YEAR).per_hour == angle_risk(rates, 20, YEAR).per_hour
    assert angle_risk(rates, 90, YEAR).per_hour.value > 0


def test_runs_outlive_another_table_and_are_run_finer_only_in_their_own_waves(tmp_path):
    first = campaign_of(tmp_path, CELLS[-2:], realizations=4)
    runs = sampled(with_waves(first), partial(climate_theory.largest_roll, **SHIP), tmp_path, [3])
    assert with_waves(first, finer=range(3, 4)).propose(runs, 1)[0].is_finer

    other = campaign_of(tmp_path, [(5, 8, 0.5), (7, 10, 0.5)], realizations=4)
    assert sea_id(other) == sea_id(first)
    assert not with_waves(other, finer=range(3, 4)).propose(runs, 1)[0].is_finer


def test_a_climate_is_known_by_its_spectrums_shape_and_not_by_its_keys(tmp_path):
    shapes = {}, {"gamma": 1}, {"spectrum": "bretschneider", "gamma": 2}, {"gamma": 2}
    *alike, other = (sea_id(campaign_of(tmp_path, CELLS, sea=each)) for each in shapes)
    assert len(set(alike)) == 1
    assert other not in alike
