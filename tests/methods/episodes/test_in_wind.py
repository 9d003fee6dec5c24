"""A voyage in wind and the episode that is cut from it, in a sea scaled as a climate's are."""

from dataclasses import replace

import numpy as np
import pytest

from rolltail import jonswap
from rolltail.config.loading import understand
from rolltail.methods.episodes.choices import Episodes
from rolltail.methods.episodes.fitting import waves_in
from rolltail.methods.episodes.in_wind import records_adrift
from rolltail.methods.episodes.observations import observe
from rolltail.methods.episodes.under_way import Fleet, events_in
from rolltail.methods.episodes.voyages import guessed_screen, screen_in
from rolltail.methods.interface import Run
from rolltail.store.campaign import resolve
from rolltail.store.study import study_of
from rolltail.waves.directional import ensemble_for
from rolltail.waves.record_file import read_wind

pytestmark = pytest.mark.slow

SIZES = {"beam": 20, "depth": 12, "draft": 6.5, "gm": 1.0, "damping": 0.1}
SECTION = {"hull": SIZES, "wind": {"area": 16, "height": 9}}
SHIP = {
    "hull": SIZES | {"form": "container_ship", "length": 120},
    "wind": {"area": 1900, "height": 9, "direction": -30},
    "course": {"heading": 110, "speed": "3 kn"},
}
WAVES = {"order": 1, "wavelengths": 8, "points_per_wavelength": 8, "periods": 40}


def voyage(folder, keys, spreading=0):
    sea = {"hs": 7, "tp": 12, "spreading": spreading}
    campaign = resolve(understand([], keys | {"sea": sea, "waves": WAVES})[0], folder)
    study = study_of(campaign, [])
    solved = replace(jonswap(hs=3, tp=9), spreading=campaign.sea.spreading)
    condition = replace(study.conditions[0], solved_in=solved)
    study = replace(study, conditions=[condition])
    return campaign, study, ensemble_for(solved, study.waves, condition.seed)


def test_a_section_meets_the_field_where_it_has_drifted_to(tmp_path):
    _, study, ensemble = voyage(tmp_path, SECTION)
    condition = study.conditions[0]
    modes = ensemble.realize(0, [], condition.recorded).modes
    (met,) = records_adrift(condition, ensemble, 0, modes).elevation
    (height, length), time = condition.scale, np.arange(len(modes)) * 12 / 16
    k = ensemble.wavenumber[: modes.shape[1]] / length
    x = 3 * 2 * np.pi / condition.sea.k0 + condition.track.drift * time
    there = 2 * height * (modes * np.exp(1j * np.outer(x, k))).real.sum(axis=1)
    assert condition.track.drift > 1
    assert met[3] == pytest.approx(there, abs=0.01)


@pytest.mark.parametrize(("keys", "spreading"), [(SECTION, 0), (SHIP, 0), (SHIP, 2)])
def test_an_episode_has_its_voyages_gusts_and_drift_and_so_its_roll(tmp_path, keys, spreading):
    campaign, study, ensemble = voyage(tmp_path, keys, spreading)
    condition, guess = study.conditions[0], guessed_screen(study)
    screen = screen_in(guess, condition)
    ((events,),) = events_in(ensemble, 2, [Fleet(condition, [screen])], spacing=2)
    late = np.flatnonzero((events.time > 25) & (events.time < 44) & (events.track > 0))
    worst = late[events.roll[late].argmax()]
    episodes, path = Episodes(study, lambda: guess), tmp_path / "waves.nc"
    place = 2, int(events.track[worst]), float(events.time[worst])
    choice = episodes.choice_at(condition, guess, place, "worst")
    episodes.write(choice, path)

    wind = read_wind(path)
    assert wind.speed[0] == 0 and wind.speed[-20:].std() > 0.5
    assert wind.mean_speed == pytest.approx(22.1, abs=0.1)
    model = campaign.model.build(campaign.setup)
    history = model.simulate(choice.incident(campaign.sea, path), tmp_path).history
    at_event = abs(history["roll"].sel(time=slice(history["time"][-1] - 4 * 12, None))).max()
    assert float(at_event) == pytest.approx(events.roll[worst], rel=0.03)
    assert history["sway"][-1] == pytest.approx(wind.drift * float(history["time"][-1]), abs=25)

    run = Run(choice, "completed", 0.0, path, tmp_path / "none")
    observed = screen.motion(waves_in([observe(run, 12, study.sea_id, guess)], screen))
    assert abs(observed.roll).max() == pytest.approx(float(abs(history["roll"]).max()), rel=0.03)
