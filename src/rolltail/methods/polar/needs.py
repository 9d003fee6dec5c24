"""The courses that further wave fields would tell most about."""

from collections.abc import Sequence

import numpy as np

from rolltail.risk.figures import Extreme, Failure

# An extreme whose interval reaches further than this share to either side is in doubt.
_WIDE = 0.02
# But not if it is under this share of the worst.
_TOO_MILD_TO_MATTER = 0.1


def in_doubt(extremes: Sequence[Extreme], undecided: Sequence[Failure | None]) -> list[int]:
    """The neediest first: the worst, then by turns its rivals and the undecided, then the vague.

    `undecided` holds each course's failure if more fields could decide it.
    """
    values, lower = (np.array([getattr(e, end) for e in extremes]) for end in ("value", "lower"))
    upper = np.array([np.inf if each.upper is None else each.upper for each in extremes])
    worst, *others = np.argsort(-values, kind="stable").tolist()
    rivals = [each for each in others if upper[each] >= lower[worst]]
    # Those that are nearest to a mark first, since they take the fewest fields.
    factors = {n: _short_by(each) for n, each in enumerate(undecided) if each}
    marks = sorted(factors, key=factors.__getitem__)
    widths = np.minimum(upper, 2 * values) - lower
    is_vague = (widths > 2 * _WIDE * values) & (values >= _TOO_MILD_TO_MATTER * values[worst])
    vague = [each for each in np.argsort(-widths, kind="stable").tolist() if is_vague[each]]
    by_turns = sorted([*enumerate(marks), *enumerate(rivals)], key=lambda pair: pair[0])
    return list(dict.fromkeys([worst, *(course for _, course in by_turns), *vague]))


def _short_by(failure: Failure) -> float:
    """The factor by which the nearer end of its interval misses the acceptable rate."""
    rate, acceptable = failure.per_hour, failure.acceptable_per_hour
    assert acceptable, "only a climate has no marks"
    return min(rate.upper / acceptable, acceptable / max(rate.lower, 1e-300))
