import shutil

import pytest

from rolltail.driver import halting
from rolltail.errors import RolltailError
from rolltail.store.samples import finished_samples
from tests.store.campaigns import add_sample, campaign_in


def test_failures_that_reached_a_roll_are_kept_when_the_user_carries_on(tmp_path):
    campaign = campaign_in(tmp_path)
    add_sample(campaign, 1)
    for number in (2, 3, 4):
        halting.halt_on_streak(campaign.files, sampling_is_over=False)
        add_sample(campaign, number, status="failed", largest=31.0, cause="the mesh gave out")
    with pytest.raises(RolltailError, match="3 samples failed in a row"):
        halting.halt_on_streak(campaign.files, sampling_is_over=False)
    halting.resume_after_halt(campaign.files)
    halting.halt_on_streak(campaign.files, sampling_is_over=False)
    assert [each.run.value for each in finished_samples(campaign.files)] == [5, 31, 31, 31]


def test_failures_in_a_row_halt_even_if_the_last_of_the_round_works(tmp_path):
    campaign = campaign_in(tmp_path)
    for _ in range(2):  # the second time after a mend that did not help
        for number in (1, 2, 3):
            add_sample(campaign, number, status="failed", largest=0.0)
        add_sample(campaign, 4)
        with pytest.raises(RolltailError, match="3 samples failed in a row"):
            halting.halt_on_streak(campaign.files, sampling_is_over=False)
        shutil.rmtree(campaign.files.samples)
        halting.resume_after_halt(campaign.files)
