import pytest

from rolltail.errors import RolltailError
from rolltail.store.allocation import allocated
from rolltail.store.campaign import resolve
from rolltail.store.course_shares import shares_in_words
from tests.config.files import load
from tests.workflow.whole_ship import HULL

# Low seas from the west, and then as many high ones from the north.
SERIES = "time,Hs (m),Tp (s),mean wave direction\n" + "".join(
    f"2020-01-{1 + n // 24:02} {n % 24:02}:00,{(2, 6)[n >= 48]},11,{(270, 0)[n >= 48]}\n"
    for n in range(96)
)


def config_of(folder, course, climate=SERIES):
    (folder / "seas.csv").write_text(climate or "")
    sea = "{climate: seas.csv}" if climate else "{hs: 4, tp: 10}"
    return load(folder, f"hull: {HULL}\nsea: {sea}\ncourse: {{{course}}}")


def shares_of(campaign):
    return {
        (round(each.state.hs), each.course.heading): round(each.state.share, 2)
        for each in allocated(campaign)
        if each.state.share > 1e-6
    }


def test_a_bearing_meets_each_sea_from_its_own_direction(tmp_path):
    campaign = resolve(config_of(tmp_path, "heading: [0, 90, 180], bearing: 270°"), tmp_path)
    assert shares_of(campaign) == {(2, 180): 0.5, (6, 90): 0.5}
    assert shares_in_words(campaign).endswith("steering 270°: 0° 0%, 90° 50%, 180° 50%")


@pytest.mark.parametrize(
    ("course", "share"),
    [
        ("heading: [150, 180]", "58%"),  # all within 105° of following seas
        ("heading: [150, 180], bearing: 270", "50%"),
        ("heading: [150, 180], weights: [1, 1]", None),
        ("heading: [0, 90, 180]", None),
    ],
)
def test_time_that_no_listed_heading_stands_for_is_told(tmp_path, course, share):
    warnings = resolve(config_of(tmp_path, course), tmp_path).warnings
    told = [each.split()[1] for each in warnings if "from every listed heading" in each]
    assert told == ([share] if share else [])


def test_one_heading_at_several_speeds_is_not_said_to_meet_waves_from_all_round(tmp_path):
    campaign = resolve(config_of(tmp_path, "heading: 150, speed: [0, 9 kn]"), tmp_path)
    assert shares_in_words(campaign).startswith("with one heading held throughout: 150° 100%")


def test_weights_follow_the_headings_as_they_were_listed(tmp_path):
    config = config_of(tmp_path, "heading: [head, 0, beam], weights: [80%, 0, 20%]")
    found = shares_of(resolve(config, tmp_path))
    assert found == {(2, 90): 0.1, (2, 180): 0.4, (6, 90): 0.1, (6, 180): 0.4}


@pytest.mark.parametrize(
    ("course", "climate", "message"),
    [
        ("heading: [0, 90], weights: [1, 2, 3]", SERIES, "has 3 values"),
        ("heading: all, weights: [1, 2]", SERIES, "List as many headings"),
        ("heading: [0, 90], weights: [0, 0]", SERIES, "only noughts"),
        ("heading: [0, 90], weights: [50%, 50]", SERIES, "mixes percentages"),
        ("heading: [0, 90], weights: [1, 2]", None, "Give sea.climate"),
        ("heading: [0, 90], weights: [1, 2], bearing: 10", SERIES, "Keep one"),
        ("bearing: 10", SERIES, "List them in course.heading"),
        ("heading: all, bearing: 10", "Hs,Tz,n\n2,8,70\n4,9,30\n", "needs the waves' directions"),
    ],
    ids=lambda each: str(each)[:40].replace("\n", ""),
)
def test_shares_that_cannot_be_meant_are_refused(tmp_path, course, climate, message):
    with pytest.raises(RolltailError, match=message):
        config_of(tmp_path, course, climate)


@pytest.mark.parametrize(
    "lopsided",
    ["wind: {area: 900, height: 6, direction: 40}", "risk: {acceleration: {height: 9, port: 4}}"],
)
def test_one_side_never_stands_for_another_that_differs(tmp_path, lopsided):
    (tmp_path / "seas.csv").write_text(SERIES)
    text = f"hull: {HULL}\nsea: {{climate: seas.csv}}\n{lopsided}\ncourse:\n  heading: "
    with pytest.raises(RolltailError, match=r"port and starboard differ.*Add 210, 270 to"):
        load(tmp_path, text + "[0, 90, 150, 180]")
    assert load(tmp_path, text + "[0, 90, 180, -90]").course.is_polar
