import json
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr

from rolltail.config.response import roll_equation_model
from rolltail.config.root import Config
from rolltail.errors import RolltailError
from rolltail.groups.survey import read_ensemble, write_groups
from rolltail.methods.groups.answer import write_answer
from rolltail.methods.groups.continuous import events_at_sea, propagated, voyage_times
from rolltail.methods.groups.isolated import envelope_responses, gaussian_responses, true_envelopes
from rolltail.methods.groups.validation import check_group_approximation, write_validation
from rolltail.response.incident import carrier_period
from rolltail.response.interface import Group
from rolltail.response.roll_equation import RollEquation
from rolltail.sea.dispersion import group_velocity
from rolltail.sea.parametric import gaussian
from rolltail.waves.files import ChunkRows, write_chunk
from tests.methods.groups.toys import campaign, upright

K0 = 0.018
DX = 2 * np.pi / K0 / 16
X = DX * np.arange(1024)
SHIP = RollEquation()
AMPLITUDE, LENGTH, POSITION = np.array([[9.0, 6.0], [400.0, 700.0], [X[3], X[500]]])
OFFSET = (X[:, None] - POSITION + 512 * DX) % (1024 * DX) - 512 * DX
ENVELOPES = AMPLITUDE * np.exp(-((OFFSET / LENGTH) ** 2) / 2)
ALONE = [
    SHIP.responses(a, Group(1, size, K0, np.inf)) for a, size in zip(AMPLITUDE, LENGTH, strict=True)
]


def test_planted_groups_roll_the_ship_as_they_would_alone():
    rows = true_envelopes(ENVELOPES.sum(axis=1), DX, K0, POSITION, LENGTH)
    assert envelope_responses(SHIP, rows, DX, K0, np.inf) == pytest.approx(ALONE, rel=2e-3)
    assert gaussian_responses(SHIP, AMPLITUDE, LENGTH, K0, np.inf) == pytest.approx(ALONE, 2e-3)


def test_ships_at_sea_meet_planted_groups_at_the_group_velocity():
    period = carrier_period(K0, np.inf)
    times, signal = voyage_times(SHIP, period), (ENVELOPES * np.exp(1j * K0 * OFFSET)).sum(axis=1)
    events = events_at_sea(SHIP, propagated(signal[None], DX, K0, np.inf, times), times, period)
    laps_an_hour = 3600 * group_velocity(K0, np.inf) / (1024 * DX)
    levels = np.array([0.9 * ALONE[1], 0.9 * ALONE[0], 1.05 * ALONE[0]])
    assert events.rate_above(levels) / laps_an_hour == pytest.approx([2, 1, 0], abs=0.02)


def linear_ensemble(folder, sea, realizations):
    config = Config(waves={"order": 1, "periods": 12, "snapshots": [], "points_per_wavelength": 8})
    chunk, groups, waves = folder / "chunk.nc", folder / "groups.nc", config.waves
    indices = range(realizations)
    write_chunk(chunk, sea=sea, waves=waves, seed=0, times=[12.0], realizations=indices, ranks=1)
    parts = [ChunkRows(chunk, indices)]
    write_groups(parts, sea=sea, waves=waves, groups_path=groups, statistics_path=folder / "s.nc")
    return config, sea, parts, read_ensemble(groups)


@pytest.fixture(scope="module")
def narrow(tmp_path_factory):
    return linear_ensemble(tmp_path_factory.mktemp("narrow"), gaussian(), 24)


@pytest.mark.slow
def test_in_a_narrow_linear_sea_the_campaign_agrees_with_brute_force(narrow, tmp_path):
    config, sea, _, ensemble = narrow
    check, warnings = check_group_approximation(*narrow)
    assert check["passed"]
    assert not warnings
    ship, pdf_path, path = (
        roll_equation_model(config.response),
        tmp_path / "p.nc",
        tmp_path / "v.nc",
    )
    simulate = upright(lambda a, length: ship.responses(a, Group(1, length, sea.k0, sea.depth)))
    samples = campaign(simulate, 14, batch=4, sea=ensemble)
    write_answer(
        config, sea, samples, ensemble, pdf_path=pdf_path, surrogate_path=tmp_path / "s.nc"
    )
    figures, warnings = write_validation(*narrow, pdf_path=pdf_path, path=path)
    assert json.loads(json.dumps(figures, allow_nan=False)) == figures
    assert abs(figures["error_against_exact"]) < 0.03
    # A linear sea solved again is the stored one, propagated.
    assert figures["continuous"] == pytest.approx(check["continuous"], rel=0.01)
    assert not warnings
    assert xr.load_dataset(path)["exact_pdf"].integrate("response") == pytest.approx(1, abs=0.02)


@pytest.mark.slow
def test_a_hull_that_resonates_off_the_carrier_of_a_broad_sea_is_warned(tmp_path):
    config, *rest = linear_ensemble(tmp_path, gaussian(relative_width=0.3), 10)
    cfd = Config(waves=config.waves, response={"model": "openfoam"})
    check, (warning,) = check_group_approximation(cfd, *rest, cfd.hull.build())
    assert check["natural_period"] == pytest.approx(11.4, rel=0.1)
    assert check["passed"] is False
    assert "too low" in warning
    with pytest.raises(RolltailError, match="roll_equation"):
        write_validation(cfd, *rest, pdf_path=tmp_path / "p.nc", path=tmp_path / "v.nc")


@pytest.mark.slow
def test_a_ship_that_capsizes_either_way_is_judged_without_its_capsizes(narrow):
    config, *rest = narrow
    tender = Config(waves=config.waves, response={"capsize_angle": 5})
    check, _ = check_group_approximation(tender, *rest)
    assert "made linear" in check["ship"]
    assert 0 < abs(check["error"]) < 0.05


def test_a_single_field_never_passes(narrow):
    config, sea, (part,), ensemble = narrow
    one_field = [replace(part, realizations=range(1))]
    check, (warning,) = check_group_approximation(config, sea, one_field, ensemble)
    assert check["passed"] is None
    assert "unchecked" in warning
