"""A polar's page in a real browser, and its files. The courses are variants of a stored answer."""

import base64
import csv
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
import xarray as xr
from selenium.webdriver import ActionChains, Keys

from rolltail.report.dial import cells_of
from rolltail.report.failure import headline
from rolltail.report.page import fill_frame
from rolltail.report.polar_files import write_course_files
from rolltail.report.polar_views import polar_of
from rolltail.report.summary import Summary
from rolltail.risk.figures import Estimate, Failure
from rolltail.sea.course import KNOT, Course
from rolltail.store.campaign import load
from rolltail.store.samples import finished_samples
from tests.browser import opened

STORED = Path(__file__).parents[1] / "workflow/stored/0.5.0/ship"
HEADINGS, KNOTS = (0, 45, 90, 135, 180), (0, 10)
TITLE = "<script>document.title = 'run'</script>"


def roll_on(heading, knots):
    return 3 + heading / 6 - knots / 10


@pytest.fixture(scope="module")
def polar(tmp_path_factory):
    campaign = load(shutil.copytree(STORED, tmp_path_factory.mktemp("polar") / "ship"))
    course = {"heading": list(HEADINGS), "speed": [f"{each} kn" for each in KNOTS]}
    config = campaign.config.model_copy(update={"course": type(campaign.config.course)(**course)})
    summary = Summary.read(campaign.files.summary)

    def on(heading, knots):
        risk, rate, is_bad = summary.courses[0], Estimate(0, 0, 0.001), heading == 180
        failure = Failure(40, None, rate, rate, 100, 0.0036, "acceptable", False)
        if is_bad:
            failure = replace(failure, mark="unacceptable", mechanism="parametric roll")
        roll = replace(risk.most_probable_extreme, value=roll_on(heading, knots), upper=None)
        changes = {"most_probable_extreme": roll, "failure": failure, "angles": risk.angles[:1]}
        return replace(risk, heading=float(heading), speed=knots * KNOT, **changes)

    courses = [on(heading, knots) for knots in KNOTS for heading in HEADINGS]
    changes = {"courses": courses, "risk": courses[4], "worst_course": 4, "title": TITLE}
    summary = summary.model_copy(update=changes | {"with_model_error": None})
    return replace(campaign, config=config), summary


def test_the_files_hold_each_course_in_its_place(polar):
    table, grid = write_course_files(*polar)
    with table.open() as file:
        row = list(csv.DictReader(file))[-1]
    assert (row["heading"], row["speed_kn"], row["mark"]) == ("180", "10", "unacceptable")
    assert (row["most_probable_extreme"], row["most_probable_extreme_upper"]) == ("32", "")
    cell = xr.load_dataset(grid).sel(heading=45, speed=10 * KNOT)
    assert (cell["most_probable_extreme"], cell["mark"]) == (roll_on(45, 10), "acceptable")
    assert cell["most_probable_extreme"].attrs["units"] == "degree"


def test_the_headline_names_a_course_to_avoid_though_another_rolls_further(polar):
    courses = polar[1].courses
    assert "The worst is heading 180°" in headline(courses, 4)
    avoided, largest = headline(courses, 3).split(". ")[1:]
    assert avoided.startswith("Avoid heading 180°") and "135°" in largest


def test_a_side_is_mirrored_only_if_it_is_alike_and_no_cell_covers_what_was_not_asked():
    courses = [Course(90), Course(180)]
    mirrored, own = (cells_of(courses, is_symmetric=each) for each in (True, False))
    assert [(each.heading, each.course) for each in mirrored] == [(90, 0), (180, 1), (270, 0)]
    assert [(each.start, each.end) for each in own] == [(67.5, 112.5), (157.5, 202.5)]


@pytest.mark.slow
@pytest.mark.needs("browser")
def test_a_reader_picks_a_quantity_and_a_course_by_mouse_and_by_keyboard_and_prints(polar):
    campaign, summary = polar
    diagram = polar_of(summary.courses, 4, is_symmetric=True)
    diagram = replace(diagram, views=diagram.views[:2])
    finished = finished_samples(campaign.files)
    fill_frame("polar.html", campaign, summary, finished, {}, [], {}, polar=diagram)
    with opened(campaign.files.report) as browser:

        def find(selector):
            return browser.find_elements("css selector", selector)

        def shown():
            return [x.get_attribute("data-view") for x in find(".dial img") if x.is_displayed()]

        def reading():
            return find(".readings")[0].text

        assert find("h1")[0].text == TITLE
        assert shown() == ["marks"]
        assert "Heading 180° (head seas), no speed: the worst" in reading()
        assert "parametric roll" in reading()

        # The outer ring, to the right of the ship: found by its place in the picture.
        picture = find(".dial img")[0]
        width, height = picture.size["width"], picture.size["height"]
        pointer = ActionChains(browser, duration=0)
        pointer.move_to_element_with_offset(picture, 0.32 * width, (width - height) / 2).perform()
        assert "Heading 90° (beam seas), at 10 kn" in reading()
        assert f"{roll_on(90, 10):.1f}°" in reading()
        pointer.move_to_element(find("h1")[0]).perform()
        assert "the worst" in reading()

        keys = Keys.TAB, Keys.DOWN, Keys.TAB, Keys.RIGHT, Keys.UP, Keys.UP
        ActionChains(browser).send_keys(*keys).perform()
        assert shown() == ["roll"]
        assert "Heading 135° (bow seas), at 10 kn" in reading()

        assert browser.execute_script("return performance.getEntriesByType('resource')") == []
        assert browser.get_log("browser") == []
        browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
        assert shown() == ["marks", "roll"]
        assert len([x for x in find(".long tbody tr") if x.is_displayed()]) == len(summary.courses)
        assert base64.b64decode(browser.print_page()).startswith(b"%PDF")
