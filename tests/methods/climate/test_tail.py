"""One sea's tail, on made-up events whose distribution is known."""

from types import SimpleNamespace

import numpy as np
import pytest

from rolltail.methods.climate.capsizes import with_unseen_capsizes
from rolltail.methods.climate.needs import screened_further, solved_further
from rolltail.methods.climate.pool import Pool
from rolltail.methods.climate.scaled_seas import scaled_seas
from rolltail.methods.climate.shared_draws import SharedDraws
from rolltail.methods.climate.tail import with_tail
from rolltail.methods.episodes.screening import Screening
from rolltail.methods.episodes.window import CountingWindow
from rolltail.sea.climate import SeaState

FIELDS, AN_HOUR = 20, 50


def sea_with(rolls, hs=5.0, share=1.0, stands_in=False, seed=0):
    """Each field is counted for an hour."""
    count = len(rolls)
    screening = Screening(
        realization=np.arange(count) % FIELDS,
        track=np.arange(count, dtype=np.int32),
        time=np.full(count, 0.5),
        scores=np.column_stack([rolls, np.ones((count, 3))]),
        counts=np.zeros((4, 1500), np.int64),
        screened=np.arange(FIELDS),
        afloat=np.ones((FIELDS, 1), np.float32),
        variance=np.ones((FIELDS, 1), np.float32),
        over_stated=np.ones((FIELDS, 1), np.float32),
    )
    state = SeaState(hs, 10, 10, share)
    condition = SimpleNamespace(
        state=state, ensemble_id=str(hs), stands_in=stands_in, course=None, family=0
    )
    return with_tail(
        condition, FIELDS, CountingWindow(screening, 3600, 0, 1), SharedDraws(seed), 90
    )


def weibull(seed, shape=2.0, scale=8.0):
    return scale * np.random.default_rng(seed).weibull(shape, FIELDS * AN_HOUR)


@pytest.mark.parametrize("shape", [1.3, 2, 3.5])
def test_a_rate_ten_times_too_rare_to_count_is_found_and_its_interval_holds(shape):
    true = 0.1 / FIELDS
    level = np.array([8 * np.log(AN_HOUR / true) ** (1 / shape)])
    draws = np.array([sea_with(weibull(n, shape), seed=n).passing(level)[:, 0] for n in range(60)])
    assert 0.5 < np.median(draws[:, 0]) / true < 2
    lower, upper = np.quantile(draws[:, 1:], [0.025, 0.975], axis=1)
    assert np.mean((lower <= true) & (true <= upper)) >= 0.85


@pytest.mark.parametrize("freak", [55, 90])
def test_a_freak_roll_or_a_capsize_is_never_smoothed_away(freak):
    rate = sea_with(np.append(weibull(0), freak)).passing(np.array([freak]))[0, 0]
    assert rate == pytest.approx(1 / FIELDS, rel=0.02)


def test_a_sea_of_very_few_events_is_not_safe_past_the_largest():
    rolls = weibull(0)[:8]
    assert sea_with(rolls).passing(1.3 * rolls.max(keepdims=True))[0, 0] > 0


def test_a_sea_that_is_too_steep_counts_in_full_but_not_at_the_lower_end():
    usual, steep = (
        Pool([sea_with(weibull(0), stands_in=x)], SharedDraws(0)) for x in (False, True)
    )
    assert steep.per_hour[0].sum() == usual.per_hour[0].sum()
    assert steep.per_hour.sum(axis=1).min() == 0


def test_capsizes_in_a_taller_sea_keep_a_lower_one_from_looking_safe():
    seas = [sea_with(weibull(0), hs=4), sea_with(np.append(weibull(1), [90] * 5), hs=5)]
    lower = with_unseen_capsizes(seas, SharedDraws(0), 90)[0].passing(np.array([90]))[:, 0]
    assert lower[0] == 0
    assert 1 / FIELDS < np.quantile(lower, 0.975) < 4 / FIELDS


def test_the_pool_thins_the_events_and_keeps_the_long_term_rate():
    shares = 0.5 ** np.arange(1, 31)
    seas = [sea_with(weibull(n, scale=2 + n / 3), 1 + n, share) for n, share in enumerate(shares)]
    pool, levels = Pool(seas, SharedDraws(0)), np.array([1.0, 5, 10, 15, 20])
    assert len(pool.weight) < 0.8 * sum(len(sea.scores) for sea in seas)
    rates = pool.per_hour[0] @ (pool.scores[:, :1] >= levels)
    assert rates == pytest.approx(sum(sea.passing(levels)[0] for sea in seas), rel=0.02)
    assert not (pool.can_be_simulated & pool.is_modelled).any()


@pytest.mark.parametrize("seed", range(20))
def test_fields_add_up_to_the_budget_and_are_never_taken_back(seed):
    rng = np.random.default_rng(seed)
    family = np.append(np.arange(5), rng.integers(5, size=25))
    need, screened = rng.lognormal(0, 6, 30) * (rng.random(30) < 0.8), np.full(30, 8)
    total = int(rng.integers(41, 3000))
    fields = solved_further(need, screened, family, total)
    solved = np.array([fields[family == each].max() for each in range(5)])
    assert solved.sum() == total
    assert (fields >= screened).all()
    assert fields[need.argmax()] == solved[family[need.argmax()]]
    further = screened_further(need, screened, solved[family], 500)
    assert further.sum() <= 500
    assert ((screened <= further) & (further <= solved[family])).all()


def test_fields_go_as_the_root_of_the_variance():
    fields = solved_further(np.array([1.0, 9.0]), np.array([2, 2]), np.arange(2), 400)
    assert fields == pytest.approx([100, 300], abs=1)


@pytest.mark.parametrize(("winds", "share"), [((25, 25, 25), 1), ((25, 15, 9), 0.5**0.5)])
def test_a_roll_that_is_the_winds_is_not_scaled_down_with_the_waves(winds, share):
    seas = [sea_with(weibull(0), hs) for hs in (8, 4, 2)]
    conditions = [sea.condition for sea in seas]
    for condition, wind in zip(conditions, winds, strict=True):
        condition.wind = wind
    between = scaled_seas(conditions, {0: seas[0], 2: seas[2]}, SharedDraws(0), 90)[1]
    assert between.scores[0, 0] == pytest.approx(share * seas[0].scores[0, 0])
