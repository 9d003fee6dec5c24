"""Reading a run's waves and roll from its sample's files."""

import math
from functools import lru_cache
from pathlib import Path

import numpy as np
import xarray as xr
from scipy.interpolate import CubicSpline

from rolltail.arrays import Array
from rolltail.methods.episodes.fitting import Observation
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.timing import encounter_period
from rolltail.methods.interface import EpisodeChoice, Run
from rolltail.response.fast import WholeShipModel
from rolltail.response.history import measured
from rolltail.response.surfaces import Nearby, condensed
from rolltail.waves.record_file import read_record, read_surface, read_wind
from rolltail.waves.records import INSTANTS_A_PERIOD, Surface

# A history must span this share of its episode, and peak within this share of the printed roll.
_SPANNED, _AGREES = 0.8, 0.25


def observe(run: Run, period: float, sea_id: str, guess: Screen | None = None) -> Observation:
    """On the instants of a sea of this peak period. A run of another than `sea_id` is foreign.

    A whole ship's waves need the `guess`.
    """
    assert isinstance(run.choice, EpisodeChoice)
    time, elevation, _ = read_record(run.waves)
    step = period / INSTANTS_A_PERIOD
    instants = time[-1] - step * np.arange(math.floor(np.ptp(time) / step + 1e-6) + 1)[::-1]
    ship = guess.on(run.choice.course).whole_ship if guess else None
    written = run.waves.stat().st_mtime_ns
    around = _nearby(run.waves, written, ship, float(time[1] - time[0])) if ship else None
    wind = read_wind(run.waves)
    return Observation(
        elevation=CubicSpline(time, elevation)(instants),
        status=run.status,
        value=run.value,
        roll=_history(run, instants),
        foreign=run.choice.sea != sea_id,
        surface=around and _on(instants, time, around),
        wave=encounter_period(run.choice.course, period),
        course=run.choice.course,
        wind=wind and wind.resampled(step, len(instants), instants[0] - time[0]),
    )


@lru_cache(maxsize=64)
def _nearby(path: Path, _written: int, ship: WholeShipModel, step: float) -> Nearby | None:
    """Every round reads every run, and a short-crested surface takes a second."""
    surface = read_surface(path)
    return surface and condensed(ship, surface, step)


def _on(instants: Array, time: Array, around: Nearby) -> Nearby:
    if len(instants) == len(time) and np.allclose(instants, time):
        return around

    def resampled(values: Array, axis: int) -> Array:
        return CubicSpline(time, values, axis)(instants).astype(np.float32)

    if isinstance(around, Surface):
        fields = resampled(around.elevation, 0), resampled(around.potential, 0)
        return Surface(around.x, *fields)
    return around.in_time(lambda values: resampled(values, 1), instants[1] - instants[0])


def _history(run: Run, instants: Array) -> Array | None:
    """None unless it is plainly the roll of this episode: its clock or its units may be others."""
    if not run.history.exists():
        return None
    history = xr.load_dataset(run.history, engine="netcdf4", decode_timedelta=False)
    time, roll = history["time"].to_numpy(), history["roll"].to_numpy()
    if len(time) < 2 or min(time[-1], instants[-1]) - max(time[0], instants[0]) < _SPANNED * np.ptp(
        instants
    ):
        return None
    # A command's own measure is unknown.
    peaks = (measured(roll, measure, math.inf).max() for measure in ("max_abs", "max"))
    if all(abs(peak - run.value) > _AGREES * run.value for peak in peaks):
        return None
    return np.interp(instants, time, roll)
