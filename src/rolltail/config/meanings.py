"""What a config means where it is silent. A campaign keeps the meanings that it began with."""

from dataclasses import replace
from enum import IntEnum
from typing import Any

from pydantic import ValidationError

from rolltail.config import ship_defaults
from rolltail.config.directions import settle_the_spreading
from rolltail.config.effects import typed_keys
from rolltail.config.releases import release_0_2, release_0_4
from rolltail.config.remarks import Remarks
from rolltail.config.response import ResponseSection
from rolltail.config.sea import (
    KEYS_OF_KIND,
    PERIOD_KEYS,
    SeaSection,
    chosen_record,
    climate_table,
)
from rolltail.constants import YEAR
from rolltail.errors import RolltailError
from rolltail.response.kind import Setup
from rolltail.response.registry import MODELS

_Keys = dict[str, Any]

# Its seas are counted early, before breaking and the drift of the peak have changed the spectrum.
_OF_A_CLIMATE: dict[str, _Keys] = {
    "waves": {"realizations": 1500, "periods": 25},
    "risk": {"exposure": YEAR},
}
_RUNS_OF_A_CLIMATE = 40


class Meanings(IntEnum):
    RELEASE_0_2 = 1
    """Every key that is left out takes the paper's value, and a table that is refused as unclear
    keeps the reading that it had."""
    RELEASE_0_4 = 2
    """Keys that only one model or spectrum has choose it, a hull is the user's alone, and the
    water has the depth that the spectrum's file states."""
    RELEASE_0_5 = 3
    """A roll past the angle of vanishing stability is a capsize. Bilge keels without a span are
    short, not of the ship's length. A real hull's sea without a spectrum is JONSWAP, and without a
    period it peaks near the roll period. The table of IACS revision 2 has its own spectrum.
    A decay is fitted without its tail and its friction. The section has the forces of
    steep waves."""
    CURRENT = 4
    """A whole ship's sea is short-crested. Water runs on and off a section's deck."""


def spell_out(typed: _Keys, meanings: Meanings) -> tuple[_Keys, Remarks]:
    """The config with the keys that it implies."""
    content = {key: dict(each) if isinstance(each, dict) else each for key, each in typed.items()}
    remarks = Remarks()
    is_current = meanings > Meanings.RELEASE_0_4
    ship_defaults.take_the_tables_spectrum(content, is_current, remarks)
    for section, key, implied, default in (
        ("sea", "spectrum", _spectra(content), "gaussian"),
        ("response", "model", _models(content, is_current), "roll_equation"),
    ):
        if not isinstance(keys := content.get(section, {}), dict) or key in keys:
            continue
        if set(implied) <= {default}:
            continue
        if meanings == Meanings.RELEASE_0_2:
            remarks.choices.append(
                f"{section}.{key} stays {default}, as when release 0.2.0 began this campaign"
            )
        elif len(implied) > 1:
            both = ", and ".join(f"{cause} means {name}" for name, cause in implied.items())
            remarks.faults.append(f"{section}.{key}: {both}. Set it to one of them.")
        else:
            ((name, cause),) = implied.items()
            content[section] = keys | {key: name}
            remarks.choices.append(f"{section}.{key} is {name}, since {cause} is given")
    _take_the_files_depth(content, meanings, remarks)
    ship_defaults.give_a_whole_ship_time(content)
    _scale_to_a_climate(content)
    if is_current:
        _refuse_a_heading_that_drops_the_hull(content, remarks)
    else:
        release_0_4.keep_the_decays_fit(content, remarks)
    ship_defaults.give_the_keels_a_span(content, is_current, remarks)
    ship_defaults.give_the_hull_a_real_sea(content, is_current, remarks)
    settle_the_spreading(content, meanings > Meanings.RELEASE_0_5, remarks)
    ship_defaults.size_short_crested_fields(content, typed)
    remarks.choices += _left_to_the_papers_sea(content)
    if meanings == Meanings.RELEASE_0_2:
        release_0_2.keep_its_readings(content, remarks)
    return content, remarks


def setup_as_begun(meanings: Meanings, setup: Setup, response: ResponseSection) -> Setup:
    """Up to release 0.4.0, a run went on to `response.capsize_angle` whatever its stability,
    and the section had no forces of steep waves. Up to 0.5.0 it had no water on deck."""
    if meanings > Meanings.RELEASE_0_5:
        return setup
    if meanings > Meanings.RELEASE_0_4:
        return replace(setup, section_release="0.5.0")
    return replace(setup, capsize_angle=response.capsize_angle, section_release="0.4.0")


