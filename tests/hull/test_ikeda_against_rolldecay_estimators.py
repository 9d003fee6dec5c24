"""Ikeda's parts, against another implementation and against his own measurements."""

import csv
from importlib import import_module

import numpy as np
import pytest
import scipy.integrate
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.public_data import data_file
from rolltail import Hull
from rolltail.hull import ikeda
from rolltail.hull.damping import viscous_damping

OMEGA, ROLLS = 0.5, np.radians([5.0, 10.0, 20.0])


@pytest.fixture(scope="module")
def oracle():
    with pytest.MonkeyPatch.context() as patch:
        # It imports a name that SciPy has dropped.
        patch.setattr(scipy.integrate, "simps", scipy.integrate.simpson, raising=False)
        yield lambda name: import_module(f"rolldecayestimators.{name}")


def ship(beam=30, draft=10, fullness=0.97, kg=10, keel=0.45):
    radius = np.sqrt(beam * draft * (1 - fullness) / (2 - np.pi / 2))
    box = {"beam": beam, "depth": 2 * draft, "bilge_radius": radius}
    return Hull(**box, draft=draft, kg=kg, gyradius=0.38 * beam, bilge_keel=keel)


def figures(hull):
    sigma = hull.area / (hull.beam * hull.draft)
    radius = np.sqrt((hull.beam * hull.draft - hull.area) / (2 - np.pi / 2))
    return hull.beam, hull.draft, sigma, radius, hull.draft - hull.kg


SHIPS = [ship(), ship(kg=8), ship(kg=13, fullness=0.93), ship(draft=7.5, kg=12, fullness=0.95)]


@pytest.mark.parametrize("hull", SHIPS)
@pytest.mark.slow
def test_friction(oracle, hull):
    beam, draft, sigma, _, og = figures(hull)
    theirs = oracle("ikeda_speed").frictional(
        OMEGA, ROLLS, 0, beam, draft, og, 1, sigma, 1, 1.19e-6
    )
    assert ikeda.friction(hull, OMEGA, ROLLS) == pytest.approx(theirs)


@pytest.mark.parametrize("hull", SHIPS)
@pytest.mark.slow
def test_drag_of_the_bilge_keels(oracle, hull):
    beam, draft, sigma, radius, og = figures(hull)
    theirs, *_ = oracle("ikeda_speed").bilge_keel(
        OMEGA, ROLLS, 0, beam, draft, hull.area, 0.45, radius, 9.81, og, beam / 2 / draft, 1
    )
    # It has the flow's speed-up once where a dynamic pressure has it twice.
    speed_up = 1 + 0.3 * np.exp(-160 * (1 - sigma))
    assert ikeda.keel_drag(hull, OMEGA, ROLLS) == pytest.approx(theirs * speed_up)


@pytest.mark.parametrize("hull", [*SHIPS, ship(fullness=0.999)])
@pytest.mark.slow
def test_eddies(oracle, hull, monkeypatch):
    """Its speed-up at the corner has a misplaced bracket, so that comes from the flow itself."""
    beam, draft, sigma, radius, og = figures(hull)
    below_axis = hull.area - beam * og
    scale, a1, a3, *_ = oracle("ikeda_speed").calculate_sectional_lewis(beam, hull.kg, below_axis)
    circle = np.exp(2j * np.pi * np.arange(4096) / 4096)
    outline = scale * (circle + a1 / circle + a3 / circle**3)
    # On a turning body the stream function is r^2 / 2, and the potential is its conjugate.
    stream, waves = np.fft.fft(abs(outline) ** 2 / 2), np.fft.fftfreq(4096, 1 / 4096)
    stretch = abs(np.fft.ifft(1j * waves * np.fft.fft(outline)))
    along = np.fft.ifft(abs(waves) * stream).real / stretch
    corner = abs(outline).argmax()
    reach = abs(outline[corner])
    gamma = (reach + abs(along[corner])) / (2 * np.sqrt(below_axis / (2 * np.pi)))
    gamma *= 1 + 4 * np.exp(-1.65e5 * (1 - sigma) ** 2)

    naked = oracle("ikeda_naked")
    monkeypatch.setattr(naked, "calculate_gamma", lambda **_: (gamma, reach))
    theirs = naked.eddy_sections(
        beam, a1, a3, sigma, beam / 2 / draft, draft, og, radius, OMEGA, ROLLS, 1
    )
    ours = ikeda.eddies(hull, OMEGA, ROLLS, ikeda.PUBLISHED_SHARPNESS)
    assert ours == pytest.approx(theirs[0], rel=0.01)


