"""Whole hulls for tests. The three ships are public meshes, in their published loadings."""

import numpy as np

from benchmarks.public_data import data_file
from benchmarks.ship_cases import public_hull
from rolltail.ship.lines import Lines
from rolltail.ship.loaded import LoadedHull


def ship_file(name):
    return data_file(f"ships/{name}")


def kcs():
    """With a GM of 1.2 m."""
    return public_hull("KCS")


def kvlcc2():
    return public_hull("KVLCC2")


def dtmb5415():
    return public_hull("DTMB 5415")


def prism(section, length):
    """A section's Hull, with its loading and damping, drawn out to a length."""
    keys = section.to_dict()
    x = np.linspace(-length / 2, length / 2, 81)
    lines = Lines.of(x, [keys.pop("offsets")] * len(x))
    return LoadedHull(lines, pitch_gyradius=length / 12**0.5, **keys)
