import pytest
import yaml

from rolltail.config.course import CourseSection
from rolltail.config.loading import load_config, understand
from rolltail.config.meanings import Meanings
from rolltail.config.ship_account import course_warnings
from rolltail.errors import RolltailError
from rolltail.sea.course import Course
from rolltail.store.campaign import resolve

SHIP = "hull: {form: supply_vessel, length: 80, beam: 18, depth: 8, draft: 6, gm: 1.5}\n"
SECTION = "hull: {beam: 18, depth: 8, draft: 6, gm: 1.5}\n"


def loaded(text):
    return load_config([], yaml.safe_load(text))


@pytest.mark.parametrize(
    ("typed", "heading", "speed"),
    [
        ("{heading: head, speed: 12 kn}", 180, 6.1733),
        ("{heading: Following seas, speed: 6m/s}", 0, 6),
        ("{heading: -30°, speed: '12,5 knots'}", 330, 6.4306),
        ("{heading: 360, speed: 18 km/h}", 0, 5),
        ("{speed: 0}", 90, 0),
    ],
)
def test_a_course_is_read_as_people_write_it_and_stored_so(typed, heading, speed):
    section = loaded(f"{SHIP}course: {typed}").course
    course = section.build()
    assert (course.heading, course.speed) == pytest.approx((heading, speed), abs=1e-4)
    assert CourseSection.model_validate(section.model_dump(mode="json")).build() == course


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (SHIP + "course: {speed: 12}", "write 12 kn or 12 m/s"),
        (SHIP + "course: {speed: 12 mph}", "is not a speed"),
        (SHIP + "course: {speed: -3 kn}", "astern"),
        (SHIP + "course: {speed: 90 m/s}", "Check its unit"),
        (SHIP + "course: {heading: north}", "180 for head seas"),
        (SHIP + "course: {heading: [90, north]}", "180 for head seas"),
        (SHIP + "course: {heading: [90, all]}", "`all` by itself"),
        (SHIP + "course: {heading: '90, 180'}", "[90, 135, 180]"),
        (SHIP + "course: {heading: [90, 400]}", "400 is not between"),
        (SHIP + "course: {heading: [90, beam]}", "lists 90 twice"),
        (SHIP + "course: {heading: [-30, 330]}", "both -30 and 330"),
        (SHIP + "course: {heading: []}", "lists 0 values"),
        (SHIP + "course: {speed: [0, 5, 10 kn]}", "write 5 kn or 5 m/s"),
        (SHIP + "course: {speed: [5 m/s, 18 km/h]}", "which are alike"),
        (SHIP + "course: {speed: all}", "[0, 6 kn, 12 kn]"),
        (SECTION + "course: {heading: [90, 120]}", "only a whole ship has a heading"),
        (
            SHIP + "response: {model: openfoam}\nsea: {hs: 1, tp: 8, depth: 23}",
            "a beam of water under the keel",
        ),
        (SHIP + "response: {model: section}", "takes one section"),
        (SHIP + "response: {model: roll_equation}\ncourse: {heading: 150}", "takes no course"),
        (SHIP + "sea: {hs: 1, tp: 8, depth: 6.1}", "sea.depth"),
        (SECTION + "response: {model: ship}", "takes a whole hull"),
        (SECTION + "course: {heading: head}", "only a whole ship has a heading"),
        (SECTION + "risk: {acceleration: {height: 9, forward: 30}}", "has such a place"),
        ("course: {speed: 5 kn}", "response.roll_equation.heading"),
    ],
)
def test_what_cannot_be_answered_is_refused_in_one_fault(text, says):
    with pytest.raises(RolltailError, match="has a fault") as refusal:
        loaded(text)
    assert says in str(refusal.value)


def test_a_whole_hull_chooses_its_model_and_long_voyages():
    config, remarks = understand([], yaml.safe_load(SHIP + "waves: {realizations: 7}"))
    assert (config.response.model, config.waves.periods, config.waves.realizations) == (
        "ship",
        250,
        7,
    )
    assert "response.model is ship, since a whole hull is given" in remarks.choices
    assert loaded(SECTION + "course: {heading: beam}").waves.periods == 50
    assert (config.sampling.budget, loaded(SHIP + "sampling: {budget: 8}").sampling.budget) == (
        3,
        8,
    )


