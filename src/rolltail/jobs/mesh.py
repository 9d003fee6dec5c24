"""Mesh the hull and check the mesh, for all the samples of one preset."""

from rolltail.errors import RolltailError
from rolltail.store import meshes
from rolltail.store.campaign import Campaign
from rolltail.system.terminal import say


def run(campaign: Campaign, name: str) -> None:
    setup = meshes.planned_meshes(campaign).get(name)
    if setup is None:
        raise RolltailError(f"The campaign no longer has the mesh {name}. Run it again.")
    say(f"Mesh: {meshes.make(campaign, name, setup)}.")
