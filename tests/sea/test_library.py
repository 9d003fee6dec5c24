import math
from datetime import datetime

import numpy as np
import pytest

from rolltail.config.sea import SeaSection, build_sea
from rolltail.errors import RolltailError
from rolltail.sea.library import jonswap, read_sea
from tests.sea.samples import DENSITY, HS, ndbc


def test_jonswap_is_the_configs_sea():
    sea = jonswap(hs=np.float32(4), tp=10, gamma=2, depth=40)
    same = build_sea(SeaSection(spectrum="jonswap", hs=4, tp=10, gamma=2, depth=40))
    assert sea.to_dict() == same.to_dict()
    assert jonswap(hs=4, tp=10).depth == jonswap(hs=4, tp=10, depth=math.inf).depth == math.inf


@pytest.mark.parametrize("name", ["hs", "tp", "gamma", "depth"])
@pytest.mark.parametrize("value", [-1, 0, math.nan, 1e9, "4 m", [4]])
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(RolltailError, match=f"{name} should be a number from"):
        jonswap(**{"hs": 4, "tp": 10} | {name: value})


@pytest.mark.parametrize(
    "time", ["highest", datetime(2018, 1, 18, 13, 40), np.datetime64("2018-01-18T13:40", "ns")]
)
def test_a_record_is_chosen_by_any_kind_of_time(tmp_path, time):
    path = tmp_path / "buoy.txt"
    path.write_text(ndbc({"2018 01 18 12 40": DENSITY, "2018 01 18 13 40": 4 * DENSITY}))
    sea = read_sea(str(path), time=time, location=1, depth=90)
    assert (sea.hs, sea.depth) == pytest.approx((2 * HS, 90))


@pytest.mark.parametrize("path", [None, 3, "a\0b", "absent.txt"])
def test_what_is_no_file_is_refused(path):
    with pytest.raises(RolltailError):
        read_sea(path)


def test_units_and_directions_that_go_unused_are_warned_of(tmp_path):
    path = tmp_path / "41010w2018.txt"
    path.write_text(ndbc({"2018 01 18 12 40": DENSITY}))
    with pytest.warns(UserWarning, match="units has no effect"):
        assert read_sea(path, units="rad/s, m2 s/rad").hs == pytest.approx(HS)
    (tmp_path / "41010d2018.txt").write_text(path.read_text())
    with pytest.warns(UserWarning, match="directions .* are left out.*41010j2018"):
        assert read_sea(path).spreading is None
