"""The variables of a whole hull's case template, and checking such a template."""

import math
import shlex
import sys
from pathlib import Path
from typing import Any

import numpy as np

from rolltail.response.openfoam.design import cells_a_beam, ship_tank_design
from rolltail.response.openfoam.ship.incident import stream_of
from rolltail.response.openfoam.ship.tank import ShipTank
from rolltail.response.openfoam.template import (
    AIR_DENSITY,
    REQUIRED_FILES,
    check_files,
    check_filling,
)
from rolltail.sea.dispersion import GRAVITY

_WATER_VISCOSITY = 1.2e-6
# With which a template is tried.
_NUMBERS = (
    "scale gravity water_density water_viscosity air_density air_viscosity wave_period wavelength "
    "beam length mass acceleration_relaxation inner_distance outer_distance speed end_time "
    "max_delta_t write_interval"
)


def case_variables(tank: ShipTank, *, ranks: int, safer: bool) -> dict[str, Any]:
    """In the case's units."""
    hull, grid, scale = tank.hull, tank.grid, tank.grid.scale
    return {
        "scale": scale,
        "gravity": GRAVITY * scale,
        "water_density": hull.density,
        "water_viscosity": _WATER_VISCOSITY * scale**2,
        "air_density": AIR_DENSITY,
        "air_viscosity": 0.15 * math.sqrt(GRAVITY * grid.cell[0] ** 3) * scale**2,
        "wave_period": tank.wave_period,
        "wavelength": grid.wavelength * scale,
        "beam": hull.beam * scale,
        "length": hull.length * scale,
        "mass": tank.mass * scale**3,
        "inertia": (tank.inertia * scale**5).tolist(),
        "centre_of_gravity": (tank.centre_of_gravity * scale).tolist(),
        "orientation": heeling(tank.record.heel).ravel().tolist(),
        "acceleration_relaxation": tank.acceleration_relaxation(safer),
        "inner_distance": grid.rigid_distance * scale,
        "outer_distance": grid.morphing_distance * scale,
        "speed": tank.course.speed * scale,
        "stream": (stream_of(tank.course) * scale).tolist(),
        "inflow": tank.has_inflow,
        "end_time": tank.end_time,
        "max_delta_t": tank.longest_step,
        "write_interval": tank.write_interval,
        **_of_the_run(ranks, safer),
    }


def heeling(degrees: float) -> np.ndarray:
    """The rotation that heels a ship to port."""
    cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.array([[cosine, sine, 0], [-sine, cosine, 0], [0, 0, 1]]) + 0.0


def check_ship_template(template: Path) -> None:
    """Refuse one that could not be filled, or whose runs could not be read."""
    check_files(template, REQUIRED_FILES, "openfoam_ship")
    cells_a_beam(template)
    ship_tank_design(template)
    vectors = dict.fromkeys(("inertia", "centre_of_gravity", "stream"), (1.0, 1.0, 1.0))
    trial = dict.fromkeys(_NUMBERS.split(), 1.0) | vectors | {"orientation": (1.0,) * 9}
    check_filling(template, lambda safer: trial | {"inflow": safer} | _of_the_run(1, safer))


def _of_the_run(ranks: int, safer: bool) -> dict[str, Any]:
    # Columns of about square plan have the fewest faces between them.
    across = max(n for n in range(1, math.isqrt(ranks) + 1) if ranks % n == 0)
    parts = across, 1, ranks // across
    return {"ranks": ranks, "parts": parts, "safer": safer, "python": shlex.quote(sys.executable)}
