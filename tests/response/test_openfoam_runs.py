"""How real interFoam runs end, and how they carry on after an interruption."""

import os
import re
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.validate_cfd_runs import SQUARE, edited_template
from rolltail.bundled import ROOT
from rolltail.errors import Interrupted, RolltailError
from rolltail.response.openfoam import writes
from rolltail.response.openfoam.motion import read_motion
from rolltail.response.openfoam.progress import read_progress
from rolltail.response.openfoam.tank import plan_tank
from tests.response.openfoam_helpers import GROUP, rehearsal, solver_at, solver_starts

pytestmark = [pytest.mark.slow, pytest.mark.needs("openfoam")]

TANK = plan_tank(SQUARE, GROUP, "rehearsal")
SIMULATE = """
import sys, pathlib
from tests.response.openfoam_helpers import GROUP, rehearsal
print(rehearsal().simulate(GROUP, pathlib.Path(sys.argv[1])).response)
"""


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    return rehearsal().simulate(GROUP, folder), folder


def signalled(model, folder, number, moment=25):
    with ThreadPoolExecutor(1) as pool:
        run = pool.submit(model.simulate, GROUP, folder)
        os.kill(solver_at(folder, moment), number)
        return run.result()


def assert_joins_up(outcome, reference):
    """A restart nudges a rehearsal's roll by up to 1%, depending on where the kill lands."""
    history, degrees = outcome.history, 0.01 * reference.response
    assert outcome.status == "completed"
    assert 0 < np.diff(history.time).min() <= np.diff(history.time).max() < 1.01 * TANK.longest_step
    expected = np.interp(history.time, reference.history.time, reference.history["roll"])
    assert history["roll"].values == pytest.approx(expected, abs=degrees)


def test_a_completed_sample_keeps_its_history_a_picture_and_one_flow(unbroken):
    outcome, folder = unbroken
    assert outcome.status == "completed"
    assert outcome.response == float(abs(outcome.history["roll"]).max())
    # A hull this small rolls about as much as the wave slopes.
    assert 1 < outcome.response / np.degrees(GROUP.k0 * GROUP.amplitude) < 2
    assert all(variable.attrs["units"] for variable in outcome.history.variables.values())
    assert outcome.details["water_volume_change"] < 1e-6
    assert (folder / "snapshot.png").stat().st_size > 5000
    (kept,) = writes.written_times(folder / "case")
    assert abs(float(kept) - abs(outcome.history["roll"]).idxmax()) < TANK.wave_period / 8
    assert read_progress(folder)[:2] == pytest.approx([TANK.end_time] * 2, abs=TANK.longest_step)


@pytest.mark.parametrize("verdict_was_stored", [True, False])
def test_a_finished_solve_is_not_run_again_even_in_a_copy(unbroken, tmp_path, verdict_was_stored):
    folder = shutil.copytree(unbroken[1], tmp_path / "copy", copy_function=shutil.copy)
    if not verdict_was_stored:
        (folder / "case/ending.json").unlink()
    assert rehearsal().simulate(GROUP, folder).response == unbroken[0].response
    assert solver_starts(folder) == 1


def test_allrun_repeats_the_run_by_hand(unbroken, tmp_path):
    case = shutil.copytree(unbroken[1] / "case", tmp_path / "case")
    subprocess.run([case / "Allrun"], check=True)
    assert read_motion(case).peak("max_abs")[0] == pytest.approx(unbroken[0].response)
    assert len(writes.complete_times(case)) > 20


def test_a_killed_solver_restarts_from_its_last_whole_write(unbroken, tmp_path):
    with pytest.raises(Interrupted, match="signal 15"):
        signalled(rehearsal(), tmp_path, signal.SIGTERM)
    *_, whole, damaged = writes.complete_times(tmp_path / "case")
    os.truncate(tmp_path / "case" / damaged / "U", 5000)

    outcome = rehearsal().simulate(GROUP, tmp_path)
    assert f"Create mesh for time = {whole[:6]}" in (tmp_path / outcome.log).read_text()
    assert_joins_up(outcome, unbroken[0])


