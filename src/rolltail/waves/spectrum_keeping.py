"""Holding the waves that ships meet to the stated spectrum.

Breaking drains a field's short waves, the solver holds none past its cutoff, and a steep peak
spreads. At sea the wind makes up for the loss. Here each band of frequency is compared with the
field's own linear start: what it lacks is added as new linear waves, and a surplus is scaled away.
The solver sees none of this, and no field depends on another.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft

from rolltail.arrays import Array
from rolltail.sea.dispersion import GRAVITY
from rolltail.waves.formation import Turning
from rolltail.waves.records import INSTANTS_A_PERIOD
from rolltail.waves.tracing import at_tracks

Modes = NDArray[np.complexfloating]

# All tuned, on the seas of `TUNING` in benchmarks/waves_spectrum.py.
# The bands' spacing, over the peak frequency.
_BAND = 0.06
# In peak periods: the shortest and longest frames that measure the spectrum, and their spacing.
_FRAMES, _HOP = (12, 18), 3
# Between those, a frame is this share of the trace, so that some lie near a short one's end.
_FRAME_SHARE = 0.4
# Over the logarithm of time. The loss is quick at first, and a passing group must not count.
_SMOOTHING = 0.35
# A surplus under this share of the strongest band is bound waves, which stay.
_BOUND = 0.003
_LEAST_GAIN = 0.7
_SHARPENINGS = 4


class SpectrumKeeper:
    """For traces of so many `instants`. Each mode has a `frequency` (rad/s); `period` is in s."""

    def __init__(self, frequency: Array, period: float, instants: int, tracks: int) -> None:
        self._tracks = tracks
        relative, time = frequency * period / (2 * np.pi), np.arange(instants) / INSTANTS_A_PERIOD
        periods = np.clip(_FRAME_SHARE * time[-1], *_FRAMES)
        frame = min(round(periods * INSTANTS_A_PERIOD), instants)
        self._window = np.hanning(frame).astype(np.float32)
        bands = bands_for(relative)
        self._bins_to_bands = interpolation(fft.rfftfreq(frame, 1 / INSTANTS_A_PERIOD), bands)
        self._bands_to_modes = interpolation(relative, bands).T
        still = np.broadcast_to(np.complex64(1), (instants, len(relative)))
        self._turning = Turning(-2 * np.pi / INSTANTS_A_PERIOD * relative).turned(still, 0)
        # Through the same frames, so that their leakage cancels. A mode is 2 Re(amplitude turning).
        parts = self._turning[:frame].real.T, self._turning[:frame].imag.T
        self._modes_to_bands = 2 * sum(map(self._band_powers, parts))
        self._potential = potential_of(frequency).astype("c8")

        middles = (time[: instants - frame + 1] + time[frame - 1] / 2)[:: _HOP * INSTANTS_A_PERIOD]
        self._smoothing = _local_lines(np.log(middles), _SMOOTHING)
        self._frames_to_instants = interpolation(time, middles)

    def kept(self, trace: Modes, start: Modes, spare: Modes) -> NDArray[np.complex64]:
        """The trace, (instant, eta and perhaps phi, mode), with all of the grid's modes.

        `start` is the field's elevation at time 0, and `spare` that of an independent field.
        """
        solved, stated = trace.shape[-1], np.abs(start) ** 2 @ self._modes_to_bands
        gain = gain_of_bands(stated, self._met(trace))
        gains = self._frames_to_instants @ (gain @ self._bands_to_modes[:, :solved]).astype("f4")
        scaled = gains[:, None] * trace
        # Measured again, since a gain also lowers the bands to either side of a surplus.
        lacking = np.maximum(stated - self._met(scaled), 0)
        to_bands = np.abs(start[:, None]) ** 2 * self._modes_to_bands
        shares = shares_that_make(lacking, to_bands, self._bands_to_modes)

        added = self._frames_to_instants @ np.sqrt(shares).astype("f4")
        factors = np.array([spare, spare * self._potential][: trace.shape[1]], np.complex64)
        whole = (added * self._turning)[:, None] * factors
        whole[..., :solved] += scaled
        return whole

    def _met(self, trace: Modes) -> Array:
        """(frame, band): the power at the tracks, smoothed over time."""
        frames = sliding_window_view(at_tracks(trace[:, 0], self._tracks), len(self._window), 1)
        powers = self._band_powers(frames[:, :: _HOP * INSTANTS_A_PERIOD]).mean(axis=0)
        return np.maximum(self._smoothing @ powers, 0)

    def _band_powers(self, frames: NDArray[np.floating]) -> Array:
        """The last axis is a frame's instants, and becomes the bands."""
        return np.abs(fft.rfft(frames * self._window)) ** 2 @ self._bins_to_bands


def bands_for(relative: Array) -> Array:
    """Their middles, for modes of these frequencies. Both are over the peak frequency."""
    return np.arange(0, min(relative.max(), INSTANTS_A_PERIOD / 2) + _BAND, _BAND)


def gain_of_bands(stated: Array, met: Array) -> Array:
    """What scales a surplus away, from the bands' powers."""
    bound = _BOUND * stated.max() + 1e-30
    return np.sqrt((stated + bound) / (met + bound)).clip(_LEAST_GAIN, 1)


def shares_that_make(
    powers: Array, to_bands: NDArray[np.floating], bands_to_modes: NDArray[np.floating]
) -> Array:
    """(frame, mode): the shares of each mode's variance that give the bands these powers.

    `to_bands` is (mode, band): the powers that the whole of its variance gives.
    """
    whole = to_bands.sum(axis=0) + 1e-30
    shares = np.zeros((len(powers), len(to_bands)), to_bands.dtype)
    for _ in range(_SHARPENINGS):  # the bands overlap, and blur the edge at the cutoff
        lacking = np.maximum(powers - shares @ to_bands, 0)
        shares = np.minimum(shares + (lacking / whole) @ bands_to_modes, 1)
    return shares


def potential_of(frequency: Array) -> Modes:
    """A free wave's surface potential (m2/s), for each metre of its elevation."""
    return -1j * GRAVITY / np.where(frequency > 0, frequency, np.inf)


def interpolation(points: Array, nodes: Array) -> NDArray[np.float32]:
    """(point, node): the weights of straight lines between the nodes, level beyond them."""
    return np.array([np.interp(points, nodes, each) for each in np.eye(len(nodes))], "f4").T


def _local_lines(x: Array, width: float) -> Array:
    """The matrix that smooths values at `x` by local linear regression, with Gaussian weights."""
    offsets = (x - x[:, None]) / width
    weights = np.exp(-(offsets**2) / 2)
    first, second = ((weights * offsets**n).sum(axis=1, keepdims=True) for n in (1, 2))
    weights *= second + 1e-9 - first * offsets
    return weights / weights.sum(axis=1, keepdims=True)
