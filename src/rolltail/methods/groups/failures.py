"""The groups about which failed samples leave us ignorant."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from rolltail.arrays import Array
from rolltail.groups.density import GroupDensity
from rolltail.methods.groups.cells import pairs
from rolltail.methods.groups.samples import Sample
from rolltail.methods.groups.surrogate import groups_of

# A step of this share of the tallest group's amplitude counts as far as a factor e in length.
_AMPLITUDE_STEP = 0.25
_SIMILAR_LENGTH = np.log(1.5)


def nearest_failed(
    groups: Array, samples: Sequence[Sample], density: GroupDensity
) -> NDArray[np.bool_]:
    """Whether the sample nearest to each group is one that failed."""
    failed = np.array([sample.status == "failed" for sample in samples], dtype=bool)
    if not failed.any():
        return np.zeros(len(groups), dtype=bool)
    step = _AMPLITUDE_STEP * density.amplitude[-1]
    sampled, asked = (
        np.column_stack([rows[:, 0] / step, np.log(rows[:, 1])])
        for rows in (groups_of(samples), groups)
    )
    return failed[KDTree(sampled).query(asked)[1]]


def unresolved(samples: Sequence[Sample], density: GroupDensity) -> NDArray[np.bool_]:
    """The cells nearest to a failure. The fit bridges whatever lies below a completed group."""
    completed = groups_of([sample for sample in samples if sample.status == "completed"])

    def bridged(groups: Array) -> NDArray[np.bool_]:
        similar = np.abs(np.log(groups[:, 1:] / completed[:, 1])) < _SIMILAR_LENGTH
        return (similar & (completed[:, 0] > groups[:, :1])).any(axis=1)

    cells = pairs(density.amplitude, density.length)
    below = zip(samples, bridged(groups_of(samples)), strict=True)
    telling = [sample for sample, is_below in below if sample.status != "failed" or not is_below]
    return (nearest_failed(cells, telling, density) & ~bridged(cells)).reshape(density.mass.shape)