def without_the_replaced_sea(beneath: _Keys, above: _Keys) -> _Keys:
    """A later layer's climate replaces an earlier sea or climate, and its one sea a climate."""
    earlier, later = set(typed_keys(beneath, "sea")), set(typed_keys(above, "sea"))
    replaced = {"climate", "climate_period", *KEYS_OF_KIND["file"]}
    if "climate" in later and earlier:
        replaced |= {"hs", "systems", "swell", *PERIOD_KEYS}
        # Without an earlier file, these were meant for whichever would come.
        if not earlier & {"climate", "file"}:
            replaced -= {"climate_period", "location", "units"}
    elif not ("climate" in earlier and later & {"file", "systems", *PERIOD_KEYS}):
        return beneath
    kept = {
        key: value
        for key, value in beneath["sea"].items()
        if key not in replaced and (key, value) != ("spectrum", "file")
    }
    # One sea out of a climate keeps the climate's shape.
    if "climate" not in later and not _spectra({"sea": kept | above["sea"]}):
        kept.setdefault("spectrum", "bretschneider")
    return beneath | {"sea": kept}


def _spectra(content: _Keys) -> dict[str, str]:
    """Each spectrum that has a typed key to itself, with that key."""
    implied: dict[str, str] = {}
    typed = typed_keys(content, "sea")
    for key in typed:
        if "climate" in typed and key in (*KEYS_OF_KIND["file"], "systems"):
            continue
        if len(kinds := [kind for kind, keys in KEYS_OF_KIND.items() if key in keys]) == 1:
            implied.setdefault(kinds[0], f"sea.{key}")
    # Mean periods come from scatter tables and class rules, which pair them with this spectrum.
    for key in (key for key in ("climate", "tz", "t1") if key in typed):
        implied = implied or {"bretschneider": f"sea.{key}"}
    return implied


def _left_to_the_papers_sea(content: _Keys) -> list[str]:
    """What a sea of the user's own takes from the paper's."""
    keys = set(typed_keys(content, "sea"))
    if keys & {"file", "systems", "climate"}:
        return []
    if "spectrum" not in keys:
        is_own = "command" in typed_keys(content, "response") and "relative_width" not in keys
        said = "sea.spectrum is the paper's narrow gaussian, since none is given"
        return [said] if is_own and keys & {"hs", "tp"} else []
    if content["sea"]["spectrum"] == "gaussian":
        return []
    needs = {"sea.hs": {"hs"}, "the peak period": set(PERIOD_KEYS)}
    return [
        f"{name} is the paper's, since none is given" for name in needs if not needs[name] & keys
    ]


def _scale_to_a_climate(content: _Keys) -> None:
    if "climate" not in typed_keys(content, "sea"):
        return
    for name, defaults in _OF_A_CLIMATE.items():
        if isinstance(keys := content.get(name) or {}, dict):
            content[name] = defaults | keys
    response, sampling = content.get("response"), content.get("sampling") or {}
    is_costly = isinstance(response, dict) and response.get("model") in ("openfoam", "command")
    if is_costly and isinstance(sampling, dict):
        content["sampling"] = {"budget": _RUNS_OF_A_CLIMATE} | sampling


def _refuse_a_heading_that_drops_the_hull(content: _Keys, remarks: Remarks) -> None:
    """Any key of the roll equation chooses that model, but this one looks like the hull's."""
    keys = typed_keys(content, "response")
    if "model" in keys or "roll_equation" not in keys or not typed_keys(content, "hull"):
        return
    if "heading" in typed_keys(content["response"], "roll_equation"):
        remarks.faults.append(
            "response.roll_equation.heading: this is the heading of the paper's roll equation, "
            "which would take the place of your hull. Remove response.roll_equation: a whole "
            "ship takes course.heading. For the paper's ship, remove `hull`."
        )


def _take_the_files_depth(content: _Keys, meanings: Meanings, remarks: Remarks) -> None:
    try:
        sea = SeaSection.model_validate(content.get("sea", {}))
        spectra, scatter = chosen_record(sea), climate_table(sea)
    except (ValidationError, RolltailError):
        return  # the loader says why
    stated = spectra.records[0].depth if spectra else scatter and scatter.depth
    if not (path := sea.climate or sea.file) or not stated or stated == sea.depth:
        return
    source = f"{path.name} states {stated:g} m"
    water = f"{sea.depth:g} m" if sea.depth else "deep"
    if "depth" in content["sea"]:
        remarks.choices.append(f"sea.depth is {water}, as given, though {source}")
    elif meanings == Meanings.RELEASE_0_2:
        remarks.choices.append(
            f"sea.depth stays deep, as when release 0.2.0 began this campaign, though {source}"
        )
    else:
        content["sea"]["depth"] = stated
        remarks.choices.append(f"sea.depth is {stated:g} m, as {path.name} states")


def _models(content: _Keys, is_current: bool) -> dict[str, str]:
    keys = typed_keys(content, "response")
    implied = {key: f"response.{key}" for key in keys if key in map(str, MODELS)}
    if not implied and typed_keys(content, "hull"):
        is_whole = is_current and ship_defaults.is_whole(content)
        return {"ship": "a whole hull"} if is_whole else {"section": "a hull"}
    return implied
