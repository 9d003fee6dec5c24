"""From a record of elevation at the track to the waves wherever the hull may drift.

Near the track, any long-crested linear sea is a short Fourier series in x whose coefficients vary
in time. Each coefficient is the record through a fixed filter, found by least squares.
"""

from functools import lru_cache

import numpy as np
from scipy import fft
from scipy.interpolate import CubicSpline

from rolltail.arrays import Array
from rolltail.hull import seakeeping
from rolltail.hull.bilge_flow import BilgeFlow
from rolltail.hull.green import Complex
from rolltail.hull.seakeeping import depth_profile
from rolltail.hull.shape import Hull
from rolltail.response.fast import Series
from rolltail.response.forces import pressure_weights
from rolltail.response.section.kernel import IMPLIED_DRIFT, MODES, TRUE_DRIFT, Field
from rolltail.response.stepping import TAPS, TAPS_BEFORE, Table, fading
from rolltail.sea.dispersion import GRAVITY, angular_frequency, group_velocity, wavenumber_met
from rolltail.waves.lanes import aligned_zeros
from rolltail.waves.linear import carried_on

# Wavenumbers times the hull's size, between which waves pass from the series to linear forces.
_HANDOVER = (5.0, 7.5)
# The series' period over the stretch in which it must hold. This and the ridge were tuned on the
# fit's error in long waves.
_SLACK = 2.2
_RIDGE = 3e-4
# A bottom that returns less than this of the longest mode is left to the least squares.
_FAINTEST_ECHO = 0.01
# The share of critical roll damping for the drift forces. The resonance's own part of them comes
# from the motion, and a sharp filter would ring.
_DRIFT_DAMPING = 0.2
# The run-up may be fitted so many times worse than the elevation, since it matters less.
_RUN_UP_SCALE = 10.0


