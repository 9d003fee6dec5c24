"""Wave jobs: ranks, chunks, files, and the cache of compiled code."""

import shutil
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import rolltail
from rolltail.config.waves import WavesSection
from rolltail.errors import RolltailError
from rolltail.sea.parametric import gaussian
from rolltail.waves import files as stage
from rolltail.waves.files import read_fields, write_chunk
from rolltail.waves.settings import WaveFile
from tests.waves.chunk_job import finish, launch

KEYS = {"wavelengths": 8, "periods": 11, "snapshots": [0]}
ALL = range(3, 10)


def write(path, realizations):
    waves = WavesSection(**KEYS)
    write_chunk(path, sea=gaussian(), waves=waves, seed=0, times=[11, 0], realizations=realizations)
    return WaveFile(path, realizations)


def elevations(*parts):
    return np.concatenate([batch.eta for batch in read_fields(parts, 11)])


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return write(tmp_path_factory.mktemp("waves") / "whole.nc", ALL)


def test_a_chunk_describes_itself(whole):
    chunk = xr.load_dataset(whole.path)
    assert chunk["eta"].shape == (7, 2, 128)
    assert chunk.attrs["cpu_seconds"] > 0
    assert all({"units", "long_name"} <= set(each.attrs) for each in chunk.variables.values())


@settings(max_examples=5)
@given(size=st.integers(1, 6), at_once=st.integers(128, 1000))
def test_any_chunk_size_and_batch_size_give_the_same_fields(whole, size, at_once):
    expected = elevations(whole)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(stage, "_VALUES_AT_ONCE", at_once)
        parts = [write(whole.path.with_stem(str(i)), ALL[i : i + size]) for i in range(0, 7, size)]
        np.testing.assert_array_equal(elevations(*parts), expected)


def test_a_part_reads_only_its_own_realizations(whole):
    (batch,) = read_fields([WaveFile(whole.path, range(5, 7))], 11)
    assert list(batch.realization) == [5, 6]
    np.testing.assert_array_equal(batch.eta, elevations(whole)[2:4])


def test_what_a_file_lacks_is_named(whole, tmp_path):
    (tmp_path / "cut.nc").write_bytes(whole.path.read_bytes()[:3000])
    for part, time in [
        (whole, 12),
        (WaveFile(whole.path, range(11)), 11),
        (WaveFile(tmp_path / "cut.nc", ALL), 11),
    ]:
        with pytest.raises(RolltailError, match=f"{part.path.name}.*delete it"):
            list(read_fields([part], time))


@pytest.mark.slow
@pytest.mark.needs("mpi")
@pytest.mark.parametrize(("ranks", "share"), [(2, ALL), (3, ALL), (3, ALL[:2])])
def test_ranks_give_the_same_bits_as_one_process(whole, tmp_path, ranks, share):
    finish(launch(tmp_path / "ranks.nc", share, KEYS, ranks=ranks))
    expected = xr.load_dataset(whole.path).sel(realization=list(share))
    xr.testing.assert_equal(xr.load_dataset(tmp_path / "ranks.nc"), expected)


@pytest.mark.slow
@pytest.mark.needs("mpi")
def test_a_launcher_that_starts_the_wrong_number_of_ranks_is_refused(tmp_path):
    job = launch(tmp_path / "chunk.nc", ALL, KEYS, ranks=3, processes=2)
    assert "given 3 ranks, but MPI joined 2" in job.communicate(timeout=120)[0]
    assert job.returncode != 0
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
@pytest.mark.needs("mpi")
def test_a_rank_that_fails_ends_the_job_instead_of_hanging_it(tmp_path):
    (tmp_path / "file").touch()
    job = launch(tmp_path / "file" / "chunk.nc", range(200), KEYS | {"periods": 0}, ranks=2)
    assert "FileExistsError" in job.communicate(timeout=120)[0]
    assert job.returncode != 0


@pytest.mark.slow
def test_without_an_mpi_library_one_rank_runs_and_two_say_why_not(whole, tmp_path):
    missing = {"MPI4PY_LIBMPI": str(tmp_path / "libmpi.so")}
    finish(launch(tmp_path / "one.nc", ALL, KEYS, env=missing))
    np.testing.assert_array_equal(elevations(WaveFile(tmp_path / "one.nc", ALL)), elevations(whole))
    job = launch(tmp_path / "two.nc", ALL, KEYS, ranks=2, processes=1, env=missing)
    assert "finds no MPI library" in job.communicate(timeout=120)[0]


@pytest.mark.slow
def test_jobs_that_start_together_on_a_read_only_install_compile_once(whole, tmp_path):
    package = tmp_path / "site" / "rolltail"
    shutil.copytree(
        Path(rolltail.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__")
    )
    (package / "waves" / "__pycache__").touch()  # unlike a file mode, this stops root too
    env = {
        "PYTHONPATH": str(package.parent),
        "XDG_CACHE_HOME": str(tmp_path / "cache"),
        "NUMBA_CACHE_DIR": "",
        "NUMBA_DEBUG_CACHE": "1",
    }
    paths = [tmp_path / f"{name}.nc" for name in "abc"]
    outputs = [finish(job) for job in [launch(path, ALL, KEYS, env=env) for path in paths]]
    assert sum("data saved" in output for output in outputs) == 1
    assert list((tmp_path / "cache").rglob("kernels.step*.nbc"))
    for path in paths:
        np.testing.assert_array_equal(elevations(WaveFile(path, ALL)), elevations(whole))
