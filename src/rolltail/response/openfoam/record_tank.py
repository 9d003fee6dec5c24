"""The tank for a record of real waves: short, and forced towards them away from the hull."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rolltail.hull.hydrostatics import hydrostatics
from rolltail.hull.shape import Hull
from rolltail.response.openfoam.design import DESIGN
from rolltail.response.openfoam.mesh import COLUMNS_A_WAVELENGTH, usual_row
from rolltail.response.openfoam.tank import REFINEMENT, Preset, Tank, check_water_depth
from rolltail.response.waves import WaveRecord
from rolltail.sea.dispersion import wavenumber_of_period

# A steep rise of the forcing sends the hull's own waves back, and on a long one short waves suffer.
# It takes half of the longest wave that a hull reflects, in beams, within these peak wavelengths.
# These and those below were tuned on the checks of docs/reference/checks/cfd.md.
_RISING_BEAMS, _RISING = 2.5, (0.35, 0.56)
# In peak wavelengths: how far the true waves go on, since long ones feel them fade, and the fading.
_WHOLE, _FADING = 1.1, 0.7
_MORPHING_BEAMS = 3
_STOPS_A_PERIOD = 5
_STEPS_A_PERIOD = 70
# The cells are sized for the wave that resonates, within these peak wavelengths.
_MESHED = (0.35, 0.7)
# The highest crest spans so many rows at the hull, but a beam's length holds no more than this.
_ROWS_A_CREST, _MOST_ROWS_A_BEAM = 2, 40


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
    design: int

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
    def tallest_row(self) -> float:
        crest = float(abs(self.record.elevation).max())
        if self.design == 1 or not crest:
            return np.inf
        return max(crest / _ROWS_A_CREST, self.hull.beam / _MOST_ROWS_A_BEAM)

    @property
    def has_short_morphing(self) -> bool:
        return self.morphing_distance < _MORPHING_BEAMS * self.hull.beam

    @property
    def resolved_reach(self) -> float:
        # Little is left to solve for where half of the flow is set at every stop.
        spared = 0 if self.design == 1 else 0.3 * (self.zone.full - self.zone.free)
        return self.zone.full - spared - self.hull.beam / 2


def record_tank(hull: Hull, record: WaveRecord, preset: Preset, design: int = DESIGN) -> RecordTank:
    """Without a `sway_period`, the hull drifts freely."""
    from rolltail.waves.linear import peak_period  # SciPy is slow to import

    check_water_depth(hull, record.depth)
    roll_period, refinement = hydrostatics(hull).roll_period, REFINEMENT[preset]
    period = peak_period(record.elevation, record.step) if np.ptp(record.elevation) else roll_period
    period = float(f"{period:.3g}")
    wavelength = 2 * np.pi / wavenumber_of_period(period, record.depth)
    # The tank follows the hull, so the mesh need not take up its drift.
    morphing = min(_MORPHING_BEAMS * hull.beam, record.depth - hull.draft)
    depth = min(record.depth, max(0.86 * wavelength, hull.draft + morphing))
    zone = _zone(hull.beam, wavelength, design)
    reach = max(zone.whole + _FADING * wavelength, hull.beam + morphing)
    step = min(period / _STEPS_A_PERIOD, roll_period / 60)
    tank = RecordTank(
        hull=hull,
        record=record,
        peak_wavenumber=wavenumber_of_period(period, depth),
        water_depth=depth,
        zone=zone,
        following_time=period,
        design=design,
        refinement=refinement,
        upstream=reach,
        downstream=reach,
        top=hull.freeboard + 3 * hull.beam,
        morphing_distance=morphing,
        longest_step=step,
        end_time=float(record.time[-1] - record.time[0]),
        spring_period=hull.sway_period or np.inf,
    )
    # Finer rows take a shorter step, by Froude's scaling.
    step *= min(1.0, tank.tallest_row / usual_row(tank)) ** 0.5
    return replace(tank, longest_step=float(f"{step / refinement:.3g}"))


def _zone(beam: float, wavelength: float, design: int) -> Zone:
    if design == 1:
        free = beam / 2 + max(0.12 * wavelength, beam)
        return Zone(free, free + 0.26 * wavelength, free + (0.26 + 0.3) * wavelength)
    rising = float(np.clip(_RISING_BEAMS * beam / wavelength, *_RISING))
    return Zone(beam, beam + rising * wavelength, beam + _WHOLE * wavelength)


def resonant_columns(hull: Hull, peak_period: float, depth: float) -> float:
    """The coarse cells along a wave of the roll's period."""
    share = _resonant_share(hull, peak_period, depth)
    return COLUMNS_A_WAVELENGTH * share / float(np.clip(share, *_MESHED))


def _resonant_share(hull: Hull, peak_period: float, depth: float) -> float:
    """The length of that wave, in peak wavelengths."""
    resonant = wavenumber_of_period(hydrostatics(hull).roll_period, depth)
    return wavenumber_of_period(peak_period, depth) / resonant
