import pytest

from rolltail.driver import slurm
from rolltail.driver.tries import Allowance, disk_resources, over_limit, shortage


def test_what_the_profile_does_not_raise_grows_with_the_attempt():
    allowance = Allowance()
    asked = [
        dict(allowance.ask({"runtime": 10 * 3**n, "mem_mb": 500, "tasks": 2}, attempt=n + 1))
        for n in range(3)
    ]
    assert [tuple(each.values()) for each in asked] == [(10, 500), (30, 1000), (90, 1500)]


def test_a_jobs_own_needs_are_shared_among_its_ranks_and_give_way_to_a_refusal():
    allowance, needs = Allowance(), {"time": 2400, "memory": 12000}
    profile = {"runtime": 120, "mem_mb_per_cpu": 2000, "tasks": 8}
    assert allowance.ask(profile, 1, needs) == {"runtime": 300, "mem_mb_per_cpu": 2000}
    assert allowance.cap("time")
    assert allowance.ask(profile, 1, needs)["runtime"] == 120
    assert Allowance().ask({"mem_mb": 2000, "tasks": 8}, 2, needs) == {"mem_mb": 24000}


def test_disk_reaches_sbatch_only_where_the_profile_names_it():
    profile = {"disk_mb": 1000, "slurm_extra": "--exclusive"}
    assert disk_resources(profile, {"disk": 20}) == {"disk_mb": 1000}
    asking = profile | {"slurm_extra": "--tmp={disk_mb}", "gres": "scratch:{disk_mb}M"}
    filled = {"disk_mb": 2501, "slurm_extra": "--tmp=2501", "gres": "scratch:2501M"}
    assert disk_resources(asking, {"disk": 2500.5}) == filled


def test_a_first_try_cannot_be_lowered_and_an_unset_limit_is_named():
    allowance = Allowance()
    allowance.ask({"runtime": 10}, attempt=1)
    assert not allowance.cap("time")
    assert "10 minutes: raise set-resources.waves.runtime" in allowance.mend("time", "waves")
    assert "Set set-resources.waves.mem_mb_per_cpu" in allowance.mend("memory", "waves")


@pytest.mark.parametrize(
    ("state", "log", "lack"),
    [
        ("TIMEOUT", "", "time"),
        ("OUT_OF_MEMORY", "", "memory"),
        (None, "*** JOB 7 ON n1 CANCELLED AT 2026-01-01T00:00:00 DUE TO TIME LIMIT ***", "time"),
        ("FAILED", "slurmstepd: error: Detected 1 oom_kill event in StepId=7.batch.", "memory"),
        ("FAILED", "/usr/bin/bash: line 1:  4021 Killed     python simulate.py", "memory"),
        ("FAILED", "Error: interFoam did not start (srun: error: n1: task 0: Killed)", None),
        ("FAILED", "Interrupted: the disk that holds /memory/results is full", None),
        ("FAILED", "the command was stopped by SIGTERM; it may have run out of memory", None),
        (None, "*** JOB 7 ON n1 CANCELLED AT 12:00 ***\ninterFoam was stopped by signal 15", None),
        ("CANCELLED", "stopped by signal 15: by a person, a scheduler or lack of memory", None),
    ],
)
def test_time_and_memory_are_blamed_only_on_evidence(tmp_path, state, log, lack):
    (tmp_path / "log").write_text(f"begun\n{log}\n")
    assert shortage(state, [tmp_path / "absent", tmp_path / "log"]) == lack


def test_limits_on_one_job_are_told_from_waiting_for_a_turn():
    assert over_limit("QOSMaxWallDurationPerJobLimit") == ["time"]
    assert over_limit("QOSMaxMemoryPerJob") == ["memory"]
    assert not any(map(over_limit, ["Priority", "QOSMaxMemoryPerUser", "AssocGrpCPUMinutesLimit"]))


@pytest.mark.parametrize("resources", [{"clusters": "east"}, {"slurm_extra": "--nice -M east"}])
def test_a_job_is_looked_for_on_the_cluster_that_it_was_sent_to(resources, tmp_path, monkeypatch):
    squeue = tmp_path / "squeue"
    squeue.write_text(
        '#!/bin/sh\ncase "$SQUEUE_STATES$*" in --me*--all*--clusters=east)\n'
        "  echo 'CLUSTER: east'; echo '7|PENDING|Priority|rule_waves'\nesac\n"
    )
    squeue.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("SQUEUE_STATES", "RUNNING")
    assert slurm.jobs_of_run("run", slurm.cluster_of(resources))["7"].state == "PENDING"
