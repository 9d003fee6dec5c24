"""A whole hull in interFoam: its plan, one run, and a campaign on a real SLURM of two nodes."""

import json
import re

import numpy as np
import pytest
import xarray as xr

from benchmarks.validate_cfd_runs import edited_template
from rolltail.bundled import SHIP_TEMPLATE
from rolltail.response.openfoam.progress import read_progress
from tests.workflow.cluster import solvers_of, write_profile
from tests.workflow.project import wait_for

pytestmark = [pytest.mark.slow, pytest.mark.needs("openfoam")]

TANKER = {"form": "tanker", "length": 150, "beam": 32, "depth": 20, "draft": 12, "gm": 4}


def configure(project, budget=2, **openfoam):
    """With half the usual cells to the beam."""
    template = project.folder / "template"
    if not template.exists():
        edited_template(project.folder, "system/rolltailDict", " 10;", " 5;", SHIP_TEMPLATE)
    project.configure(
        hull=TANKER | {"damping": 0.1},
        course={"heading": 120, "speed": "3 kn"},
        sea={"spectrum": "jonswap", "hs": 4, "tp": 12, "spreading": 0},
        waves={"realizations": 2, "wavelengths": 16, "periods": 60, "chunk_size": 2},
        response={
            "model": "openfoam",
            "command": [],
            "openfoam": {"template": str(template), "longest_lead": 8, **openfoam},
        },
        sampling={"initial": 2, "budget": budget},
    )


def test_the_plan_has_a_mesh_for_each_preset_and_what_a_run_takes(project):
    configure(project, budget=4)
    plan = project.run("-n")
    assert re.search(r"^mesh +2$", plan, re.MULTILINE)
    cells = re.findall(r"(?:coarse|medium): ([\d,]+) cells, about \S+ core hours", plan)
    coarse, medium = (int(each.replace(",", "")) for each in cells)
    # So few cells are rounded coarsely along each axis.
    assert medium / coarse == pytest.approx(1.4**3, rel=0.3)


@pytest.mark.needs("slurm", "mpi")
def test_each_try_of_an_episode_is_one_job_step_across_both_nodes(project, cluster):
    configure(project, preset="rehearsal", ranks=2)
    # One case at a time, and with too little memory for it.
    simulate = {"nodes": 2, "mem_mb_per_cpu": 100}
    profile = write_profile(project, {"jobs": 1, "set-resources": {"simulate": simulate}})
    cluster.inject("srun", 'echo "$*" >>$faults/steps; real')
    driver = project.start("--profile", profile)

    def half_way():
        assert driver.poll() is None, driver.log.read_text()
        progress = ((each, read_progress(each)) for each in project.results.glob("samples/*"))
        return next((each for each, at in progress if at and at[0] > at[1] / 2), None)

    stopped = wait_for(half_way, seconds=900, pause=0.1)
    ranks = [each.environ() for each in solvers_of(stopped)]
    cluster.ask("scancel", ranks[0]["SLURM_JOB_ID"])
    assert {(each["SLURMD_NODENAME"], each["SLURM_STEP_ID"]) for each in ranks} == {
        ("node1", "0"),
        ("node2", "0"),
    }
    assert "Mesh: " in project.finish(driver)

    assert (cluster.faults / "steps").read_text().count("interFoam") == 3
    assert not solvers_of(stopped)
    assert [row[1:] for row in cluster.jobs("mesh", fields="%T %D")] == [["COMPLETED", "2"]]
    assert len(list(project.results.glob("meshes/*"))) == 1
    tries = cluster.jobs("simulate", stopped.name, fields="%T %m")
    assert [row[1] for row in tries] == ["CANCELLED", "COMPLETED"]
    assert int(tries[0][2].removesuffix("M")) > 400

    log = (stopped / "case/log.interFoam").read_text()
    starts = [float(each) for each in re.findall(r"Create mesh for time = (\S+)", log)]
    history = xr.load_dataset(stopped / "history.nc")
    assert starts[0] == 0 and starts[1] > np.ptp(history["time"].values) / 3
    assert 0 < np.diff(history["time"]).min() <= np.diff(history["time"]).max() < 1.5
    assert {"pitch", "yaw", "surge"} < set(history)
    result = json.loads((stopped / "result.json").read_text())
    assert result["response"] == pytest.approx(float(abs(history["roll"]).max()))
    assert result["response"] > 1
    assert (project.results / "figures" / "snapshot.png").exists()