def test_the_solver_dies_with_its_parent_and_a_cut_record_is_made_good(unbroken, tmp_path):
    with subprocess.Popen([sys.executable, "-c", SIMULATE, tmp_path], cwd=ROOT) as parent:
        solver_at(tmp_path, 25)
        parent.kill()
    (record,) = tmp_path.glob("case/postProcessing/*/0/*.dat")
    os.truncate(record, record.stat().st_size - 1500)

    assert_joins_up(rehearsal().simulate(GROUP, tmp_path), unbroken[0])
    assert solver_starts(tmp_path) == 2
    assert (tmp_path / "case/log.interFoam").read_text().count("\nEnd\n") == 1


@pytest.mark.needs("openfoam", "mpi")
@pytest.mark.parametrize("ranks_at_restart", [1, 3])
def test_two_ranks_agree_with_one_across_a_kill(unbroken, tmp_path, monkeypatch, ranks_at_restart):
    monkeypatch.setenv("OMPI_MCA_rmaps_base_oversubscribe", "1")
    monkeypatch.setenv("FOAM_FILEHANDLER", "collated")  # as some sites' modules do
    with pytest.raises(Interrupted):
        signalled(rehearsal(ranks=2), tmp_path, signal.SIGKILL)
    outcome = rehearsal(ranks=ranks_at_restart).simulate(GROUP, tmp_path)

    assert_joins_up(outcome, unbroken[0])
    log = (tmp_path / outcome.log).read_text()
    assert re.findall(r"nProcs : (\d)", log) == ["2", str(ranks_at_restart)]
    assert log.count("Create mesh for time = 0\n") == 1
    assert not writes.processors(tmp_path / "case")
    assert len(writes.complete_times(tmp_path / "case")) == 1


def test_a_container_need_not_keep_the_working_folder(unbroken, tmp_path):
    prefix = ["env", "--chdir=/", "WM_PROJECT_DIR=/usr/share/openfoam"]
    assert rehearsal(container=prefix).simulate(GROUP, tmp_path).response == unbroken[0].response


def test_a_launcher_that_starts_no_ranks_is_the_users_to_mend(tmp_path):
    with pytest.raises(RolltailError, match=r"did not start.*response\.openfoam\.launcher"):
        rehearsal(ranks=2, launcher=["false"]).simulate(GROUP, tmp_path)


@pytest.mark.needs("openfoam", "mpi")
def test_ranks_that_crash_before_the_solver_begins_are_started_again(tmp_path):
    crash = "echo 'srun: error: node1: task 0: Segmentation fault'; exit 139"
    once = f'[ -e crashed ] && exec mpirun --oversubscribe "$@"; touch crashed; {crash}'
    tank = replace(plan_tank(SQUARE, GROUP, "rehearsal"), end_time=1.5)
    outcome = rehearsal(ranks=2, launcher=["sh", "-c", once, "sh"]).run(tank, tmp_path / "once")
    assert (outcome.status, outcome.details["attempts"]) == ("completed", 1)
    with pytest.raises(RolltailError, match=r"did not start.*Segmentation fault"):
        rehearsal(ranks=2, launcher=["sh", "-c", crash]).run(tank, tmp_path / "always")


def test_a_full_disk_interrupts_and_the_run_resumes_once_there_is_room(unbroken, tmp_path):
    namespace = ["unshare", "--map-root-user", "--mount"]
    if subprocess.run([*namespace, "true"], capture_output=True).returncode:
        pytest.skip("this machine allows no private mounts")
    script = """mount -t tmpfs -o size=1500k tmpfs "$4" && ! "$@" &&
        mount -o remount,size=50m "$4" && "$@" """
    command = [*namespace, "sh", "-c", script, "sh", sys.executable, "-c", SIMULATE, tmp_path]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert re.search("Interrupted: the disk .* is full", done.stderr)
    assert float(done.stdout) == pytest.approx(unbroken[0].response, rel=0.005)


