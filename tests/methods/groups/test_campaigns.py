"""Whole campaigns on toy ships, judged against the ship's own rolls, sorted."""

import json
from dataclasses import asdict

import numpy as np
import pytest
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st

from rolltail.methods.groups.assessment import assess
from rolltail.methods.groups.design import propose
from rolltail.methods.groups.distribution import nearest_cells
from rolltail.methods.groups.failures import unresolved
from rolltail.methods.groups.samples import Sample, SamplerSettings
from rolltail.methods.groups.surrogate import fit, groups_of
from rolltail.methods.stopping import Assessment
from tests.methods.groups.toys import (
    AMPLITUDE,
    DENSITY,
    LENGTH,
    SEA,
    campaign,
    rayleigh_sea,
    resonant,
    sorted_level,
    upright,
)

METHODS = ["likelihood_weighted", "paper", "random"]
TRUE_LEVEL = sorted_level(resonant, 1e-4)


def capsize_probability(samples, chosen):
    levels = np.linspace(0, chosen.capsize_angle, 200)
    return fit(samples, DENSITY, chosen).surface().exceedance(DENSITY.mass, levels)[-1]


@pytest.mark.parametrize(
    ("method", "batch", "error"),
    [("likelihood_weighted", 1, 0.002), ("likelihood_weighted", 4, 0.002), ("paper", 2, 0.03)],
)
def test_eighteen_samples_find_the_sorted_level(method, batch, error):
    chosen = SamplerSettings(method)
    found = assess(campaign(upright(resonant), 18, chosen, batch), SEA, chosen, seed=0)
    assert found.level == pytest.approx(TRUE_LEVEL, rel=error)
    assert found.q > 0
    assert found.q_prime == pytest.approx(
        found.q / resonant(AMPLITUDE, LENGTH)[DENSITY.mass > 0].max() ** 7, rel=0.4
    )
    if method != "paper":
        assert found.lower < TRUE_LEVEL < found.upper
        assert found.uncertainty < 0.02
        assert not found.doubt


def test_random_groups_follow_the_ensemble_and_are_not_trusted_on_the_tail():
    chosen = SamplerSettings("random")
    groups = np.array(propose([], SEA, chosen, count=4000, seed=0))
    observed = np.column_stack([SEA.amplitude, SEA.length])
    shares = [0.1, 0.5, 0.9]
    assert np.quantile(groups, shares, 0) == pytest.approx(np.quantile(observed, shares, 0), 0.05)
    assert "tallest" in assess(campaign(upright(resonant), 18, chosen), SEA, chosen, seed=0).doubt


@pytest.mark.parametrize("method", METHODS)
def test_a_batch_is_new_distinct_possible_and_repeatable(method):
    samples = campaign(upright(resonant), 6)
    groups = propose(samples, SEA, SamplerSettings(method), count=4, seed=3)
    assert groups == propose(samples, SEA, SamplerSettings(method), count=4, seed=3)
    assert len({*groups, *map(tuple, groups_of(samples))}) == 10
    assert DENSITY.mass[nearest_cells(DENSITY, *np.array(groups).T)].all()


def test_noise_and_repeated_groups_are_averaged_and_noticed():
    rng = np.random.default_rng(1)
    noisy = upright(lambda *group: resonant(*group) * (1 + 0.03 * rng.normal()))
    samples = campaign(noisy, 22, batch=4)
    samples += [noisy(sample.amplitude, sample.length) for sample in samples[-8:]]
    found = assess(samples, SEA, SamplerSettings(), seed=0)
    assert found.level == pytest.approx(TRUE_LEVEL, rel=0.03)
    assert found.lower < TRUE_LEVEL < found.upper
    noise = [
        member.prior.noise_variance for member in fit(samples, DENSITY, SamplerSettings()).members
    ]
    assert 0.015 < np.sqrt(np.median(noise)) < 0.05


@pytest.mark.parametrize("roll", [0.0, 7.0])
def test_a_constant_response_is_its_own_tail(roll):
    samples = campaign(upright(lambda *_: roll), 10, batch=4)
    assert assess(samples, SEA, SamplerSettings(), seed=0).level == pytest.approx(roll, abs=0.02)


def test_roll_that_climbs_to_the_capsize_angle_gives_the_mass_beyond_it():
    def simulate(*group):
        roll = resonant(*group)
        return Sample(*group, "completed", roll) if roll < 28 else Sample(*group, "capsized", 28.0)

    chosen = SamplerSettings(capsize_angle=28.0)
    samples = campaign(simulate, 18, chosen, batch=2)
    expected = DENSITY.mass[resonant(AMPLITUDE, LENGTH) > 28].sum()
    assert capsize_probability(samples, chosen) == pytest.approx(expected, rel=0.1)
    assert assess(samples, SEA, chosen, seed=0).level == 28


