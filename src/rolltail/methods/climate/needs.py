"""Where further wave fields would narrow the long-term figures most."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from rolltail.arrays import Array
from rolltail.constants import HOUR, YEAR
from rolltail.methods.climate.tail import SeaEvents
from rolltail.methods.episodes.events import as_high
from rolltail.risk.long_term import LONG_RETURN

Counts = NDArray[np.int64]

ONCE_A_YEAR = HOUR / YEAR
# The time that screening a field in one more sea takes, over that of solving the field.
_SCREENING = 0.12
# An unfitted screen may give one sea this many times too little roll beside the rest, so often.
_UNDERRATED, _CHANCE_UNDERRATED = (1.1, 1.25), 0.5
# A smaller rise than this many fields, or this share, is not worth a job's start.
_LEAST_RISE, _LEAST_SHARE = 4, 0.1


def levels_at(seas: Sequence[SeaEvents], per_hour: Iterable[float]) -> Array:
    """The screen's roll that is passed at each long-term rate."""
    roll = np.concatenate([sea.scores[:, 0] for sea in seas])
    often = np.concatenate([sea.per_hour(np.arange(len(sea.scores)), slice(1))[0] for sea in seas])
    rates = as_high(roll, often)
    return np.array([roll[rates >= min(rate, rates.max())].max() for rate in per_hour])


def variances(seas: Sequence[SeaEvents], angles: Sequence[float], *, is_a_guess: bool) -> Array:
    """In proportion, what each sea adds to the relative variances of the rates asked for.

    If the screen `is_a_guess`, the runs may yet show that a sea which comes near matters most.
    """
    levels = np.append(levels_at(seas, [ONCE_A_YEAR, ONCE_A_YEAR / LONG_RETURN]), angles)
    worth = np.array([2, 1, *[1 / len(angles)] * len(angles)])
    rates, spread = _passing(seas, levels)
    whole = np.maximum(rates.sum(axis=0), ONCE_A_YEAR / LONG_RETURN)
    if not is_a_guess:
        return (spread / whole) ** 2 @ worth
    underrated = (_passing(seas, levels / each) for each in _UNDERRATED)
    if_underrated = np.max([(s / (whole - rates + r)) ** 2 for r, s in underrated], axis=0)
    return ((spread / whole) ** 2 + _CHANCE_UNDERRATED * if_underrated) @ worth


def _passing(seas: Sequence[SeaEvents], levels: Array) -> tuple[Array, Array]:
    """(sea, level): the rate, and its interval's width, which a few wild draws do not move."""
    parts = np.array([sea.passing(levels) for sea in seas])
    return parts[:, 0], np.ptp(np.quantile(parts[:, 1:], [0.025, 0.975], axis=1), axis=0)


def screened_further(need: Array, screened: Counts, solved: Counts, total: int) -> Counts:
    """Neyman's allocation of fields that exist. `need` is a sea's variance with one field."""
    return _adding_up_to(lambda scale: np.clip(scale * np.sqrt(need), screened, solved), total)


def solved_further(need: Array, screened: Counts, family: Counts, total: int) -> Counts:
    """Likewise, with `total` fields solved in all families together."""
    solved = solved_by_family(screened, family)
    need = need + 1e-12 * need.max() + 1e-30
    together = np.bincount(family, need)
    wanted = _adding_up_to(lambda scale: np.maximum(scale * np.sqrt(together), solved), total)
    worthwhile = wanted - solved >= np.maximum(_LEAST_RISE, _LEAST_SHARE * solved)
    wanted = np.where(worthwhile, wanted, solved)
    wanted[np.argmax(together / wanted)] += max(total - wanted.sum(), 0)
    # The neediest sea of a family takes all of its fields.
    most = np.zeros(len(solved))
    np.maximum.at(most, family, need)
    share = np.sqrt(need / np.minimum(_SCREENING * together, most)[family]).clip(max=1)
    # A family may have more fields than its need has earned, which its seas have no use for.
    earned = np.minimum(wanted, total * np.sqrt(together) / np.sqrt(together).sum())
    earned = np.where(wanted > solved, wanted, earned)
    return np.maximum(screened, np.rint(share * earned[family]).astype(np.int64))


def solved_by_family(screened: Counts, family: Counts) -> Counts:
    """The fields that each must have."""
    solved = np.ones(family.max() + 1, np.int64)
    np.maximum.at(solved, family, screened)
    return solved


def _adding_up_to(counts: Callable[[float], Array], total: int) -> Counts:
    """At the largest scale that keeps within the total."""
    low, high = -80.0, 80.0
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if counts(np.exp(middle)).sum() <= total else (low, middle)
    return counts(np.exp(low)).astype(np.int64)
