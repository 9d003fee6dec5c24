import csv
import sys
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from benchmarks.public_data import data_file
from benchmarks.validate_cfd_runs import edited_template
from rolltail import Ship
from rolltail.bundled import SHIP_TEMPLATE
from rolltail.cli import main
from rolltail.sea.course import Course
from rolltail.waves.record_file import read_wind, write_record
from tests.workflow.whole_ship import HULL

FLUME = """
sea: {depth: 1}
hull: {beam: 0.4, depth: 0.256, bilge_radius: 0.0512, draft: 0.2, kg: 0.106, gyradius: 0.144,
       sway_period: 5.5, density: 1000}
response: {model: section}
"""
FERRY = "hull: {beam: 20, depth: 12, draft: 6.5, bilge_radius: 2.5, gm: 1.0, roll_period: 15}\n"
WIND = "wind: {speed: 26 m/s, area: 1900, length: 120, height: 9}\n"
TIME = 1000 + 0.5 * np.arange(1200)
OMEGA = 2 * np.pi / 14


@pytest.fixture
def simulate(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = np.column_stack([TIME, 0.5 * np.cos(OMEGA * TIME)])
    np.savetxt("waves.csv", rows, delimiter=",", header="time,elevation", comments="")

    def run(config, *options, waves="waves.csv"):
        Path("config.yaml").write_text(config)
        record = ["--waves", str(waves)] if waves else []
        arguments = ["simulate", "config.yaml", *record, "--out", "out.csv", *options]
        return CliRunner().invoke(main, arguments, catch_exceptions=False)

    return run


def motion():
    return np.genfromtxt("out.csv", delimiter=",", names=True)


def amplitude(series, time, omega):
    terms = np.column_stack([np.cos(omega * time), np.sin(omega * time), np.ones_like(time)])
    return np.hypot(*np.linalg.lstsq(terms, series)[0][:2])


@pytest.mark.slow
@pytest.mark.parametrize("index", range(3))
def test_the_section_rolls_as_the_flumes_model_did(simulate, index):
    run = list(csv.DictReader(data_file("flume/runs.csv").read_text().splitlines()))[index]
    assert simulate(FLUME, waves=data_file(f"flume/{run['run']}.csv")).exit_code == 0
    found = motion()
    assert found.dtype.names == ("time", "roll", "sway", "heave")
    found = found[(float(run["t0_s"]) <= found["time"]) & (found["time"] <= float(run["t1_s"]))]
    roll = amplitude(found["roll"], found["time"], 2 * np.pi / float(run["T_s"]))
    assert 0.85 * float(run["roll_deg"]) < roll < 1.15 * float(run["roll_acc_deg"])


def test_the_roll_equation_keeps_the_records_clock(simulate):
    result = simulate("response: {roll_equation: {alpha2: 0, beta2: 0, heading: 90}}")
    assert "ramped" in result.output
    found = motion()
    assert found.dtype.names == ("time", "roll")
    assert found["time"] == pytest.approx(TIME, abs=1e-9)
    steady = np.degrees(0.5 * 0.008 / abs(0.04 - OMEGA**2 + 0.25j * OMEGA))
    assert amplitude(found["roll"][600:], TIME[600:], OMEGA) == pytest.approx(steady, rel=2e-3)
    assert {path.name for path in Path().glob("out*")} == {"out.csv", "out.png"}


def test_a_capsize_ends_the_motion_and_a_typed_sea_is_said_to_be_idle(simulate):
    output = simulate("response: {capsize_angle: 0.3}\nsea: {hs: 3}").output
    assert "capsized" in output
    assert "takes the place of all of `sea`" in output
    assert abs(motion()["roll"][-1]) == 0.3


@pytest.mark.slow
def test_a_commands_waves_file_replays_to_the_same_motion(simulate):
    script = Path(__file__).parents[2] / "examples/command/ship.py"
    config = f"response: {{model: command, command: ['{sys.executable}', '{script}', '{{waves}}']}}"
    simulate(config)
    first = motion()
    assert abs(first["roll"]).max() > 3
    (waves,) = Path().glob("out-run-*/waves.nc")
    again = simulate(config, waves=waves)
    assert again.exit_code == 0 and "Note" not in again.output
    assert motion()["roll"] == pytest.approx(first["roll"])


@pytest.mark.slow
def test_a_wind_reaches_a_command_and_replays_only_with_its_config(simulate):
    script = Path(__file__).parents[2] / "examples/command/ship.py"
    command = f"response: {{command: ['{sys.executable}', '{script}', '{{waves}}']}}"
    assert "a steady heel of 4.3°" in simulate(FERRY + WIND + command, "--duration", "200").output
    (waves,) = Path().glob("out-run-*/waves.nc")
    wind = read_wind(waves)
    assert wind.moment == pytest.approx(wind.force * 12.25)
    assert wind.force[100:] == pytest.approx(504 * 1900 / 120 * (wind.speed[100:] / 26) ** 2, 1e-3)

    assert "holds a wind" in simulate(FERRY, waves=waves).output
    simulate(FERRY + WIND, "--duration", "200")
    first = motion()
    assert first["sway"][-1] == pytest.approx(200 * 1.55, rel=0.02)
    again = simulate(f"{FERRY}{WIND}seed: 1", waves=waves)
    assert again.exit_code == 0 and "are those of the file" in again.output
    assert motion()["roll"][-300:] == pytest.approx(first["roll"][-300:], abs=0.1)


@pytest.mark.slow
@pytest.mark.needs("openfoam")
@pytest.mark.parametrize(("drifts", "preset"), [(False, "coarse"), (True, "rehearsal")])
def test_a_steady_wind_heels_a_section_in_cfd_or_sets_it_drifting(simulate, drifts, preset):
    wind = WIND.replace("}", f", gusts: false, drift: {drifts}}}")
    config = FERRY + wind + f"response: {{model: openfoam, openfoam: {{preset: {preset}}}}}"
    assert simulate(config, "--duration", "36", waves=None).exit_code == 0
    last = motion()[-1]
    if drifts:  # its drag is still small, and its added mass is about its own
        free = 7978 * (36 - 11.25) ** 2 / 2 / 130_500
        assert 0.4 * free < last["sway"] < 0.7 * free
    else:
        assert last["roll"] == pytest.approx(4.3, rel=0.08)
        assert abs(last["sway"]) < 1


@pytest.mark.slow
@pytest.mark.needs("openfoam")
def test_a_cfd_run_is_made_once_for_the_same_ship_and_waves(simulate):
    def write_waves(amplitude):
        rows = np.column_stack([TIME[:60], amplitude * np.sin(OMEGA * (TIME[:60] - TIME[0]))])
        np.savetxt("waves.csv", rows, delimiter=",", header="time,elevation", comments="")

    def logs():
        return {log: log.stat().st_mtime_ns for log in Path().glob("out-run-*/*/log.interFoam*")}

    config = "response: {model: openfoam, openfoam: {preset: rehearsal}}"
    write_waves(1)
    assert simulate(config).exit_code == 0
    first, written = motion(), logs()
    Path("out.csv").unlink()
    assert "Carrying on in out-run-" in simulate(config).output
    assert written and logs() == written
    np.testing.assert_array_equal(motion(), first)

    write_waves(2)
    assert "Carrying on" not in simulate(config).output
    assert abs(motion()["heave"]).max() > 1.5 * abs(first["heave"]).max()


@pytest.mark.parametrize(
    ("config", "options", "message"),
    [
        ("response: {model: command, command: [echo, '4']}", [], "no usable history.csv"),
        ("response: {model: command, command: ['false']}", [], "exited with code 1"),
        ("seed: 1", ["--out", "waves.csv"], "--waves and --out are both"),
        ("seed: 1", ["--plot", "out.doc"], "should end in .png"),
    ],
)
def test_refusals(simulate, config, options, message):
    result = simulate(config, *options)
    assert result.exit_code == 1
    assert message in result.output
    assert not Path("out.csv").exists()


@pytest.mark.slow
@pytest.mark.parametrize("heading", [130, 40])
def test_a_whole_ship_under_way_moves_in_small_regular_waves_as_its_raos_say(simulate, heading):
    config = f"hull: {HULL}\ncourse: {{heading: {heading}, speed: 5 m/s}}"
    assert (
        simulate(config, "--regular", "0.1", "13", "--duration", "900", waves=None).exit_code == 0
    )
    found = motion()
    assert found.dtype.names == ("time", "roll", "sway", "heave", "pitch", "surge", "yaw")
    omega, late = 2 * np.pi / 13, found[found["time"] > 600]
    met = omega - omega**2 / 9.81 * 5 * np.cos(np.radians(heading))
    rao = Ship(**HULL).rao([13], heading=heading, speed=5, roll=0.1)
    for mode in ("roll", "heave", "pitch"):
        expected = 0.05 * abs(rao[mode].item())
        assert amplitude(late[mode], late["time"], met) == pytest.approx(expected, rel=0.05), mode


@pytest.mark.slow
@pytest.mark.parametrize("hull", [HULL, {"beam": 19, "depth": 9, "draft": 5.5, "gm": 2}])
def test_a_heel_alone_is_a_decay_test(simulate, hull):
    hull = hull | {"roll_period": 14, "damping": 0.04, "quadratic_damping": 0}
    hull.pop("gyradius", None)
    assert simulate(f"hull: {hull}", "--heel", "2", "--duration", "60", waves=None).exit_code == 0
    found = motion()
    assert (found["roll"][0], found["time"][-1]) == (2, 60)
    third = found[abs(found["time"] - 42) < 7]
    assert third["time"][third["roll"].argmax()] == pytest.approx(42, abs=0.6)
    assert third["roll"].max() == pytest.approx(2 * np.exp(-6 * np.pi * 0.04), rel=0.06)


def test_a_duration_takes_the_first_part_of_a_record(simulate):
    simulate("")
    whole = motion()
    assert simulate("", "--duration", "100").exit_code == 0
    assert motion()["time"][-1] == 1100
    assert motion()["roll"] == pytest.approx(whole["roll"][:201], abs=0.01)


@pytest.mark.parametrize(
    ("options", "waves", "says"),
    [
        ((), None, "Give --waves, --regular"),
        (("--regular", "2", "9"), "waves.csv", "not both"),
        (("--regular", "2", "9", "--unit", "cm"), None, "describe the table"),
        (("--regular", "12", "3"), None, "break at a height of about 2 m"),
        (("--regular", "nan", "3"), None, "nan"),
        (("--regular", "1", "9", "--duration", "1e7"), None, "--duration of at most"),
        (("--out", ""), "waves.csv", "needs the name of a file"),
        (("--heel", "5"), None, "needs response.model ship or section"),
        (("--duration", "9000"), "waves.csv", "Leave it out"),
        ((), "under-way.nc", "Set `course` to match"),
    ],
)
def test_options_that_cannot_be_run_are_refused(simulate, options, waves, says):
    write_record(
        Path("under-way.nc"), TIME, 0.5 * np.sin(OMEGA * TIME), np.inf, course=Course(175, 5)
    )
    result = simulate("", *options, waves=waves)
    assert result.exit_code != 0
    assert says in " ".join(result.output.split())


def test_a_wind_alone_needs_the_period_of_a_ship_that_is_not_described(simulate):
    config = "response: {command: [echo, '{waves}']}\nwind: {area: 20, height: 10}"
    assert "Give response.screening.roll_period" in simulate(config, waves=None).output


@pytest.mark.slow
@pytest.mark.needs("openfoam")
def test_a_whole_hull_is_let_go_from_each_heel_on_one_mesh(simulate, tmp_path):
    """With half the usual cells to the beam."""
    template = edited_template(tmp_path, "system/rolltailDict", " 10;", " 5;", SHIP_TEMPLATE)
    config = (
        "hull: {form: tanker, length: 150, beam: 32, depth: 20, draft: 12, gm: 4, damping: 0.1}\n"
        "course: {heading: 120, speed: 3 kn}\n"
        f"response: {{openfoam: {{preset: rehearsal, template: '{template}'}}}}"
    )
    for heel, said in (10, "Making a mesh"), (-6, "Taking the mesh"):
        result = simulate(config, "--heel", str(heel), "--duration", "8", waves=None)
        assert result.exit_code == 0 and said in result.output
        found = motion()
        assert found.dtype.names == ("time", "roll", "sway", "heave", "pitch", "surge", "yaw")
        assert found["roll"][0] == pytest.approx(heel, rel=0.1)
        assert found["roll"][-1] / heel < 0
    assert [path.parents[1] for path in Path().rglob("mesh.json")] == [Path()]
