"""A campaign's method, given its inputs and its files."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial

from rolltail.config.sea import sea_of
from rolltail.formats.digests import digest
from rolltail.methods.cache import PosteriorCache
from rolltail.methods.condition import Condition
from rolltail.methods.interface import Method
from rolltail.methods.registry import build_method
from rolltail.methods.study import KeptFit, Outputs, Question, Sampling, Ship, Study
from rolltail.response.mooring import moored_ship
from rolltail.response.screens import screen_for
from rolltail.sea.climate import SeaState
from rolltail.sea.families import share_of_steepest
from rolltail.store.allocation import allocated, fields_by_family, first_pass, part_for
from rolltail.store.campaign import Campaign, screen_digest
from rolltail.store.course_passes import fields_by_course, part_so_far, passes_of
from rolltail.store.ensembles import ensemble_of, sea_id, wave_files
from rolltail.store.rounds import finer_samples, screens_lag
from rolltail.waves.settings import WaveFile

FilesOf = Callable[[Campaign], Sequence[WaveFile]]
"""The waves of each campaign of one sea, or none to leave it out."""


def whole_study(campaign: Campaign, files_of: FilesOf = wave_files) -> Study:
    config, files, setup = campaign.config, campaign.files, campaign.setup
    conditions, afloat = _conditions(campaign, files_of), campaign.afloat
    return Study(
        question=Question(
            capsize_angle=campaign.capsize_angle,
            angles=config.risk.angles,
            exposure=config.risk.exposure,
            measure=config.response.measure,
            failure=campaign.failure,
            further=config.risk.further(setup),
        ),
        ship=Ship(
            build_screen=lambda course: screen_for(
                campaign.model, replace(setup, course=course), campaign.sea
            ),
            screen_id=screen_digest(campaign),
            is_the_screen=campaign.model.is_cheap,
            longest_lead=campaign.model.longest_lead(setup),
            equation=campaign.model.equation(setup),
            roll_period=afloat.roll_period if afloat else config.response.screening.roll_period,
            fit=passes_of(campaign).fit if campaign.is_polar else KeptFit(),
            hull=setup.ship and moored_ship(setup.ship, campaign.sea.tp),
        ),
        sampling=Sampling(
            seed=config.seed,
            acquisition=config.sampling.method,
            initial=config.sampling.initial,
            finer=finer_samples(campaign),
            first_pass=first_pass(campaign, len({each.family for each in conditions}) or 1),
            lag=screens_lag(campaign),
            is_sparse=campaign.is_surveyed_sparsely,
        ),
        outputs=Outputs(files.groups, files.pdf, files.surrogate, files.design),
        conditions=conditions,
        climate=campaign.climate,
        sea=campaign.sea,
        sea_id=sea_id(campaign),
        waves=config.waves,
    )


def study_of(campaign: Campaign, waves: Sequence[WaveFile]) -> Study:
    """Of one sea, in these waves."""
    return whole_study(campaign, lambda _part: waves)


def _conditions(campaign: Campaign, files_of: FilesOf) -> list[Condition]:
    def alone(part: Campaign, family: int) -> Condition:
        sea, ensemble = part.sea, ensemble_of(part)
        return Condition(
            state=SeaState(sea.hs, sea.tp, sea.tp, 1.0),
            sea=sea,
            course=campaign.course,
            family=family,
            solved_in=sea,
            seed=part.config.seed,
            ensemble_id=digest(ensemble.physics),
            unscaled=files_of(part),
            recorded=ensemble.recorded,
            allocated=part.config.waves.realizations,
            stands_in=False,
            wind=campaign.wind_in(sea),
        )

    if campaign.is_polar:
        shared = alone(part_so_far(campaign), 0)
        courses = zip(campaign.courses_met, fields_by_course(campaign), strict=True)
        return [replace(shared, course=course, allocated=fields) for course, fields in courses]
    if campaign.climate is None:
        return [alone(campaign, 0)]
    seas = allocated(campaign)
    solved = {
        family: alone(part_for(campaign, family, fields), number)
        for number, (family, fields) in enumerate(fields_by_family(seas).items())
    }
    sea_at = cache(partial(sea_of, campaign.config.sea))
    return [
        replace(
            solved[sea.family],
            state=sea.state,
            sea=(own := sea_at(sea.state.hs, sea.state.tp)),
            wind=campaign.wind_in(own),
            course=sea.course,
            allocated=sea.fields,
            stands_in=bool(sea.gentler) or share_of_steepest(sea.state, campaign.sea.depth) > 1,
        )
        for sea in seas
        if solved[sea.family].unscaled
    ]


def method_of(campaign: Campaign, cache: PosteriorCache | None = None) -> Method:
    return build_method(campaign.unit, whole_study(campaign), cache)
