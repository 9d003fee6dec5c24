"""Campaigns on a real, private SLURM, with real MPI ranks and interFoam."""

import json
import re
import signal
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr

from benchmarks.validate_cfd_runs import SQUARE
from rolltail.errors import Interrupted
from rolltail.response.openfoam.progress import read_progress
from rolltail.response.openfoam.tank import plan_tank
from tests.response.openfoam_helpers import GROUP, rehearsal
from tests.workflow.cluster import solvers_of
from tests.workflow.project import BIN, wait_for

pytestmark = [pytest.mark.slow, pytest.mark.needs("slurm", "mpi")]


@pytest.mark.needs("openfoam")
def test_paper_cfd_runs_through_sbatch_and_restarts_after_scancel_and_wall_time(project, cluster):
    smaller = [
        "waves={realizations: 8, wavelengths: 32, order: 3}",
        "sampling={initial: 2, budget: 2}",
        "response={openfoam: {preset: rehearsal}}",
    ]
    project.configure(campaign="paper-cfd")
    driver = project.start(
        command=[
            *(BIN / "snakemake", "--profile", "slurm", "--configfile", "config/paper-cfd.yaml"),
            *("--directory", project.folder, "--config", *smaller),
            *("--default-resources", "nodes=2"),  # for the waves; a case has one rank
        ]
    )
    samples = [project.results / "samples" / number for number in "12"]
    frozen = set()

    def freeze_half_way():
        assert driver.poll() is None, driver.log.read_text()
        frozen.update(sample for sample in set(samples) - frozen if _freeze_if_half_way(sample))
        return len(frozen) == 2

    wait_for(freeze_half_way, seconds=500)
    running = project.status()["running"]
    assert [0 < each["simulated"] < each["end"] for each in running] == [True, True]
    first, second = (cluster.jobs("simulate", sample.name)[0][0] for sample in samples)
    cluster.ask("scancel", first)
    cluster.ask("scontrol", "update", f"JobId={second}", "EndTime=now+2")
    project.finish(driver)

    (receipt,) = project.results.glob("waves/*/0-7.json")
    assert json.loads(receipt.read_text())["ranks"] == 2
    assert [row[1:] for row in cluster.jobs("waves", fields="%T %D")] == [["COMPLETED", "2"]]
    for sample, row, ending in zip(samples, project.rows(), ("CANCELLED", "TIMEOUT"), strict=True):
        stopped, again = cluster.jobs("simulate", sample.name)
        assert (stopped[1], again[1:3]) == (ending, ["COMPLETED", "4:00:00"])
        log = (sample / "case" / "log.interFoam").read_text()
        starts = re.findall(r"Create mesh for time = (\S+)", log)
        assert float(starts[0]) == 0 < float(starts[1])
        history = xr.load_dataset(sample / "history.nc")
        assert 0 < np.diff(history["time"]).min() <= np.diff(history["time"]).max() < 1
        assert float(row["response"]) == pytest.approx(float(history["roll"].max()))

    summary = project.summary()
    assert len(summary["provenance"]["job_ids"]["samples"]) == 2
    assert summary["provenance"]["openfoam"]
    answer = xr.load_dataset(project.results / "response_pdf.nc")
    total = answer["pdf"].integrate("response") + answer.attrs["capsize_probability"]
    assert total == pytest.approx(1, abs=0.02)
    assert (project.results / "figures" / "snapshot.png").exists()


def test_jobs_that_outlive_the_driver_are_awaited_not_duplicated(with_waves, cluster, reference):
    project = with_waves
    project.configure(sampling={"budget": 3})
    cluster.ask("scontrol", "update", "PartitionName=rehearsal", "State=DOWN")
    first = project.start("--profile", "slurm")
    wait_for(lambda: len(cluster.jobs("simulate")) == 3)
    first.kill()

    second = project.start("--profile", "slurm")
    wait_for(lambda: "Waiting for SLURM jobs" in second.log.read_text())
    assert list(project.status()["slurm_jobs"].values()) == ["PENDING"] * 3
    cluster.ask("scontrol", "update", "PartitionName=rehearsal", "State=UP")
    project.finish(second)
    assert [row[1] for row in cluster.jobs("simulate")] == ["COMPLETED"] * 3
    assert project.calls("start") == [1, 2, 3]
    assert project.rows() == reference.rows()[:3]


