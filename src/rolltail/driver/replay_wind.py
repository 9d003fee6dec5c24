"""The wind of `rolltail simulate`: the config's, with the gusts of a {waves} file that has some."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from rolltail.driver.replay_waves import Waves
from rolltail.errors import RolltailError
from rolltail.sea.wind import RISE, Wind
from rolltail.waves.record_file import is_record_file, read_record, read_surface, read_wind


def with_wind(
    waves: Waves, path: Path | None, wind: Wind | None, seed: int, roll_period: float
) -> tuple[Waves, Wind | None]:
    """And the wind as it then blows. `path` is that of the record, if it has one."""
    record, count, notes = waves.record, len(waves.record.time), list(waves.notes)
    is_file = bool(path and is_record_file(path))
    stored = read_wind(path) if path and is_file else None
    if wind is None:
        if stored:
            raise RolltailError(
                f"{path} holds a wind, but the config has none. Give the `wind` of its campaign."
            )
        return waves, None
    if path and stored:
        stored = stored.resampled(record.step, count, record.time[0] - read_record(path)[0][0])
        blowing = replace(wind.record(record.course, stored.speed, record.step), drift=stored.drift)
        notes.append("The wind's speed, its gusts and the ship's drift are those of the file.")
        wind = replace(wind, speed=stored.mean_speed, drifts=bool(stored.drift))
    else:
        if is_file and wind.drift(record.course):
            notes.append("The file's waves are for a ship that does not drift, so it is held.")
            wind = replace(wind, drifts=False)
        speeds = wind.speeds(record.course, [(seed, 0, 0)], record.step, count)[0]
        blowing = wind.record(record.course, speeds, record.step, RISE * roll_period)
    if record.file and not (stored and np.allclose(stored.moment, blowing.moment)):
        record = replace(record, file=None, surface=record.surface or read_surface(record.file))
    return replace(waves, record=replace(record, wind=blowing), notes=notes), wind
