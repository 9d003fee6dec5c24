"""A campaign's method, given its inputs and its files."""

from collections.abc import Sequence
from functools import partial

from rolltail.formats.digests import digest
from rolltail.methods.interface import Method, Study
from rolltail.methods.registry import build_method
from rolltail.response.screens import screen_for
from rolltail.store.campaign import Campaign
from rolltail.store.ensembles import ensemble_of, sea_id, wave_files
from rolltail.store.freshness import screen_digest
from rolltail.store.rounds import finer_samples
from rolltail.waves.settings import WaveFile


def study_of(campaign: Campaign, waves: Sequence[WaveFile]) -> Study:
    config, files = campaign.config, campaign.files
    ensemble = ensemble_of(campaign)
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
        roll_period=afloat.roll_period
        if (afloat := campaign.afloat)
        else config.response.screening.roll_period,
        measure=config.response.measure,
        build_screen=partial(screen_for, campaign.model, campaign.setup, campaign.sea),
        screen_is_the_ship=campaign.model.is_cheap,
        longest_lead=campaign.model.longest_lead(campaign.setup),
        recorded=ensemble.recorded,
        sea_id=sea_id(campaign),
        ensemble_id=digest(ensemble.physics),
        screen_id=screen_digest(campaign),
        wave_files=waves,
        groups_path=files.groups,
        pdf_path=files.pdf,
        surrogate_path=files.surrogate,
        design_folder=files.design,
        finer=finer_samples(campaign),
    )


def method_of(campaign: Campaign) -> Method:
    return build_method(campaign.unit, study_of(campaign, wave_files(campaign)))