@pytest.mark.needs("openfoam")
def test_a_case_spans_two_nodes_and_a_crashed_rank_is_told_from_a_killed_one(cluster, tmp_path):
    srun = [str(cluster.folder / "bin/srun"), "--nodes=2", "--mpi=pmix"]
    model, tank = rehearsal(ranks=2, launcher=srun), plan_tank(SQUARE, GROUP, "rehearsal")
    short = model.run(replace(tank, end_time=1.5), tmp_path / "short")
    assert short.status == "completed"
    assert "(node2 1)" in (tmp_path / "short" / short.log).read_text()

    sample, first = tmp_path / "sample", tmp_path / "sample/first_attempt"
    with ThreadPoolExecutor(1) as pool:
        run = pool.submit(model.run, tank, sample)
        for number in (signal.SIGSEGV, signal.SIGKILL):
            wait_for(lambda: (read_progress(sample) or [0])[0] or run.done())
            solvers_of(sample)[0].send_signal(number)
            wait_for(lambda: first.exists() or run.done())
        with pytest.raises(Interrupted):
            run.result()
    assert "segmentation fault" in (first / "ending.json").read_text()


@pytest.mark.needs("openfoam")
def test_the_ranks_of_an_episode_make_no_job_steps(project, cluster):
    response = {"model": "openfoam", "openfoam": {"preset": "rehearsal", "ranks": 2}}
    (project.folder / "ship.yaml").write_text(json.dumps({"response": response}))
    time = np.arange(21.0)
    rows = np.column_stack([time, np.sin(time / 2) * time / 10])
    np.savetxt(project.folder / "waves.csv", rows, "%g", ",", header="t_s,eta_m", comments="")
    # SLURM numbers a job's steps from 0.
    script = (
        f"{BIN}/rolltail simulate ship.yaml --waves waves.csv --out motion.csv"
        " && srun --ntasks=1 printenv SLURM_STEP_ID"
    )
    job = "--nodes=1", "--ntasks=2", f"--chdir={project.folder}", "--output=job.log"
    cluster.ask("sbatch", *job, f"--wrap={script}")
    wait_for(lambda: not cluster.ask("squeue", "--noheader"))
    assert (project.folder / "job.log").read_text().split()[-1] == "0"
    (log,) = project.folder.glob("motion-run-*/case/log.interFoam")
    ranks = re.findall(r"nProcs : (\d+)", log.read_text())
    assert set(ranks) == {"2"} and len(ranks) > 5


def test_no_name_of_a_folder_runs_as_a_command(project, cluster):
    odd = project.folder / "a$(touch touched)b"
    odd.mkdir()
    run = "run", "config.yaml", "--profile", "slurm"
    said = project.rolltail(*run, "--directory", odd, succeeds=False)
    assert "a shell would act on its $" in said
    said = project.rolltail(*run, "--slurm-array-jobs", "all", succeeds=False)
    assert "slurm-array-jobs is not supported" in said
    assert not cluster.jobs("waves")
    assert not list(project.folder.rglob("touched"))
    assert not list(project.folder.rglob("results"))


def test_doctor_submits_as_real_jobs_do_and_finds_a_wrong_profile(project, cluster):
    project.rolltail("init")
    profile = project.folder / "slurm" / "config.yaml"
    shipped = profile.read_text()
    edited = re.sub("# (qos|slurm_extra|slurm_account|tasks)", r"\1", shipped)
    edited = edited.replace("tasks: 4", "tasks: 4\n    slurm_extra: --exclusive")
    profile.write_text(edited.replace("'--exclusive'", "'--exclusive --tmp={disk_mb}'"))
    cluster.inject("sbatch", 'echo "${*%%--wrap*}" >>$faults/asked; real')
    assert re.search(r"ok +job +job \d+ joined 2 ranks", project.rolltail("doctor", "--submit"))
    asked = (cluster.faults / "asked").read_text()
    assert re.search("-A my-project .*--qos=normal --mem-per-cpu 1000 .*--exclusive", asked)
    # Only the second node declares a disk.
    assert [row[1:] for row in cluster.jobs("waves", fields="%d %N")] == [["1000M", "node2"]]
    assert [row[1] for row in cluster.jobs("simulate", fields="%d")] == ["0"]
    assert "--mem-per-cpu 2000 --ntasks=4" in asked

    # The one fault is found by sbatch, and the other before it is called.
    wrong = shipped.replace("# constraint", "constraint").replace("# tasks: 4", "tasks: four")
    profile.write_text(wrong)
    said = project.rolltail("doctor", "--submit", succeeds=False)
    assert "Invalid feature" in said and "'four'" in said
    assert not list(project.folder.glob(".rolltail-*"))

    profile.write_text(shipped.replace("# slurm_partition", "slurm_partition"))
    assert "one of: rehearsal" in project.rolltail("doctor", succeeds=False)


def _freeze_if_half_way(sample):
    """Hold the solver still, so that it cannot finish before SLURM ends its job."""
    reached, end, _ = read_progress(sample) or (0, 1, 0)
    if reached < 0.3 * end:
        return False
    for process in solvers_of(sample):
        process.suspend()
    return bool(solvers_of(sample))
