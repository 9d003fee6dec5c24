"""All that the ranks need to steer a whole hull's case."""

import math
from dataclasses import replace

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.response.openfoam.ship.holding import Holding
from rolltail.response.openfoam.ship.incident import Incident, PlaneWaves, plane_waves, stream_of
from rolltail.response.openfoam.ship.pushing import Push, mesh_damping
from rolltail.response.openfoam.ship.sides import Sides
from rolltail.response.openfoam.ship.steering import Plan
from rolltail.response.openfoam.ship.tank import ShipTank
from rolltail.response.openfoam.template import AIR_DENSITY
from rolltail.ship import seakeeping
from rolltail.ship.damping import viscous_damping
from rolltail.ship.seakeeping import SURGE, SWAY, YAW
from rolltail.waves.linear import linear_surface
from rolltail.waves.record_file import read_surface
from rolltail.waves.records import Surface

# Of the sea that a bare record is given: wavelengths past the tank, and points in each.
_PAST_THE_TANK, _POINTS_A_WAVELENGTH = 3, 16
# Of the tank's reach along or across the waves. Its far corners can do without them.
_NEEDED = 0.8
# Of the morphing distance: the offset at which the springs are twice as stiff.
_ROOM = 0.25


def plan_steering(tank: ShipTank, safer: bool) -> Plan:
    grid, step = tank.grid, tank.longest_step / (2 if safer else 1)
    reach = grid.reach(tank.course)
    surface = _surface(tank, reach)
    incident = _incident(tank, surface, reach, step)
    return Plan(
        incident,
        Sides(*grid.planes, grid.scale, tank.write_interval, tank.end_time, tank.has_inflow),
        _holding(tank, step, safer),
        grid.box + np.outer((-1, 1), (1, 0, 1)) * grid.free_distance,
        tank.hull.density,
        AIR_DENSITY,
        _push(tank, incident.waves, surface.rise) if grid.design > 1 else None,
    )


def _incident(tank: ShipTank, surface: Surface, reach: Array, step: float) -> Incident:
    """`reach` is the tank's, across the waves and along them."""
    grid, course, k0 = tank.grid, tank.course, 2 * math.pi / tank.grid.wavelength
    waves = plane_waves(tank.record.time, surface, k0, grid.depth, reach)
    count, *steps = grid.wave_table(course)
    left, with_waves = map(np.linspace, -reach, reach, steps)
    # Closest about still water, and up to the highest crest.
    low, high = np.arcsinh(
        np.array([-grid.depth, max(surface.elevation.max(), 1e-3 / k0)]) * 2 * k0
    )
    levels = np.sinh(np.linspace(low, high, count)) / (2 * k0)
    left = np.zeros(1) if surface.y is None else left
    # interFoam moves the surface with the velocity of the step before, which therefore leads.
    return Incident(waves, course, left, with_waves, levels, k0, lead=step / 2)


def _push(tank: ShipTank, waves: PlaneWaves, rise: Array | None) -> Push:
    rise = np.ones_like(waves.time) if rise is None else rise
    damping = mesh_damping(waves, tank.course, tank.grid.carrying_cell, tank.grid.depth)
    return Push(tank.write_interval, waves.time, rise, damping)


def _surface(tank: ShipTank, reach: Array) -> Surface:
    """The record's own, or else that of linear theory."""
    record, course, wavelength = tank.record, tank.course, tank.grid.wavelength
    if own := record.surface or (record.file and read_surface(record.file)):
        for name, axis, needed in zip("yx", (own.y, own.x), _NEEDED * reach, strict=True):
            if axis is not None and min(-axis[0], axis[-1]) < needed and own.elevation.any():
                raise RolltailError(
                    f"The waves are known from {name} = {axis[0]:.4g} to {axis[-1]:.4g} m, but "
                    f"OpenFOAM's tank needs {needed:.4g} m to each side. Give a wider surface."
                )
        return own
    if course.speed * course.ahead > 0 and record.elevation.any():
        raise RolltailError(
            "Under way in following or quartering seas, a record of elevation does not tell the "
            "waves along the hull. Give the surface around the ship too, or set course.speed to 0."
        )
    end = reach[1] + _PAST_THE_TANK * wavelength
    x = np.arange(-end, end, wavelength / _POINTS_A_WAVELENGTH)
    return linear_surface(record.elevation, record.step, record.depth, x, course.speed_with_waves)


def _holding(tank: ShipTank, step: float, safer: bool) -> Holding:
    hull, grid, speed, record = tank.hull, tank.grid, tank.course.speed, tank.record
    scale, depth = grid.scale, grid.sea_depth
    # Into the case's units, from those of `seakeeping`, for a hull of the mesh's mass.
    to_mass = tank.mass / hull.volume * scale**3
    to_moment = to_mass * scale**2
    held, to_case = [SWAY, YAW, SURGE], np.array([to_mass, to_moment, to_mass])
    # The flow has the hull's lift, and its bare friction and eddies, of itself.
    springs, dampers = (
        seakeeping.holding(hull, speed, depth)[0],
        seakeeping.holding(hull, 0, depth)[1],
    )
    bare = replace(hull, bilge_keel=0.0, damping=None, quadratic_damping=None)
    whole, own = (viscous_damping(each, speed, depth).total for each in (hull, bare))
    wind = np.zeros((2, len(record.time)))
    if record.wind:
        wind[:] = record.wind.load_at(hull.kg - hull.draft / 2)
    return Holding(
        interval=tank.write_interval,
        mass=tank.mass * scale**3,
        centre=tank.centre_of_gravity * scale,
        springs=springs[held] * to_case,
        dampers=dampers[held] * to_case,
        room=_ROOM * grid.morphing_distance * scale,
        tether=1e4 * hull.length * scale,
        is_in_a_stream=bool(stream_of(tank.course).any()),
        has_thrust=speed > 0,
        roll_inertia=tank.inertia[2] * scale**5,
        roll_frequency=2 * math.pi / tank.roll_period,
        linear_damping=(whole.linear - own.linear) * to_moment,
        quadratic_damping=(whole.quadratic - own.quadratic) * to_moment,
        lag_damping=-_false_roll_damping(tank, safer) * to_moment,
        amplitudes=np.radians(tank.calibration.amplitudes),
        false_damping=np.array(tank.calibration.false_damping)
        * tank.roll_mode.critical
        * to_moment,
        first_step=step,
        heel=math.radians(record.heel),
        wind_time=record.time - record.time[0],
        wind_force=wind[0] * to_mass / hull.density * scale,
        wind_moment=wind[1] * to_moment / hull.density,
    )


def _false_roll_damping(tank: ShipTank, safer: bool) -> float:
    """For each second of the step, over the water's density. Below 0, it feeds the roll.

    The solver sees the added mass's force a step late, and relaxation makes the ship's own inertia
    lead. The one damps and the other feeds, each by its mass times the step and frequency squared.
    """
    hull, omega = tank.hull, np.array([2 * math.pi / tank.roll_period])
    impedance = seakeeping.impedance(hull, tank.course.speed, omega, tank.grid.sea_depth)
    mode = seakeeping.free_roll(impedance)[1][0].real
    leading = np.diag(seakeeping.inertia(hull)) * (1 / tank.acceleration_relaxation(safer) - 1)
    return float(mode @ (tank.added_mass - leading) @ mode * omega[0] ** 2)
