"""What OpenFOAM's kind needs to know of the tank for a whole hull. It is slow to load."""

from rolltail.formats.digests import digest, digest_folder
from rolltail.response.kind import Demand, Setup
from rolltail.response.openfoam.ship import cost
from rolltail.response.openfoam.ship.grid import Grid, plan_grid


def grid_of(setup: Setup) -> Grid:
    assert setup.ship and setup.wave_period
    options = setup.openfoam
    return plan_grid(setup.ship, setup.wave_period, setup.depth, options.preset, options.template)


def mesh_name(setup: Setup) -> str:
    grid = grid_of(setup)
    planes = [each.round(3).tolist() for each in grid.planes]
    # The template's numerics determine the damping that is measured on the mesh.
    name = digest([grid.hull.to_dict(), planes, digest_folder(setup.openfoam.template)])
    return f"{setup.openfoam.preset}-{name}"


def demand(setup: Setup, duration: float) -> Demand:
    grid, options = grid_of(setup), setup.openfoam
    run = cost.estimate(grid, setup.course, duration, options.keep_fields, options.ranks)
    decay = 0.0 if options.preset == "rehearsal" else cost.decay_seconds(grid, setup.course.speed)
    sizes = run.memory_bytes, run.peak_bytes, run.kept_bytes
    return Demand(grid.cells, run.core_seconds, *sizes, preparation=decay)
