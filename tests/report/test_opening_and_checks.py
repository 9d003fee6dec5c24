import numpy as np
import pytest
import xarray as xr

from rolltail.methods.interface import MeshError
from rolltail.report import checks, opening
from tests.store.campaigns import campaign_in

HULL = {"beam": 19, "depth": 8.5, "draft": 5.5, "gm": 2, "roll_period": 10.5}


def test_the_opening_gives_the_ship_and_the_sea_as_they_were_typed(tmp_path):
    campaign = campaign_in(
        tmp_path,
        sea={"spectrum": "jonswap", "hs": 4, "tp": 10, "depth": 80},
        hull=HULL | {"bilge_keel": 0.4, "bilge_keel_span": 0.35},
        response={"model": "section"},
    )
    ship = opening.the_ship(campaign)
    assert "19 m in beam and 8.5 m deep, at a draft of 5.5 m" in ship
    assert "GM of 2 m and a roll period of 10.5 s" in ship
    assert "bilge keels of 0.4 m along 35%" in ship
    assert "4 m and a peak period of 10 s, in 80 m of water" in opening.the_sea(campaign)


def test_the_roll_equation_is_not_passed_off_as_the_hull(tmp_path):
    campaign = campaign_in(tmp_path, hull=HULL, response={"model": "roll_equation"})
    assert "natural period of 31.4 s" in opening.the_ship(campaign)
    assert "GM" not in opening.the_ship(campaign)


@pytest.mark.parametrize(
    ("completed", "missed", "passed"), [(20, 0, True), (20, 3, True), (20, 4, False), (5, 0, None)]
)
def test_predictions_fail_when_chance_cannot_explain_the_misses(completed, missed, passed):
    """Of 20 at 5%, three or more miss with a chance of 7.5%, and four or more with 1.6%."""
    roll = np.array([15.0] * missed + [10.0] * (completed - missed) + [40.0])
    columns = {
        "sample_value": roll,
        "sample_status": ["completed"] * completed + ["capsized"],
        "loo_mean": np.full_like(roll, 10),
        "loo_lower": np.full_like(roll, 9),
        "loo_upper": np.full_like(roll, 11),
    }
    check = checks.predictions(xr.Dataset({k: ("sample", v) for k, v in columns.items()}))
    assert check.passed is passed
    assert passed is None or check.finding.startswith(f"{completed - missed} of {completed} ")


def test_a_mesh_passes_only_if_it_was_measured_and_leaves_little():
    errors = None, MeshError(2, 0.01, 0.02), MeshError(2, 0.08, 0.15)
    assert [checks.mesh(error, []).passed for error in errors] == [None, True, False]
