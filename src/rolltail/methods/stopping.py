"""When the tail has settled."""

from collections.abc import Sequence
from dataclasses import dataclass

# In a tail, 1% more roll is about this many percent rarer.
STEEPNESS = 10
# The estimate must have held through this many further samples, and through two rounds.
_CONFIRMATIONS = 4
# With fewer samples, a narrow interval is more the prior's doing than the samples'.
_FEWEST, FEWEST_IF_ROUGH, _ROUGH_TOLERANCE = 18, 12, 0.05


@dataclass(frozen=True)
class Assessment:
    """The state of the tail after `count` samples. The figures are None until one is usable.

    `level` is the roll passed by 1 group in 10,000, between `lower` and `upper` by the surrogate.
    `uncertainty` is the widest relative half-interval anywhere in the tail, and `doubt` says why
    even a narrow one should not be believed. `capsize` is a probability per group.
    """

    count: int
    q: float | None = None
    q_prime: float | None = None
    level: float | None = None
    lower: float | None = None
    upper: float | None = None
    uncertainty: float | None = None
    doubt: str = ""
    capsize: float | None = None
    capsize_lower: float | None = None
    capsize_upper: float | None = None
    of_extreme: bool = False
    """Whether `level` is instead the most probable extreme."""
    exact: bool = False
    """Whether it comes from brute force, which no further sample would change."""
    within_hours: float | None = None
    """The hours counted, if they are fewer than the exposure. The extreme is then of those."""


def settled(history: Sequence[Assessment], tolerance: float) -> bool:
    return not why_unsettled(history, tolerance)


def why_unsettled(history: Sequence[Assessment], tolerance: float) -> str:
    """The first test that the campaign's rounds, oldest first, do not pass; empty if none."""
    if not history or history[-1].level is None or history[-1].uncertainty is None:
        return "no sample has given a response"
    last, level, uncertainty = history[-1], history[-1].level, history[-1].uncertainty
    if last.exact:
        return ""
    if tolerance == 0:
        return "sampling.tolerance is 0"
    if last.doubt:
        return last.doubt
    if uncertainty > tolerance:
        by = f"{uncertainty:.1%}" if uncertainty <= 1 else "over 100%"
        return (
            f"the rare rolls are uncertain by {by}, where sampling.tolerance asks for "
            f"{tolerance:.1%}"
        )
    fewest = _FEWEST if tolerance < _ROUGH_TOLERANCE else FEWEST_IF_ROUGH
    if last.count < fewest:
        return f"it takes {fewest} samples to tell"
    for rounds, earlier in enumerate(reversed(history[:-1]), start=1):
        if earlier.level is None or abs(earlier.level - level) > tolerance * level:
            return f"the answer has moved by over {tolerance:.1%} since sample {earlier.count}"
        if rounds >= 2 and last.count - earlier.count >= _CONFIRMATIONS:
            return ""
    return f"the answer has yet to stay put for two rounds and {_CONFIRMATIONS} samples"
