"""A section on a fixed axis, forced to roll or held in waves: the forces by CFD and by the model.

Forces are per metre of length and over the water's density. Roll and its moment are clockwise.
"""

from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.validate_cfd_runs import Runs, edited_template
from rolltail.errors import RolltailError
from rolltail.hull import seakeeping
from rolltail.response.openfoam.mesh import plan_mesh
from rolltail.response.openfoam.progress import CASE
from rolltail.response.openfoam.record_tank import RecordTank
from rolltail.response.section import kernel
from rolltail.response.section.model import SectionShip
from rolltail.response.stepping import interpolation_weights, single
from rolltail.response.waves import WaveRecord
from rolltail.waves.lanes import WIDTH

# Times the hull's own inertia: so much that the water cannot change the roll.
_FLYWHEEL = 1e6
# The same for the model, whose single precision must still show the loads.
_BALLAST = 1e3


@dataclass(frozen=True)
class Loads:
    """At each `time` (s): the roll (rad), the forces across and up, and the moment on the axis."""

    time: np.ndarray
    roll: np.ndarray
    across: np.ndarray
    up: np.ndarray
    moment: np.ndarray


def harmonic(time: np.ndarray, series: np.ndarray, period: float, order: int, cycles: int):
    """c of Re(c exp(i order omega t)), over the last so many periods. Order 0 is the mean."""
    even = time[-1] - period * np.linspace(cycles, 0, 256 * cycles, endpoint=False)
    turns = np.exp(-2j * np.pi * order * even / period)
    return (np.interp(even, time, series) * turns).mean() * (2 if order else 1)


def captive_loads(
    runs: Runs, tank: RecordTank, axis: float, roll: float = 0.0, period: float = np.inf
) -> Loads:
    """The hull turns by `roll` sin(2 pi t / `period`) degrees, about `axis` m above the water."""
    omega = 2 * np.pi / period
    gauge = f"""functions {{
        loads {{ type forces; libs ("libforces.so"); patches (hull); CofR (0 {axis} 0);
        log no; }}"""
    flywheel = f"{{{{ {_FLYWHEEL} * inertia }}}}"
    rig = f"""
        centreOfMass (0 {axis} 0);
        momentOfInertia ({flywheel} {flywheel} {flywheel});
        angularMomentum (0 0 {{{{ {-_FLYWHEEL * np.radians(roll) * omega} * inertia }}}});
        accelerationRelaxation 1;
        constraints {{ swayAndHeave {{ sixDoFRigidBodyMotionConstraint point; }} }}
        restraints {{ crank {{ sixDoFRigidBodyMotionRestraint linearAxialAngularSpring;
            axis (0 0 1); stiffness {{{{ {_FLYWHEEL * omega**2} * inertia }}}}; damping 0; }} }}
    """
    with TemporaryDirectory() as scratch:
        template = edited_template(Path(scratch), "system/controlDict", "functions\n{", gauge)
        with (template / "constant" / "dynamicMeshDict").open("a") as dictionary:
            dictionary.write(rig)
        rigged = replace(runs, template=template)
        outcome = rigged.run(tank)
        case = rigged.folder(tank) / CASE
    if outcome.status != "completed":
        raise RolltailError(f"The captive hull in {case} {outcome.status}: {outcome.cause}")
    (time, across, up, _), (*_, moment) = (_read(case, name) for name in ("force", "moment"))
    scale = tank.hull.density * plan_mesh(tank).thickness
    turned = np.radians(np.interp(time, outcome.history["time"], outcome.history["roll"]))
    return Loads(time, turned, across / scale, up / scale, -moment / scale)


def model_loads(ship: SectionShip, record: WaveRecord, roll: np.ndarray) -> Loads:
    """All but radiation, at a roll (rad) at each of the record's instants.

    The hull is made heavy, and put back at each instant. The loads are read from its acceleration.
    """
    sea, values = ship._sea, [each.value for each in ship.parameters]
    table = sea.table(record.elevation[None], record.step)
    tuning = kernel.Tuning(*ship._scales.tuned(values), 1.0, 1.0)
    ballast = _BALLAST * seakeeping.inertia(ship.hull)
    mass = np.linalg.inv(ship._body.inverse_mass) + np.diag(ballast)
    body = ship._body._replace(
        inverse_mass=single(np.linalg.inv(mass)), mass=ship._body.mass + ballast[0]
    )
    work, weights = ship._work(table.shape[1]), single(interpolation_weights(1))
    rate, unused = np.gradient(roll, record.step), np.empty((1, 3, WIDTH), np.float32)
    loads = np.zeros((len(roll), 3))
    for now in range(len(roll) - 1):
        work.state[:] = 0
        work.state[kernel.ROLL] = roll[now]
        work.state[kernel.SPEED + kernel.ROLL] = rate[now + 1]
        kernel.integrate(body, sea.field, tuning, work, table[now:], weights, record.step, unused)
        loads[now + 1] = mass @ work.rate[kernel.SPEED : kernel.MEMORY, 0]
    return Loads(record.time, roll, *loads.T)


def _read(case: Path, name: str) -> np.ndarray:
    """(time and three components, step), from every stretch of the run."""
    rows = [
        line.translate(str.maketrans("()", "  ")).split()[:4]
        for path in case.glob(f"postProcessing/loads/*/{name}*.dat")
        for line in path.read_text().splitlines()
        if not line.startswith("#")
    ]
    table = np.array(rows, float)
    return table[np.unique(table[:, 0], return_index=True)[1]].T
