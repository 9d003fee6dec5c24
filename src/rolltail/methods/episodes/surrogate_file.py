"""surrogate.nc by episodes: what the report's figures show of the events and the runs."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from rolltail.arrays import Array
from rolltail.formats.netcdf import variable
from rolltail.methods.episodes.events import Events
from rolltail.methods.episodes.fitting import waves_in
from rolltail.methods.episodes.posterior import Posterior, PosteriorSample
from rolltail.methods.interface import Run
from rolltail.waves.records import INSTANTS_A_PERIOD

_EVENTS_SHOWN = 4000

Variables = dict[str, xr.Variable]


def of_events(events: Events, roll: Array) -> Variables:
    """An even choice of them, for a picture."""
    order = np.argsort(-roll)
    shown = order[~events.is_modelled[order]][:: len(roll) // _EVENTS_SHOWN + 1]
    return {
        "event_roll": variable("event", roll[shown], "degree", "roll expected in the event"),
        "event_wave": variable(
            "event", events.scores[shown, 1], "m", "its highest crest or trough"
        ),
    }


def of_samples(
    posterior: Posterior[Events], runs: Sequence[Run], samples: Sequence[PosteriorSample]
) -> Variables:
    values = [run.value for run in runs]
    statuses = np.array([run.status for run in runs], dtype=object)
    variables = {
        "sample_value": variable("sample", values, "degree", "response, or its lower bound"),
        "sample_status": variable("sample", statuses, "1", "how the sample ended"),
    }
    if not samples:
        return variables
    each_left_out = [
        each.correction.left_out(posterior.observations, posterior.scores) for each in samples
    ]
    mean, lower, upper = np.mean(each_left_out, axis=0)
    return variables | {
        "sample_screen": variable(
            "sample", posterior.scores[:, 0], "degree", "screen's roll, fitted without it"
        ),
        "sample_wave": variable(
            "sample", posterior.scores[:, 1], "m", "its highest crest or trough"
        ),
        "loo_mean": variable("sample", mean, "degree", "prediction from the other samples"),
        "loo_lower": variable("sample", lower, "degree", "lower end of its 95% interval"),
        "loo_upper": variable("sample", upper, "degree", "upper end of its 95% interval"),
    }


def of_the_worst_history(posterior: Posterior[Events]) -> Variables:
    """The worst upright run that left a history, and the fitted screen in the same episode."""
    runs = [each for each in posterior.observations if each.status == "completed"]
    worst = max(
        (each for each in runs if each.roll is not None), key=lambda each: each.value, default=None
    )
    if worst is None or worst.roll is None:
        return {}
    screen = posterior.fit.screen.on(worst.course)
    fitted = screen.motion(waves_in([worst], screen)).roll[0, :: screen.finer]
    time = np.arange(len(fitted)) * screen.period / INSTANTS_A_PERIOD
    return {
        "time": variable("time", time, "s", "time in the worst episode with a history"),
        "run_roll": variable("time", worst.roll, "degree", "simulated roll"),
        "screen_roll": variable("time", fitted, "degree", "roll of the fitted screen"),
    }
