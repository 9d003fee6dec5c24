"""The distribution of surface elevation, gathered a batch of fields at a time."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from rolltail.arrays import Array

# In units of Hs. The outermost bins also take whatever lies beyond them.
_EDGES = np.linspace(-2, 3, 161)


@dataclass(frozen=True, eq=False)
class ElevationStatistics:
    elevation: Array
    """(bin,): their middles, in m."""
    pdf: Array
    """(bin,), in 1/m."""
    hs: float
    skewness: float
    kurtosis: float


def elevation_statistics(batches: Iterable[Array], nominal_hs: float) -> ElevationStatistics:
    """Statistics of all the points of fields whose mean is zero. No points at all give zeros.

    Each batch holds elevations in m, as `nominal_hs` is.
    """
    edges = nominal_hs * _EDGES
    span = edges[0], edges[-1]
    counts, sums = np.zeros(len(edges) - 1), np.zeros(3)
    for eta in batches:
        counts += np.histogram(np.clip(eta, *span), len(counts), span)[0]
        square = eta * eta
        sums += [square.sum(), (square * eta).sum(), (square * square).sum()]
    points = max(counts.sum(), 1)
    variance, third, fourth = (sums / points).tolist()
    return ElevationStatistics(
        elevation=(edges[1:] + edges[:-1]) / 2,
        pdf=counts / points / np.diff(edges),
        hs=4 * variance**0.5,
        skewness=third / variance**1.5 if variance else 0.0,
        kurtosis=fourth / variance**2 if variance else 0.0,
    )