def test_a_crash_is_tried_once_more_with_safer_numerics(unbroken, tmp_path):
    outcome = signalled(rehearsal(), tmp_path, signal.SIGFPE, moment=10)
    assert (outcome.status, outcome.details["attempts"]) == ("completed", 2)
    assert "floating-point exception" in outcome.details["first_failure"]
    assert outcome.details["time_steps"] > 1.9 * unbroken[0].details["time_steps"]
    assert outcome.response == pytest.approx(unbroken[0].response, rel=0.15)


def test_the_watchdog_ends_a_collapsing_time_step(tmp_path):
    template = edited_template(tmp_path, "system/controlDict", "0.4 if safer else 0.9", "1e-4")
    outcome = rehearsal(template).simulate(GROUP, tmp_path / "sample")
    assert (outcome.status, outcome.response, outcome.details["attempts"]) == ("failed", None, 2)
    assert "time step collapsed" in outcome.cause


def test_a_diverging_hull_has_failed_and_has_not_capsized(tmp_path):
    relaxation = "{{ acceleration_relaxation }}"
    template = edited_template(tmp_path, "constant/dynamicMeshDict", relaxation, "2.5")
    outcome = rehearsal(template).simulate(GROUP, tmp_path / "sample")
    assert (outcome.status, outcome.response) == ("failed", None)
    assert outcome.largest_roll < 1


def test_a_jet_in_deep_water_is_a_failure_though_the_solver_survives_it(tmp_path):
    template = edited_template(tmp_path, "0/U", "{{ initial_velocity }}", "uniform (20 0 0)")
    outcome = rehearsal(template).run(replace(TANK, open_water=True), tmp_path / "sample")
    assert (outcome.status, outcome.response) == ("failed", None)
    assert "the flow under the hull diverged" in outcome.cause


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("system/fvSchemes", "vanLeer", "vanLear", "vanLear"),
        ("system/blockMeshDict", "Patch right", "Patch lee", "blockMesh stopped"),
        ("system/controlDict", "libsixDoFRigidBodyState", "libmissing", "no motion record"),
    ],
)
def test_a_broken_case_fails_with_openfoams_reason(tmp_path, name, old, new, cause):
    model = rehearsal(edited_template(tmp_path, name, old, new))
    outcome = model.run(replace(TANK, end_time=2), tmp_path / "sample")
    assert (outcome.status, outcome.response) == ("failed", None)
    assert cause in outcome.cause
    assert (tmp_path / "sample" / outcome.log).is_file()


def test_passing_the_capsize_angle_ends_the_run(tmp_path):
    outcome = rehearsal(capsize_angle=3, measure="max").simulate(GROUP, tmp_path)
    assert (outcome.status, outcome.response, outcome.largest_roll) == ("capsized", None, 3)
    roll = abs(outcome.history["roll"].values)
    assert roll[:-1].max() < 3 <= roll[-1]


def test_a_peak_at_the_end_extends_the_run_and_fields_can_be_kept(tmp_path):
    # Each restart nudges the roll: by up to 1% with a rehearsal's long steps.
    tank = replace(TANK, longest_step=plan_tank(SQUARE, GROUP, "coarse").longest_step)
    model = rehearsal(keep_fields=True)
    expected = model.run(tank, tmp_path / "whole").response
    outcome = model.run(replace(tank, end_time=25), tmp_path)
    assert solver_starts(tmp_path) > 1
    assert outcome.response == pytest.approx(expected, rel=0.005)
    assert len(writes.complete_times(tmp_path / "case")) > 20


def test_a_roll_still_growing_when_the_tank_runs_out_is_only_a_lower_bound(unbroken, tmp_path):
    outcome = rehearsal().run(replace(TANK, end_time=25, latest_end=25), tmp_path)
    assert (outcome.status, outcome.details["attempts"]) == ("failed", 1)
    assert 0 < outcome.largest_roll < unbroken[0].response
