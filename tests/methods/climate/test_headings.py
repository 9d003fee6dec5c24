"""A linear ship over a small table on several headings, against the spectral calculation."""

import pytest

from benchmarks.climate_headings import answer_over, spectral_roll, wrongly_marked

pytestmark = pytest.mark.slow

PERCENTS = {2: 40, 3: 30, 4.5: 20, 7: 7, 9: 2.5, 12: 0.4, 15: 0.1}
CELLS = [(hs, tz, percent / 200) for hs, percent in PERCENTS.items() for tz in (10, 12.5)]
WEIGHTS, ANGLE = {170: 5, 90: 1, 135: 2}, 25


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    folder = tmp_path_factory.mktemp("headings")
    rows = "".join(f"{hs},{tz},{share}\n" for hs, tz, share in CELLS)
    (folder / "table.csv").write_text(f"# weights\nHs,Tz,n\n{rows}")
    course = {"heading": list(WEIGHTS), "weights": list(WEIGHTS.values()), "speed": "5 m/s"}
    risk = {"flooding_angle": ANGLE, "angles": [ANGLE], "acceptable_rate": "0.05/h"}
    return answer_over(folder, folder / "table.csv", course, risk=risk, realizations=60)[1]


def test_the_one_year_roll_is_the_spectral_one_though_most_seas_get_no_fields(found):
    true = spectral_roll(
        (hs, tz, h, 5, x * w / 8) for hs, tz, x in CELLS for h, w in WEIGHTS.items()
    )
    assert found.one_year.value == pytest.approx(true, rel=0.05)
    assert [each.share_of_time for each in found.courses] == pytest.approx([1 / 8, 2 / 8, 5 / 8])
    assert found.courses[0].share_of_risk > 0.95
    assert [sea.share_of_time for sea in found.seas] == pytest.approx([x for *_, x in CELLS])
    assert any(sea.fields == 0 for sea in found.seas)


def test_no_limit_is_wrong_and_every_one_is_given(found):
    assert wrongly_marked(found, ANGLE) == ([], [])
    for limit in found.limits:
        assert limit.acceptable >= (4.5 if limit.heading == 170 else 2)
        assert limit.unacceptable or limit.heading != 90


def test_avoiding_costs_the_time_above_the_limits_and_leaves_the_roll_of_the_rest(found):
    highest = {(each.period, each.heading): each.acceptable for each in found.limits}
    kept, lost = [], 0
    for hs, tz, share in CELLS:
        allowed = {h: w for h, w in WEIGHTS.items() if hs <= highest[tz, h]}
        kept += [(hs, tz, h, 5, share * w / sum(allowed.values())) for h, w in allowed.items()]
        lost += share * (1 - sum(allowed.values()) / 8)
    assert found.avoiding.share_of_time == pytest.approx(lost)
    assert found.avoiding.one_year.value == pytest.approx(spectral_roll(kept), rel=0.1)
    assert found.avoiding.one_year.upper < found.one_year.lower
