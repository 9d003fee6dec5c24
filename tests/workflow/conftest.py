import fcntl
import os
import shutil

import pytest

from tests.workflow.cluster import Cluster
from tests.workflow.project import Project


@pytest.fixture(scope="session")
def reference(tmp_path_factory):
    """The small campaign, run once without a break and shared by all workers."""
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    with (shared / "reference.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        project = Project(shared / "reference")
        if not (project.results / "report.html").exists():
            project.run()
    return project


@pytest.fixture
def project(tmp_path):
    project = Project(tmp_path / "project")
    yield project
    project.end_drivers()


@pytest.fixture
def finished(project, reference):
    """A copy of the finished campaign, without .snakemake and with new times."""
    shutil.copytree(reference.results, project.results, copy_function=shutil.copyfile)
    return project


@pytest.fixture
def with_waves(finished):
    """The campaign as it stands before its first sample."""
    shutil.rmtree(finished.results / "samples")
    (finished.results / "state" / "fits.json").unlink()
    return finished


@pytest.fixture
def cluster(project):
    if os.geteuid() != 0:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("the private SLURM needs root")
    cluster = Cluster()
    project.environment["PATH"] = cluster.path
    yield cluster
    project.end_drivers()
    cluster.end()
