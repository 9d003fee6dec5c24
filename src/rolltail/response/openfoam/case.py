"""One case on disk: setting it up, and bringing it to a state that the solver can start from."""

import shutil
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

import xarray as xr

from rolltail.formats import atomic
from rolltail.response.interface import Measure
from rolltail.response.openfoam import fields, writes
from rolltail.response.openfoam.motion import (
    TIME_ROUNDING,
    Motion,
    forget_motion,
    join_stretches,
    read_motion,
)
from rolltail.response.openfoam.programs import Crash, Programs, probe_disk
from rolltail.response.openfoam.template import render
from rolltail.response.openfoam.verdict import Ending, Timed

TankType = TypeVar("TankType", bound=Timed)

# Written last, so it also says that the case is whole.
_PARAVIEW_FILE = "case.foam"
_DECOMPOSED = ".decomposed"


@dataclass(frozen=True)
class Case(ABC, Generic[TankType]):
    """Every method may be killed at any point, and called again."""

    path: Path
    tank: TankType
    template: Path
    programs: Programs
    safer: bool

    @property
    def ranks(self) -> int:
        return self.programs.installation.ranks

    def clear_leftovers(self) -> None:
        """Remove what a killed call left half done, before anything reads the writes."""
        self._drop_unfinished_decomposition()

    def set_up(self) -> None:
        """Fill the template, mesh it and put the water in, unless that has been done."""
        if not (self.path / _PARAVIEW_FILE).exists():
            shutil.rmtree(self.path, ignore_errors=True)
            self._build()
            (self.path / _PARAVIEW_FILE).touch()

    @abstractmethod
    def solve(self, ranks: int, should_stop: Callable[[], bool]) -> bool:
        """Run interFoam from the latest write. True if it is meant to stop at the next."""

    def at_the_end(self, motion: Motion, measure: Measure) -> Ending | None:
        """Of a run that has reached its end time; None if that has been put off."""
        return Ending("completed", motion.end)

    @abstractmethod
    def first_false_jet(self) -> float | None:
        """The time of a write in which deep water moves nearly as fast as a crest."""

    @abstractmethod
    def history(self, motion: Motion) -> xr.Dataset: ...

    @abstractmethod
    def details(self) -> dict[str, object]:
        """For the sample's record, with the number of `cells`."""

    @abstractmethod
    def draw(self, moment: float, path: Path) -> None:
        """The write nearest a moment; nothing, if the solver got no write done."""

    def rewind(self) -> int:
        """Go back to the last whole write that the motion record reaches; give the ranks to use."""
        self._drop_unfinished_decomposition()
        recorded = read_motion(self.path).end * (1 + TIME_ROUNDING)
        writes.remove_after(self.path, recorded)
        start = writes.latest_time(self.path)
        writes.remove_after(self.path, start)
        forget_motion(self.path, since=start)
        join_stretches(self.path)
        if not start or self._parts != self.ranks:
            self.gather()
        if self._parts != self.ranks:
            try:
                self._decompose()
            except Crash:
                if not start:
                    raise
                self._drop_unfinished_decomposition()  # one rank is better than a new start
        return self._parts

    def gather(self) -> None:
        """Join the ranks' whole writes into the case itself, and remove the ranks' folders."""
        self._drop_unfinished_decomposition()
        if not writes.processors(self.path):
            return
        if times := writes.complete_times(self.path):
            self.programs.run(self.path, "reconstructPar", "-time", ",".join(times))
            joined = [path for time in times for path in writes.restart_files(self.path / time)]
            self._check_written("reconstructPar", joined)
        (self.path / _DECOMPOSED).unlink()
        self._drop_unfinished_decomposition()

    @abstractmethod
    def _build(self) -> None: ...

    @abstractmethod
    def _variables(self) -> dict[str, Any]: ...

    @property
    def _parts(self) -> int:
        return max(1, len(writes.processors(self.path)))

    def _make_zones(self) -> None:
        self.programs.run(self.path, "topoSet")
        self._check_written("topoSet", [self.path / "constant/polyMesh/cellZones"])

    def _decompose(self) -> None:
        self._fill("system/decomposeParDict")
        times = writes.complete_times(self.path)
        # From the start, or the ranks would take the moved mesh for the one at rest.
        self.programs.run(
            self.path, "decomposePar", "-copyUniform", "-time", ",".join(["0", *times])
        )
        for time in times:
            self._share_out_moved_points(time)
        self._check_written("decomposePar", filter(Path.is_file, self.path.glob("processor*/**/*")))
        (self.path / _DECOMPOSED).touch()

    def _share_out_moved_points(self, time: str) -> None:
        """decomposePar leaves them behind."""
        points = fields.points_in_space(self.path, time)
        for part in writes.processors(self.path):
            (own,) = fields.read_lists(part / "constant/polyMesh/pointProcAddressing", "label")
            path = part / time / "polyMesh" / "points"
            path.parent.mkdir(exist_ok=True)
            fields.write_lists(path, "vectorField", points[own])

    def _drop_unfinished_decomposition(self) -> None:
        if not (self.path / _DECOMPOSED).exists():
            for part in writes.processors(self.path):
                shutil.rmtree(part)

    def _fill(self, only: str | None = None, **changes: Any) -> None:
        variables = self._variables() | changes
        for name, text in render(self.template, variables).items():
            if only in (None, name):
                atomic.write_text(self.path / name, text)
                if text.startswith("#!"):
                    (self.path / name).chmod(0o755)

    def _check_written(self, program: str, paths: Iterable[Path]) -> None:
        for path in paths:
            if not writes.is_closed(path):
                probe_disk(self.path)
                raise Crash(program, f"left no whole {path.relative_to(self.path)}")
