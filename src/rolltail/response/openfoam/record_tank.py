"""The tank for a record of real waves: short, and forced towards them away from the hull."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rolltail.hull.hydrostatics import hydrostatics
from rolltail.hull.shape import Hull
from rolltail.response.openfoam.mesh import COLUMNS_A_WAVELENGTH
from rolltail.response.openfoam.tank import REFINEMENT, Preset, Tank, check_water_depth
from rolltail.response.waves import WaveRecord
from rolltail.sea.dispersion import wavenumber_of_period

# In peak wavelengths: the free water beside the hull, and then the widths over which the forcing
# rises, holds the true waves, and holds waves that fade. Short waves suffer on a longer way.
_FREE, _RISING, _FULL, _FADING = 0.12, 0.26, 0.3, 0.7
_STOPS_A_PERIOD = 5
_STEPS_A_PERIOD = 70
# The cells are sized for the wave that resonates, within these peak wavelengths.
_MESHED = (0.35, 0.7)


class Zone(NamedTuple):
    """From the hull's middle: where the forcing starts, where it is full, and where waves fade."""

    free: float
    full: float
    whole: float


@dataclass(frozen=True, kw_only=True)
class RecordTank(Tank):
    """It moves at the speed that would bring its middle to the hull in `following_time`."""

    record: WaveRecord
    peak_wavenumber: float
    water_depth: float
    zone: Zone
    following_time: float

    @property
    def k0(self) -> float:
        return self.peak_wavenumber

    @property
    def depth(self) -> float:
        return self.water_depth

    @property
    def write_interval(self) -> float:
        return self.wave_period / _STOPS_A_PERIOD

    @property
    def meshed_wavelength(self) -> float:
        share = _resonant_share(self.hull, self.wave_period, self.depth)
        return self.wavelength * float(np.clip(share, *_MESHED))

    @property
    def surface_band(self) -> float:
        return max(0.03 * self.wavelength, float(abs(self.record.elevation).max()))

    @property
    def resolved_reach(self) -> float:
        return self.zone.full - self.hull.beam / 2


def record_tank(hull: Hull, record: WaveRecord, preset: Preset) -> RecordTank:
    """Without a `sway_period`, the hull drifts freely."""
    from rolltail.waves.record_file import peak_period  # xarray is slow to import

    check_water_depth(hull, record.depth)
    roll_period, refinement = hydrostatics(hull).roll_period, REFINEMENT[preset]
    period = peak_period(record.elevation, record.step) if np.ptp(record.elevation) else roll_period
    period = float(f"{period:.3g}")
    wavelength = 2 * np.pi / wavenumber_of_period(period, record.depth)
    # The tank follows the hull, so the mesh need not take up its drift.
    morphing = min(3 * hull.beam, record.depth - hull.draft)
    depth = min(record.depth, max(0.86 * wavelength, hull.draft + morphing))
    free = hull.beam / 2 + max(_FREE * wavelength, hull.beam)
    zone = Zone(free, free + _RISING * wavelength, free + (_RISING + _FULL) * wavelength)
    reach = max(zone.whole + _FADING * wavelength, hull.beam + morphing)
    step = min(period / _STEPS_A_PERIOD, roll_period / 60)
    return RecordTank(
        hull=hull,
        record=record,
        peak_wavenumber=wavenumber_of_period(period, depth),
        water_depth=depth,
        zone=zone,
        following_time=period,
        refinement=refinement,
        upstream=reach,
        downstream=reach,
        top=hull.freeboard + 3 * hull.beam,
        morphing_distance=morphing,
        longest_step=float(f"{step / refinement:.3g}"),
        end_time=float(record.time[-1] - record.time[0]),
        spring_period=hull.sway_period or np.inf,
    )


def resonant_columns(hull: Hull, peak_period: float, depth: float) -> float:
    """The coarse cells along a wave of the roll's period."""
    share = _resonant_share(hull, peak_period, depth)
    return COLUMNS_A_WAVELENGTH * share / float(np.clip(share, *_MESHED))


def _resonant_share(hull: Hull, peak_period: float, depth: float) -> float:
    """The length of that wave, in peak wavelengths."""
    resonant = wavenumber_of_period(hydrostatics(hull).roll_period, depth)
    return wavenumber_of_period(peak_period, depth) / resonant
