"""What determines a sample's response, so that samples of different things never mix.

A key that is younger than format 1 appears only where it has an effect, so old samples still fit.
"""

from pydantic import JsonValue

from rolltail.config.root import Config
from rolltail.formats.digests import rounded
from rolltail.formats.text import excerpt
from rolltail.response.kind import Setup
from rolltail.response.kinds.section import DECK_WATER_KEY, STEEP_WAVES_KEY
from rolltail.response.openfoam.accuracy import TEMPLATE_KEY
from rolltail.sea.spectrum import Sea

UNIT_KEY = "sampling.unit"

Fingerprint = dict[str, JsonValue]
"""Values by config key."""


def fingerprint(config: Config, sea: Sea, setup: Setup) -> Fingerprint:
    """Roll in a group depends on the sea only through its carrier wave.

    An episode brings its own waves, and names its own course.
    """
    response = config.response
    kind = response.kind
    hull = config.hull.physics() if kind.hull_use == "floated" else {}
    by_episodes = config.sampling.unit == "episode"
    feels_the_carrier = not by_episodes or kind.feels_the_peak_period(setup)
    if config.sea.climate:  # each run names its own sea
        feels_the_carrier = False
    return {
        "response.model": response.model,
        "response.measure": response.measure,
        "response.capsize_angle": response.capsize_angle,
        **({"sea.k0": rounded(sea.k0)} if feels_the_carrier else {}),
        **({UNIT_KEY: "episode"} if by_episodes else {}),
        "sea.depth": rounded(sea.depth),
        **{f"hull.{key}": value for key, value in hull.items()},
        **{f"wind.{key}": value for key, value in config.wind.physics(bool(setup.ship)).items()},
        **kind.physics(setup),
    }


def differences(stored: Fingerprint, current: Fingerprint) -> list[str]:
    """A phrase for each key whose value has changed."""
    if stored["response.model"] != current["response.model"]:
        changed = ["response.model"]
    elif (units := [each.get(UNIT_KEY, "group") for each in (stored, current)])[0] != units[1]:
        return [_change(UNIT_KEY, *units)]
    else:
        changed = [key for key in stored | current if stored.get(key) != current.get(key)]
        if ("wind.area" in stored) != ("wind.area" in current):
            others = [key for key in changed if not key.startswith("wind.")]
            changed = [*others, "wind.speed"]
    return [_change(key, stored.get(key), current.get(key)) for key in changed]


def _change(key: str, old: JsonValue, new: JsonValue) -> str:
    if key == TEMPLATE_KEY:
        return f"{key}: the files of the case template differ"
    if release := {STEEP_WAVES_KEY: "0.4.0", DECK_WATER_KEY: "0.5.0"}.get(key):
        return f"the section model: that of {release} rolls otherwise, and its runs cost little"
    was, now = (excerpt(value) if isinstance(value, list) else value for value in (old, new))
    note = " (the carrier wave, which follows the peak period)" if key == "sea.k0" else ""
    return f"{key}{note}: was {was}, is now {now}".replace("None", "null")
