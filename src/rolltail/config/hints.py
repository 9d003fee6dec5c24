"""What to say of an unknown key. A hint never turns one quantity into another."""

import re
from collections.abc import Iterator

from rolltail.config.root import Config
from rolltail.config.section import Section
from rolltail.config.values import section_of
from rolltail.config.yaml_file import Key

# Other names of the very same quantity, wherever they are typed.
_SYNONYMS = {
    "sea.hs": "hm0 h_s h13 swh significant_wave_height",
    "sea.tp": "t_p peak_period",
    "sea.tz": "t_z t02 tm02 zero_crossing_period zero_upcrossing_period",
    "sea.t1": "t01 tm01",
    "sea.gamma": "peak_enhancement peakedness",
    "sea.depth": "water_depth",
    "sea.climate": "scatter scatter_table scatter_diagram wave_climate",
    "hull.beam": "breadth width moulded_breadth",
    "hull.depth": "moulded_depth",
    "hull.draft": "draught",
    "hull.kg": "vcg",
    "hull.length": "lpp lbp",
    "hull.block_coefficient": "cb",
    "hull.pitch_gyradius": "kyy k_yy ryy k55 pitch_radius",
    "hull.mesh": "stl obj iges step geometry surface",
    "hull.scale": "scale_factor model_scale",
    "hull.gm": "gmt gm_t gm0 metacentric_height",
    "hull.gyradius": "kxx k_xx rxx k44 radius_of_gyration roll_gyradius roll_radius",
    "hull.gyradius_share": "gyradius_ratio gyradius_fraction gyradius_over_beam kxx/b kxx_b",
    "hull.roll_period": "natural_roll_period natural_period t_roll troll tphi t_phi",
    "hull.density": "rho water water_density fluid_density",
    "hull.bilge_keel": "bilge_keel_height bilge_keel_breadth bilge_keel_width bilge_keel_depth",
    "hull.damping": "linear_damping roll_damping damping_ratio zeta",
    "hull.decay": "roll_decay decay_test decay_record decay_file",
    "wind.speed": "wind_speed mean_wind u10",
    "wind.area": "lateral_area windage windage_area side_area",
    "wind.direction": "wind_direction",
    "sampling.budget": "samples",
}
# The same, of names that mean this only in its own section.
_LOCAL_SYNONYMS = {
    "campaign": "name",
    "hull": "ship vessel",
    "sea.time": "date",
    "sea.file": "path",
    "sea.spectrum": "type kind",
    "sea.location": "station",
    "hull.offsets": "file path table",
    "hull.station": "frame",
    "risk.exposure": "time duration",
    "wind.gusts": "gust gusty",
    "wind.coefficient": "cd cy drag_coefficient",
}
# Quantities that are not ours, though some look it.
_OTHER_QUANTITIES = {
    "km kmt kb bm bmt": "The metacentre follows from the shape; give hull.kg or hull.gm",
    "mass weight": "The mass follows from hull.draft; a whole ship takes hull.displacement too",
    "freeboard": "The freeboard is hull.depth less hull.draft",
    "loa lwl": "hull.length is that between perpendiculars, and only a whole ship has one",
    "lcg lcb": "A whole ship's centre of gravity follows from hull.draft and hull.trim",
    "half_beam half_breadth": "hull.beam is the full breadth, twice this",
    "bilge_keels": "There are always two; hull.bilge_keel is the height of each, in m",
    "bilge_keel_length": "hull.bilge_keel_span is that length over the ship's",
    "fresh_water freshwater fresh salinity": "Write density: fresh, or the density, under hull",
    "drift": "hull.sway_period sets the spring against the waves' drift; wind.drift is the wind's",
    "period wave_period te tm ts t0 t2 mean_period energy_period": (
        "Periods differ: the sea takes tp (peak), tz (zero-crossing) or t1 (m0 / m1), and the hull "
        "roll_period"
    ),
    "cm midship_coefficient": "A section's fullness follows from hull.bilge_radius or hull.offsets",
    "speeds ship_speed forward_speed velocity knots froude froude_number fn": (
        "A whole ship takes course.speed, as 12 kn"
    ),
    "headings direction wave_direction wave_heading encounter_angle": (
        "A whole ship takes course.heading, with 180 for head seas"
    ),
    "spread directional_spread directional_spreading short_crested long_crested": (
        "sea.spreading is the n of cos^n, as 2, or none for long crests"
    ),
    "current current_speed": "A current is not modelled: course.speed is through the water",
    "beaufort bft": "wind.speed is the mean wind, with its unit: Beaufort 10 is about 26 m/s",
    "lever arm": "Give wind.height, of the side's centre above the water. Half the draft is added",
    "hmax h wave_height": "sea.hs is the significant wave height, and no other height is taken",
}
# In another section, these words would mean something else.
_COMMON_WORDS = "time file shape units location station model method order tolerance initial"
_COMMON_WORDS += " periods setup measure batch damping title angles"


