"""What a campaign needs to know of a kind of response model, before it builds one."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar, Literal

from pydantic import JsonValue

from rolltail.hull.shape import Hull
from rolltail.hull.stability import vanishing_angle
from rolltail.response.fast import FastModel
from rolltail.response.interface import Measure, ResponseModel, SectionRelease
from rolltail.response.mooring import moored
from rolltail.response.openfoam.options import OpenFoamOptions
from rolltail.response.roll_equation import RollEquation
from rolltail.response.waves import IncidentWave
from rolltail.sea.course import BEAM_ON, Course

if TYPE_CHECKING:
    from rolltail.ship.loaded import LoadedHull

Unit = Literal["episode", "group"]
"""What a sample is."""

BYTES_OF_A_SMALL_SAMPLE = 5e4


@dataclass(frozen=True)
class Setup:
    """The config's `response` section, with the hull and the water that go with it."""

    measure: Measure
    capsize_angle: float
    depth: float
    hull: Hull | None
    coefficients: Mapping[str, float]
    command: tuple[str, ...]
    time_limit: float | None
    openfoam: OpenFoamOptions
    wave_period: float | None = None
    """The sea's peak period, in s."""
    rough_period: float | None = None
    """Of the roll of a ship that has no hull here, in s."""
    section_release: SectionRelease = None
    ship: "LoadedHull | None" = None
    """A whole ship, which takes the place of `hull`."""
    course: Course = BEAM_ON


@dataclass(frozen=True)
class Demand:
    """What one run on a mesh of so many cells takes. Sizes are in bytes, over all its ranks."""

    cells: int
    core_seconds: float
    memory: float
    disk: float
    """The most at any time."""
    kept: float
    preparation: float
    """The core seconds that the mesh takes, once for each speed."""


class ModelKind(ABC):
    hull_use: ClassVar[Literal["floated", "optional", "none"]]
    """Whether the hull determines the roll, only describes the ship to our checks, or is unused."""
    hulls: ClassVar[tuple[Literal["section", "whole"], ...]] = ("section",)
    """Those that it can take."""
    capsize_angle: ClassVar[float] = 90.0
    """The default of `response.capsize_angle`."""
    why_capsize_angle: ClassVar[str] = ""
    roll_error: ClassVar[float | None] = None
    """The standard deviation of the logarithm of the true roll over this model's, if it is known.
    The intervals of a campaign whose runs are this model's then hold it."""
    users_own: ClassVar[str] = ""
    """What to call it, if the user gives the model itself, so that its error cannot be known."""
    has_template: ClassVar[bool] = False
    resumes: ClassVar[bool] = False
    """Whether it carries on, or reads its result, in a folder where it ran before."""
    is_cheap: ClassVar[bool] = False
    """Whether it can run through the whole ensemble itself. If so, it has `as_fast_model`."""
    why_no_episodes: ClassVar[str] = ""

    @abstractmethod
    def build(self, setup: Setup) -> ResponseModel: ...

    @abstractmethod
    def physics(self, setup: Setup) -> Mapping[str, JsonValue]:
        """The model's own keys that determine its roll, by their names in the config."""

    @abstractmethod
    def find(self, setup: Setup, folder: Path) -> str:
        """Name the simulator if this machine can run it in `folder`; else a RolltailError."""

    def vanishing_angle(self, setup: Setup) -> float:
        """Of the ship's stability, in degrees; 180 if it has none or is unknown.

        Rounded down to half a degree, which reads well and which single precision holds exactly.
        """
        return max(math.floor(2 * min(self._loses_stability_at(setup), 180)) / 2, 0.5)

    def _loses_stability_at(self, setup: Setup) -> float:
        if setup.ship:
            from rolltail.ship import stability  # SciPy is slow to load

            return stability.vanishing_angle(setup.ship)
        return vanishing_angle(setup.hull) if setup.hull else math.inf

    def check_water(self, hull: Hull, depth: float) -> None:  # noqa: B027
        """Refuse water that is too shallow for the model."""

    def check_ship_water(self, ship: "LoadedHull", depth: float) -> None:  # noqa: B027
        """Likewise, beyond what the ship's screen needs."""

    def takes_a_heel(self, setup: Setup) -> bool:
        """Whether it can be let go from the heel of a `WaveRecord`."""
        return False

    def mesh_name(self, setup: Setup) -> str | None:
        """If its samples share a mesh: a name that changes with all that determines it."""
        return None

    def prepare_mesh(self, setup: Setup) -> str:
        """For the setup's speed. Gives its account, or a RolltailError if it is unfit."""
        raise NotImplementedError

    def demand(self, setup: Setup, duration: float) -> Demand | None:
        """Of a run of so many seconds, if it may be too large for an ordinary job."""
        return None

    def cost(self, setup: Setup, typical: IncidentWave) -> tuple[float | None, float]:
        """Core seconds that a sample takes, if they can be told, and bytes that it leaves."""
        return 0.0, BYTES_OF_A_SMALL_SAMPLE

    def longest_lead(self, setup: Setup) -> float:
        """The most peak periods of an episode that are worth simulating before its event."""
        return math.inf

    def finer_runs(self, setup: Setup) -> int:
        """How many episodes a campaign should run again with the `finer` setup."""
        return 0

    def finer(self, setup: Setup) -> Setup:
        return setup

    def episode_warnings(self, setup: Setup) -> Iterator[str]:
        yield from ()

    def equation(self, setup: Setup) -> RollEquation | None:
        """The model itself, if it is the roll equation that can check the method of groups."""
        return None

    def as_fast_model(self, setup: Setup) -> FastModel | None:
        return None

    def units(self, setup: Setup) -> tuple[Unit, ...]:
        """Those that it can simulate, its default first."""
        return "episode", "group"

    def feels_the_peak_period(self, setup: Setup) -> bool:
        """Whether its roll in a given record depends on the sea's peak period, as by a spring."""
        hull = setup.ship or setup.hull
        return hull is not None and not hull.sway_period

    def moored_in_groups(self, hull: Hull, wave_period: float) -> Hull:
        return moored(hull, wave_period)

    def ranks(self, setup: Setup) -> int:
        return 1

    def command_words(self, setup: Setup) -> tuple[str, ...]:
        """Words that may name the user's own files, which then determine the roll too."""
        return ()

    def warnings(self, setup: Setup) -> Iterator[str]:
        yield from ()
