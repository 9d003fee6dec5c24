"""What a whole hull in OpenFOAM is expected to take, and what it is said to have taken."""

import pytest

from rolltail.config.root import Config
from rolltail.driver import needs
from rolltail.driver.cost import forecast
from rolltail.methods.interface import EpisodeChoice
from rolltail.store.campaign import resolve
from rolltail.store.meshes import planned_meshes
from rolltail.store.samples import PROPOSAL, Proposal
from rolltail.store.spending import spent

SHIP = {"form": "container_ship", "length": 80, "beam": 18, "depth": 10, "draft": 6, "gm": 1.5}


def campaign_in(folder, speed="0", **sea):
    keys = {
        "hull": SHIP,
        "course": {"heading": 150, "speed": speed},
        "sea": {"spectrum": "jonswap"} | (sea or {"hs": 3, "tp": 9}),
        "response": {"model": "openfoam", "openfoam": {"finer_runs": 0}},
    }
    return resolve(Config.model_validate(keys), folder)


def test_every_speed_of_a_polar_counts_at_its_own_cost(tmp_path):
    slow, fast, both = (campaign_in(tmp_path, x) for x in ("0", "18 kn", ["0", "18 kn"]))
    (name,) = planned_meshes(both)
    at_rest, at_speed, in_all = (needs.of_a_mesh(x, name, 1)["time"] for x in (slow, fast, both))
    assert at_speed > 1.2 * at_rest
    assert in_all == pytest.approx(at_rest + at_speed)
    *each, mean = (forecast(x, []).runs["coarse"].core_seconds for x in (slow, fast, both))
    assert mean == pytest.approx(sum(each) / 2)


def test_a_sample_in_another_sea_of_a_climate_asks_for_its_own_decay(tmp_path):
    (tmp_path / "seas.csv").write_text("hs,tp,count\n3,9,5\n2,7,5\n")
    campaign = campaign_in(tmp_path, climate=tmp_path / "seas.csv")
    choice = EpisodeChoice("", "", 0, 0, 30, 0, 400, "", hs=2, tp=7, heading=150)
    Proposal.of(choice, range(1, 2), {}).write(campaign.files.sample(1) / PROPOSAL)
    alone = campaign_in(tmp_path, hs=2, tp=7)
    (name,) = planned_meshes(alone)
    parts = needs.of_a_mesh(alone, name, 1)["time"] + needs.of_a_sample(alone, 1, 1)["time"]
    assert needs.of_a_sample(campaign, 1, 1)["time"] == pytest.approx(parts, rel=1e-3)


def test_a_meshs_decay_is_part_of_what_was_spent(tmp_path):
    campaign = campaign_in(tmp_path)
    case = campaign.files.meshes / "coarse-0" / "decay-0.000" / "case"
    case.mkdir(parents=True)
    (case / "log.interFoam").write_text("\nnProcs : 2\nExecutionTime = 900 s  ClockTime = 910 s\n")
    assert spent(campaign, []).sample_cpu_hours == pytest.approx(0.5, rel=0.01)
