"""What a whole hull's runs share in a campaign, and what a kill leaves them. No solver is run."""

import errno
import fcntl
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from benchmarks.validate_cfd_ship_runs import calm
from rolltail.bundled import SHIP_TEMPLATE
from rolltail.config.response import ResponseSection
from rolltail.errors import RolltailError
from rolltail.methods.interface import EpisodeChoice
from rolltail.response.interface import Outcome
from rolltail.response.openfoam.installation import Installation
from rolltail.response.openfoam.motion import Motion
from rolltail.response.openfoam.ship import mesh as meshing
from rolltail.response.openfoam.ship import model as modelling
from rolltail.response.openfoam.ship.calibration import Calibration
from rolltail.response.openfoam.ship.case import ShipCase
from rolltail.response.openfoam.ship.model import ShipFoam, calibration_file
from rolltail.sea.course import Course
from rolltail.store.meshes import warnings_in_other_seas
from tests.response.openfoam_helpers import small_ship


@pytest.fixture
def model(tmp_path, monkeypatch):
    monkeypatch.setattr(modelling, "make_mesh", lambda *_: None)
    installation = Installation("", (), (), 1)
    return ShipFoam(installation, small_ship(), SHIP_TEMPLATE, wave_period=9.0, mesh=tmp_path / "m")


def test_a_decay_keeps_no_run_at_another_speed_waiting(model, monkeypatch):
    def decay(*_):
        with (model.mesh / ".solver.lock").open() as lock:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)

    found = Calibration(period_error=0.02)
    monkeypatch.setattr(ShipFoam, "run", decay)
    monkeypatch.setattr(modelling, "calibration_from", lambda *_: found)
    assert model.prepare(model.mesh)[1] == found


def test_without_flock_only_a_prepared_mesh_is_shared(model, tmp_path, monkeypatch):
    def unsupported(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(ShipFoam, "run", lambda _self, _hull, _record, _folder, mesh, _: mesh)
    monkeypatch.setattr(ShipFoam, "prepare", lambda *_: (None, Calibration()))
    assert model.simulate(calm(30), tmp_path / "1") == model.mesh
    monkeypatch.setattr(fcntl, "flock", unsupported)
    assert model.simulate(calm(30), tmp_path / "2") == tmp_path / "2/mesh"
    Calibration().save(calibration_file(model.mesh, 0.0))
    assert model.simulate(calm(30), tmp_path / "3") == model.mesh


@pytest.mark.parametrize("cause", ["displaces", "gave no answer: it crashed"])
def test_an_unfit_mesh_fails_a_campaigns_run_and_stops_any_other(
    model, tmp_path, monkeypatch, cause
):
    monkeypatch.setattr(ShipFoam, "run", lambda *_: Outcome("failed", cause="it crashed"))
    if cause == "displaces":
        report = meshing.MeshReport(1, 1.0, 0.5, 0.0, 0.0, 1.0, 0.0, 1.0)
        monkeypatch.setattr(modelling, "make_mesh", lambda grid, _: meshing._check(grid, report))
    outcome = model.simulate(calm(30), tmp_path / "sample")
    assert outcome.status == "failed" and cause in outcome.cause
    with pytest.raises(RolltailError, match=cause):
        model.prepare(model.mesh)
    with pytest.raises(RolltailError, match=cause):
        replace(model, mesh=None).simulate(calm(30), tmp_path / "alone")


@pytest.mark.parametrize("is_decomposed", [True, False])
def test_what_a_kill_left_half_done_is_cleared_and_the_writes_stay(tmp_path, is_decomposed):
    parts = [tmp_path, tmp_path / "processor0", tmp_path / "processor1"]
    for part in parts:
        (part / "1.5").mkdir(parents=True)
        (part / "1.5/U").touch()
    (parts[1] / "1.5/U.change").touch()
    if is_decomposed:
        (tmp_path / ".decomposed").touch()
    ShipCase(tmp_path, None, SHIP_TEMPLATE, None, False, tmp_path).clear_leftovers()
    kept = parts if is_decomposed else parts[:1]
    assert set(tmp_path.rglob("U*")) == {part / "1.5/U" for part in kept}


def test_sway_includes_the_winds_drift(tmp_path):
    tank = SimpleNamespace(
        grid=SimpleNamespace(scale=0.5),
        centre_of_gravity=np.zeros(3),
        course=Course(drift=1.5),
        record=calm(30),
    )
    rows = np.zeros((2, 7))
    rows[:, :2] = (1, 0), (10, 1)
    history = ShipCase(tmp_path, tank, SHIP_TEMPLATE, None, False, tmp_path).history(Motion(rows))
    assert history["sway"].to_numpy() == pytest.approx([1.5, 17])


def test_a_climates_runs_in_seas_too_long_for_the_mesh_are_warned_of():
    stiff, response = (
        replace(small_ship(), kg=small_ship().km - 4),
        ResponseSection(model="openfoam"),
    )
    setup = response.setup(None, np.inf, SHIP_TEMPLATE, 13.0, stiff)
    campaign = SimpleNamespace(model=response.kind, setup=setup, warnings=[])

    def warned(*periods):
        choices = [EpisodeChoice("", "", 0, 0, 20.0, 0, 99, "", 5.0, tp) for tp in periods]
        return list(warnings_in_other_seas(campaign, choices))

    assert not warned(None, 11.0, 13.0)
    (warning,) = warned(19.0, 13.0, 18.0, 19.0)
    assert "Tp 18, 19 s. At 19 s:" in warning and "far too low" in warning
