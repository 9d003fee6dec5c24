"""Whatever happened, the same command again is right."""

import errno
import os
import random
import re
import signal
import sys
import time

import psutil
import pytest

from tests.workflow.project import BIN, ROOT, wait_for

pytestmark = pytest.mark.slow

# Each stage meets each signal's way of ending; a terminal sends SIGINT and SIGHUP to the group.
KILLS = [
    ("Waves", signal.SIGINT, os.killpg),
    ("Waves", signal.SIGHUP, os.killpg),
    ("Waves", signal.SIGKILL, os.kill),
    ("Groups", signal.SIGKILL, os.killpg),
    ("Propose", signal.SIGHUP, os.killpg),
    ("Propose", signal.SIGKILL, os.kill),
    ("Propose", signal.SIGINT, os.killpg),
    ("Simulate", signal.SIGINT, os.killpg),
    ("Simulate", signal.SIGHUP, os.killpg),
    ("Simulate", signal.SIGKILL, os.kill),
    ("Fit", signal.SIGHUP, os.killpg),
    ("Fit", signal.SIGKILL, os.kill),
    ("Fit", signal.SIGINT, os.killpg),
    ("Answer", signal.SIGKILL, os.killpg),
]


def test_a_campaign_killed_again_and_again_ends_like_an_unbroken_one(project, reference):
    rng, kept = random.Random(0), {}
    for stage, number, send in KILLS:
        driver = project.start("-p")
        # A fit is so short that the last may have ended before its signal came.
        begun = re.compile(rf"Job \d+: ({stage}|Answer)")
        wait_for(lambda: begun.search(driver.log.read_text()) or driver.poll() is not None)  # noqa: B023
        time.sleep(rng.uniform(0, 0.1 if stage in ("Simulate", "Fit") else 0.7))
        assert driver.poll() is None, f"no {stage} job was left to kill"
        send(driver.pid, number)
        driver.wait(120)
        assert "Traceback" not in driver.log.read_text()
        paid = project.written("samples/*/result.json") | project.written("waves/*/[0-9]*.nc")
        assert paid.items() >= kept.items()
        kept = paid
    project.run()
    assert project.rows() == reference.rows()
    assert project.summary()["risk"] == reference.summary()["risk"]
    assert not list(project.results.rglob(".partial-*"))


def test_one_driver_a_campaign_and_its_orphans_are_awaited(with_waves):
    project = with_waves
    (project.folder / "hold").touch()
    first = project.start()
    wait_for(lambda: project.calls("start"))
    driver = psutil.Process(first.pid)
    assert driver.cmdline() in [job.cmdline() for job in driver.children()], "no job is a fork"

    assert f"process {first.pid}" in project.run(succeeds=False)
    status = project.status()
    assert (status["stage"], status["driver"]["pid"]) == ("sampling", first.pid)
    assert status["samples"]["running"] >= 1
    assert not (project.results / "summary.json").exists(), "the old answer must be withdrawn"

    project.without_mpi().configure(campaign="beside", waves={"realizations": 8})
    project.run("--until", "groups")
    assert (project.results / "groups.nc").exists()
    project.configure()

    first.kill()
    second = project.start()
    wait_for(lambda: "Waiting for jobs" in second.log.read_text())
    (project.folder / "hold").unlink()
    project.finish(second)
    assert project.calls("start") == [1, 2, 3, 4]


def test_truncated_files_never_pass_for_results(finished, reference):
    for pattern in ("samples/4/result.json", "waves/*/8-15.nc", "groups.nc", "summary.json"):
        (path,) = finished.results.glob(pattern)
        os.truncate(path, path.stat().st_size // 2)
    whole = finished.written("waves/*/0-7.nc")
    finished.without_mpi().run()
    assert finished.calls("start") == [4]
    assert finished.written("waves/*/0-7.nc") == whole
    assert finished.rows() == reference.rows()
    assert finished.summary()["risk"] == reference.summary()["risk"]


def test_one_failure_does_not_stop_the_campaign(with_waves):
    (with_waves.folder / "fail-2").touch()
    with_waves.run()
    failed = with_waves.rows()[1]
    assert (failed["status"], failed["response"]) == ("failed", "")
    assert with_waves.summary()["samples"]["completed"] == 3
    assert "no licence" in (with_waves.results / "report.html").read_text()
    status = with_waves.rolltail("status", "config.yaml")
    assert "samples/2/command.err" in status
    assert "To retry" in status


def test_failures_in_a_row_stop_it_until_the_cause_is_mended(with_waves, reference):
    (with_waves.folder / "fail").touch()
    output = with_waves.run(succeeds=False)
    assert "3 samples failed in a row" in output
    assert "no licence for the solver. See results/small/samples/3/command.err" in output
    assert with_waves.status()["stage"] == "halted"

    (with_waves.folder / "fail").unlink()
    with_waves.run()
    assert with_waves.rows() == reference.rows()
    assert (with_waves.results / "set-aside" / "3.1" / "command.err").exists()


def test_without_flock_and_with_a_sample_too_large_for_the_machine(with_waves, reference):
    project = with_waves
    project.configure(sampling={"budget": 3})
    project.environment.pop("HDF5_USE_FILE_LOCKING", None)
    (project.folder / "kill-3").touch()
    driver = project.start(
        command=[
            *(sys.executable, ROOT / "tests/workflow/without_flock.py", str(errno.ENOLCK)),
            *(BIN / "rolltail", "run", project.folder / "config.yaml"),
        ]
    )
    output = project.finish(driver)
    assert "has no flock" in output
    assert "Sample 3 did not finish: it was killed, most likely for lack of memory" in output
    assert project.calls("start") == [1, 2, 3, 3, 3, 3]
    assert project.rows()[:2] == reference.rows()[:2]
