"""A whole ship, from the keys of a config's `hull`."""

import math
import re
from dataclasses import replace
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from numpy.typing import ArrayLike

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.hull.cross_section import SEA_WATER
from rolltail.hull.decay import read_decay
from rolltail.hull.shape import (
    SHORT_KEEL_SPAN,
    USUAL_GYRADIUS,
    USUAL_PITCH_GYRADIUS,
    check_one_of,
    check_positive,
    check_shares,
)
from rolltail.hull.stability import checked_heels
from rolltail.sea.course import HIGHEST_SPEED, NAMED_HEADINGS, Course
from rolltail.ship.deck import watertight_extent
from rolltail.ship.loaded import LoadedHull
from rolltail.ship.reading.drawing import Direction, with_sign_first
from rolltail.ship.reading.size import Sizes
from rolltail.ship.shape import Shape, of_a_file, of_a_form

if TYPE_CHECKING:
    import xarray as xr


_File = str | PathLike[str] | None


class Ship:
    """A whole hull, described as under `hull` in a config. Lengths are in metres:

        Ship(mesh="kcs.stl", scale=31.6, draft=10.8, gm=1.2, roll_period=23.6)

    `displacement` is in tonnes. The gyradii may be shares, as "0.38 B" and "0.25 L".
    """

    shape: Shape
    hull: LoadedHull

    def __init__(
        self,
        mesh: _File = None,
        *,
        offsets: _File = None,
        form: str | None = None,
        scale: float | None = None,
        bow: str | None = None,
        up: str | None = None,
        length: float | None = None,
        beam: float | None = None,
        depth: float | None = None,
        block_coefficient: float | None = None,
        draft: float | None = None,
        displacement: float | None = None,
        trim: float = 0.0,
        kg: float | None = None,
        gm: float | None = None,
        gyradius: float | str | None = None,
        roll_period: float | None = None,
        pitch_gyradius: float | str | None = None,
        density: float = SEA_WATER,
        sway_period: float | None = None,
        bilge_keel: float = 0.0,
        bilge_keel_span: float = SHORT_KEEL_SPAN,
        damping: float | None = None,
        quadratic_damping: float | None = None,
        decay: _File = None,
    ) -> None:
        check_one_of(mesh=mesh, offsets=offsets, form=form)
        check_one_of(draft=draft, displacement=displacement)
        check_one_of(kg=kg, gm=gm)
        if gyradius and roll_period:
            check_one_of(gyradius=gyradius, roll_period=roll_period)
        check_positive(scale=scale, length=length, beam=beam, depth=depth, draft=draft, kg=kg)
        check_positive(gm=gm, displacement=displacement, roll_period=roll_period, density=density)
        check_positive(block_coefficient=block_coefficient, sway_period=sway_period)
        check_positive(bilge_keel=bilge_keel or None, bilge_keel_span=bilge_keel_span)
        check_positive(damping=damping or None, quadratic_damping=quadratic_damping or None)
        check_shares(damping=damping, bilge_keel_span=bilge_keel_span)
        if not (isinstance(trim, Real) and math.isfinite(trim)):
            raise RolltailError(f"hull.trim should be a number, but is {trim!r}.")
        if decay:
            check_one_of(decay=decay, damping=damping, quadratic_damping=quadratic_damping)
            fit = read_decay(Path(decay).expanduser())
            damping, quadratic_damping = fit.linear, fit.quadratic

        sizes = Sizes(draft, displacement and 1000 * displacement / density, length, beam, depth)
        if file := mesh or offsets:
            _refuse_idle("the file gives the shape", block_coefficient=block_coefficient)
            directions = _direction(bow, "bow"), _direction(up, "up")
            path = Path(file).expanduser()
            self.shape = of_a_file(path, sizes, trim, scale, *directions, bool(offsets))
        else:
            _refuse_idle("hull.form has no file", scale=scale, bow=bow, up=up)
            self.shape = of_a_form(str(form), sizes, block_coefficient)

        hull = LoadedHull(
            self.shape.lines,
            self.shape.draft,
            kg=kg or 0.0,
            gyradius=1.0,
            pitch_gyradius=1.0,
            trim=trim,
            sway_period=sway_period,
            density=density,
            bilge_keel=bilge_keel,
            bilge_keel_span=bilge_keel_span,
            damping=damping,
            quadratic_damping=quadratic_damping,
        )
        _check_trim(hull)
        hull = replace(
            hull,
            kg=kg or round(hull.km - (gm or 0.0), 7),
            gyradius=_gyradius(gyradius, "gyradius", beam or hull.beam),
            pitch_gyradius=_gyradius(pitch_gyradius, "pitch_gyradius", length or hull.length),
        )
        _check_stability(hull)
        if roll_period:
            from rolltail.ship.seakeeping import gyradius_for

            hull = replace(hull, gyradius=gyradius_for(hull, roll_period))
        self.hull = hull

    def __repr__(self) -> str:
        hull = self.hull
        return (
            f"Ship({hull.length:.4g} x {hull.beam:.4g} m, draft {hull.draft:.4g} m, "
            f"{self.displacement:,.6g} t, GM {hull.gm:.3g} m)"
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """How the hull was understood, and what is doubtful about it."""
        return (*self.shape.notes, watertight_extent(self.hull.lines), *self.shape.warnings)

    @property
    def volume(self) -> float:
        """Displaced, in m^3."""
        return self.hull.volume

    @property
    def displacement(self) -> float:
        """In tonnes."""
        return self.hull.mass / 1000

    @property
    def draft(self) -> float:
        return self.hull.draft

    @property
    def kg(self) -> float:
        return self.hull.kg

    @property
    def km(self) -> float:
        return self.hull.km

    @property
    def gm(self) -> float:
        return self.hull.gm

    @property
    def gyradius(self) -> float:
        return self.hull.gyradius

    def gz(self, degrees: ArrayLike) -> Array:
        """The righting lever in m, in the shape of `degrees`: in calm water, free to trim."""
        return self.hull.gz(checked_heels(degrees))

    def rao(
        self,
        periods: ArrayLike,
        *,
        heading: float | str = 90,
        speed: float = 0,
        depth: float = math.inf,
        roll: float = 5,
    ) -> "xr.Dataset":
        """The motions for each metre of amplitude of regular waves of `periods` seconds.

        `speed` is in m/s, and `depth` is the water's. Damping is linearized at a `roll` of so many
        degrees.
        """
        from rolltail.hull.rao import checked_arguments  # xarray is slow to load
        from rolltail.ship.rao import rao

        checked, course = checked_arguments(periods, depth, roll), _course(heading, speed)
        return rao(self.hull, checked, course, depth, roll)


def _course(heading: float | str, speed: float) -> Course:
    degrees = NAMED_HEADINGS.get(heading.lower()) if isinstance(heading, str) else heading
    if not (isinstance(degrees, Real) and -360 <= degrees <= 360):
        raise RolltailError(
            f"rao: heading should be in degrees, with 180 for head seas, or one of "
            f"{', '.join(NAMED_HEADINGS)}, but is {heading!r}."
        )
    if not (isinstance(speed, Real) and 0 <= speed <= HIGHEST_SPEED):
        raise RolltailError(f"rao: speed should be 0 to {HIGHEST_SPEED:g} m/s, but is {speed!r}.")
    return Course(float(degrees) % 360, float(speed))


def _direction(typed: str | None, key: str) -> str | None:
    if typed is None:
        return None
    text = with_sign_first(str(typed))
    if text not in get_args(Direction):
        raise RolltailError(
            f"hull.{key} should be an axis of the file, as +x or -z, not {typed!r}."
        )
    return text


def _refuse_idle(reason: str, **values: object) -> None:
    for key, value in values.items():
        if value is not None:
            raise RolltailError(f"hull.{key} has no effect, since {reason}. Remove it.")


def _gyradius(typed: float | str | None, key: str, size: float) -> float:
    letter, name = ("B", "beam") if key == "gyradius" else ("L", "length")
    usual = USUAL_GYRADIUS if key == "gyradius" else USUAL_PITCH_GYRADIUS
    typed = f"{usual} {letter}" if typed is None else typed
    share = re.fullmatch(rf"(\d*\.?\d+(?:e-?\d+)?) ?{letter}", str(typed).strip(), re.IGNORECASE)
    value = round(float(share[1]) * size, 7) if share else typed
    if isinstance(value, str) or not 0.05 * size <= value <= size:
        raise RolltailError(
            f"hull.{key} is {typed}, which does not fit a {name} of {size:.4g} m. Give it in "
            f"metres, or as a share of the {name}: {usual} {letter} is usual."
        )
    return float(value)


def _check_trim(hull: LoadedHull) -> None:
    if abs(hull.trim) > min(0.1 * hull.length, 2 * hull.draft) or not hull.volume > 0:
        raise RolltailError(
            f"hull.trim is {hull.trim:g} m, which lifts an end of the ship out of the water. Give "
            "the draft aft less the draft forward."
        )


def _check_stability(hull: LoadedHull) -> None:
    if hull.kg <= 0:
        raise RolltailError(
            f"hull.gm is {hull.gm:.4g} m, but the metacentre is only {hull.km:.4g} m above the "
            "keel, which would put the centre of gravity under the hull. Lessen hull.gm."
        )
    if hull.gm <= 1e-6 * hull.km:
        raise RolltailError(
            f"hull.kg: the ship is unstable upright. Its centre of gravity, {hull.kg:g} m above "
            f"the keel, is not below its metacentre at {hull.km:.4g} m (GM = {hull.gm:.3g} m). "
            "Lower hull.kg, or check hull.draft."
        )