@pytest.mark.parametrize(
    ("keys", "wavelengths", "fields"),
    [
        ("", 16, 40),
        ("waves: {periods: 400}", 16, 25),
        ("waves: {wavelengths: 8}", 8, 160),
        ("waves: {wavelengths: 48}", 48, 20),
        ("sea: {spreading: none}", 64, 100),
        ("sea: {hs: 4, tp: 9, spreading: 200}", 32, 20),
    ],
)
def test_the_number_of_fields_follows_the_hours_that_their_ships_give(keys, wavelengths, fields):
    waves = loaded(SHIP + keys).waves
    assert (waves.wavelengths, waves.realizations) == (wavelengths, fields)


def test_a_square_that_is_too_large_is_refused_and_one_too_small_is_named(tmp_path):
    with pytest.raises(RolltailError, match="128 by 128 wavelengths, with a breaking_cutoff of 4"):
        loaded(SHIP + "waves: {wavelengths: 128}")
    narrow = SHIP + "sea: {hs: 4, tp: 9, spreading: 200}\n"
    for keys, is_named in ("", False), ("waves: {wavelengths: 16}", True):
        warnings = resolve(loaded(narrow + keys), tmp_path).warnings
        assert any("holds too few of this sea's waves" in each for each in warnings) == is_named


@pytest.mark.parametrize(
    ("meanings", "spreading", "order", "heading"),
    [(Meanings.CURRENT, 2, 3, 180), (Meanings.RELEASE_0_5, 0, 5, 175)],
)
def test_only_a_new_campaign_is_short_crested_and_meets_head_seas_exactly(
    meanings, spreading, order, heading, tmp_path
):
    typed = yaml.safe_load(SHIP + "course: {heading: head}")
    config, _ = understand([], typed, lambda _: meanings)
    assert (config.sea.spreading, config.waves.order) == (spreading, order)
    assert resolve(config, tmp_path).course.heading == heading


def test_waves_are_met_off_the_keel_on_the_side_that_was_typed():
    met = [Course(each).off_the_keel().heading for each in (0, 2, 90, 180, 183, 270, 359)]
    assert met == [5, 5, 90, 175, 185, 270, 355]


def test_lists_make_a_polar_whatever_their_order_and_are_stored_so():
    section = loaded(SHIP + "course: {heading: [head, -30°, 90], speed: [4 m/s, 0]}").course
    assert section.courses() == [Course(h, v) for v in (0, 4) for h in (90, 180, 330)]
    assert CourseSection.model_validate(section.model_dump(mode="json")) == section
    assert not loaded(SHIP + "course: {heading: [150], speed: [3 kn]}").course.is_polar


@pytest.mark.parametrize(
    ("keys", "last"),
    [
        ("", 180),
        ("response: {measure: max}", 345),
        ("risk: {acceleration: {height: 9, port: 5}}", 345),
    ],
)
def test_all_headings_go_right_round_if_the_two_sides_differ(keys, last, tmp_path):
    campaign = resolve(loaded(SHIP + "course: {heading: All}\n" + keys), tmp_path)
    assert [each.heading for each in campaign.courses] == list(range(0, last + 1, 15))


def test_a_polar_of_runs_has_a_larger_budget_and_first_round():
    def sampling(keys):
        command = "course: {heading: all}\nresponse: {command: [ship, '{waves}']}\n"
        found = loaded(SHIP + command + keys).sampling
        return found.initial, found.budget

    assert sampling("") == (12, 40)
    assert sampling("sampling: {budget: 8}") == (8, 8)
    assert sampling("sampling: {initial: 20}") == (20, 40)


def test_a_doubtful_course_or_voyage_is_warned_of():
    def warnings(text):
        config = loaded(SHIP + text)
        return " ".join(course_warnings(config, config.build_ship()))

    assert not warnings("course: {heading: 120, speed: 12 kn}")
    assert "this answer is for beam seas" in warnings("")
    assert "Froude number of 0.4" in warnings("course: {heading: 0, speed: 23 kn}")
    long = "sea: {spreading: none}\n"
    assert "wavelengths to 256" in warnings(long + "waves: {periods: 500, wavelengths: 64}")
    assert "wavelengths" not in warnings("waves: {periods: 500}")
    assert loaded(SHIP + long + "waves: {periods: 500}").waves.wavelengths == 256
    assert loaded(SHIP + long).waves.wavelengths == 64
    assert "outside the hull" in warnings("risk: {acceleration: {height: 9, forward: 70}}")
