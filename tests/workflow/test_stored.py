"""Campaigns stored by earlier releases. Never rewrite one: add those of each new release."""

import os
import shutil
from pathlib import Path

import numpy as np
import pytest

from rolltail import __version__, bundled
from rolltail.formats.digests import digest_folder
from rolltail.response.openfoam.accuracy import TEMPLATE_KEY
from rolltail.response.openfoam.template import check_template
from rolltail.store.allocation import missing_waves
from rolltail.store.campaign import load, resolve, store
from rolltail.store.ensembles import ensemble_of, finished_chunks
from rolltail.store.freshness import groups_are_current
from rolltail.store.inherited import wanted_campaign
from rolltail.store.narrow_seas import adopt_old_ensemble
from rolltail.store.reuse import importable_samples, outdated_samples
from rolltail.store.rounds import next_round
from rolltail.store.samples import finished_samples
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.files import read_records
from tests.workflow.project import BIN

STORED = Path(__file__).with_name("stored")
TEMPLATE_OF_RELEASE = {
    "0.1.0": "f93b5946cf45",
    "0.2.0": "57e530e8e9c4",
    "0.3.0": "9edac7eb6632",
    "0.4.0": "41c0a982d2d9",
    "0.5.0": "6e63f75be79c",
    "0.6.0": "6e63f75be79c",
    "0.7.0": "6e63f75be79c",
    "0.7.1": "6e63f75be79c",
}
SHIP_TEMPLATE_OF_RELEASE = {
    "0.6.0": "cc909ac28ac8",
    "0.7.0": "8270553bff6a",
    "0.7.1": "8270553bff6a",
}


def stored_as(*names, unless_of=None):
    found = sorted(path for name in names for path in STORED.glob(f"*/{name}"))
    found = [path for path in found if path.parent.name != unless_of]
    return pytest.mark.parametrize("stored", found, ids=lambda p: f"{p.parent.name}-{p.name}")


def opened(project, stored):
    project.config = {"campaign": "stored"}
    shutil.copytree(stored, project.results)
    for typed in [stored / "config.yaml", *stored.glob("table.csv")]:
        shutil.copy(typed, project.folder)
    return project


@pytest.mark.slow
@stored_as(
    *("roll-equation", "command", "narrow", "episodes", "section", "climate", "ship", "polar"),
    unless_of=__version__,  # the other tests extend this release's
)
def test_a_stored_campaign_is_extended_with_nothing_redone(project, stored):
    # As in an activated environment, since one command's `python` needs netCDF4.
    project.environment["PATH"] = os.pathsep.join([str(BIN), os.environ["PATH"]])
    opened(project, stored)
    rows, paid = project.rows(), project.written("samples/*/*") | project.written("waves/*/[0-9]*")
    assert project.status()["samples"]["completed"] == len(rows) == 3
    output = project.run("--config", "sampling={budget: 4}")
    assert "Waves:" not in output
    assert project.written("**/*").items() >= paid.items()
    assert [row["response"] for row in project.rows()[:3]] == [row["response"] for row in rows]
    assert project.summary()["samples"]["completed"] == 4


@stored_as("openfoam")
def test_a_stored_template_still_fills(stored):
    check_template(stored / "template")


@pytest.mark.slow
@pytest.mark.parametrize(("width", "recognised"), [(0.01, True), (0.009, False)])
def test_the_waves_of_a_very_narrow_sea_serve_only_their_own_width(project, width, recognised):
    opened(project, STORED / "0.2.0/narrow")
    campaign = wanted_campaign(
        [project.folder / "config.yaml"], project.folder, {"sea": {"relative_width": width}}
    )
    adopt_old_ensemble(campaign)
    assert bool(finished_chunks(campaign)) == recognised


@stored_as(
    "roll-equation",
    "command",
    "openfoam",
    "episodes",
    "section",
    "openfoam-episodes",
    "openfoam-ship",
    "climate",
    "ship",
    "polar",
)
def test_stored_waves_and_samples_still_hold(project, stored):
    campaign = wanted_campaign([opened(project, stored).folder / "config.yaml"], project.folder)
    assert groups_are_current(campaign)
    assert missing_waves(campaign) == []
    assert len(finished_samples(campaign.files)) == campaign.config.sampling.budget
    assert campaign.unit == "episode" or next_round(campaign) is None
    assert outdated_samples(campaign) == []


