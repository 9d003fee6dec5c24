import pytest

from benchmarks.validate_cfd_runs import edited_template
from rolltail.report.summarising import openfoam_warnings
from rolltail.response.openfoam.accuracy import accuracy_warnings
from rolltail.store.samples import finished_samples
from tests.store.campaigns import add_sample, campaign_in


@pytest.mark.parametrize(("simulated", "warned"), [(500.0, False), (300.0, True)])
def test_a_group_that_cfd_shortened_is_warned_of(tmp_path, simulated, warned):
    campaign = campaign_in(tmp_path)
    add_sample(campaign, 1, simulated_length=simulated)
    warnings = openfoam_warnings(finished_samples(campaign.files))
    assert any("shortened to 300 m" in text for text in warnings) == warned


def test_an_answer_by_cfd_states_its_error_only_for_the_validated_template(tmp_path):
    def said(model="openfoam", **keys):
        campaign = campaign_in(tmp_path, response={"model": model, "openfoam": keys})
        assert not any("waves grow" in warning for warning in campaign.warnings)
        return " ".join(accuracy_warnings(campaign.fingerprint))

    own = edited_template(tmp_path, "system/fvSchemes", "vanLeerV", "upwind")
    assert "%" in said()
    assert "unknown" in said(template=own)
    assert said(preset="rehearsal") == said("roll_equation") == ""
