"""What linear theory makes of a record of elevation at one place."""

import numpy as np
from scipy import fft

from rolltail.arrays import Array
from rolltail.sea.dispersion import GRAVITY, angular_frequency, wavenumber, wavenumber_met
from rolltail.waves.records import Surface

# A derived surface: its points in a peak wavelength, and how many lie to either side of the ship.
_A_WAVELENGTH, _A_SIDE = 16, 64
# That of a long record is narrower.
_MOST_VALUES = 4_000_000


def carried_on(elevation: Array, count: int) -> Array:
    """The last axis goes on with its height and slope, and fades, so that its end makes no stir."""
    padding = [(0, 0)] * (elevation.ndim - 1) + [(0, count)]
    longer = np.pad(elevation, padding, "reflect", reflect_type="odd")
    longer[..., -count:] *= np.cos(np.pi / 2 * np.arange(1, count + 1) / (count + 1)) ** 2
    return longer


def peak_period(elevation: Array, step: float) -> float:
    """In s, of `elevation` (instant,) at every `step` seconds.

    Each frequency counts by the square of its variance, which smooths a ragged spectrum.
    """
    variance = abs(fft.rfft((elevation - elevation.mean()) * np.hanning(len(elevation)))) ** 2
    if not variance[1:].any():
        return step * len(elevation)
    weight = (variance[1:] / variance[1:].max()) ** 2
    return float(weight.sum() / (weight @ fft.rfftfreq(len(elevation), step)[1:]))


def linear_surface(
    elevation: Array, step: float, depth: float, x: Array | None = None, drift: float = 0.0
) -> Surface:
    """The linear waves that bring `elevation` (instant,), in m at every `step` seconds.

    It is met on a track that goes with them at `drift` (m/s), as x does.
    """
    count, period = len(elevation), peak_period(elevation, step)
    if x is None:
        a_side = min(_A_SIDE, _MOST_VALUES // (2 * count))
        spacing = 2 * np.pi / wavenumber(2 * np.pi / period, depth) / _A_WAVELENGTH
        x = spacing * np.arange(-a_side, a_side + 1)
    a_period = round(period / step)
    # Calm water follows, for as long as the short waves take to cross.
    length = fft.next_fast_len(count + 40 * a_period, real=True)
    spectrum = fft.rfft(carried_on(elevation, 2 * a_period), length)
    k = wavenumber_met(2 * np.pi * fft.rfftfreq(length, step)[1:], drift, depth)
    moved = spectrum * np.exp(-1j * np.outer(x, np.append(0, k)))
    potential = moved * np.append(0, 1j * GRAVITY / angular_frequency(k, depth))
    return Surface(x, *(fft.irfft(each, length)[:, :count].T for each in (moved, potential)))
