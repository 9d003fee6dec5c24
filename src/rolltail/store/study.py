"""A campaign's method, given its inputs and its files."""

from collections.abc import Sequence

from rolltail.methods.interface import Method, Study
from rolltail.methods.registry import build_method
from rolltail.store.campaign import Campaign
from rolltail.store.ensembles import wave_files
from rolltail.waves.settings import WaveFile


def study_of(campaign: Campaign, waves: Sequence[WaveFile]) -> Study:
    config, files = campaign.config, campaign.files
    return Study(
        sea=campaign.sea,
        waves=config.waves,
        seed=config.seed,
        acquisition=config.sampling.method,
        initial=config.sampling.initial,
        capsize_angle=config.response.capsize_angle,
        angles=config.risk.angles,
        exposure=config.risk.exposure,
        equation=campaign.model.equation(campaign.setup),
        roll_period=afloat.roll_period if (afloat := campaign.afloat) else None,
        wave_files=waves,
        groups_path=files.groups,
        pdf_path=files.pdf,
        surrogate_path=files.surrogate,
    )


def method_of(campaign: Campaign) -> Method:
    return build_method("group", study_of(campaign, wave_files(campaign)))
