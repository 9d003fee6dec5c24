"""The steering that a tank needs, if any."""

import numpy as np

from rolltail.hull.damping import beyond_bare_hull
from rolltail.hull.hydrostatics import hydrostatics
from rolltail.response.openfoam.forcing import Forcing
from rolltail.response.openfoam.mesh import plan_mesh
from rolltail.response.openfoam.record_tank import RecordTank
from rolltail.response.openfoam.steering import Steering
from rolltail.response.openfoam.tank import Tank
from rolltail.response.openfoam.template import acceleration_relaxation, floated_mass
from rolltail.response.openfoam.wind_load import wind_load
from rolltail.sea.dispersion import GRAVITY
from rolltail.waves.linear import linear_surface
from rolltail.waves.record_file import read_surface
from rolltail.waves.records import FADE_PERIODS, RISE_PERIODS, Surface

# Of the sea that a bare record is given: wavelengths past the tank's ends, and points in each.
_DRIFT_ROOM, _POINTS_A_WAVELENGTH = 3, 16


def needs_steering(tank: Tank) -> bool:
    added = beyond_bare_hull(tank.hull, tank.depth)
    return isinstance(tank, RecordTank) or added.linear > 0 or added.quadratic > 0


def plan_steering(tank: Tank, safer: bool) -> Steering:
    hull, thickness = tank.hull, plan_mesh(tank).thickness
    forcing = _forcing(tank) if isinstance(tank, RecordTank) else None
    damping = beyond_bare_hull(hull, tank.depth)
    mass = floated_mass(hull) * thickness
    is_moored = forcing and not tank.open_water
    wind = tank.record.wind if isinstance(tank, RecordTank) else None
    return Steering(
        interval=tank.write_interval,
        following_time=tank.following_time if isinstance(tank, RecordTank) else np.inf,
        follows_sway=_follows_sway(tank),
        spring=mass * (2 * np.pi / tank.spring_period) ** 2 if is_moored else 0.0,
        tether=1000 * hull.beam,
        centre_height=hull.kg - hull.draft,
        inertia=mass * hull.gyradius**2,
        roll_frequency=2 * np.pi / hydrostatics(hull).roll_period,
        first_rate=tank.kick[1],
        linear_damping=damping.linear * hull.density * thickness,
        quadratic_damping=damping.quadratic * hull.density * thickness,
        heave_lag=mass * _heave_lag(tank, safer) if is_moored else 0.0,
        forcing=forcing,
        wind=wind_load(wind, hull, thickness) if wind else None,
    )


def _follows_sway(tank: Tank) -> bool:
    """Where the sea bed cuts the moving mesh short, a wave's sway would crush it."""
    cut_short = isinstance(tank, RecordTank) and tank.design > 2 and tank.has_short_morphing
    return (tank.is_shallow or cut_short) and not tank.open_water


def _heave_lag(tank: Tank, safer: bool) -> float:
    """The false damping of heave, for each kilogram of the hull and second of the time step.

    The solver sees the added mass's force a step late, and relaxation makes up for only a part of
    it. What is left grows with the frequency, and would take 15% off a heave at resonance.
    """
    if not isinstance(tank, RecordTank) or tank.design == 1:
        return 0.0
    hull = tank.hull
    with_added = 1 + hydrostatics(hull).added_mass_ratios[1]
    waterline = 2 * hull.sides()[1][0, 0]
    natural = np.sqrt(GRAVITY * waterline / (hull.area * with_added))
    frequency = min(natural, 2 * np.pi / tank.wave_period)
    return float((with_added - 1 / acceleration_relaxation(hull, safer)) * frequency**2)


def _forcing(tank: RecordTank) -> Forcing:
    record, surface = tank.record, _surface(tank)
    free, full, whole = tank.zone
    return Forcing(
        record.time - record.time[0],
        surface.x,
        surface.elevation.astype(np.float32),
        surface.potential.astype(np.float32),
        tank.k0,
        tank.depth,
        step=tank.longest_step,
        free=free,
        full=full,
        whole=whole,
        reach=tank.upstream,
        parabolic=tank.design > 1,
    )


def _surface(tank: RecordTank) -> Surface:
    """That which the record's file holds, or else the one of linear theory.

    An episode rises and fades everywhere at once, which no wave does: it would reach the hull late.
    So at its ends it gives way to the linear waves that travel to make its elevation at the ship.
    """
    record = tank.record
    own = read_surface(record.file) if record.file else None
    if record.surface and record.surface.x[-1] > tank.upstream:
        own = record.surface
    own = own if own and own.y is None else None  # a section takes only its elevation from that
    reach = tank.upstream + _DRIFT_ROOM * tank.wavelength
    x = own.x if own else np.arange(-reach, reach, tank.wavelength / _POINTS_A_WAVELENGTH)
    drift = float(record.wind.drift) if record.wind else 0.0
    linear = linear_surface(record.elevation, record.step, record.depth, x, drift)
    if own is None:
        return linear
    periods = (record.time - record.time[0]) / tank.wave_period
    inside = np.minimum(periods - RISE_PERIODS, periods[::-1] - FADE_PERIODS)
    share = np.sin(np.pi / 2 * np.clip(inside + 0.25, 0, 1))[:, None] ** 2
    return Surface(
        own.x,
        linear.elevation + share * (own.elevation - linear.elevation),
        linear.potential + share * (own.potential - linear.potential),
    )
