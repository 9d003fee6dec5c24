"""From the surface around a whole ship, as an episode has it, to the waves that its model takes."""

from collections.abc import Sequence

import numpy as np
from scipy import fft

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.response.fast import DirectionalModel, WholeShipModel
from rolltail.response.stepping import single
from rolltail.sea.dispersion import GRAVITY, angular_frequency
from rolltail.waves.records import Surface
from rolltail.waves.tracks import Felt, TrackWaves, faded_ends

# A model's weights are found on a domain this many times the surface, so that none wraps round.
_WIDER = 2

Nearby = Surface | TrackWaves
"""The waves around one ship: their surface, or else what a model feels of it."""


def condensed(ship: WholeShipModel, surface: Surface, step: float) -> Nearby:
    """In a form that is small enough to keep for every run. Its instants are `step` s apart."""
    if surface.y is not None:
        return _felt(ship, surface, step)
    return Surface(surface.x, single(surface.elevation), single(surface.potential))


def waves_around(ship: WholeShipModel, nearby: Sequence[Nearby], step: float) -> TrackWaves:
    """A ship for each. They end together, and the shorter ones are calm for longer first."""
    long = [each for each in nearby if isinstance(each, Surface) and each.y is None]
    if len(long) == len(nearby):
        surfaces = [(each.x, each.elevation) for each in long]
        return TrackWaves.of_surfaces(surfaces, step, ship.highest_wavenumber)
    felt = [_felt(ship, each, step) if isinstance(each, Surface) else each for each in nearby]
    instants, elevations, series = max(each.elevation.shape[1] for each in felt), [], []
    for each in felt:
        assert isinstance(each.around, Felt)
        calm = instants - each.elevation.shape[1], 0
        elevations.append(np.pad(each.elevation, [(0, 0), calm]))
        series.append(np.pad(each.around.series, [calm, (0, 0), (0, 0)]))
    return TrackWaves(np.vstack(elevations), step, Felt(np.concatenate(series, axis=2)))


def _felt(ship: WholeShipModel, surface: Surface, step: float) -> TrackWaves:
    assert isinstance(ship, DirectionalModel)
    if surface.y is not None:
        _check_reach(ship, surface.x, surface.y)
    weights = _weights(ship, surface.x, np.zeros(1) if surface.y is None else surface.y)
    of_elevation, of_potential = (
        single(field).reshape(len(field), -1) @ each
        for field, each in zip((surface.elevation, surface.potential), weights, strict=True)
    )
    series = single(of_elevation + of_potential)
    return TrackWaves(surface.at_ship[None].astype(np.float32), step, Felt(series[..., None]))


def _weights(ship: DirectionalModel, x: Array, y: Array) -> list[Array]:
    """Each (point, series): what the model makes of the elevation, and of the potential.

    A Fourier mode of the two, e and p, is a wave (e + i omega p / g) / 2 that travels along its
    wavenumber, and the opposite mode is the wave that travels the other way.
    """
    shape = [_WIDER * len(axis) if len(axis) > 1 else 1 for axis in (y, x)]
    ky, kx = np.meshgrid(
        *(
            2 * np.pi * fft.fftfreq(size, axis[1] - axis[0] if size > 1 else 1)
            for size, axis in zip(shape, (y, x), strict=True)
        ),
        indexing="ij",
    )
    transfer = ship.transfer(kx.ravel(), ky.ravel()).reshape(*shape, -1)
    transfer *= np.exp(-1j * (kx * x[0] + ky * y[0]))[..., None]
    rate = 1j * angular_frequency(np.hypot(kx, ky), ship.depth)[..., None] / GRAVITY
    fade = np.outer(faded_ends(len(y)) if len(y) > 1 else 1, faded_ends(len(x)))[..., None]
    of_elevation, of_potential = (
        fade * fft.fft2(each, axes=(0, 1), norm="forward")[: len(y), : len(x)].real
        for each in (transfer, transfer * rate.astype(np.complex64))
    )
    # A constant potential moves no water.
    of_potential -= fade * of_potential.sum(axis=(0, 1)) / fade.sum()
    return [each.reshape(fade.size, -1).astype("f4") for each in (of_elevation, of_potential)]


def _check_reach(ship: WholeShipModel, x: Array, y: Array) -> None:
    reach = min(-x[0], x[-1], -y[0], y[-1])
    if reach < ship.length:
        raise RolltailError(
            f"The surface of these waves reaches only {reach:.4g} m from the ship, whose model "
            f"needs its length, {ship.length:.4g} m, to every side. Give a wider surface."
        )
