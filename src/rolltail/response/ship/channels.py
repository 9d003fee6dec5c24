"""From long-crested waves around a track to the series that give the compiled model's channels."""

import numpy as np
from scipy import fft
from scipy.interpolate import CubicSpline

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.hull.green import Complex
from rolltail.response.ship.strip_waves import StripWaves, expansion_of
from rolltail.response.stepping import TAPS, TAPS_BEFORE, Table, fading, padded, single
from rolltail.sea.course import Course
from rolltail.ship import seakeeping
from rolltail.waves.linear import carried_on
from rolltail.waves.tracks import FASTEST_TURN, MovingField

_WAVENUMBERS = 320


class Channels:
    """Series are (instant, series, ship), with room at both ends to interpolate."""

    def __init__(self, strips: StripWaves, course: Course) -> None:
        shell, depth = strips.shell, strips.depth
        self._shell, self._course, self._depth = shell, course, depth
        self._k = k = strips.wavenumbers(_WAVENUMBERS)
        phases = seakeeping.along_the_hull(shell.arms, shell.exact.spacing, k, course).T
        channels = (strips.by_strip(k, course.abeam) * phases[..., None]).reshape(len(k), -1)
        gather, spread = strips.spanning(channels, strips.felt(k))
        series = channels @ gather
        exact = seakeeping.wave_forces(shell.exact, k, course, depth)
        missed = exact - series @ (spread @ strips.linear_forces())
        transfer = np.hstack([missed, series]) * strips.felt(k)[:, None]
        self._transfer = CubicSpline(np.sqrt(k), transfer)
        self.expansion = expansion_of(spread)

    def of_field(self, field: MovingField, step: float) -> Table:
        return padded(field.filtered(self._sampled(field.k, step)))

    def _sampled(self, k: Array, step: float) -> Complex:
        turned = abs(self._course.encounter(k, self._depth)) * step
        transfer = self._transfer(np.sqrt(k.clip(self._k[0], self._k[-1])))
        return transfer * fading(turned, *FASTEST_TURN)[:, None]

    def of_elevation(self, elevation: Table, step: float, drift: float = 0.0) -> Table:
        """Each frequency of encounter is taken for a free wave. `drift` is a `Course`'s."""
        met = self._course.encounter(self._k, self._depth)
        slowest = float((np.diff(met) / np.diff(self._k)).min())
        if slowest <= 0:
            raise RolltailError(
                "Under way in following or quartering seas, waves of three lengths are met at one "
                "frequency, so a record of elevation does not tell the waves along the hull. Give "
                "the surface around the ship too, or set course.speed to 0."
            )
        count = elevation.shape[1]
        delay = round(min(np.ptp(self._shell.arms) / slowest / step, 4 * count))
        fade = max(TAPS, delay // 4)
        length = fft.next_fast_len(count + fade + TAPS + delay, real=True)
        record = np.pad(carried_on(elevation, fade), [(0, 0), (TAPS_BEFORE, 0)])
        spectrum = fft.rfft(single(record.T), length, axis=0)
        met = np.maximum.accumulate(met - self._k * drift * self._course.abeam)
        k = np.interp(2 * np.pi * fft.rfftfreq(length, step), met, np.sqrt(self._k)) ** 2
        filters = self._sampled(k, step).conj().astype(np.complex64)
        return fft.irfft(spectrum[:, None] * filters[..., None], length, axis=0)[: count + TAPS]
