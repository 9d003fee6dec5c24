import pytest

from rolltail.sea.headings import equally_likely, on_route


def test_a_heading_on_one_side_stands_for_both_unless_the_other_is_listed():
    assert equally_likely([0, 60, 120, 180]) == pytest.approx([1 / 6, 1 / 3, 1 / 3, 1 / 6])
    assert equally_likely([0, 90, 180, 270]) == pytest.approx([1 / 4] * 4)


@pytest.mark.parametrize(("bearing", "met"), [(270, 180), (90, 0), (180, 90), (0, 270), (350, 270)])
def test_waves_from_the_west_are_met_as_a_chart_shows(bearing, met):
    headings = [0, 90, 180, 270]
    assert on_route(headings, [bearing], ((270, 1.0),)).tolist() == [h == met for h in headings]


def test_out_and_back_share_the_time_and_a_tie_is_split():
    shares = on_route([0, 90, 180], [270, 90], ((270, 0.6), (315, 0.4)))
    assert shares == pytest.approx([0.4, 0.2, 0.4])
