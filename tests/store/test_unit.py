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
