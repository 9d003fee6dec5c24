import shutil

from rolltail.store import ensembles
from rolltail.store.rounds import next_round
from tests.store.campaigns import add_fits, add_sample, campaign_in


def test_rounds_are_the_initial_design_then_batches_cut_at_the_budget(tmp_path):
    campaign, rounds = campaign_in(tmp_path, sampling={"budget": 13, "batch": 4}), []
    while numbers := next_round(campaign):
        rounds.append(ensembles.span_label(numbers))
        for number in numbers:
            add_sample(campaign, number, [numbers[0], numbers[-1]])
        add_fits(campaign)
    assert rounds == ["1-6", "7-10", "11-13"]


def test_a_round_that_was_begun_is_finished_even_if_the_batch_changes(tmp_path):
    campaign = campaign_in(tmp_path, sampling={"initial": 2, "batch": 1})
    add_sample(campaign, 1, [1, 4])
    add_sample(campaign, 2, [1, 4], status=None)
    assert next_round(campaign) == range(1, 5)


def test_a_settled_tail_stops_early_until_the_tolerance_or_the_waves_change(tmp_path):
    campaign = campaign_in(tmp_path, sampling={"budget": 40})
    for number in range(1, 21):
        add_sample(campaign, number)
    add_fits(campaign, uncertainty=0.001)
    assert next_round(campaign) is None
    stricter = campaign_in(tmp_path, sampling={"budget": 40, "tolerance": 0})
    assert next_round(stricter) == range(21, 22)
    assert next_round(campaign_in(tmp_path, waves={"realizations": 800})) == range(20, 21)

    shutil.rmtree(campaign.files.sample(7))
    add_fits(campaign, uncertainty=0.001)
    assert next_round(campaign) == range(7, 8)
