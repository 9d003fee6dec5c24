"""What the paper's Gaussian groups would say of the screen, beside its roll in the real waves."""

import math

import numpy as np

from rolltail.arrays import Array
from rolltail.constants import HOUR
from rolltail.groups.density import GroupEnsemble
from rolltail.methods.episodes.events import Events
from rolltail.methods.episodes.posterior import Posterior
from rolltail.methods.groups import continuous
from rolltail.methods.groups.isolated import tabulated_responses
from rolltail.methods.interface import ByGroups
from rolltail.response.incident import group_elevation, passing_time
from rolltail.response.waves import Group
from rolltail.waves.records import INSTANTS_A_PERIOD

_TABLE = (32, 8)


def beside_groups(
    posterior: Posterior[Events], groups: GroupEnsemble, exposure: float
) -> ByGroups | None:
    """None unless the groups last as long as the exposure. They have no course and no wind."""
    if posterior.fit.screen.whole_ship or posterior.conditions[0].wind:
        return None
    screen, window, hours = posterior.fit.screen, posterior.windows[0], exposure / HOUR
    observed = len(groups.amplitude) / groups.groups_per_hour
    if not 2 / groups.groups_per_hour < hours < min(observed, window.hours):
        return None

    def responses(amplitudes: Array, length: float) -> Array:
        group, step = Group(1.0, length, groups.k0, groups.depth), screen.period / INSTANTS_A_PERIOD
        instants = math.ceil(passing_time(group) / step)
        unit = group_elevation(group, np.arange(-instants, instants, dtype=float) * step)
        return screen.largest(screen.motion(screen.waves_of(np.outer(amplitudes, unit))))

    peaks = tabulated_responses(responses, groups.amplitude, groups.length, _TABLE)
    roll = window.scores[:, 0]
    in_real_waves = roll[np.abs(window.rates(roll) - 1 / hours).argmin()]
    return ByGroups(continuous.Events(peaks, observed).extreme(hours), float(in_real_waves))
