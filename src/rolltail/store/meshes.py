"""The meshes that a campaign's samples share."""

from collections.abc import Iterator
from dataclasses import replace

from rolltail.methods.interface import Choice, EpisodeChoice
from rolltail.response.kind import Setup
from rolltail.store import locks
from rolltail.store.campaign import Campaign
from rolltail.store.rounds import finer_samples

# Written last.
_REPORT = "mesh.json"


def setup_of(campaign: Campaign, choice: Choice) -> Setup:
    """That of one sample."""
    setup = campaign.model.finer(campaign.setup) if choice.is_finer else campaign.setup
    if isinstance(choice, EpisodeChoice) and choice.tp:
        setup = replace(setup, wave_period=choice.tp)
    return replace(setup, course=choice.course)


def planned_meshes(campaign: Campaign) -> dict[str, Setup]:
    """By name. A climate's are those of its storm; a run in another sea makes that sea's."""
    model, setup = campaign.model, campaign.setup
    setups = [setup, model.finer(setup)] if finer_samples(campaign) else [setup]
    return {name: each for each in setups if (name := model.mesh_name(each))}


def missing_meshes(campaign: Campaign) -> Iterator[str]:
    return (name for name in planned_meshes(campaign) if not is_made(campaign, name))


def is_made(campaign: Campaign, name: str) -> bool:
    return (campaign.files.meshes / name / _REPORT).exists()


def make(campaign: Campaign, name: str, setup: Setup) -> str:
    """Unless it is made already. Gives its account."""
    with locks.holding(campaign.files.lock(f"mesh-{name}")):
        return campaign.model.make_mesh(setup, campaign.files.meshes / name)
