"""What a whole hull's run will take, from its grid and its length."""

import math
from typing import NamedTuple

from rolltail.response.openfoam.ship.calibration import DECAY_PERIODS
from rolltail.response.openfoam.ship.grid import Grid
from rolltail.response.openfoam.ship.tank import longest_step, write_interval
from rolltail.sea.course import Course
from rolltail.ship.seakeeping import roll_mode

# Measured on one core of an AMD EPYC.
_START_SECONDS = 6.0
_SECONDS_A_CELL_STEP = 5.6e-6
_SECONDS_A_BLEND, _SECONDS_A_CELL_BLEND = 0.03, 3.5e-6
# Steep waves shorten the step.
_MORE_STEPS = 1.6
_MEMORY_OF_A_RANK, _MEMORY_OF_A_CELL = 3e8, 4000
# Each rank holds the waves' velocity on a table, in short crests, up to three times over.
_MEMORY_OF_A_TABLE_POINT = 36
_BYTES_A_CELL_SET_UP, _BYTES_A_CELL_WRITE = 140, 220
_LOG_BYTES_A_STEP = 1400
# Those in hand, the one at the largest roll, one being written, its changes, and a first attempt's.
_WRITES_AT_ONCE = 8


class Cost(NamedTuple):
    core_seconds: float
    memory_bytes: float
    """Over all ranks."""
    kept_bytes: float
    peak_bytes: float


def decay_seconds(grid: Grid, speed: float) -> float:
    """The core seconds of the decay that calibrates a mesh at one speed."""
    duration = DECAY_PERIODS * roll_mode(grid.hull, 0.0, grid.sea_depth).period
    return estimate(grid, Course(180, speed), duration, keep_fields=False).core_seconds


def estimate(
    grid: Grid, course: Course, duration: float, keep_fields: bool, ranks: int = 1
) -> Cost:
    cells, steps = grid.cells, _MORE_STEPS * duration / longest_step(grid, course)
    blends = duration / write_interval(grid, course)
    seconds = _START_SECONDS + _SECONDS_A_CELL_STEP * cells * steps
    seconds += blends * (ranks * _SECONDS_A_BLEND + _SECONDS_A_CELL_BLEND * cells)
    kept = steps * _LOG_BYTES_A_STEP
    kept += cells * (_BYTES_A_CELL_SET_UP + (blends if keep_fields else 1) * _BYTES_A_CELL_WRITE)
    # The ranks' folders are there until they have been joined.
    peak = kept * min(ranks, 2) + cells * _WRITES_AT_ONCE * _BYTES_A_CELL_WRITE
    a_rank = _MEMORY_OF_A_RANK + _MEMORY_OF_A_TABLE_POINT * math.prod(grid.wave_table(course))
    return Cost(seconds, ranks * a_rank + cells * _MEMORY_OF_A_CELL, kept, peak)
