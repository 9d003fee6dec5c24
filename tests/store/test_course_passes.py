"""What a polar's files say is left to do."""

from dataclasses import replace

import pytest

from rolltail.config.course import CourseSection
from rolltail.config.loading import understand
from rolltail.methods.episodes.kept import Kept
from rolltail.methods.interface import EpisodeChoice
from rolltail.sea.spreading import cosine_power
from rolltail.store import course_passes
from rolltail.store.campaign import resolve
from rolltail.store.ensembles import finished_chunks, sea_id
from rolltail.store.freshness import answer_digest
from rolltail.store.rounds import of_this_sea
from rolltail.store.samples import RESULT, Proposal, Result, finished_samples
from rolltail.store.screenings import screenings_left, wave_jobs
from rolltail.store.study import whole_study
from tests.store.campaigns import add_chunk
from tests.workflow.whole_ship import HULL


@pytest.fixture(scope="module")
def resolved(tmp_path_factory):
    keys = {
        "hull": HULL,
        "course": {"heading": [90, 150]},
        "sea": {"hs": 5, "tp": 12, "spreading": 0},
        "response": {"command": ["ship", "{waves}"]},
    }
    return resolve(understand([], keys)[0], tmp_path_factory.mktemp("unused"))


@pytest.fixture
def campaign(resolved, tmp_path):
    return replace(resolved, files=replace(resolved.files, folder=tmp_path))


def on(campaign, heading):
    course = CourseSection(heading=heading)
    return replace(campaign, config=campaign.config.model_copy(update={"course": course}))


def due(campaign):
    study = whole_study(campaign, lambda part: [each.file for each in finished_chunks(part)])
    return Kept(study).due()


def add_run(campaign, number, span, heading=90):
    episode = EpisodeChoice(sea_id(campaign), "", number, 0, 99, 0, 9, "spread", heading=heading)
    proposal = Proposal.of(episode, span, campaign.fingerprint)
    outcome = {"status": "completed", "response": 5, "largest_roll": 5, "cause": "", "log": None}
    result = Result(**dict(proposal), **outcome, provenance={"cpu_seconds": 1, "command_files": []})
    result.write(campaign.files.sample(number) / RESULT)


def test_only_the_fields_that_a_course_lacks_are_screened(campaign):
    add_chunk(campaign, range(8))
    assert [span for _, span in wave_jobs(campaign)] == [range(8)]
    beam, bow = (each.piece.path for each in due(campaign))
    beam.touch()
    bow.with_name(bow.name.replace("0-7", "2-4")).touch()
    left = [(each.condition.course.heading, each.piece.file.realizations) for each in due(campaign)]
    assert left == [(150, range(2)), (150, range(5, 8))]
    bow.touch()
    assert wave_jobs(campaign) == []
    assert [each.condition.course.heading for each in due(on(campaign, [30, 90, 150]))] == [30]


@pytest.mark.parametrize("few", [2, 3, 7])
def test_ten_times_the_courses_are_screened_at_most_ten_times_as_often(campaign, few):
    small, large = (on(campaign, [10 + 2 * n for n in range(count)]) for count in (few, 10 * few))
    assert 0 < screenings_left(large) <= 10 * screenings_left(small)


@pytest.mark.parametrize(
    ("courses", "passes"), [(7, [(20, 7), (40, 2)]), (13, [(16, 13), (40, 2)]), (65, [(40, 6)])]
)
def test_in_short_crests_only_few_courses_all_go_further(campaign, courses, passes):
    waves = campaign.config.waves.model_copy(update={"realizations": 40})
    short = replace(
        on(campaign, [10 + 2 * n for n in range(courses)]),
        sea=replace(campaign.sea, spreading=cosine_power(2)),
    )
    short = replace(short, config=short.config.model_copy(update={"waves": waves}))
    assert course_passes.later_passes(short) == [course_passes.Pass(*each) for each in passes]


def test_an_upgrade_that_leaves_the_screen_alone_renews_the_answer_and_screens_nothing(
    campaign, monkeypatch
):
    add_chunk(campaign, range(8))
    for each in due(campaign):
        each.piece.path.touch()
    answered = answer_digest(campaign)
    for module in "campaign", "freshness":
        monkeypatch.setattr(f"rolltail.store.{module}.__version__", "99")
    assert (wave_jobs(campaign), answer_digest(campaign) == answered) == ([], False)
    monkeypatch.setattr("rolltail.store.campaign.SCREENS_OF", "99")
    assert [span for _, span in wave_jobs(campaign)] == [range(8)]


def test_the_screen_is_fitted_after_whole_rounds_and_before_the_later_passes(campaign):
    for number in range(1, 13):
        assert course_passes.is_all_passed(campaign)
        add_run(campaign, number, range(1, 13))
    assert len(course_passes.samples_to_fit(campaign)) == 12

    def fitted_to(count):
        passes = course_passes.passes_of(campaign).model_copy(update={"fitted_to": count})
        passes.write(campaign.files.course_passes)

    fitted_to(12)
    for number in range(13, 27):
        assert course_passes.is_all_passed(campaign)
        add_run(campaign, number, range(13, 27))
    assert len(course_passes.samples_to_fit(campaign)) == 24
    fitted_to(24)
    assert course_passes.next_pass(campaign) == course_passes.Pass(fields=34, courses=2)
    assert course_passes.passes_of(on(campaign, [30, 90, 150])).fitted_to == 24


def test_samples_on_a_course_that_was_removed_do_not_spend_the_budget(campaign):
    for number, heading in enumerate([90, 150, 150], start=1):
        add_run(campaign, number, range(1, 4), heading)
    samples = finished_samples(campaign.files)
    assert len(of_this_sea(campaign, samples)) == 3
    assert [each.number for each in of_this_sea(on(campaign, 90), samples)] == [1]