class LocalSea:
    def __init__(
        self,
        hull: Hull,
        depth: float,
        wet: Array,
        lowering: float,
        bilge: BilgeFlow | None,
        has_run_up: bool,
    ) -> None:
        """`wet` is the model's own outline under still water, and `lowering` as in `Tuning`.

        Without a `bilge`, all of the `Flow` but its speed across the hull is zero.
        """
        self._hull, self._depth, self._bilge = hull, depth, bilge
        self._has_run_up = has_run_up
        size = seakeeping.size(hull)
        radius = float(np.hypot(*(np.array(hull.offsets) - (0, hull.kg)).T).max())
        upstream, downstream = _drift_range(hull)
        period = _SLACK * (downstream - upstream + 2 * radius)
        spacing = 2 * np.pi / max(period, 10 * radius)
        self._k = spacing * np.arange(2 * np.ceil((_HANDOVER[1] / size / spacing + 1) / 2))
        echo = np.exp(-2 * spacing * depth)
        self._echo = float(echo) if echo > _FAINTEST_ECHO else 0.0

        transfer = self._transfer(np.maximum(self._k, 1e-9 * spacing))
        transfer *= self._profile(np.zeros(1)).T
        self.field = Field(
            spacing, self._echo, upstream, downstream, _parts(transfer.T).T.astype("f4", order="C")
        )
        k = np.linspace(1e-4, 1, 500) ** 2 * seakeeping.shortest_wave(hull)
        modes = self._fit_modes(k, radius)
        waves = seakeeping.tabulated(hull, k, depth)
        # What the series and the outline miss of the linear forces is added at the track.
        weights = pressure_weights(wet - (0, hull.kg - hull.draft - lowering))
        made = weights @ self._basis(*wet.T) + _parts(transfer.T[:3])
        missed = waves.incident + waves.diffraction - modes @ made.T
        filters = np.column_stack([missed, self._drift_roots(waves), modes])
        filters *= fading(k, 0.6 * k[-1], k[-1])[:, None]
        self._filters = CubicSpline(waves.omega, filters.conj())
        slowest = float(group_velocity(_HANDOVER[1] / size, depth))
        self._delay = (downstream - upstream + 2 * radius) / slowest
        self._sampled = lru_cache(maxsize=4)(self._sample_filters)

    def table(self, elevation: Series, step: float, drift: float = 0.0) -> Table:
        """By instant, channel and ship, with room at both ends to interpolate.

        The elevation is met on a track that goes with the waves at `drift`, in m/s.
        """
        ships, count = elevation.shape
        fade = max(TAPS, round(self._delay / step / 4))
        length = fft.next_fast_len(count + fade + TAPS + round(self._delay / step), real=True)
        record = np.zeros((length, ships), np.float32)
        record[TAPS_BEFORE : TAPS_BEFORE + count + fade] = carried_on(elevation, fade).T
        spectrum, filters = fft.rfft(record, axis=0), self._sampled(length, step, drift)
        band, product = slice(filters.shape[1]), np.zeros_like(spectrum)

        def filtered(response: Complex) -> Series:
            np.multiply(spectrum[band], response[:, None], out=product[band])
            return fft.irfft(product, length, axis=0)[: count + TAPS]

        table = aligned_zeros((count + TAPS, len(filters), ships), np.float32)
        for channel, response in enumerate(filters):
            series = filtered(response)
            if channel in (TRUE_DRIFT, IMPLIED_DRIFT):  # Newman's (1974) approximation
                series = series**2 + filtered(1j * response) ** 2
            table[:, channel] = series
        return table

    def calm(self, count: int) -> Table:
        return np.zeros((count + TAPS, MODES + 2 * len(self._k), 1), np.float32)

    def _sample_filters(self, length: int, step: float, drift: float) -> Complex:
        omega = 2 * np.pi * fft.rfftfreq(length, step)
        if drift:  # past the fastest that can be met, all are alike
            k = np.unique(wavenumber_met(omega, drift, self._depth))
            omega = angular_frequency(k, self._depth)
        omega = omega[omega < self._filters.x[-1]]
        return self._filters(omega).T.astype(np.complex64, order="C")

    def _profile(self, y: Array) -> Array:
        """Each mode's pressure at each height."""
        decay = np.exp(np.outer(y, self._k))
        return decay + np.exp(-np.outer(y + 2 * self._depth, self._k)) if self._echo else decay

    def _basis(self, x: Array, y: Array) -> Array:
        return _parts(self._profile(y) * np.exp(1j * np.outer(x, self._k)))

    def _transfer(self, k: Array) -> Complex:
        """(wavenumber, 10): a wave's diffraction forces, `Flow` at half the draft, and run-up."""
        hull, depth, y = self._hull, self._depth, -self._hull.draft / 2
        slope = GRAVITY * k * depth_profile(k, y, depth)
        transfer, waves = np.zeros((len(k), 10), complex), seakeeping.tabulated(hull, k, depth)
        transfer[:, :3] = waves.diffraction
        transfer[:, 3] = slope / angular_frequency(k, depth)
        if self._bilge:
            transfer[:, 4:6] = self._bilge.by_wave(k, depth)
            transfer[:, 6], transfer[:, 7] = -1j * slope, -slope * np.tanh(k * (y + depth))
        if self._has_run_up:
            transfer[:, 8:] = seakeeping.run_up(waves, self._linear_motion(waves))
        return transfer

    def _fit_modes(self, k: Array, radius: float) -> Complex:
        """The series' coefficients for a wave of each wavenumber."""
        hull, field, size = self._hull, self.field, seakeeping.size(self._hull)
        x = np.linspace(field.upstream - radius, field.downstream + radius, 3 * len(self._k))
        series, wave = np.exp(1j * np.outer(x, self._k)), np.exp(1j * np.outer(x, k))
        heights = -min(1.4 * hull.draft, self._depth) * np.array([0, 0.3, 1])
        rows = [self._basis(x, np.full_like(x, y)) for y in heights]
        wanted = [wave * depth_profile(k, y, self._depth) for y in heights]
        speed = 3 * np.sqrt(GRAVITY / size)
        forces = GRAVITY * size * np.array([1, 1, size / 4])
        # The accelerations are gradients of the pressure, which is fitted already.
        scales = dict(enumerate([*forces, speed, *[2 * speed / size] * 2]))
        scales |= dict.fromkeys((8, 9), _RUN_UP_SCALE) if self._has_run_up else {}
        ours, true = field.transfer[::2] - 1j * field.transfer[1::2], self._transfer(k)
        for column, scale in scales.items():
            rows.append(_parts(series * ours[:, column]) / scale)
            wanted.append(wave * true[:, column] / scale)
        matrix = np.vstack(rows)
        normal = matrix.T @ matrix + len(x) * _RIDGE**2 * np.eye(matrix.shape[1])
        modes = np.linalg.solve(normal, matrix.T @ np.vstack(wanted))
        return (modes * fading(k * size, *_HANDOVER)).T.astype(complex)

    def _linear_motion(self, waves: seakeeping.Coefficients) -> Complex:
        hull = self._hull
        critical = seakeeping.stiffness(hull)[2] * hull.roll_period / np.pi
        return seakeeping.motions(hull, waves, _DRIFT_DAMPING * critical)

    def _drift_roots(self, waves: seakeeping.Coefficients) -> Array:
        """Square roots of the true drift force, and of the part that the model's pressure gives."""
        motion = self._linear_motion(waves)
        work = (motion.conj() * waves.incident).sum(axis=1)
        work += motion[:, 0].conj() * waves.diffraction[:, 0]
        implied = -waves.k / 2 * work.imag
        true = seakeeping.drift_force(waves, motion, self._depth)
        # Where the model pulls the hull upwind, the true force makes up for it.
        forces = np.column_stack([true, np.zeros_like(true)]) - np.minimum(implied, 0)[:, None]
        forces[:, 1] += implied
        return np.sqrt(forces.clip(0))


def _drift_range(hull: Hull) -> tuple[float, float]:
    """How far the spring lets the steepest waves that the hull reflects push it, and back."""
    push = GRAVITY / 2 * (0.6 * hull.draft) ** 2
    size = seakeeping.size(hull)
    reach = float(np.clip(2 * push / seakeeping.stiffness(hull)[0], 2 * size, 10 * size))
    return -max(size, reach / 3), reach


def _parts(factors: Complex) -> Table:
    """Weights on the real and imaginary parts of c, in turn, that sum to Re(factors c)."""
    return np.stack([factors.real, -factors.imag], axis=-1).reshape(*factors.shape[:-1], -1)
