"""The compiled pressure on an outline, against Archimedes with shapely's areas and centroids."""

import numba
import numpy as np
import pytest
import shapely
from shapely import affinity

from rolltail.response.forces import pressure_forces, with_pressure_weights
from rolltail.waves.compiling import inlined
from rolltail.waves.lanes import WIDTH, load, store

pytestmark = pytest.mark.slow  # it compiles

_still_water = pressure_forces(inlined(lambda _water, _across, up: 0 - up))


@numba.njit
def forces_on(outline, places, heads, forces):
    level, cosine, sine = load(places, 0), load(places, 1), load(places, 2)
    side, lift, couple = _still_water(outline, 0, level, cosine, sine, heads)
    store(forces, 0, side * cosine + lift * sine)
    store(forces, 1, lift * cosine - side * sine)
    store(forces, 2, couple)


@pytest.mark.parametrize("seed", range(5))
def test_any_outline_at_any_heel_and_height_is_buoyed_by_what_it_displaces(seed):
    rng = np.random.default_rng(seed)
    corners = rng.uniform(4, 9, 11) * np.exp(2j * np.pi * np.arange(11) / 11)
    outline = np.column_stack([corners.real, corners.imag])[[*range(11), 0]]
    level, heel = np.linspace(-10, 10, WIDTH), rng.uniform(-np.pi, np.pi, WIDTH)
    places = np.array([level, np.cos(heel), np.sin(heel)], "f4")
    heads, found = np.zeros((len(outline), WIDTH), "f4"), np.zeros((3, WIDTH), "f4")
    forces_on(with_pressure_weights(outline), places, heads, found)

    for height, angle, forces in zip(level, heel, found.T, strict=True):
        heeled = affinity.rotate(shapely.Polygon(outline), -angle, (0, 0), use_radians=True)
        wet = heeled.intersection(shapely.box(-50, -50, 50, -height))
        moment = -wet.area * wet.centroid.x if wet.area else 0
        assert forces == pytest.approx([0, wet.area, moment], abs=2e-3)
