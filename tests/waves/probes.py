"""Wave gauges and linear ships in a short-crested field, and what theory expects of them."""

import numpy as np
from scipy import fft, sparse
from scipy.signal.windows import tukey

from rolltail.sea.dispersion import GRAVITY, angular_frequency
from rolltail.sea.spreading import DIRECTIONS

# The periods at a field's start in which it is not yet fully nonlinear.
RAMP = 10
DAMPING = 0.05


def gauges(source, count, weights=1.0):
    """A function from (instant, mode) to (instant, gauge), on `count` by `count` gauges."""
    i, j = (np.round(k * source.length / (2 * np.pi)).astype(int) for k in (source.kx, source.ky))
    entries = np.broadcast_to(weights, i.shape), (np.arange(len(i)), i % count * count + j % count)
    folding = sparse.csc_array(entries, (len(i), count**2), np.complex64)

    def read(modes):
        folded = (modes @ folding).reshape(-1, count, count)
        return 2 * fft.ifft2(folded, norm="forward").real.reshape(len(modes), -1)

    return read


def crest_heights(source, index, periods):
    """Of every wave between two upward crossings, over the Hs of the field's own start."""
    read = gauges(source, 32)
    records = source.follow(index, periods, lambda each: np.vstack([read(s[:, 0]) for s in each]))
    eta = records[16 * RAMP :].T
    before, middle, after = eta[:, :-2], eta[:, 1:-1], eta[:, 2:]
    bend = np.maximum(2 * middle - before - after, 1e-9)
    # The top of the parabola through three instants.
    tops = middle + (middle >= np.maximum(before, after)) * (after - before) ** 2 / (8 * bend)
    gauge, instant = np.nonzero((before <= 0) & (middle > 0))
    heights = np.maximum.reduceat(tops.ravel(), gauge * tops.shape[1] + instant)
    hs = 4 * np.sqrt(2 * np.sum(abs(source.linear_start(index)) ** 2))
    return heights[:-1][gauge[1:] == gauge[:-1]] / hs


def forristall(sea, levels):
    """The chance that a crest passes each level (in Hs): Forristall (2000), in deep water."""
    frequency, density = sea.over_frequency()
    mean = np.trapezoid(frequency * density, frequency) / np.trapezoid(density, frequency)
    steepness = 2 * np.pi * sea.hs * mean**2 / GRAVITY
    return np.exp(-((levels / (0.3536 + 0.2568 * steepness)) ** (2 - 1.7912 * steepness)))


def roll_over_stated(source, sea, indices, periods, courses, roll_periods):
    """(course, roll period): the root mean square roll of ships, over the spectral calculation.

    A course is a heading (degrees) and a speed over the peak's. Roll periods are in Tp. Each ship
    is an oscillator, driven by the slope across it. The chance in a field's amplitudes is divided
    out, so a few fields are enough.
    """
    peak, step = 2 * np.pi / sea.tp, sea.tp / 16

    def forcing(kx, ky, heading, speed):
        """The slope for each metre of a wave, and how fast (rad/s) the ship gains on its phase."""
        cosine, sine = np.cos(np.radians(heading)), np.sin(np.radians(heading))
        slope = (kx * sine + ky * cosine) * np.exp(-0.2 * np.hypot(kx, ky) / sea.k0)
        return slope, speed * peak / sea.k0 * (kx * cosine - ky * sine)

    def gains(omega):
        ratio = np.multiply.outer(roll_periods, omega / peak)
        return 1 / ((1 - ratio**2) ** 2 + (2 * DAMPING * ratio) ** 2)

    def by_theory(kx, ky, variance, course):
        slope, gaining = forcing(kx, ky, *course)
        met = angular_frequency(np.hypot(kx, ky), sea.depth) - gaining
        return gains(met.ravel()) @ (variance * slope**2).ravel()

    def by_ships(stretches):
        ships = [forcing(source.kx, source.ky, *course) for course in courses]
        reads = [gauges(source, 8, 1j * slope) for slope, _ in ships]
        turns = [np.exp(1j * step * np.outer(range(129), on)).astype("c8") for _, on in ships]
        slopes = [
            [
                read(s[:, 0] * turn[: len(s)] * turn[128] ** n)
                for read, turn in zip(reads, turns, strict=True)
            ]
            for n, s in enumerate(stretches)
        ]
        slopes = np.concatenate(slopes, axis=1)[:, 16 * RAMP :]
        window = tukey(slopes.shape[1], 0.3)[:, None]
        powers = np.mean(abs(fft.fft(slopes * window, axis=1)) ** 2, axis=2)
        omega = 2 * np.pi * fft.fftfreq(len(window), step)
        return powers @ gains(omega).T / (len(window) * np.sum(window**2))

    def of_modes(variance):
        return np.array([by_theory(source.kx, source.ky, variance, each) for each in courses])

    edges = sea.k0 * np.geomspace(0.05, source.wavenumber.max() / sea.k0, 600)
    kx, ky = (np.outer(np.sqrt(edges[1:] * edges[:-1]), f(DIRECTIONS)) for f in (np.cos, np.sin))
    stated = [by_theory(kx, ky, sea.variance_by_direction(edges), each) for each in courses]
    met = sum(source.follow(index, periods, by_ships) for index in indices)
    drawn = sum(of_modes(2 * abs(source.linear_start(index)) ** 2) for index in indices)
    return np.sqrt(met / drawn * of_modes(source.variance) / stated)
