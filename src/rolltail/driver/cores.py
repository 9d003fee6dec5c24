"""Sharing one machine's cores among its wave jobs."""

import math
from collections.abc import Sequence

# Starting a job takes as long as solving about this many fields.
_START = 25
# With fewer jobs a core than this, jobs take several ranks, so that the first waves are kept soon.
_JOBS_A_CORE = 2
# The longest jobs start first. The others can even out a rank that takes this much.
_OF_A_CORES_WORK = 0.7


def wave_ranks(span: range, spans: Sequence[range], cores: int) -> int:
    """As many as finish the jobs of this size soonest. An odd one out gets every core."""
    jobs, most = max(sum(len(each) == len(span) for each in spans), 1), min(cores, len(span))
    fewest = 1 if jobs >= _JOBS_A_CORE * cores else min(2, most)

    def time(ranks: int) -> float:
        return math.ceil(jobs / (cores // ranks)) * (_START + len(span) / ranks)

    return min(range(fewest, most + 1), key=time)


def ranks_by_work(span: range, share: float, cores: int) -> int:
    """For a job that does this `share` of its pass, where a field takes longer than a job's start.

    Ranks wait for each other, so a job gets several only if it would otherwise end last.
    """
    return min(math.ceil(share * cores / _OF_A_CORES_WORK), cores, len(span))
