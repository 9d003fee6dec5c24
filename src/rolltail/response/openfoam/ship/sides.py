"""The undisturbed flow through the tank's four sides, for timeVaryingMappedFixedValue.

The solver lists the instants' folders as it starts, but opens a file only when it needs it. So the
ranks write them in turn, a little ahead, and remove those that have been used.
"""

import math
import shutil
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from rolltail.arrays import Array
from rolltail.response.openfoam.ship.incident import Incident

_FOLDER = "constant/boundaryData"
_INSTANTS_A_BLEND = 3
# Of a face's width, from its middle: Gauss's two points.
_ACROSS_A_FACE = np.array([-1, 1]) / math.sqrt(12)


@dataclass(frozen=True, eq=False)
class Sides:
    """`x`, `y` and `z` are the grid's planes, in m. With `has_inflow`, water is set from ahead."""

    x: Array
    y: Array
    z: Array
    scale: float
    interval: float
    end_time: float
    has_inflow: bool

    def begin(self, case: Path, rank: int, ranks: int) -> None:
        for patch, (centres, _) in self._faces.items():
            for instant in self._instants(0, self.end_time)[rank::ranks]:
                self._folder(case, patch, instant).mkdir(parents=True, exist_ok=True)
            if not rank:
                _write(case / _FOLDER / patch / "points", centres * self.scale, digits=7)

    def write_ahead(
        self, case: Path, incident: Incident, time: float, rank: int, ranks: int, written: set[int]
    ) -> None:
        """This rank's share of the files for the next stretch. It has `written` some before."""
        needed = {n for n in self._instants(time, time) if n % ranks == rank}
        for instant in written - needed:
            for patch in self._faces:
                for path in self._folder(case, patch, instant).iterdir():
                    path.unlink()
        for instant in needed - written:
            self._write_instant(case, incident, instant)
        written.clear()
        written.update(needed)

    def _write_instant(self, case: Path, incident: Incident, instant: int) -> None:
        flow = incident.at(instant * self._step)
        for patch, (centres, spans) in self._faces.items():
            folder = self._folder(case, patch, instant)
            _write(folder / "U", flow.velocity(centres) * self.scale)
            if self.has_inflow and patch == "ahead":
                surface = [flow.elevation(centres + each * spans) for each in _ACROSS_A_FACE]
                wet = ((surface - centres[:, 1]) / spans[:, 1] + 0.5).clip(0, 1)
                _write(folder / "alpha.water", wet.mean(axis=0))

    @property
    def _step(self) -> float:
        return self.interval / _INSTANTS_A_BLEND

    def _instants(self, start: float, end: float) -> range:
        """Those from `start` until well past the write after `end`, which may come a step late."""
        return range(
            max(0, int(start / self._step) - 1), int(end / self._step) + 3 * _INSTANTS_A_BLEND
        )

    def _folder(self, case: Path, patch: str, instant: int) -> Path:
        return case / _FOLDER / patch / f"{instant * self._step:.10g}"

    @cached_property
    def _faces(self) -> dict[str, tuple[Array, Array]]:
        """By patch: the centre of each face, and its size along each axis."""
        x, y, z = self.x, self.y, self.z
        corners = {
            "starboard": (x[[0, 0]], y, z),
            "port": (x[[-1, -1]], y, z),
            "astern": (x, y, z[[0, 0]]),
            "ahead": (x, y, z[[-1, -1]]),
        }
        nodes = {name: np.stack(np.meshgrid(*axes), axis=-1) for name, axes in corners.items()}
        ends = {name: (each[:-1, :-1, :-1], each[1:, 1:, 1:]) for name, each in nodes.items()}
        return {
            name: (((low + high) / 2).reshape(-1, 3), (high - low).reshape(-1, 3))
            for name, (low, high) in ends.items()
        }


def remove_sides(case: Path) -> None:
    """While no solver runs."""
    shutil.rmtree(case / _FOLDER, ignore_errors=True)


def _write(path: Path, values: Array, digits: int = 5) -> None:
    number = f"%.{digits}g"
    row = f"({number} {number} {number})\n" if values.ndim > 1 else f"{number}\n"
    path.write_text(f"{len(values)}\n(\n{row * len(values) % tuple(values.ravel().tolist())})\n")
