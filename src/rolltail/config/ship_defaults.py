"""Defaults that suit a real ship, each said aloud.

Unless `is_current`, the campaign began with release 0.4.0 or earlier, and keeps what it had.
"""

import math
from typing import Any

from pydantic import ValidationError

from rolltail.config.course import CourseSection
from rolltail.config.effects import typed_keys
from rolltail.config.hull import HullSection
from rolltail.config.remarks import Remarks
from rolltail.config.sampling import SamplingSection
from rolltail.config.sea import PERIOD_KEYS, SeaSection, build_sea, climate_table
from rolltail.config.waves import (
    SHORT_CRESTED,
    WavesSection,
    side_of_the_square,
    wavelengths_for_voyages,
)
from rolltail.errors import RolltailError
from rolltail.hull.resonance import natural_period
from rolltail.hull.shape import SHORT_KEEL_SPAN
from rolltail.sea.scatter import iacs
from rolltail.waves.records import tracks_a_side

_Keys = dict[str, Any]

# A guessed peak period is no shorter than this times the root of Hs in m, which makes a steep sea
# (k0 Hs / 2 is 0.126), and no longer than a long swell's, in s.
_STEEP_SEA, _LONG_SWELL = 4.0, 20.0
_VOYAGES = {"realizations": 100, "periods": 250}
_VOYAGES_IN_A_CLIMATE = {"realizations": 400, "periods": 150}
# In a short-crested sea: the peak periods that all its ships sail, in one sea and in a climate.
_SAILED, _SAILED_IN_A_CLIMATE = 640_000, 1_536_000
# Shorter voyages are mostly warm-up, and get no more fields.
_SHORTEST_VOYAGE = 125
# The intervals come from the differences between fields, however large those are.
_FEWEST_FIELDS = 20
# Each takes its long field to be solved again.
_EPISODES_SHOWN, _SHORT_CRESTED_SHOWN = 8, 3
# The first round and the budget.
_SHOWN_OF_A_POLAR, _RUNS_OF_A_POLAR = (2, 2), (12, 40)
_FOR_TODAYS = "Give `campaign` a new name for today's default."


def take_the_tables_spectrum(content: _Keys, is_current: bool, remarks: Remarks) -> None:
    try:
        sea = SeaSection.model_validate(content.get("sea", {}))
        table = climate_table(sea)
    except (ValidationError, RolltailError):
        return  # the loader says why
    if not (table and iacs.is_revision_2(table)):
        return
    typed = set(typed_keys(content, "sea"))
    meant = f"IACS revision 2's table is meant for JONSWAP with gamma {iacs.GAMMA:g}"
    is_jonswap = sea.spectrum == "jonswap" or "spectrum" not in typed
    if not is_jonswap or typed & {"gamma", "shape", "relative_width"}:
        if not is_jonswap or sea.gamma != iacs.GAMMA:
            remarks.choices.append(f"the spectrum is as given, though {meant}")
    elif is_current:
        content["sea"] |= {"spectrum": "jonswap", "gamma": iacs.GAMMA}
        remarks.choices.append(f"sea.spectrum is jonswap and sea.gamma {iacs.GAMMA:g}: {meant}")
    else:
        remarks.warnings.append(f"This campaign keeps its spectrum, though {meant}. {_FOR_TODAYS}")


def give_the_keels_a_span(content: _Keys, is_current: bool, remarks: Remarks) -> None:
    hull = _section_of_the_hull(content)
    if not (hull and hull.bilge_keel) or "bilge_keel_span" in hull.model_fields_set:
        return
    if not is_current:
        content["hull"]["bilge_keel_span"] = 1.0
    if hull.has_own_damping or not _has_a_model_with_a_hull(content):
        return
    remarks.warnings.append(
        f"The bilge keels are assumed to run along {SHORT_KEEL_SPAN:.0%} of the ship's length, "
        "which is short, and errs towards more roll. Give hull.bilge_keel_span."
        if is_current
        else "This campaign keeps bilge keels along the ship's whole length, with which it began. "
        "Real ones are far shorter, so its roll may be a third too small. Give "
        "hull.bilge_keel_span, under another campaign name."
    )


def give_a_whole_ship_time(content: _Keys) -> None:
    """Parametric roll takes tens of roll periods to grow, so its fields are few and long."""
    model = content["response"]["model"] if _has_a_model_with_a_hull(content) else None
    if model not in ("ship", "openfoam", "command") or not is_whole(content):
        return
    voyages = _VOYAGES_IN_A_CLIMATE if "climate" in typed_keys(content, "sea") else _VOYAGES
    sampling = {"budget": _EPISODES_SHOWN} if model == "ship" else {}
    is_polar = _lists_courses(content) and "climate" not in typed_keys(content, "sea")
    if is_polar and isinstance(typed := content.get("sampling") or {}, dict):
        content["sampling"] = _sampling_of_a_polar(typed, is_brute_force=model == "ship")
    for name, defaults in ("waves", voyages), ("sampling", sampling):
        if isinstance(keys := content.get(name) or {}, dict) and "initial" not in keys:
            content[name] = defaults | keys
    if isinstance(waves := content.get("waves"), dict) and "wavelengths" not in waves:
        try:
            usual = WavesSection(periods=waves.get("periods", 0))
        except ValidationError:
            return  # the loader says why
        if longer := wavelengths_for_voyages(usual):
            content["waves"] = waves | {"wavelengths": longer}


