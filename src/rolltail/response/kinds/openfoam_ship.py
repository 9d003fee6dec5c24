"""What OpenFOAM's kind needs to know of the tank for a whole hull. It is slow to load."""

from collections.abc import Iterator

from rolltail.formats.digests import digest, digest_folder
from rolltail.response.kind import Demand, Setup
from rolltail.response.openfoam.ship import cost
from rolltail.response.openfoam.ship.grid import Grid, plan_grid
from rolltail.response.openfoam.ship.incident import SHORTEST

_FEWEST_COLUMNS = 19
# Of the shortest wave in the tank. A resonance takes in waves a little shorter than its own.
_SHORTEST_RESONANT = 4 / 3


def grid_of(setup: Setup) -> Grid:
    assert setup.ship
    options, period = setup.openfoam, setup.wave_period
    return plan_grid(setup.ship, period, setup.depth, options.preset, options.template)


def tank_warnings(setup: Setup) -> Iterator[str]:
    grid = grid_of(setup)
    if grid.design == 1:
        yield (
            "This case template is from rolltail 0.6.0. Its waves reach the hull two periods late, "
            "and short ones a quarter too low, so its roll may be too low. For the mended one, "
            "give `campaign` a new name, and leave out import_samples and "
            "response.openfoam.template."
        )
    if setup.openfoam.preset == "rehearsal":
        return
    waves = f"The waves that resonate with this hull, about {grid.resonant_wavelength:.0f} m long,"
    if grid.resonant_wavelength < _SHORTEST_RESONANT * grid.wavelength / SHORTEST:
        yield (
            f"{waves} are too short beside the sea's peak, of {grid.wavelength:.0f} m: OpenFOAM's "
            f"tank leaves out those under 1/{SHORTEST} of that. So its roll may be far too low, "
            "at any preset. Choose response.model: ship."
        )
    elif grid.resonant_columns < _FEWEST_COLUMNS:
        yield (
            f"{waves} span only {grid.resonant_columns:.0f} cells at the {setup.openfoam.preset} "
            f"preset, and need {_FEWEST_COLUMNS}. They lose height on their way to the hull, so "
            "its roll may be too low. Choose a finer response.openfoam.preset, or "
            "response.model: ship."
        )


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
