"""What a run will take, from its mesh and its length."""

from rolltail.response.openfoam.mesh import plan_mesh
from rolltail.response.openfoam.record_tank import RecordTank
from rolltail.response.openfoam.tank import Tank

# Measured on one core of an AMD EPYC.
_SECONDS_A_CELL_STEP = 5e-6
_START_SECONDS = 3.0
_SECONDS_A_STOP, _SECONDS_A_CELL_STOP = 0.15, 3e-5
_BYTES_A_CELL_SET_UP = 250
_BYTES_A_CELL_WRITE = 300
_LOG_BYTES_A_STEP = 1400


def estimate(tank: Tank, keep_fields: bool) -> tuple[float, int]:
    """Core seconds, and bytes kept."""
    cells, steps = plan_mesh(tank).cells, tank.end_time / tank.longest_step
    stops = tank.end_time / tank.write_interval
    writes = stops if keep_fields else 1
    size = cells * (_BYTES_A_CELL_SET_UP + writes * _BYTES_A_CELL_WRITE) + steps * _LOG_BYTES_A_STEP
    seconds = _START_SECONDS + _SECONDS_A_CELL_STEP * cells * steps
    if isinstance(tank, RecordTank):
        seconds += stops * (_SECONDS_A_STOP + _SECONDS_A_CELL_STOP * cells)
    return seconds, round(size)
