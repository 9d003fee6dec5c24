"""A linear ship over a small table on several headings, against the spectral calculation."""

from dataclasses import replace

import pytest

from benchmarks.climate_headings import answer_over, linear_screen, spectral_roll, wrongly_marked
from rolltail.methods.climate.method import ClimateMethod
from rolltail.methods.episodes.fitting import Fit, tried_on
from rolltail.methods.episodes.observations import observe
from rolltail.methods.episodes.voyages import guessed_screen
from rolltail.methods.interface import Run
from rolltail.report.climate_courses import upper_ends
from rolltail.store.study import whole_study
from tests.methods.studies import changed

pytestmark = pytest.mark.slow

PERCENTS = {2: 40, 3: 30, 4.5: 20, 7: 7, 9: 2.5, 12: 0.4, 15: 0.1}
CELLS = [(hs, tz, percent / 200) for hs, percent in PERCENTS.items() for tz in (10, 12.5)]
WEIGHTS, ANGLE = {170: 5, 90: 1, 135: 2}, 25


@pytest.fixture(scope="module")
def answered(tmp_path_factory):
    folder = tmp_path_factory.mktemp("headings")
    rows = "".join(f"{hs},{tz},{share}\n" for hs, tz, share in CELLS)
    (folder / "table.csv").write_text(f"# weights\nHs,Tz,n\n{rows}")
    course = {"heading": list(WEIGHTS), "weights": list(WEIGHTS.values()), "speed": "5 m/s"}
    risk = {"flooding_angle": ANGLE, "angles": [ANGLE], "acceptable_rate": "0.05/h"}
    return answer_over(folder, folder / "table.csv", course, risk=risk, realizations=60)


@pytest.fixture
def found(answered):
    return answered[1]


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


def test_avoiding_is_bounded_by_holding_times_the_most_that_it_lengthens_a_course(answered):
    with linear_screen():
        study = whole_study(answered[0])
        # No roll comes near this, so both upper ends are those of events that were not seen.
        criterion = replace(study.question.failure, angle=89.0, acceptable_per_hour=0.004)
        study = replace(study, question=replace(study.question, failure=criterion))
        answer = ClimateMethod(study).answer([])
    holding, climate = answer.risk.failure.per_hour, answer.climate
    highest = {(each.period, each.heading): each.acceptable or 0 for each in climate.limits}
    kept = {sum(w for h, w in WEIGHTS.items() if hs <= highest[tz, h]) for hs, tz, _ in CELLS}
    longest = sum(WEIGHTS.values()) / min(kept - {0})
    assert climate.avoiding.failure.per_hour.upper == pytest.approx(longest * holding.upper)
    assert "no sign of danger" in upper_ends(answer.risk, climate)


def test_runs_correct_the_screen_and_a_course_without_one_is_doubted_more(answered, tmp_path):
    campaign, by_the_screen = answered
    with linear_screen():
        study = changed(whole_study(campaign), is_the_screen=False)
        method, guess, runs = ClimateMethod(study), guessed_screen(study), []
        for number, choice in enumerate(method.propose([], 5)):
            run = Run(choice, "completed", 1.0, tmp_path / f"{number}.nc", tmp_path / "none")
            method.keep_waves(choice, run.waves)
            screen = guess.in_sea(choice.hs, choice.tp)
            fit = tried_on(Fit(screen, []), [observe(run, choice.tp, study.sea_id, screen)])
            runs.append(replace(run, value=0.8 * float(fit.predicted[0])))
        found = method.answer(runs).climate
    assert found.one_year.value == pytest.approx(0.8 * by_the_screen.one_year.value, rel=0.07)
    beam, _, head = (each.one_year for each in found.courses)
    assert head.lower / head.value < beam.lower / beam.value
