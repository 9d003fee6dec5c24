"""The `hull` section: a cross-section or a whole ship, its loading and its damping."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import Field, JsonValue, field_validator, model_validator

from rolltail.config.section import Idle, Section
from rolltail.config.values import number, share
from rolltail.errors import RolltailError
from rolltail.hull.cross_section import FRESH_WATER, SEA_WATER
from rolltail.hull.decay import Decay, read_decay
from rolltail.hull.hydrostatics import hydrostatics
from rolltail.hull.offsets.reading import Reading, read_offsets
from rolltail.hull.resonance import gyradius_for
from rolltail.hull.shape import SHORT_KEEL_SPAN, USUAL_GYRADIUS, USUAL_PITCH_GYRADIUS, Hull

if TYPE_CHECKING:
    from rolltail.ship.whole import Ship

PAPERS_HULL = {"beam": 40.0, "depth": 40.0, "draft": 20.0, "kg": 10.0, "gyradius": 12.9}
ALTERNATIVES = (
    ("kg", "gm"),
    ("gyradius", "gyradius_share", "roll_period"),
    ("draft", "displacement"),
    ("mesh", "offsets", "form"),
)
"""Keys that say one thing in different ways."""
DAMPING_KEYS = ("bilge_keel", "bilge_keel_span", "damping", "quadratic_damping", "decay")

_OF_A_FILE = ("scale", "bow", "up")
_OF_A_WHOLE_SHIP = (
    *_OF_A_FILE,
    *("length", "block_coefficient", "displacement", "trim", "pitch_gyradius"),
)
_WATERS = {"sea": SEA_WATER, "salt": SEA_WATER, "fresh": FRESH_WATER}
_OF_THE_BEAM = re.compile(r"(.*?)\s*[*x\u00d7]?\s*(?:(?:of )?(?:the )?(?:b|beam)|(?<=%))", re.I)
_OF_THE_LENGTH = re.compile(
    r"(.*?)\s*[*x\u00d7]?\s*(?:(?:of )?(?:the )?(?:l|lpp|lbp|length)|(?<=%))", re.I
)


class HullSection(Section):
    """A [whole ship](../how-to/whole-hull.md), from a mesh, a table of offsets or a stand-in
    form; or its [midship section](../how-to/hull.md), from a box with rounded bilges or a table.
    With no dimensions it is the paper's section: 40 m square, with a draft of 20 m, KG 10 m and a
    gyradius of 12.9 m."""

    mesh: Path | None = None
    """A whole hull, as STL, OBJ, PLY, IGES, STEP, WAMIT's GDF, GHS's GF or PDStrip's offsets."""
    form: Literal["container_ship", "supply_vessel", "tanker"] | None = None
    """A stand-in for a whole hull, drawn to `length`, `beam`, `depth` and `draft`."""
    scale: float | None = Field(None, ge=1e-6, le=1e6)
    """The ship's size over that in its file: 31.6 for a model at 1:31.6."""
    bow: Literal["+x", "-x", "+y", "-y", "+z", "-z"] | None = None
    """The file's direction from stern to bow. Null finds it from the shape."""
    up: Literal["+x", "-x", "+y", "-y", "+z", "-z"] | None = None
    """The file's direction from keel to deck. Null finds it from the shape."""
    length: float | None = Field(None, ge=0.1, le=600)
    """Of a whole ship between perpendiculars, in m. It sizes a form, spaces a table's numbered
    stations, and checks a mesh."""
    block_coefficient: float | None = Field(None, ge=0.3, le=1)
    """Of a form, at `draft`. Null takes the form's usual one."""
    beam: float | None = Field(None, ge=0.01, le=500)
    """Width of the box or the form, in m. With a whole ship's file, it checks the scale."""
    depth: float | None = Field(None, ge=0.01, le=500)
    """Height from keel to watertight deck, in m. A whole ship's file is cut off there, or raised to
    it."""
    bilge_radius: float = Field(0.0, ge=0, le=250)
    """Radius of the box's lower corners, in m."""
    offsets: Path | None = None
    """A table of `half_breadth` and `height` above the keel. One station takes the place of
    `beam`, `depth` and `bilge_radius`. Several, with no `station`, are a whole ship."""
    station: str | None = Field(None, max_length=60)
    """The station to take, where `offsets` holds several."""
    draft: float | None = Field(None, ge=0.005, le=500)
    """Depth of the keel below still water, amidships, in m. It sets the hull's mass."""
    displacement: float | None = Field(None, gt=0, le=2e6)
    """Of a whole ship, in tonnes. It takes the place of `draft`."""
    trim: float = Field(0.0, ge=-50, le=50)
    """Of a whole ship by the stern: the draft aft less the draft forward, in m."""
    kg: float | None = Field(None, gt=0, le=500)
    """Height of the centre of gravity above the keel, in m."""
    gm: float | None = Field(None, gt=0, le=500)
    """Metacentric height, in m. It takes the place of `kg`."""
    gyradius: float | None = Field(None, ge=0.001, le=500)
    """Roll radius of gyration about the centre of gravity, without added mass, in m."""
    gyradius_share: float | None = Field(None, ge=0.05, le=1)
    """The gyradius over the beam. `gyradius: 0.38 B` says the same, and that is the default."""
    roll_period: float | None = Field(None, ge=0.1, le=200)
    """Period of a small free roll, in s. It takes the place of `gyradius`."""
    pitch_gyradius: float | str | None = None
    """Of a whole ship in pitch and yaw, in m or as a share of the length. Null is `0.25 L`."""
    density: float = Field(SEA_WATER, ge=950, le=1300)
    """Density of the water, in kg/m³ or t/m³, or `fresh`."""
    sway_period: float | None = Field(None, ge=0.1, le=1e5)
    """Period of the hull's own mass on the spring that holds it against drift, in s. Null leaves
    the spring to the model."""
    bilge_keel: float = Field(0.0, ge=0, le=10)
    """How far each bilge keel stands out from the shell, in m."""
    bilge_keel_span: float = Field(SHORT_KEEL_SPAN, gt=0, le=1)
    """The share of the ship's length that has bilge keels. From 0.25 to 0.4 is usual."""
    damping: float | None = Field(None, ge=0, le=0.5)
    """Roll damping as a share of critical, such as 0.05 or 5%, with that of the radiated waves.
    This, `quadratic_damping` or `decay` takes the place of Ikeda's estimate."""
    quadratic_damping: float | None = Field(None, ge=0, le=20)
    """Roll deceleration over the square of the roll rate, in 1/rad."""
    decay: Path | None = None
    """A table of `time` and `roll` in a free decay, to which both dampings are fitted."""

    @model_validator(mode="before")
    @classmethod
    def _gyradius_may_be_a_share(cls, keys: Any) -> Any:
        typed = keys.get("gyradius") if isinstance(keys, dict) else None
        found = _OF_THE_BEAM.fullmatch(typed) if isinstance(typed, str) else None
        if found and isinstance(value := share(found[1]), float) and not keys.get("gyradius_share"):
            return keys | {"gyradius": None, "gyradius_share": value}
        return keys

    @field_validator("gyradius_share", "bilge_keel_span", "damping", mode="before")
    @classmethod
    def _may_be_a_percentage(cls, value: Any) -> Any:
        return share(value)

    @field_validator("pitch_gyradius")
    @classmethod
    def _pitch_gyradius_may_be_a_share(cls, typed: float | str | None) -> float | str | None:
        found = _OF_THE_LENGTH.fullmatch(typed) if isinstance(typed, str) else None
        if found and isinstance(value := share(found[1]), float):
            return f"{value} L"
        if isinstance(typed, str) or typed == 0:
            raise ValueError("should be a length in metres, or a share of the ship's, as 0.25 L")
        return typed

    @field_validator("scale", mode="before")
    @classmethod
    def _scale_may_be_a_ratio(cls, typed: Any) -> Any:
        found = re.fullmatch(r"1\s*[:/]\s*(.+)", typed) if isinstance(typed, str) else None
        return number(found[1]) if found else typed

    @field_validator("bow", "up", mode="before")
    @classmethod
    def _direction_has_a_sign(cls, typed: Any) -> Any:
        from rolltail.ship.reading.drawing import with_sign_first

        return with_sign_first(typed) if isinstance(typed, str) else typed

    @field_validator("density", mode="before", json_schema_input_type=float | str)
    @classmethod
    def _density_is_in_kilograms(cls, density: Any) -> Any:
        if isinstance(density, str):
            density = _WATERS.get(re.sub(r"[\W_]|water", "", density.lower())) or number(density)
        in_tonnes = isinstance(density, int | float) and 0.95 <= density <= 1.3
        return round(1000 * density, 6) if in_tonnes else density

    @model_validator(mode="after")
    def _each_thing_is_said_once(self) -> Self:
        for keys in (*ALTERNATIVES, ("damping", "decay"), ("quadratic_damping", "decay")):
            if len(given := [f"hull.{key}" for key in keys if getattr(self, key) is not None]) > 1:
                raise ValueError(f"{' and '.join(given)} fix the same thing. Give only one of them")
        return self

    @property
    def is_whole(self) -> bool:
        """Whether this is a whole ship, and not a section."""
        if not self.offsets or self.station is not None or self._reader:
            return bool(self.mesh or self.form)
        from rolltail.ship.reading.table import has_several_stations

        return has_several_stations(self.offsets)

    @property
    def is_papers_box(self) -> bool:
        """Whether this is the paper's hull, perhaps with other bilges or another loading."""
        sizes = {key: getattr(self, key) for key in ("beam", "depth", "draft")}
        if self.offsets or self.mesh or self.form:
            return False
        if any(size not in (None, PAPERS_HULL[key]) for key, size in sizes.items()):
            return False
        # Whoever gives GM or a roll period and no size at all has a ship in mind.
        return all(sizes.values()) or not (self.gm or self.roll_period or self.gyradius_share)

    @property
    def has_own_damping(self) -> bool:
        return (self.damping, self.quadratic_damping, self.decay) != (None, None, None)

    def left_out(self) -> dict[str, float]:
        """The paper's value of each thing that this section does not give."""
        given = {key for key, value in self if value is not None}
        given |= {keys[0] for keys in ALTERNATIVES if given.intersection(keys)}
        given |= {"beam", "depth"} if self.offsets or self.mesh else set()
        return {key: value for key, value in PAPERS_HULL.items() if key not in given}

    def idle_keys(self) -> Iterator[Idle]:
        if self.form:
            yield (*_OF_A_FILE, "bilge_radius", "station"), "hull.form gives the shape"
        elif self.is_whole:
            yield ("block_coefficient", "bilge_radius", "station"), "the file gives the whole ship"
        elif self.offsets:
            yield ("beam", "depth", "bilge_radius"), "hull.offsets gives the whole shape"
        else:
            yield ("station",), "there is no hull.offsets"
        if self.has_own_damping:
            yield ("bilge_keel", "bilge_keel_span"), "the damping that you give is all of it"
        elif not self.bilge_keel:
            yield ("bilge_keel_span",), "there is no hull.bilge_keel"

    def read_offsets(self) -> Reading | None:
        if self.offsets is None:
            return None
        if self._reader:
            return self._reader(self.offsets)
        return read_offsets(self.offsets, self._sizes()["draft"], self.station)

    def read_decay(self) -> Decay | None:
        return read_decay(self.decay) if self.decay else None

    def build(self, water_depth: float = math.inf) -> Hull:
        """The section, if it floats upright; else a RolltailError."""
        sizes, table = self._sizes(), self.read_offsets()
        rise = table.rise if table else 0.0
        if table and rise >= min(sizes["draft"], sizes.get("kg", math.inf)):
            raise RolltailError(
                f"hull.station: this section starts {rise:.3g} m above the ship's keel, which is "
                "not below both the water and the centre of gravity. Choose one near midships."
            )
        hull = Hull(
            table.offsets if table else None,
            draft=sizes["draft"] - rise,
            kg=sizes["kg"] - rise if "kg" in sizes else None,
            gm=self.gm,
            gyradius=sizes.get("gyradius", 1.0),
            beam=None if table else sizes["beam"],
            depth=None if table else sizes["depth"],
            bilge_radius=0.0 if table else self.bilge_radius,
            sway_period=self.sway_period,
            density=self.density,
            **self._damping(),
        )
        if table:
            self._check_against_the_table(hull, rise)
        if self.roll_period:
            hull = replace(hull, gyradius=gyradius_for(hull, self.roll_period, water_depth))
        elif "gyradius" not in sizes:
            hull = replace(hull, gyradius=self._gyradius(hull.beam))
        hydrostatics(hull)
        return hull

    def ship(self) -> "Ship":
        """The whole ship, if it floats upright; else a RolltailError."""
        from rolltail.ship.whole import Ship  # SciPy is slow to load

        unused = {"bilge_radius", "station", "gyradius_share", *DAMPING_KEYS}
        unused |= set(_OF_A_FILE) if self.form else {"block_coefficient"}
        keys: dict[str, Any] = {key: value for key, value in self if key not in unused}
        if self.gyradius_share:
            keys["gyradius"] = f"{self.gyradius_share} B"
        keys |= self._damping()
        return Ship(**keys)

    def physics(self) -> dict[str, JsonValue]:
        """The values that determine the hull, with what its tables hold for their names.

        Stored samples rest on the first seven keys; any other appears only where it has an effect.
        """
        if self.is_whole:
            return self._physics_of_a_ship()
        sizes, table = self._sizes(), self.read_offsets()
        beam = 2 * max(x for x, _ in table.offsets) if table else sizes["beam"]
        values: dict[str, JsonValue] = {
            "beam": PAPERS_HULL["beam"] if table else sizes["beam"],
            "depth": PAPERS_HULL["depth"] if table else sizes["depth"],
            "bilge_radius": 0.0 if table else self.bilge_radius,
            "offsets": [list(point) for point in table.offsets] if table else None,
            "draft": sizes["draft"],
            "kg": sizes.get("kg"),
            "gyradius": None if self.roll_period else sizes.get("gyradius", self._gyradius(beam)),
        }
        others = {
            "station": table.rise or None if table else None,
            "gm": self.gm,
            "roll_period": self.roll_period,
            "sway_period": self.sway_period,
            "density": None if self.density == SEA_WATER else self.density,
            **self._damping(),
        }
        return values | {key: value for key, value in others.items() if value is not None}

    def _physics_of_a_ship(self) -> dict[str, JsonValue]:
        """Nothing that is worked out from the lines, whose last digits may differ by machine."""
        gyradius = self.gyradius or f"{self.gyradius_share or USUAL_GYRADIUS} B"
        pitch = self.pitch_gyradius or f"{USUAL_PITCH_GYRADIUS} L"
        typed = ("displacement", "kg", "gm", "roll_period", "sway_period")
        values = {
            "gyradius": None if self.roll_period else gyradius,
            "beam": self.beam if isinstance(gyradius, str) and not self.roll_period else None,
            "pitch_gyradius": pitch,
            "length": self.length if isinstance(pitch, str) else None,
            "trim": self.trim or None,
            "density": None if self.density == SEA_WATER else self.density,
            **{key: getattr(self, key) for key in typed},
            **self._damping(),
            **self.ship().shape.identity,
        }
        return {key: value for key, value in values.items() if value is not None}

    def _sizes(self) -> dict[str, float]:
        if self.mesh or self.form:
            raise RolltailError(
                f"hull.{'mesh' if self.mesh else 'form'} is a whole ship, but response.model takes "
                "one section. Set it to ship, or describe the midship section."
            )
        typed = [f"hull.{key}" for key in _OF_A_WHOLE_SHIP if getattr(self, key)]
        if typed and not self.is_whole:
            if self.offsets and self.station is None:
                from rolltail.ship.reading.table import count_stations

                count_stations(self.offsets)  # a whole table that cannot be read says why
            raise RolltailError(
                f"{', '.join(typed)}: only a whole ship has this, and the hull is one "
                "cross-section. Remove it; or give hull.mesh, hull.form, or hull.offsets with "
                "several stations and no hull.station."
            )
        given = {key: value for key, value in self if key in PAPERS_HULL and value is not None}
        if self.is_papers_box:
            return self.left_out() | given
        if missing := [f"hull.{key}" for key in self.left_out() if key != "gyradius"]:
            listed = ", ".join(missing).replace("hull.kg", "hull.kg or hull.gm")
            raise RolltailError(
                f"this is not the paper's hull, so it takes nothing from it. Give {listed}."
            )
        return given

    def _gyradius(self, beam: float) -> float:
        return round((self.gyradius_share or USUAL_GYRADIUS) * beam, 9)

    def _damping(self) -> dict[str, float]:
        if decay := self.read_decay():
            return {"damping": decay.linear, "quadratic_damping": decay.quadratic}
        keys = ["bilge_keel", "bilge_keel_span"] if self.bilge_keel else []
        keys = ["damping", "quadratic_damping"] if self.has_own_damping else keys
        return {key: value for key, value in self if key in keys and value is not None}

    def _check_against_the_table(self, hull: Hull, rise: float) -> None:
        """A size that is not the table's shows that one of the two is misread."""
        for key, size in (("beam", hull.beam), ("depth", hull.depth + rise)):
            typed = getattr(self, key)
            if typed not in (None, PAPERS_HULL[key]) and abs(typed / size - 1) > 0.01:
                raise RolltailError(
                    f"hull.{key} is {typed:g} m, but hull.offsets gives the whole shape, and a "
                    f"{key} of {size:.4g} m. Check the table, and remove hull.{key}."
                )
