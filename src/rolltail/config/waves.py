"""The `waves` section: the ensemble of nonlinear wave fields."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, JsonValue, model_validator

from rolltail.config.section import Section
from rolltail.sea.spectrum import Sea
from rolltail.waves.lattice import ALLOWED_ERROR, roll_error

PAPER_TIMES = (0.0, 20.0, 30.0, 50.0)
MOST_POINTS = 2**16
SHORT_CRESTED = {"wavelengths": 16, "order": 3, "breaking_cutoff": 4.0}
"""The defaults that differ in a short-crested sea, whose square may have to be larger."""
_LARGER_SQUARES = (24, 32, 48)
MOST_MODES_A_SIDE = 256
"""Of a short-crested field, along each half of an axis. It then takes about a gigabyte."""
_NOT_PHYSICS = {"realizations", "periods", "snapshots", "chunk_size"}
_PHYSICS_OF_FORMAT_1 = {
    "wavelengths",
    "points_per_wavelength",
    "order",
    "amplitudes",
    "tolerance",
    "breaking_cutoff",
}

Periods = Annotated[float, Field(ge=0, le=10_000)]
# In peak periods, for each wavelength of a field. Its groups come round about every 2.
_LONGEST_VOYAGE = 5


class WavesSection(Section):
    """The random, nonlinear wave fields that stand for the sea."""

    realizations: int = Field(400, ge=1, le=1_000_000)
    """Number of wave fields. More of them reach rarer rolls. A climate's default is 1500, for all
    its seas together. A whole ship's is 40, or 100 in long crests; in a climate, 160 or 400."""
    wavelengths: int = Field(64, ge=8, le=4096)
    """Length of the periodic domain, in peak wavelengths. A short-crested sea's is a square, whose
    side is 16 by default, or up to 48 for a narrow or long swell."""
    points_per_wavelength: int = Field(16, ge=8, le=128)
    """Grid points in a peak wavelength. The grid holds wavenumbers up to half this times k0.
    With `keep_spectrum` the default is 32."""
    order: int = Field(5, ge=1, le=8)
    """Order of the wave solver. 1 is a linear sea; 3 is quicker, but thins the tail. In
    a short-crested sea it does not, and 3 is the default."""
    periods: Periods = 50.0
    """How long the fields evolve, in peak periods. Groups are taken from that instant, and events
    counted until 5 later. Nonlinearity sets in over the first 8. A climate's default is 25,
    and a whole ship's 250, or 150 in a climate."""
    snapshots: list[Periods] | None = Field(None, max_length=50)
    """Further times to keep, in peak periods. Null keeps 0, 20, 30 and 50, up to `periods`."""
    amplitudes: Literal["fixed", "rayleigh"] = "fixed"
    """Amplitudes of the initial modes: fixed by the spectrum (the paper's, which thins the tail),
    or random about it. With episodes the default is `rayleigh`."""
    tolerance: float = Field(1e-4, ge=1e-10, le=1e-3)
    """Error allowed in one time step, as a share of the field's root mean square."""
    breaking_cutoff: float = Field(8.0, ge=3, le=32)
    """Wavenumber, in units of k0, at which breaking takes energy out; at most the grid's last.
    In a short-crested sea the default is 4."""
    keep_spectrum: bool = False
    """Hold the waves that ships meet to the stated spectrum: make up what breaking has drained,
    and add the waves between the cutoff and the end of the grid. With episodes the default is
    true, except in the paper's `gaussian` sea, which is meant to evolve."""
    chunk_size: int | None = Field(None, ge=1, le=1_000_000)
    """Realizations in one job. Null lets rolltail choose. It has no effect on the results."""

    @model_validator(mode="after")
    def _grid_fits_in_memory(self) -> Self:
        points = self.wavelengths * self.points_per_wavelength
        if points > MOST_POINTS:
            raise ValueError(
                f"wavelengths times points_per_wavelength is {points}, over {MOST_POINTS}: "
                "shorten the domain and raise realizations instead"
            )
        return self

    @property
    def times(self) -> tuple[float, ...]:
        """Every stored time, in peak periods."""
        further = self.snapshots
        if further is None:
            further = [time for time in PAPER_TIMES if time <= self.periods]
        return tuple(sorted({*further, self.periods}))

    @property
    def band(self) -> tuple[float, float]:
        """The wavenumbers that the fields carry, in units of k0."""
        last = self.points_per_wavelength / 2
        highest = last if self.keep_spectrum else min(self.breaking_cutoff, last)
        return 0.5 / self.wavelengths, highest

    def coarse_keys(self, is_short_crested: bool = False) -> list[str]:
        """The numerical settings that are coarser than the defaults, whose error is known."""
        default = WavesSection.model_validate(SHORT_CRESTED if is_short_crested else {})
        finer_if_more = ("order", "points_per_wavelength", "breaking_cutoff")
        keys = [key for key in finer_if_more if getattr(self, key) < getattr(default, key)]
        return [*keys, "tolerance"] if self.tolerance > default.tolerance else keys

    def physics(self) -> dict[str, JsonValue]:
        """The keys that determine a realization's values at any time.

        A later key is left out at its default, so that stored waves are still recognised.
        """
        changed = self.model_dump(exclude=_NOT_PHYSICS, exclude_defaults=True)
        return self.model_dump(include=_PHYSICS_OF_FORMAT_1) | changed


def side_of_the_square(sea: Sea) -> int:
    """The least, in peak wavelengths, whose modes stand for a short-crested sea."""
    sides = (int(SHORT_CRESTED["wavelengths"]), *_LARGER_SQUARES)
    return next((side for side in sides if roll_error(sea, side) <= ALLOWED_ERROR), sides[-1])


def wavelengths_for_voyages(waves: WavesSection) -> int | None:
    """So many that no group comes round again, if with these a whole ship meets each too often."""
    if waves.periods <= _LONGEST_VOYAGE * waves.wavelengths:
        return None
    return 2 ** math.ceil(math.log2(waves.periods / 2))
