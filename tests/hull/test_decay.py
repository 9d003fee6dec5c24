"""The user's own damping: fitted to a decay, and shown again by the section model."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from benchmarks.public_data import data_file
from rolltail.config.chosen_columns import chosen_columns
from rolltail.config.hull import HullSection
from rolltail.config.hull_account import hull_warnings
from rolltail.config.loading import load_config, understand
from rolltail.config.meanings import Meanings
from rolltail.config.sea import build_sea
from rolltail.errors import RolltailError
from rolltail.hull.damping import viscous_damping
from rolltail.hull.decay import fit_decay, read_decay
from rolltail.hull.resonance import roll_mode
from rolltail.hull.seakeeping import free_roll, solve
from rolltail.response.mooring import moored
from rolltail.response.section.model import SectionShip

SUPPLY = {"beam": 19, "depth": 8.5, "draft": 5.5, "bilge_radius": 1.8, "gm": 2, "roll_period": 10.5}
BARGE = {"beam": 45, "depth": 10, "draft": 5, "kg": 6, "roll_period": 8}
SOFT = {"beam": 32, "depth": 19, "draft": 11, "bilge_radius": 3, "gm": 1.2, "roll_period": 24}


def decay(linear=0.02, quadratic=0.4, period=10.5, points=30, heel=15, friction=0, periods=12):
    omega = 2 * np.pi / period

    def rates(_, state):
        roll, rate = state
        drag = 2 * linear * omega * rate + quadratic * rate * abs(rate)
        return rate, -drag - omega**2 * (roll + np.radians(friction) * np.tanh(1e4 * rate))

    time = np.arange(periods * points) * period / points
    solution = solve_ivp(rates, time[[0, -1]], [np.radians(heel), 0], t_eval=time, rtol=1e-7)
    return time, np.degrees(solution.y[0])


TIME, ROLL = decay()


def saved(folder, heading, row):
    path = folder / "decay.csv"
    path.write_text("\n".join([heading, *map(row, TIME, ROLL)]))
    return path


@pytest.mark.parametrize("points", [7, 100])
@pytest.mark.parametrize(("linear", "quadratic"), [(0.02, 0.4), (0.1, 0), (0, 1.0), (0.005, 0.05)])
def test_the_fit_finds_the_coefficients_of_the_equation(linear, quadratic, points):
    found = fit_decay(*decay(linear, quadratic, points=points))
    assert found.linear == pytest.approx(linear, abs=0.001)
    assert found.quadratic == pytest.approx(quadratic, rel=0.03, abs=0.01)
    assert found.period == pytest.approx(10.5, rel=0.01)


@pytest.mark.parametrize("seed", range(3))
def test_noise_a_list_and_the_hold_before_the_release_do_not_mislead_it(seed):
    before = np.interp(np.arange(300), [0, 60, 100], [0, 0, -15])
    roll = np.concatenate([before, -ROLL, np.zeros(300)])
    roll += 1.5 + np.random.default_rng(seed).normal(0, 0.05, len(roll))
    found = fit_decay(np.arange(len(roll)) * TIME[1], roll)
    assert (found.linear, found.quadratic) == pytest.approx((0.02, 0.4), rel=0.1)


@pytest.mark.parametrize("periods", [24, 90])
def test_friction_and_the_length_of_the_tail_do_not_bias_the_damping_of_large_rolls(periods):
    time, roll = decay(0.001, 0.1, period=2.5, heel=10, friction=0.006, periods=periods)
    assert fit_decay(time, roll.round(3)).share_at(25) == pytest.approx(0.02, abs=0.0004)


def test_a_spike_in_the_tail_is_not_taken_for_the_release():
    time, roll = decay(0.05, 0, periods=30)
    roll[540] = 25
    with pytest.raises(RolltailError, match="189 s after the start"):
        fit_decay(time, roll.round(3))


def test_the_chosen_columns_are_kept_for_the_report(tmp_path):
    path = saved(tmp_path, "no,t (s),pitch,heel (deg)", lambda t, r: f"1,{t:.3f},0,{r:.4f}")
    config = load_config([], {"hull": SUPPLY | {"decay": path}})
    assert chosen_columns(config) == {"hull.decay": {"time": "t (s)", "roll": "heel (deg)"}}


def test_two_measured_decays_of_one_model_agree_though_one_is_twice_as_long():
    short, long = (read_decay(data_file(f"ships/kvlcc2_decay_0kn_{run}.csv")) for run in "ab")
    for degrees in (9, 25):
        assert long.share_at(degrees) == pytest.approx(short.share_at(degrees), rel=0.1)
    # By the logarithmic decrement of the peaks around 9 degrees.
    assert long.share_at(9) == pytest.approx(0.0081, rel=0.1)


def test_a_campaign_of_release_0_4_keeps_its_damping_and_is_told():
    hull = SUPPLY | {"decay": data_file("ships/kvlcc2_decay_0kn_b.csv")}
    config, remarks = understand([], {"hull": hull}, lambda _: Meanings.RELEASE_0_4)
    physics = config.hull.physics()
    assert (physics["damping"], physics["quadratic_damping"]) == (0.00345, 0.0445)
    assert "1.17% of critical at 25°, against today's 2.0" in " ".join(remarks.warnings)


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("", lambda t, r: f"{t:.3f} {r:.4f}"),
        ("Roll (deg);Time (s)", lambda t, r: f"{r:.4f};{t:.3f}".replace(".", ",")),
        ("t,roll rate (deg/s),roll angle [Grad]", lambda t, r: f"{t:.3f},{r / 2:.4f},{r:.4f}"),
        ("t,phi(t)", lambda t, r: f"{t:.3f},{r:.4f}"),
        ("t_ms,phi_rad", lambda t, r: f"{1000 * t:.0f},{np.radians(r):.6f}"),
        ("Angles in radians\ntime,heel", lambda t, r: f"{t:.3f},{np.radians(r):.6f}"),
        ("time,pitch (deg),roll rate (deg/s),roll (deg)", lambda t, r: f"{t:.3f},0.1,2,{r:.4f}"),
    ],
)
def test_a_record_is_read_by_its_headings(tmp_path, heading, row):
    found = read_decay(saved(tmp_path, heading, row))
    assert (found.linear, found.quadratic, found.period) == pytest.approx((0.02, 0.4, 10.5), 0.02)


@pytest.mark.parametrize(
    ("heading", "row", "message"),
    [
        ("time,roll", lambda t, r: f"{t},{np.radians(r)}", "radians or in degrees"),
        ("time,roll (rad)", lambda t, r: f"{t},{r}", "Check its unit"),
        ("time,roll rate (deg/s)", lambda t, r: f"{t},{r}", "not the roll"),
        ("time,roll_velocity", lambda t, r: f"{t},{r}", "not the roll"),
        ("time,roll speed", lambda t, r: f"{t},{r}", "not the roll"),
        ("time,roll (deg s-1)", lambda t, r: f"{t},{r}", "not the roll"),
        ("time,pitch (deg)", lambda t, r: f"{t},{r}", "not the roll"),
        ("time,roll", lambda t, r: f"{t},{9 * np.cos(t / 2)}", "not a free decay"),
        ("time,roll", lambda t, r: f"{t},{9 * np.cos(t / 2) * np.cos(t / 25)}", "not a free decay"),
        ("time,roll", lambda t, r: f"{t},{9 * np.exp(-t / 30)}", "not a free decay"),
        ("time,roll (deg)", lambda t, r: f"{t},0", "not a free decay"),
        ("time,roll", lambda t, r: f"{t},{r}" if t < 20 else "", "clear swings"),
    ],
)
def test_what_is_no_decay_is_refused(tmp_path, heading, row, message):
    with pytest.raises(RolltailError, match=message):
        read_decay(saved(tmp_path, heading, row))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("keys", "depth"),
    [
        (SUPPLY | {"damping": 0.05, "quadratic_damping": 0.3}, np.inf),
        (SUPPLY | {"damping": 0.05, "quadratic_damping": 0.0}, 12),
        (BARGE | {"damping": 0.1, "quadratic_damping": 0.0}, np.inf),
        (SOFT | {"damping": 0.03, "quadratic_damping": 0.0}, 30),
    ],
)
def test_the_section_model_shows_the_period_and_the_damping_that_were_typed(keys, depth):
    ship = SectionShip(moored(HullSection(**keys).build(depth), 10), depth, 90)
    step = keys["roll_period"] / 40
    found = fit_decay(step * np.arange(400), ship.decay(5, step, 400).roll.ravel())
    assert found.period == pytest.approx(keys["roll_period"], rel=0.01)
    assert found.linear == pytest.approx(keys["damping"], rel=0.05)
    assert found.quadratic == pytest.approx(keys["quadratic_damping"], abs=0.04)


def test_a_roll_period_that_is_far_too_short_is_refused():
    with pytest.raises(RolltailError, match=r"0\.2 s, which no loading gives"):
        HullSection(**SUPPLY | {"roll_period": 0.2}).build()


def test_the_waves_damping_is_not_counted_twice():
    hull = HullSection(**BARGE, damping=0.1).build()
    omega = 2 * np.pi / 8
    waves = -free_roll(hull, solve(hull, omega**2 / 9.81, np.inf))[0].imag / omega
    critical = roll_mode(hull).critical
    assert waves > 0.05 * critical
    assert viscous_damping(hull).linear + waves == pytest.approx(0.1 * critical, rel=0.03)


def test_less_damping_than_the_waves_take_and_a_models_period_are_said(tmp_path):
    path = saved(tmp_path, "time,roll", lambda t, r: f"{t / 5},{r}")
    config = load_config([], {"hull": BARGE | {"decay": path}})
    hull = config.hull.build()
    less, period = hull_warnings(config, hull, build_sea(config.sea))
    assert viscous_damping(hull).linear == 0
    assert "gives 2.0% of critical, but the waves" in less
    assert "a period of 2.1 s" in period