def all_keys(section: type[Section] = Config, parent: Key = ()) -> Iterator[Key]:
    return (key for key, _ in _meanings(section, parent))


def hint(key: Key) -> str:
    *parent, name = key
    meanings = {".".join(each): meaning for each, meaning in _meanings(Config, ())}
    here = "".join(f"{each}." for each in parent)
    siblings = [each[-1] for each in all_keys() if list(each[:-1]) == parent]
    listing = f"The keys here are {', '.join(siblings)}."
    for names, advice in _OTHER_QUANTITIES.items():
        if name in names.split() and (name, here) != ("period", "waves."):
            return f"{advice}."

    local = [each for each, names in _LOCAL_SYNONYMS.items() if name in names.split()]
    meant = [each for each in local if each == here + each.split(".")[-1]]
    meant = meant or [each for each, names in _SYNONYMS.items() if name in names.split()]
    if not meant and not (parent and name in _COMMON_WORDS.split()):
        meant = [each for each in meanings if name in (each, each.split(".")[-1])]
    meant = meant or [here + each for each in siblings if _is_misspelt(name, each)]
    if not meant:
        return listing
    is_here = all(each == here + each.split(".")[-1] for each in meant)
    question = f"Did you mean {' or '.join(meant)}{'' if is_here else ', nested in its section'}?"
    meaning = meanings[meant[0]] if len(meant) == 1 else ""
    return f"{question} That key is: {meaning}" if meaning else question


def _meanings(section: type[Section], parent: Key) -> Iterator[tuple[Key, str]]:
    """Each key, with the first sentence of its description."""
    for name, field in section.model_fields.items():
        description = " ".join((field.description or "").split())
        yield (*parent, name), re.split(r"(?<=\.) ", description)[0]
        if inner := section_of(field.annotation):
            yield from _meanings(inner, (*parent, name))


def _is_misspelt(typed: str, name: str) -> bool:
    """In a symbol, or in a digit, one character is another quantity: gm and km, t1 and t2."""
    typed, name = typed.replace("_", ""), name.replace("_", "")
    if re.sub(r"(.)\1", r"\1", typed) == re.sub(r"(.)\1", r"\1", name):
        return True
    if len(name) < 4 or re.findall(r"\d", typed) != re.findall(r"\d", name):
        return False
    return _edits(typed[:40], name) <= (1 if len(name) < 9 else 2)


def _edits(first: str, second: str) -> int:
    """Characters added, dropped, changed, or swapped with the next."""
    rows = [list(range(len(second) + 1))]
    for i, one in enumerate(first, start=1):
        row = [i]
        for j, other in enumerate(second, start=1):
            row.append(min(row[-1] + 1, rows[-1][j] + 1, rows[-1][j - 1] + (one != other)))
            if i > 1 and j > 1 and (one, other) == (second[j - 2], first[i - 2]):
                row[-1] = min(row[-1], rows[-2][j - 2] + 1)
        rows.append(row)
    return rows[-1][-1]
