"""An episode: the real waves of one field, about one track, for a few periods."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.sea.course import BEAM_ON, Course
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.records import INSTANTS_A_PERIOD, Surface, taper
from rolltail.waves.tracks import moving_with

# To either side of the ship, in peak wavelengths.
_REACH = 8


@dataclass(frozen=True, eq=False)
class Episode:
    """The undisturbed `surface` (m) and its `potential` (m2/s), (time, x), calm at both ends.

    Time (s) starts at 0, and x (m) is measured from the ship, in the direction of the waves.
    Short-crested ones are (time, y, x), as in a `Surface`.
    """

    time: Array
    x: Array
    surface: Array
    potential: Array
    y: Array | None = None

    @property
    def around(self) -> Surface:
        return Surface(self.x, self.surface, self.potential, self.y, taper(len(self.time)))

    @property
    def elevation(self) -> Array:
        """At the ship: (time,), in m."""
        return self.around.at_ship

    def scaled(self, height: float, length: float) -> "Episode":
        """By Froude's law, which is exact if both factors are equal."""
        slower = length**0.5
        return Episode(
            self.time * slower,
            self.x * length,
            self.surface * height,
            self.potential * (height * slower),
            None if self.y is None else self.y * length,
        )


def cut_episode(
    ensemble: Ensemble,
    realization: int,
    track: int,
    instants: range,
    recorded: float,
    course: Course = BEAM_ON,
) -> Episode:
    """For a section, which may drift. `recorded` is the length of the records, in peak periods."""
    trace = solved_again(ensemble, realization, recorded)[instants.start : instants.stop]
    step = ensemble.period / INSTANTS_A_PERIOD
    trace = moving_with(trace, ensemble.wavenumber, course, step, instants.start)
    a_wavelength = ensemble.points // ensemble.tracks
    return episode_of(ensemble, trace, track, min(_REACH * a_wavelength, ensemble.points // 2))


def solved_again(ensemble: Ensemble, realization: int, recorded: float) -> NDArray[np.complex64]:
    """The field's modes: (instant, eta or phi, mode)."""
    trace = ensemble.trace(realization, recorded)
    if trace is None:
        raise fails_here(realization)
    return trace


def fails_here(realization: int) -> RolltailError:
    return RolltailError(
        f"Wave realization {realization} fails on this machine, though it ran on the one that "
        "computed the waves. Delete the campaign's waves folder, and run it again."
    )


def episode_of(ensemble: Ensemble, trace: NDArray[np.complex64], track: int, reach: int) -> Episode:
    """Of the whole `trace`, and of so many grid points to either side of the track."""
    offsets = np.arange(-reach, reach)
    places = (track * (ensemble.points // ensemble.tracks) + offsets) % ensemble.points
    near = np.fft.irfft(trace, ensemble.points, norm="forward")[..., places]
    surface, potential = np.moveaxis(near, 1, 0) * taper(len(trace))[:, None]
    time = np.arange(len(trace)) * ensemble.period / INSTANTS_A_PERIOD
    return Episode(time, offsets * ensemble.length / ensemble.points, surface, potential)