@pytest.mark.slow
def test_a_sudden_capsize_gives_the_mass_beyond_it_and_spares_the_fit_beside_it():
    def simulate(amplitude, length):
        if amplitude > 13:
            return Sample(amplitude, length, "capsized", 90.0)
        return upright(resonant)(amplitude, length)

    samples = campaign(simulate, 30, batch=2)
    expected = DENSITY.mass[AMPLITUDE > 13].sum()
    assert 0.8 < capsize_probability(samples, SamplerSettings()) / expected < 1.6
    beside = np.array([[12.0, 450.0], [12.0, 800.0], [8.0, 600.0]])
    assert fit(samples, DENSITY, SamplerSettings()).roll(beside) == pytest.approx(
        resonant(*beside.T), 0.04
    )


def test_a_crash_is_a_lower_bound_and_no_more():
    samples, group = campaign(upright(resonant), 10, batch=4), np.array([[11.0, 1200.0]])

    def roll_after_crash_at(bound):
        crash = Sample(*group[0], "failed", bound)
        return fit([*samples, crash], DENSITY, SamplerSettings()).roll(group)[0]

    assert roll_after_crash_at(1.0) == pytest.approx(roll_after_crash_at(0.0), rel=1e-3)
    assert roll_after_crash_at(0.0) == pytest.approx(resonant(*group[0]), rel=0.05)
    assert 37 < roll_after_crash_at(38.0) < 48


@pytest.mark.parametrize("method", METHODS[:2])
def test_crashes_in_the_tail_are_not_repeated_and_keep_it_unsettled(method):
    def simulate(amplitude, length):
        if amplitude > 12:
            return Sample(amplitude, length, "failed", 5.0)
        return upright(resonant)(amplitude, length)

    samples = campaign(simulate, 16, SamplerSettings(method), batch=2)
    assert len({(sample.amplitude, sample.length) for sample in samples}) == 16
    hidden = DENSITY.mass[unresolved(samples, DENSITY)].sum()
    assert 0.3 < hidden / DENSITY.mass[AMPLITUDE > 12].sum() < 10
    assert "unknown" in assess(samples, SEA, SamplerSettings(method), seed=0).doubt


def test_a_crash_below_completed_groups_leaves_nothing_unresolved():
    samples = campaign(upright(resonant), 14, batch=4)
    samples.append(Sample(4.0, 600.0, "failed", 0.0))
    assert DENSITY.mass[unresolved(samples, DENSITY)].sum() == 0


SAMPLES = st.builds(
    Sample,
    amplitude=st.sampled_from([0.01, 3.0, 3.0001, 14.0, 24.0]),
    length=st.sampled_from([40.0, 600.0, 9000.0]),
    status=st.sampled_from(["completed", "completed", "capsized", "failed"]),
    value=st.sampled_from([0.0, 1e-9, 5.0, 89.0]),
)
DIPS_BELOW_ZERO = [
    Sample(14.0, 9000.0, "capsized", 0.0),
    Sample(0.01, 600.0, "completed", 5.0),
    Sample(24.0, 600.0, "completed", 0.0),
    Sample(14.0, 600.0, "failed", 1e-9),
    *[Sample(3.0001, 40.0, "completed", 89.0)] * 2,
    Sample(14.0, 600.0, "completed", 0.0),
]


@pytest.mark.slow
@settings(max_examples=15, phases=[Phase.explicit, Phase.generate])  # shrinking takes minutes
@example([Sample(0.01, 40.0, "completed", 0.0), Sample(0.01, 40.0, "failed", 89.0)], "paper", 1)
@example([Sample(3.0, 40.0, "completed", 0.0), Sample(3.0, 40.0, "failed", 89.0)], METHODS[0], 1)
@example(DIPS_BELOW_ZERO, "paper", 1)
@given(st.lists(SAMPLES, max_size=7), st.sampled_from(METHODS[:2]), st.sampled_from([1, 400]))
def test_any_samples_give_finite_figures_and_a_full_batch(samples, method, realizations):
    sea, chosen = rayleigh_sea(realizations), SamplerSettings(method)
    groups = np.array(propose(samples, sea, chosen, count=2, seed=0))
    assert groups.shape == (2, 2)
    assert (groups > 0).all()
    found = assess(samples, sea, chosen, seed=0)
    assert Assessment(**json.loads(json.dumps(asdict(found), allow_nan=False))) == found
    if found.level is not None:
        assert 0 <= found.lower <= found.level <= found.upper <= 90
