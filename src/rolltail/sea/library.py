"""Seas for a script: `rolltail.jonswap` and `rolltail.read_sea`, with checked arguments."""

import math
import os
import warnings
from datetime import date
from numbers import Real
from pathlib import Path

import numpy as np

from rolltail.errors import RolltailError
from rolltail.formats.text import excerpt
from rolltail.sea import dispersion, parametric
from rolltail.sea.files.reading import read_spectra
from rolltail.sea.spectrum import Sea


def jonswap(
    *, hs: float, tp: float, gamma: float = parametric.MEAN_GAMMA, depth: float | None = None
) -> Sea:
    """A JONSWAP sea of significant height `hs` (m) and peak period `tp` (s).

    `depth` is in metres; without it the water is deep.
    """
    hs = _within(parametric.HS_RANGE, "hs", hs, " m")
    tp = _within(parametric.PERIOD_RANGE, "tp", tp, " s")
    gamma = _within(parametric.GAMMA_RANGE, "gamma", gamma)
    depth = _depth(depth) or math.inf
    return parametric.jonswap(hs, dispersion.wavenumber_of_period(tp, depth), gamma, depth)


def read_sea(
    path: str | os.PathLike[str],
    *,
    time: str | date | np.datetime64 | None = None,
    location: str | int | None = None,
    units: str | None = None,
    depth: float | None = None,
) -> Sea:
    """One record of a spectrum file. The arguments are the config's `sea` keys of those names.

    A file with several times needs `time`: one of them, in UTC, or "highest". Without `depth`,
    the water has the depth that the file states, or else is deep. Any directions that it gives
    are the sea's `spreading`.
    """
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise RolltailError(f"path should be the name of a file, but is {excerpt(repr(path))}.")
    depth = _depth(depth)
    spectra = read_spectra(Path(os.path.expanduser(path)), _text(units))  # noqa: PTH111
    record = spectra.choose(_text(time), _text(location))
    if units and not spectra.takes_units:
        warnings.warn(f"units has no effect, since {path} has units of its own.", stacklevel=2)
    if why := spectra.why_no_directions:
        warnings.warn(f"The directions of {path} are left out. {why}", stacklevel=2)
    return (spectra.directional_sea if record.bearings else spectra.sea)(record, depth)


def _text(value: object) -> str | None:
    return None if value is None else str(value)


def _depth(depth: float | None) -> float | None:
    if depth is None or (isinstance(depth, float) and depth == math.inf):
        return depth
    return _within(parametric.DEPTH_RANGE, "depth", depth, " m")


def _within(limits: parametric.Range, name: str, value: object, unit: str = "") -> float:
    if isinstance(value, Real) and limits.lowest <= float(value) <= limits.highest:
        return float(value)
    raise RolltailError(
        f"{name} should be a number from {limits.lowest:g} to {limits.highest:g}{unit}, "
        f"but is {excerpt(value) if isinstance(value, str) else value}."
    )
