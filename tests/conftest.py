import os
import shutil

import pytest
from hypothesis import settings

from benchmarks.public_data import MissingDataError, data_is_required

# Tests already run side by side; threaded BLAS would only fight them.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("OMPI_ALLOW_RUN_AS_ROOT", "1")
os.environ.setdefault("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

PROGRAMS = {
    "openfoam": ["interFoam", "blockMesh"],
    "browser": ["chromium", "chromedriver"],
    "mpi": ["mpiexec"],
    "slurm": ["sbatch", "slurmctld", "slurmd", "munged", "ip", "unshare", "nsenter"],
}


def pytest_collection_modifyitems(items):
    """The longest files first, so that no worker is left to run one alone at the end."""
    slow = {item.path for item in items if item.get_closest_marker("slow")}
    with_tools = {item.path for item in items if item.get_closest_marker("needs")}
    items.sort(
        key=lambda item: (
            item.path.parent.name != "workflow",
            item.path not in with_tools,
            item.path not in slow,
        )
    )


def pytest_runtest_setup(item):
    search = os.pathsep.join([os.environ["PATH"], "/usr/sbin", "/sbin"])
    tools = [tool for mark in item.iter_markers("needs") for tool in mark.args]
    missing = [p for tool in tools for p in PROGRAMS[tool] if not shutil.which(p, path=search)]
    if missing:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up(f"not installed: {', '.join(missing)}")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(call):
    if call.excinfo and call.excinfo.errisinstance(MissingDataError) and not data_is_required():
        with pytest.raises(pytest.skip.Exception) as skipped:
            pytest.skip(str(call.excinfo.value))
        call.excinfo = skipped
    return (yield)
