"""What OpenFOAM's kind needs to know of the tank for a whole hull. It is slow to load."""

from pathlib import Path

from rolltail.formats.digests import digest
from rolltail.response.kind import Demand, Setup
from rolltail.response.openfoam.ship import cost
from rolltail.response.openfoam.ship.grid import Grid, plan_grid
from rolltail.response.openfoam.ship.mesh import make_mesh


def grid_of(setup: Setup) -> Grid:
    assert setup.ship and setup.wave_period
    options = setup.openfoam
    return plan_grid(setup.ship, setup.wave_period, setup.depth, options.preset, options.template)


def mesh_name(setup: Setup) -> str:
    grid = grid_of(setup)
    planes = [each.round(3).tolist() for each in grid.planes]
    return f"{setup.openfoam.preset}-{digest([grid.hull.to_dict(), planes])}"


def mesh(setup: Setup, folder: Path) -> str:
    report = make_mesh(grid_of(setup), folder)
    return (
        f"{report.cells:,} cells at the {setup.openfoam.preset} preset; its volume is "
        f"{report.volume_error:+.1%} and its GM {report.gm_error:+.2f} m off the hull's, which the "
        "loading makes up for"
    )


def demand(setup: Setup, duration: float) -> Demand:
    grid, options = grid_of(setup), setup.openfoam
    run = cost.estimate(grid, setup.course, duration, options.keep_fields, options.ranks)
    return Demand(grid.cells, run.core_seconds, run.memory_bytes, run.peak_bytes, run.kept_bytes)
