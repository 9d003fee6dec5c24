"""The meshes that a campaign's samples share."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from rolltail.formats import atomic
from rolltail.methods.interface import Choice, EpisodeChoice
from rolltail.response.kind import Setup
from rolltail.store.campaign import Campaign
from rolltail.store.rounds import finer_samples


def setup_of(campaign: Campaign, choice: Choice) -> Setup:
    """That of one sample."""
    setup = campaign.model.finer(campaign.setup) if choice.is_finer else campaign.setup
    if isinstance(choice, EpisodeChoice) and choice.tp:
        setup = replace(setup, wave_period=choice.tp)
    return replace(setup, course=choice.course)


def in_a_job(campaign: Campaign, setup: Setup, ranks: int, launcher: list[str]) -> Setup:
    """With the campaign's mesh, and the ranks that the job was given."""
    name, options = campaign.model.mesh_name(setup), setup.openfoam
    mesh = (campaign.files.meshes / name).resolve() if name else None
    options = replace(options, ranks=ranks, launcher=options.launcher or launcher, mesh=mesh)
    return replace(setup, openfoam=options)


def planned_meshes(campaign: Campaign) -> dict[str, Setup]:
    """By name. A climate's are those of its storm; a run in another sea makes that sea's."""
    model, setup = campaign.model, campaign.setup
    setups = [setup, model.finer(setup)] if finer_samples(campaign) else [setup]
    return {name: each for each in setups if (name := model.mesh_name(each))}


def warnings_in_other_seas(campaign: Campaign, choices: Iterable[Choice]) -> Iterator[str]:
    """Of the meshes of a climate's runs. The campaign's own warnings are only of its storm's."""
    periods = sorted({each.tp for each in choices if isinstance(each, EpisodeChoice) and each.tp})
    faults = {
        period: warning
        for period in periods
        for warning in campaign.model.episode_warnings(replace(campaign.setup, wave_period=period))
        if warning not in campaign.warnings
    }
    if faults:
        listed, longest = ", ".join(f"{period:.3g}" for period in faults), max(faults)
        yield (
            f"The mesh is too coarse for the runs in seas of Tp {listed} s. At {longest:.3g} s: "
            f"{faults[longest]}"
        )


def missing_meshes(campaign: Campaign) -> Iterator[str]:
    return (name for name in planned_meshes(campaign) if lacking_speeds(campaign, name))


def lacking_speeds(campaign: Campaign, name: str) -> list[float]:
    """Those of the campaign, in m/s, for which the mesh has yet to be prepared."""
    return sorted({each.speed for each in campaign.courses_met} - _speeds(campaign, name))


def note_prepared(campaign: Campaign, name: str, speed: float) -> None:
    atomic.write_json(_speeds_file(campaign, name), sorted({*_speeds(campaign, name), speed}))


def _speeds(campaign: Campaign, name: str) -> set[float]:
    try:
        return set(json.loads(_speeds_file(campaign, name).read_bytes()))
    except (FileNotFoundError, ValueError):
        return set()


def _speeds_file(campaign: Campaign, name: str) -> Path:
    return campaign.files.meshes / name / "speeds.json"