@pytest.mark.parametrize("hull", SHIPS)
@pytest.mark.parametrize("roll", ROLLS)
def test_pressure_on_the_shell_is_the_integral_of_ikedas_distribution(hull, roll):
    beam, draft, sigma, radius, _ = figures(hull)
    corners = hull.sides()[0] @ (1, 1j) + 1j * (draft - hull.kg)
    girths = np.append(0, np.cumsum(abs(np.diff(corners))))
    along = np.linspace(0, girths[-1], 20001)
    points = np.interp(along, girths, corners)
    keel = beam / 2 - radius + np.pi / 4 * radius
    arm, speed_up = abs(np.interp(keel, girths, corners)), 1 + 0.3 * np.exp(-160 * (1 - sigma))
    suction = 22.5 * 0.45 / (np.pi * speed_up * arm * roll) + 1.2
    wake = 0.3 * np.pi * speed_up * arm * roll + 1.95 * 0.45
    # One bilge has the wake on its side and the other on its bottom.
    both = np.interp(along, [0, keel, along[-1]], [0, 1.2, 0])
    both += suction * (abs(along - keel) < wake)
    moment = np.trapezoid(both * np.sign(keel - along), abs(points) ** 2 / 2)
    expected = 8 / (3 * np.pi) * OMEGA * roll * (speed_up * arm) ** 2 / 2 * moment
    assert ikeda.keel_pressure(hull, OMEGA, roll) == pytest.approx(expected, rel=0.02)


def test_eddies_are_near_ikedas_measurements():
    """The method sees only a section's beam, draft and fullness, which are as he lists them.

    Box B's fullness is that of its bilge radius."""
    lines = data_file("ikeda1978_forced_roll.csv").read_text().splitlines()
    rows = list(csv.DictReader(each for each in lines if each[0] != "#"))
    assert len(rows) == 16
    for row in rows:
        beam, draft, sigma, roll = (float(row[key]) for key in ("beam", "T", "sigma", "phi_a"))
        if row["model"] == "B":
            sigma = 1 - (2 - np.pi / 2) * float(row["R"]) ** 2 / (beam * draft)
        bottom = max(0, 2 * sigma - 1)
        shape = [(bottom, 0), (2 * sigma - (bottom + 1) / 2, 0.5), (1, 1), (1, 2)]
        hull = Hull(np.multiply(shape, (beam / 2, draft)), draft, kg=draft, gyradius=0.1)
        tick = np.sqrt(beam / (2 * 9.81))
        ours = ikeda.eddies(hull, float(row["omega_hat"]) / tick, roll) * tick / hull.area / beam**2
        measured = 8 / (3 * np.pi) * (float(row["B_star_hat"]) - float(row["B_W+B_F"]))
        # These two shed so little that their eddies are a small difference of measurements.
        low, high = {"H": (0.24, 0.29), "I": (1.17, 1.6)}.get(row["model"], (0.75, 1.25))
        assert low < ours / measured < high, row["model"]


def test_two_coefficients_stand_for_the_sum_of_the_parts():
    hull = ship()
    omega = 2 * np.pi / hull.roll_period
    parts = ikeda.friction, ikeda.eddies, ikeda.keel_drag, ikeda.keel_pressure
    total = sum(part(hull, omega, ROLLS) for part in parts)
    assert viscous_damping(hull).equivalent(omega, ROLLS) == pytest.approx(total, rel=0.15)


@given(
    half_breadths=st.lists(st.floats(0.5, 20), min_size=2, max_size=5),
    draft=st.floats(1, 11),
    kg=st.floats(0.5, 25),
)
def test_no_section_has_a_part_that_is_negative_or_not_finite(half_breadths, draft, kg):
    offsets = zip(half_breadths, np.linspace(0, 12, len(half_breadths)), strict=True)
    hull = Hull(offsets, draft, kg, gyradius=7, bilge_keel=0.3)
    for part in ikeda.friction, ikeda.eddies, ikeda.keel_drag, ikeda.keel_pressure:
        assert all(0 <= each < np.inf for each in part(hull, OMEGA, ROLLS))
