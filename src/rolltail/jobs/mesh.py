"""Mesh the hull, check the mesh and measure its damping, for all the samples of one preset."""

import shlex
from dataclasses import replace

from rolltail.errors import RolltailError
from rolltail.store import locks, meshes
from rolltail.store.campaign import Campaign
from rolltail.system.terminal import say


def run(campaign: Campaign, name: str, ranks: int, launcher: str) -> None:
    setup = meshes.planned_meshes(campaign).get(name)
    if setup is None:
        raise RolltailError(f"The campaign no longer has the mesh {name}. Run it again.")
    setup = meshes.in_a_job(campaign, setup, ranks, shlex.split(launcher))
    with locks.holding(campaign.files.lock(f"mesh-{name}")):
        for speed in meshes.lacking_speeds(campaign, name):
            course = replace(setup.course, speed=speed)
            account = campaign.model.prepare_mesh(replace(setup, course=course))
            meshes.note_prepared(campaign, name, speed)
            say(f"Mesh: {account}.")
