import pytest

from rolltail.driver.orphans import is_of_campaign


@pytest.mark.parametrize(
    "comment",
    [
        "rule_waves_wildcards_{}_c2887839a856_0-1_",
        "rule_waves_wildcards_{}_c2887839a856_0-1_.31f969804a1d",
        "rule_mesh_wildcards_{}_coarse-b451bcd8ef2e",
        "rule_simulate_wildcards_{}_1-6_3",
    ],
)
def test_every_kind_of_job_is_told_from_another_campaigns(comment):
    assert is_of_campaign(comment.format("gale"), "gale")
    assert not is_of_campaign(comment.format("gale_2"), "gale")
