"""Whether the method suits a sea: it assumes one narrow, long-crested peak that can persist."""

import math

import numpy as np

from rolltail.notes import Note
from rolltail.sea.spectrum import Sea

BROAD = 0.3
"""Bandwidth past which a field is no longer a train of groups with one carrier."""
OFF_GRID = 0.02
"""Share of the variance that may lie outside the wave grid without a warning."""
_STEEP = 0.7
_LONG_WAVE_URSELL = 26.0


def limiting_steepness(sea: Sea) -> float:
    return steepest_at(sea.k0, sea.depth)


def steepest_at(k0: float, depth: float) -> float:
    """The steepness at which a wave twice the significant height passes Miche's (1944) limit."""
    return 0.142 * math.pi / 2 * math.tanh(k0 * depth)


def too_steep(sea: Sea) -> str | None:
    limit = limiting_steepness(sea)
    if sea.steepness <= limit:
        return None
    return (
        f"Hs {sea.hs:.3g} m at Tp {sea.tp:.3g} s is too steep for a sea to hold: k0 Hs / 2 is "
        f"{sea.steepness:.3g}, and breaking keeps it under {limit:.3g}"
        f"{'' if math.isinf(sea.depth) else f' in {sea.depth:g} m of water'}."
    )


def second_peak(sea: Sea) -> tuple[float, float] | None:
    """The period and share of variance of a second wave system, if a deep trough sets one apart."""
    frequency, density = sea.over_frequency()
    # Even steps of 1% in frequency, smoothed over 6% so that sampling noise makes no peaks.
    grid = np.exp(np.arange(-200, 201) / 100) / sea.tp
    bell = np.exp(-0.5 * (np.arange(-18, 19) / 6) ** 2)
    smooth = np.convolve(np.interp(grid, frequency, density, 0, 0), bell, "same")
    variance = smooth * grid
    main = int(np.argmax(smooth))
    rises = np.diff(smooth) > 0
    found = []
    for peak in np.flatnonzero(rises[:-1] & ~rises[1:]) + 1:
        low, high = sorted((int(peak), main))
        trough = low + int(np.argmin(smooth[low : high + 1]))
        share = (variance[trough:] if peak > main else variance[:trough]).sum() / variance.sum()
        if smooth[trough] < 0.7 * smooth[peak] and share > 0.1:
            found.append((smooth[peak], float(1 / grid[peak]), float(share)))
    return max(found)[1:] if found else None


def _concerns_of_groups(sea: Sea) -> list[str]:
    """What groups with one carrier wave miss in this sea."""
    found = []
    if sea.bandwidth > BROAD:
        found.append(
            f"This sea is broader than groups assume (bandwidth {sea.bandwidth:.2f}; narrow "
            f"is under {BROAD}), so their one carrier wave describes it only roughly. "
            "Episodes (sampling.unit: episode) assume no such thing."
        )
    if second := second_peak(sea):
        found.append(
            f"This sea is two-peaked: {second[1]:.0%} of its variance belongs to a second peak "
            f"near {second[0]:.3g} s. Every group is given the period {sea.tp:.3g} s, so roll "
            "that the other peak excites is missed. Episodes (sampling.unit: episode) have both."
        )
    return found


def concerns(sea: Sea, band: tuple[float, float], *, by_groups: bool = True) -> list[str]:
    """What the method misses in this sea, on a grid that holds `band` times k0."""
    found = _concerns_of_groups(sea) if by_groups else []
    if (outside := share_off_grid(sea, band)) > OFF_GRID:
        found.append(
            f"{outside:.1%} of the variance lies outside the wave grid, which ends at "
            f"{band[1]:g} k0, and is left out. To keep more, raise waves.points_per_wavelength "
            "and, without waves.keep_spectrum, waves.breaking_cutoff."
        )
    if sea.spread is not None and sea.spreading is None:
        found.append(
            Note(
                f"The spectrum was integrated over direction. Its spread of {sea.spread:.0f} "
                "degrees is left out: the model's sea is long-crested, with all waves from one "
                "direction."
            )
        )
    return found + _nonlinear_concerns(sea)


def share_off_grid(sea: Sea, band: tuple[float, float]) -> float:
    return sea.share_outside(band[0] * sea.k0, band[1] * sea.k0)


def is_too_shallow(sea: Sea) -> bool:
    return _ursell(sea) > _LONG_WAVE_URSELL


def _ursell(sea: Sea) -> float:
    return sea.hs * (2 * math.pi / sea.k0) ** 2 / sea.depth**3


def _nonlinear_concerns(sea: Sea) -> list[str]:
    found: list[str] = []
    if _STEEP < sea.steepness / limiting_steepness(sea) <= 1:
        found.append(
            Note(
                f"This sea is steep (k0 Hs / 2 is {sea.steepness:.3g}), so its tallest waves "
                "depend on the model of breaking."
            )
        )
    if is_too_shallow(sea):
        found.append(
            f"The water is shallow for these waves (Ursell number {_ursell(sea):.0f}, over "
            f"{_LONG_WAVE_URSELL:.0f}), so the wave solver is unreliable. Check sea.depth."
        )
    return found
