"""The wind on a ship's side: its gusts, and the force, heeling moment and drift that it gives.

Forces and drift are positive to port, and moments lean the mast that way. A section's are for a
metre of its length.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from rolltail.arrays import Array
from rolltail.sea.course import Course

# With these, 26 m/s gives the 504 Pa of the IMO's weather criterion.
AIR_DENSITY, SIDE_FORCE_COEFFICIENT = 1.222, 1.22
CROSS_FLOW_DRAG = 1.0
"""The coefficient of the water that flows across a hull, on its length and draft."""
RISE = 1.5
"""In roll periods. A load that rises as sin² over just so long leaves a ship with no swing."""

# Davenport's (1961) length of a gust, in m, and the drag coefficient of a rough sea's surface.
_GUST_LENGTH, _SURFACE_DRAG = 1200.0, 0.003
# Of random numbers. The waves take a seed and a realization, and at most one number more.
_STREAM = 2


def speed_for(hs: float) -> float:
    """The mean wind (m/s) that goes with a significant wave height (m)."""
    return float((hs / 0.06717) ** (2 / 3))


@dataclass(frozen=True, eq=False)
class WindRecord:
    """The wind that ships meet, at even instants. Each series is (instant,) or (ship, instant)."""

    step: float
    """In s."""
    speed: Array
    """Over the water, with its gusts, in m/s."""
    force: Array
    """In N."""
    moment: Array
    """In N m: the couple of that force and of the water that resists it at half the draft."""
    drift: Array
    """In m/s, for each ship or for all: that of the track, on which the waves are met."""
    mean_speed: float
    """In m/s, of which `speed` is a short sample. Of several ships, the first one's."""

    @classmethod
    def of_ships(cls, ships: Sequence["WindRecord | None"]) -> Self | None:
        """From those of one ship each. They end together: the shorter are calm for longer first."""
        if not (records := [each for each in ships if each]):
            return None
        assert len(records) == len(ships), "a wind is part of what makes samples alike"
        longest = max(len(each.speed) for each in records)
        speed, force, moment = (
            np.array([np.pad(getattr(r, name), (longest - len(r.speed), 0)) for r in records])
            for name in SERIES
        )
        drift = np.array([each.drift for each in records])
        return cls(records[0].step, speed, force, moment, drift, records[0].mean_speed)

    def resampled(self, step: float, count: int, start: float = 0.0) -> Self:
        """From `start` seconds after its first instant. It is level beyond its ends."""
        speed, force, moment = (
            self._at(getattr(self, name), start + step * np.arange(count)) for name in SERIES
        )
        return replace(self, step=step, speed=speed, force=force, moment=moment)

    def moment_at(self, elapsed: Array) -> Array:
        """So many seconds after its first instant."""
        return self._at(self.moment, elapsed)

    def load_at(self, height: float) -> tuple[Array, Array]:
        """For CFD: the force on a point `height` m above half the draft, and the moment about it.

        The water of a ship that drifts resists by itself. One that is held takes the couple alone.
        """
        force = self.force * bool(self.drift.any())
        return force, self.moment - force * height

    def _at(self, series: Array, elapsed: Array) -> Array:
        last = series.shape[-1] - 1
        before, past = np.divmod(np.clip(elapsed / self.step, 0, last), 1)
        first = before.astype(int)
        return (1 - past) * series[..., first] + past * series[..., np.minimum(first + 1, last)]


SERIES = ("speed", "force", "moment")


@dataclass(frozen=True)
class Wind:
    """A mean wind, and the ship that it blows on. Lengths are in m."""

    speed: float
    """In m/s."""
    area: float
    height: float
    """Of the lateral area's centre, above the water."""
    draft: float
    length: float
    water_density: float
    direction: float = 0.0
    """In degrees from the waves' main direction, as in `sea/spreading.py`."""
    coefficient: float = SIDE_FORCE_COEFFICIENT
    has_gusts: bool = True
    drifts: bool = True

    @property
    def lever(self) -> float:
        return self.height + self.draft / 2

    def side_force(self, course: Course, speed: ArrayLike | None = None) -> Array:
        """In N, in the mean wind or at these speeds: as the apparent wind's pressure and sine."""
        ahead, abeam = self._apparent(course, self.speed if speed is None else speed)
        return AIR_DENSITY / 2 * self.coefficient * self.area * abeam * np.hypot(ahead, abeam)

    def drift(self, course: Course) -> float:
        """In m/s: at which the hull's drag, and its lift under way, balance the mean side force."""
        force = float(self.side_force(course)) / self.water_density
        if not (self.drifts and force):
            return 0.0
        drag = CROSS_FLOW_DRAG / 2 * self.length * self.draft
        lift = math.pi / 2 * self.draft**2 * course.speed
        return 2 * force / (lift + math.sqrt(lift**2 + 4 * drag * abs(force)))

    def track(self, course: Course) -> Course:
        return replace(course, drift=self.drift(course))

    def gust_spectrum(self, frequency: Array, course: Course) -> Array:
        """Davenport's (1961), in (m/s)² per Hz. The apparent wind carries the gusts past."""
        passing = max(float(np.hypot(*self._apparent(course, self.speed))), 0.1 * self.speed)
        x = frequency * _GUST_LENGTH / passing
        return (
            4 * _SURFACE_DRAG * self.speed**2 * _GUST_LENGTH / passing * x / (1 + x**2) ** (4 / 3)
        )

    def speeds(
        self, course: Course, ships: Sequence[Sequence[int]], step: float, count: int
    ) -> Array:
        """(ship, instant), in m/s. Each ship is a seed, a realization and a track."""
        if not self.has_gusts:
            return np.full((len(ships), count), self.speed)
        # Twice as long as is wanted, so that its end does not lead back to its start.
        size = 2 ** math.ceil(math.log2(2 * count))
        spectrum = self.gust_spectrum(np.fft.rfftfreq(size, step).astype(float), course)
        normal = np.array(
            [
                np.random.default_rng([*ship, _STREAM]).standard_normal(2 * len(spectrum))
                for ship in ships
            ]
        )
        modes = normal.view(complex) * np.sqrt(spectrum / (4 * size * step))
        return self.speed + np.fft.irfft(modes, size, norm="forward")[:, :count]

    def record(self, course: Course, speeds: Array, step: float, rise: float = 0.0) -> WindRecord:
        """Its pressure rises from calm over `rise` seconds."""
        if rise:
            elapsed = step * np.arange(speeds.shape[-1])
            speeds = speeds * np.sin(np.pi / 2 * np.minimum(elapsed / rise, 1))
        force = self.side_force(course, speeds)
        drift = np.array(self.drift(course))
        return WindRecord(step, speeds, force, force * self.lever, drift, self.speed)

    def _apparent(self, course: Course, speed: ArrayLike) -> tuple[Array, Array]:
        """The air's velocity past the ship, towards the bow and to port."""
        met = Course(course.heading + self.direction)
        return np.multiply(speed, met.ahead) - course.speed, np.multiply(speed, met.abeam)