def _lists_courses(content: _Keys) -> bool:
    try:
        return CourseSection.model_validate(content.get("course", {})).is_polar
    except ValidationError:
        return False  # the loader says why


def _sampling_of_a_polar(typed: _Keys, *, is_brute_force: bool) -> _Keys:
    """Neither default contradicts the other key, if that was typed."""
    initial, budget = _SHOWN_OF_A_POLAR if is_brute_force else _RUNS_OF_A_POLAR
    if isinstance(typed.get("budget"), int):
        if is_brute_force and typed["budget"] >= SamplingSection().initial:
            return typed
        initial = max(min(initial, typed["budget"]), 2)
    if isinstance(typed.get("initial"), int):
        budget = max(budget, typed["initial"])
    return {"initial": initial, "budget": budget} | typed


def size_short_crested_fields(content: _Keys, as_typed: _Keys) -> None:
    """Once the spreading is settled. Their number follows the hours that their ships sail."""
    typed = typed_keys(as_typed, "waves")
    keys = content.get("waves") or {}
    if not isinstance(keys, dict):
        return  # the loader says why
    try:
        sea = SeaSection.model_validate(content.get("sea", {}))
        if not (sea.spreading and is_whole(content)):
            return
        keys = keys | {key: value for key, value in SHORT_CRESTED.items() if key not in typed}
        if "wavelengths" not in typed:
            keys["wavelengths"] = side_of_the_square(build_sea(sea))
        waves = WavesSection.model_validate(keys)
    except (ValidationError, RolltailError):
        return  # the loader says why
    if "realizations" not in typed:
        in_a_climate = "climate" in typed_keys(content, "sea")
        wanted = _SAILED_IN_A_CLIMATE if in_a_climate else _SAILED
        each = tracks_a_side(waves.wavelengths) ** 2 * max(waves.periods, _SHORTEST_VOYAGE)
        keys["realizations"] = max(math.ceil(wanted / each), _FEWEST_FIELDS)
    content["waves"] = keys
    sampling = content.get("sampling")
    is_usual = isinstance(sampling, dict) and sampling.get("budget") == _EPISODES_SHOWN
    if is_usual and not {"initial", "budget"} & set(typed_keys(as_typed, "sampling")):
        content["sampling"] |= dict.fromkeys(("initial", "budget"), _SHORT_CRESTED_SHOWN)


def is_whole(content: _Keys) -> bool:
    if {"mesh", "form"} & set(typed_keys(content, "hull")):
        return True
    try:
        return bool((hull := _section_of_the_hull(content)) and hull.is_whole)
    except RolltailError:
        return False  # the loader says why


def give_the_hull_a_real_sea(content: _Keys, is_current: bool, remarks: Remarks) -> None:
    hull, typed = real_hull(content), set(typed_keys(content, "sea"))
    if not hull or typed & {"file", "systems", "climate", "relative_width"}:
        return
    if not typed - {"depth"}:
        remarks.choices.append("the sea is the paper's narrow swell, since none is given")
        return
    if not is_current:
        if "spectrum" not in typed:
            remarks.warnings.append(
                "This campaign keeps the paper's narrow spectrum, with which it began. A real sea "
                f"may roll the ship twice as far. {_FOR_TODAYS}"
            )
        return
    if "spectrum" not in typed:
        content["sea"]["spectrum"] = "jonswap"
        remarks.choices.append("sea.spectrum is jonswap, since a real hull is given")
    if not typed & set(PERIOD_KEYS) and (period := _period_near_resonance(content["sea"], hull)):
        content["sea"]["tp"] = period
        remarks.warnings.append(
            f"The sea has no period, so its peak is put at {period:g} s: as near the ship's roll "
            "period as a sea of this height comes. Roll depends strongly on it: give sea.tp."
        )


def _period_near_resonance(keys: _Keys, hull: HullSection) -> float | None:
    try:
        sea = SeaSection.model_validate(keys)
        if sea.spectrum in ("gaussian", "file"):
            return None
        roll = hull.roll_period or _roll_period(hull, sea.water_depth)
    except (ValidationError, RolltailError):
        return None  # the loader says why
    return round(max(min(roll, _LONG_SWELL), _STEEP_SEA * math.sqrt(sea.hs)), 1)


def _roll_period(hull: HullSection, depth: float) -> float:
    if not hull.is_whole:
        return natural_period(hull.build(depth), depth)
    from rolltail.ship.seakeeping import roll_mode  # SciPy is slow to load

    return roll_mode(hull.ship().hull, 0.0, depth).period


def real_hull(content: _Keys) -> HullSection | None:
    """One that is used, and is not the paper's."""
    hull = _section_of_the_hull(content)
    return hull if hull and not hull.is_papers_box and _has_a_model_with_a_hull(content) else None


def _section_of_the_hull(content: _Keys) -> HullSection | None:
    try:
        return HullSection.model_validate(content.get("hull", {}))
    except ValidationError:
        return None  # the loader says why


def _has_a_model_with_a_hull(content: _Keys) -> bool:
    has_model = "model" in typed_keys(content, "response")
    return has_model and content["response"]["model"] != "roll_equation"
