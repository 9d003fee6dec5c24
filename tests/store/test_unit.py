"""Which campaigns sample episodes, and what a change of sea does to them."""

import shutil

import pytest

from rolltail import bundled
from rolltail.config.root import Config
from rolltail.errors import RolltailError
from rolltail.methods.interface import EpisodeChoice
from rolltail.store.campaign import resolve, store
from rolltail.store.ensembles import ensemble_of, sea_id
from rolltail.store.inherited import wanted_campaign
from rolltail.store.reuse import outdated_samples
from rolltail.store.rounds import next_round
from rolltail.store.samples import PROPOSAL, Proposal
from tests.store.campaigns import add_sample
from tests.workflow.test_stored import STORED

WIND_SEA = {"spectrum": "jonswap", "hs": 4, "tp": 10}
SCREENED = {"model": "command", "command": ["ship", "{waves}"], "screening": {"roll_period": 14}}


def campaign(folder, **keys):
    return resolve(Config.model_validate(keys), folder)


@pytest.mark.parametrize(
    ("keys", "unit"),
    [
        ({}, "episode"),
        ({"response": {"model": "section"}}, "episode"),
        ({"response": SCREENED}, "episode"),
        ({"sampling": {"unit": "group"}}, "group"),
        ({"sampling": {"method": "likelihood_weighted"}}, "group"),
        ({"response": {"model": "command", "command": ["ship", "{waves}", "{length}"]}}, "group"),
        ({"response": {"model": "command", "command": ["ship"]}}, "group"),
        ({"import_samples": [STORED / "0.2.0/roll-equation"]}, "group"),
    ],
)
def test_the_default_unit_and_its_amplitudes(tmp_path, keys, unit):
    found = campaign(tmp_path, **keys)
    assert found.unit == unit
    assert found.config.waves.amplitudes == {"episode": "rayleigh", "group": "fixed"}[unit]


@pytest.mark.parametrize(
    "path", sorted((bundled.ROOT / "config").glob("paper-*")), ids=lambda p: p.name
)
def test_the_papers_configs_stay_on_groups(tmp_path, path):
    assert wanted_campaign([path], tmp_path).unit == "group"


@pytest.mark.parametrize(
    ("keys", "is_kept", "points"),
    [
        ({"sea": WIND_SEA}, True, 32),
        ({"sea": WIND_SEA, "waves": {"points_per_wavelength": 16}}, True, 16),
        ({"sea": WIND_SEA, "waves": {"wavelengths": 4096}}, True, 16),
        ({"sea": WIND_SEA, "waves": {"keep_spectrum": False}}, False, 16),
        ({"sea": WIND_SEA, "sampling": {"unit": "group"}}, False, 16),
        ({}, False, 16),
        ({"waves": {"keep_spectrum": True}}, True, 32),
    ],
)
def test_episodes_keep_the_spectrum_of_a_real_sea(tmp_path, keys, is_kept, points):
    waves = campaign(tmp_path, **keys).config.waves
    assert (waves.keep_spectrum, waves.points_per_wavelength) == (is_kept, points)


def test_a_campaign_of_release_0_4_keeps_its_waves(tmp_path):
    shutil.copytree(STORED / "0.4.0/section", tmp_path / "results/stored")
    waves = campaign(tmp_path, campaign="stored", sea=WIND_SEA).config.waves
    assert (waves.keep_spectrum, waves.points_per_wavelength) == (False, 16)


def test_groups_refuse_to_keep_the_spectrum(tmp_path):
    with pytest.raises(RolltailError, match=r"waves\.keep_spectrum acts on episodes"):
        campaign(tmp_path, waves={"keep_spectrum": True}, sampling={"unit": "group"})


@pytest.mark.parametrize(("sea", "is_idle"), [({}, True), (WIND_SEA, False)])
def test_a_cutoff_past_the_end_of_the_grid_is_said_to_be_idle(tmp_path, sea, is_idle):
    warnings = campaign(tmp_path, sea=sea, waves={"breaking_cutoff": 12}).warnings
    assert any("breaking_cutoff has no effect" in each for each in warnings) == is_idle


def test_a_stored_campaign_keeps_its_unit_and_never_mixes_two(tmp_path):
    shutil.copytree(STORED / "0.2.0/roll-equation", tmp_path / "results/stored")
    assert campaign(tmp_path, campaign="stored").unit == "group"
    begun = campaign(tmp_path, sampling={"unit": "group"})
    store(begun)
    add_sample(begun, 1)
    assert campaign(tmp_path).unit == "group"
    with pytest.raises(RolltailError, match=r"sampling\.unit: was group, is now episode"):
        outdated_samples(campaign(tmp_path, sampling={"unit": "episode"}))


@pytest.mark.parametrize(
    ("response", "mend"),
    [
        (SCREENED | {"screening": {}}, "roll_period"),
        (SCREENED | {"command": ["ship", "{amplitude}"]}, "{waves}"),
    ],
)
def test_episodes_are_refused_to_a_command_that_cannot_have_them(tmp_path, response, mend):
    with pytest.raises(RolltailError, match=mend):
        campaign(tmp_path, response=response, sampling={"unit": "episode"})


def test_brute_force_runs_its_samples_at_once_and_names_the_idle_keys(tmp_path):
    found = campaign(tmp_path, sampling={"batch": 2, "budget": 9})
    assert next_round(found) == range(1, 10)
    assert [text.split()[0] for text in found.warnings] == ["sampling.batch"]


def test_an_episode_that_has_not_begun_is_dropped_when_the_sea_changes(tmp_path):
    first = campaign(tmp_path, response=SCREENED)
    choice = EpisodeChoice(sea_id(first), "", 0, 0, 30.0, 300, 528, "worst")
    Proposal.of(choice, range(1, 2), first.fingerprint).write(first.files.sample(1) / PROPOSAL)
    assert outdated_samples(first) == []
    assert len(outdated_samples(campaign(tmp_path, response=SCREENED, sea={"hs": 9}))) == 1


def test_fields_without_records_never_serve_episodes(tmp_path):
    by_groups = ensemble_of(campaign(tmp_path, sampling={"unit": "group"}))
    by_groups.create()
    by_episodes = ensemble_of(campaign(tmp_path, waves={"amplitudes": "fixed"}))
    assert by_episodes.physics == by_groups.physics
    assert by_episodes.folder != by_groups.folder


@pytest.mark.parametrize("unit", ["group", "episode"])
def test_a_lead_is_said_to_be_idle_in_groups(tmp_path, unit):
    response = {"model": "openfoam", "openfoam": {"longest_lead": 10}}
    warnings = campaign(tmp_path, response=response, sampling={"unit": unit}).warnings
    assert any("longest_lead has no effect" in each for each in warnings) == (unit == "group")