@stored_as("episodes")
def test_a_field_that_is_solved_again_meets_its_stored_records(stored):
    """An episode is cut in this way, so the solver must keep the steps that it took then."""
    campaign = load(stored)
    ensemble = Ensemble(campaign.sea, campaign.config.waves, campaign.config.seed)
    (records,) = read_records(finished_chunks(campaign)[0].file)
    recorded = ensemble_of(campaign).recorded
    again = [ensemble.realize(index, [], recorded).records for index in records.realization]
    assert np.abs(again - records.elevation).max() < 1e-4 * campaign.sea.hs


@pytest.mark.parametrize(
    "keys", ["hull: {beam: 16, kg: 5.5}", "sea: {gamma: 3.3}", "response: {command: [echo, '5']}"]
)
def test_a_stored_campaign_is_not_turned_into_another_by_keys_that_it_ignored(project, keys):
    path = opened(project, STORED / "0.2.0/roll-equation").folder / "config.yaml"
    path.write_text(f"{path.read_text()}{keys}\n")
    for _ in range(2):
        campaign = wanted_campaign([path], project.folder)
        assert groups_are_current(campaign)
        assert (next_round(campaign), outdated_samples(campaign)) == (None, [])
        store(campaign)


def test_another_case_template_comes_with_another_version():
    """Otherwise a stored campaign would take the upgrade for the user's edit, and stop."""
    assert digest_folder(bundled.CASE_TEMPLATE) == TEMPLATE_OF_RELEASE[__version__]
    assert digest_folder(bundled.SHIP_TEMPLATE) == SHIP_TEMPLATE_OF_RELEASE[__version__]


@stored_as("openfoam", "openfoam-episodes", "openfoam-ship")
def test_each_releases_pinned_template_is_the_one_that_it_stored(stored):
    campaign = load(stored)
    pins = SHIP_TEMPLATE_OF_RELEASE if campaign.ship else TEMPLATE_OF_RELEASE
    pinned = pins[campaign.template_release]
    assert digest_folder(stored / "template") == campaign.fingerprint[TEMPLATE_KEY] == pinned


@pytest.mark.slow
@pytest.mark.needs("openfoam")
def test_a_stored_cfd_campaign_is_extended_with_nothing_redone(project):
    opened(project, STORED / "0.2.0/openfoam")
    paid = project.written("samples/*/*") | project.written("waves/*/[0-9]*")
    output = project.run("--config", "sampling={budget: 3}")
    assert "2 samples finished" in output and "Waves:" not in output
    assert project.written("**/*").items() >= paid.items()
    assert project.summary()["samples"]["completed"] == 3


@pytest.mark.slow
@pytest.mark.needs("openfoam")
def test_a_campaign_with_growing_waves_goes_on_unmixed_and_says_so(project):
    opened(project, STORED / "0.1.0/openfoam")
    assert any("waves grow" in warning for warning in project.status()["warnings"])
    paid = project.written("samples/*/*")
    assert "2 samples finished" in project.run("--config", "sampling={budget: 3}")
    assert project.written("**/*").items() >= paid.items()
    assert project.summary()["samples"]["completed"] == 3
    assert "linearUpwind" in (project.results / "samples/3/case/system/fvSchemes").read_text()
    assert (project.results / "report.html").read_text().count("waves grow") == 1


@pytest.mark.slow
@pytest.mark.needs("openfoam")
@pytest.mark.parametrize(
    ("stored", "said"),
    [
        ("0.3.0/openfoam-episodes", "before rolltail 0.4.0"),
        ("0.6.0/openfoam-ship", "rolltail 0.6.0"),
    ],
)
def test_a_stored_campaign_of_cfd_episodes_keeps_its_tank_and_says_so(project, stored, said):
    opened(project, STORED / stored)
    campaign = wanted_campaign([project.folder / "config.yaml"], project.folder)
    assert any(said in warning for warning in campaign.warnings)
    waves, sample = project.results / "samples/1/waves.nc", finished_samples(campaign.files)[0]
    again = campaign.model.build(campaign.setup).simulate(
        sample.result.choice.incident(campaign.sea, waves), project.folder / "again"
    )
    assert again.response == pytest.approx(sample.run.value, rel=1e-3)


@stored_as("openfoam")
def test_a_new_campaign_imports_stored_cfd_samples_with_their_template(tmp_path, stored):
    config = load(stored).config.model_copy(update={"import_samples": [stored]})
    campaign = resolve(config, tmp_path)
    assert len(importable_samples(campaign)) == 2
    # A stored config names every key, as if all had been typed.
    said = [each for each in campaign.warnings if "breaking_cutoff has no effect" not in each]
    assert said == list(load(stored).warnings)
    store(campaign)
    assert resolve(config, tmp_path).template == campaign.files.template
