"""A screen that lags a round behind the runs, so that it can be fitted while they run."""

from functools import partial

import pytest

from benchmarks import climate_theory
from benchmarks.climate_campaigns import campaign_in, sampled, with_waves
from rolltail.jobs import waves
from rolltail.methods.episodes.fitting import waves_in
from rolltail.methods.episodes.voyages import Voyages
from rolltail.methods.registry import build_method
from rolltail.store.allocation import missing_waves
from rolltail.store.ensembles import ensemble_of
from rolltail.store.study import whole_study
from tests.methods.studies import changed

pytestmark = pytest.mark.slow

SHIP = partial(climate_theory.largest_roll, period=13, damping=0.07)


def study_in(folder, is_climate):
    (table := folder / "table.csv").write_text("# weights\nHs,Tz,n\n4,9,9\n8,9,1\n8,11.5,1\n")
    keys = {
        "sea": {"climate": str(table)}
        if is_climate
        else {"spectrum": "jonswap", "hs": 6, "tp": 13},
        "waves": {"order": 1, "wavelengths": 16, "realizations": 40},
        "response": {"command": ["ship", "{waves}"], "screening": {"roll_period": 14}},
        "sampling": {"initial": 4, "batch": 3},
    }
    campaign = campaign_in(folder, keys)
    if is_climate:
        with_waves(campaign)
    else:
        ensemble_of(campaign).create()
        for ensemble, span in missing_waves(campaign):
            waves.run(campaign, ensemble.folder.name, span, 1, "")
    return changed(whole_study(campaign), lag=3)


@pytest.mark.parametrize("is_climate", [False, True])
def test_a_round_ends_without_screening_and_as_it_would_after_a_kill(
    tmp_path, monkeypatch, is_climate
):
    study = study_in(tmp_path, is_climate)
    runs = sampled(build_method("episode", study), SHIP, tmp_path, (4, 7))
    resumed, method = (build_method("episode", study) for _ in range(2))
    expected = resumed.assess(runs), resumed.propose(runs, 3)
    assert "worst" in [choice.reason for choice in expected[1]]

    method.look_ahead(runs[:4], [run.choice for run in runs[4:]], 3)
    monkeypatch.delattr(Voyages, "extend")
    assert (method.assess(runs), method.propose(runs, 3)) == expected
    posterior = method.posterior_from(runs, whole=False)
    alone = [
        screen.largest(screen.motion(waves_in([observation], screen)))[0]
        for screen, observation in posterior.in_their_seas(posterior.fit.screen)
    ]
    assert len(alone) == 7
    assert posterior.fit.predicted[4:] == pytest.approx(alone[4:], rel=0.02)
