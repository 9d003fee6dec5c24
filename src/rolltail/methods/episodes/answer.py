"""The answer by episodes: response_pdf.nc, surrogate.nc and the risk figures."""

import shutil
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from rolltail.constants import HOUR
from rolltail.formats.netcdf import write_dataset
from rolltail.groups.density import GroupEnsemble
from rolltail.groups.survey import density_variables, read_ensemble
from rolltail.methods.episodes.beside_groups import beside_groups
from rolltail.methods.episodes.choices import Episodes
from rolltail.methods.episodes.design_episodes import design_episode, with_mechanism
from rolltail.methods.episodes.events import Events
from rolltail.methods.episodes.findings import FEW_SAMPLES, Findings
from rolltail.methods.episodes.further_quantities import (
    EventsOf,
    InTheRuns,
    further_risk,
    in_the_runs,
)
from rolltail.methods.episodes.mesh_error import with_mesh_error
from rolltail.methods.episodes.posterior import Posterior
from rolltail.methods.episodes.rates import draw_rates
from rolltail.methods.episodes.surrogate_file import of_events, of_samples, of_the_worst_history
from rolltail.methods.episodes.targets import target_rates
from rolltail.methods.episodes.voyages import screen_in
from rolltail.methods.episodes.warnings import warnings_of
from rolltail.methods.episodes.window import CountingWindow
from rolltail.methods.interface import Answer, EpisodeFigures, Run, Stretch
from rolltail.methods.study import Study
from rolltail.risk.advice import advise
from rolltail.risk.distribution_file import distribution
from rolltail.risk.estimates import ONE_PERCENT, angle_risk, chance_within, extreme
from rolltail.risk.failure import failure_of
from rolltail.risk.figures import MODEL_ITSELF, Advice, AngleRisk, Risk, Unresolved
from rolltail.risk.long_term import LONG_RETURN
from rolltail.risk.rates import Rates, level_at
from rolltail.system.forking import side_by_side

LEAVES_OUT = (
    MODEL_ITSELF,
    "The error of the wave model and of the spectrum, and any change of the sea in the exposure.",
    "Anything that rolls the ship only in waves unlike all those simulated.",
)
_ON_COURSE = (
    "Broaching and surf-riding, since the ship holds its course and its mean speed. So too any "
    "course that was not asked for."
)
_PDF_SMOOTHING = 4


def answer_of(
    study: Study,
    findings: Findings[Posterior[Events]],
    runs: Sequence[Run],
    episodes: Episodes,
    events_of: EventsOf,
    rng: np.random.Generator,
) -> Answer:
    groups = read_ensemble(study.outputs.groups)
    further = in_the_runs(study, findings.posterior, runs)
    risk = course_risk(study, findings, groups, further, events_of, rng)
    return write_answer(study, findings, risk, further, runs, episodes, rng)


def course_risk(
    study: Study,
    findings: Findings[Posterior[Events]],
    groups: GroupEnsemble,
    further: Sequence[InTheRuns],
    events_of: EventsOf,
    rng: np.random.Generator,
) -> Risk:
    """All of its figures, but no design episode. Nothing is written."""
    risk, question, rates = _risk_of(study, findings, groups), study.question, {}
    for each in further:
        key = each.quantity.key
        found, rates[key] = further_risk(study, each, findings, events_of, rng)
        risk = risk.with_further({key: found})
    felt, posterior, criterion = rates.get("acceleration"), findings.posterior, question.failure
    if study.climate:  # the acceptable rate is for one sea, and not for a year's mean
        criterion = replace(criterion, acceptable_per_hour=None)
    failure = failure_of(criterion, question.exposure, findings.rates, felt)
    is_growing = posterior.fit.screen.whole_ship and posterior.is_drifting
    if (is_growing or (further and felt is None)) and failure.mark == "acceptable":
        failure = replace(failure, mark="undecided")
    return replace(risk, failure=failure)


def write_answer(
    study: Study,
    findings: Findings[Posterior[Events]],
    risk: Risk,
    further: Sequence[InTheRuns],
    runs: Sequence[Run],
    episodes: Episodes,
    rng: np.random.Generator,
) -> Answer:
    groups = read_ensemble(study.outputs.groups)
    risk = _with_design_episodes(risk, study, findings, episodes)
    _write_distribution(study, findings, risk, runs, groups)
    at_risk = np.ones(1)
    if study.climate:
        at_risk = findings.shares(extreme(findings.rates, 1.0, study.main_exposure).value)
    warnings = list(warnings_of(study, findings, runs, risk, at_risk))
    warnings += [warning for each in further for warning in each.warnings]
    figures = _figures(study, findings, int(at_risk.argmax()), groups, rng)
    return Answer(risk, warnings, episodes=figures)


def _write_distribution(
    study: Study,
    findings: Findings[Posterior[Events]],
    risk: Risk,
    runs: Sequence[Run],
    groups: GroupEnsemble,
) -> None:
    posterior = findings.posterior
    pdf = distribution(findings.rates, risk, "event", _PDF_SMOOTHING)
    write_dataset(study.outputs.pdf, pdf.assign_attrs(sea=study.sea.description))
    variables = density_variables(groups.density())
    variables |= of_events(posterior.events, findings.expected)
    variables |= of_samples(posterior, runs, findings.samples) | of_the_worst_history(posterior)
    write_dataset(study.outputs.surrogate, xr.Dataset(variables))


def _risk_of(study: Study, findings: Findings[Posterior[Events]], groups: GroupEnsemble) -> Risk:
    posterior, rates, question = findings.posterior, findings.rates, study.question
    exposure = question.exposure
    angles = (angle_risk(rates, angle, exposure) for angle in sorted(set(question.angles)))
    risk = Risk(
        exposure=exposure,
        groups_per_hour=groups.groups_per_hour,
        groups_observed=len(groups.amplitude),
        capsize_angle=question.capsize_angle,
        largest_observed=float(findings.expected[~posterior.events.is_modelled].max()),
        angles=[replace(each, per_group=None) for each in angles],
        capsize=replace(angle_risk(rates, question.capsize_angle, exposure), per_group=None),
        most_probable_extreme=replace(extreme(rates, 1.0, exposure), per_group=None),
        one_percent_extreme=replace(extreme(rates, ONE_PERCENT, exposure), per_group=None),
        tail_level=None,
        unresolved=Unresolved(
            None, chance_within(rates.unresolved * rates.events_per_hour, exposure)
        ),
        noise=float(np.median([each.correction.noise for each in findings.samples] or 0)),
        leaves_out=[
            *(LEAVES_OUT[:-1] if study.ship.is_the_screen else LEAVES_OUT),
            *([_ON_COURSE] if posterior.fit.screen.whole_ship else []),
            *(
                ["Wind."]
                if posterior.fit.screen.whole_ship and not posterior.conditions[0].wind
                else []
            ),
        ],
        advice=_advice(study, rates),
    )
    return with_mesh_error(risk, posterior.mesh_error) if posterior.mesh_error else risk


def _advice(study: Study, rates: Rates) -> Advice:
    exposure, fields = study.main_exposure, study.waves.realizations
    capsize = angle_risk(rates, study.question.capsize_angle, exposure)
    if study.climate:
        rare = extreme(rates, 1, LONG_RETURN * exposure)
        return advise(rates, rare, capsize, fields, f"the {LONG_RETURN}-year roll")
    return advise(rates, extreme(rates, ONE_PERCENT, exposure), capsize, fields)


def _with_design_episodes(
    risk: Risk, study: Study, findings: Findings[Posterior[Events]], episodes: Episodes
) -> Risk:
    shutil.rmtree(study.outputs.design, ignore_errors=True)

    def with_episode(row: AngleRisk, name: str) -> AngleRisk:
        path = study.outputs.design / f"{name}.nc"
        return replace(row, design_episode=design_episode(findings, row.angle, episodes, path))

    def with_danger() -> Risk:
        if not findings.posterior.fit.screen.whole_ship or study.climate:
            return risk
        return with_mechanism(risk, findings, episodes, study.outputs.design / "danger.nc")

    tasks: list[Callable[[], Any]] = [
        *(partial(with_episode, row, f"roll-{row.angle:g}") for row in risk.angles),
        partial(with_episode, risk.capsize, "capsize"),
    ]
    *angles, capsize, judged = side_by_side([*tasks, with_danger])
    return replace(judged, angles=angles, capsize=capsize)


def _figures(
    study: Study,
    findings: Findings[Posterior[Events]],
    worst: int,
    groups: GroupEnsemble,
    rng: np.random.Generator,
) -> EpisodeFigures:
    """The times and the Hs are those of the `worst` condition."""
    posterior, rates = findings.posterior, findings.rates
    window, pieces = posterior.windows[worst], posterior.stretches
    screen = screen_in(posterior.fit.screen, posterior.conditions[worst])
    return EpisodeFigures(
        brute_force=study.ship.is_the_screen,
        hours=sum(each.hours for each in dict.fromkeys(posterior.windows)),
        events_per_hour=rates.events_per_hour,
        independent_events=rates.events_observed,
        start=window.start,
        end=window.end,
        steady=not posterior.is_drifting if len(pieces) > 1 else None,
        hs_met=window.hs,
        by_time=[_stretch(study, posterior, each, rng) for each in pieces if len(each.rows)],
        screen=screen.named_values,
        by_groups=None if study.climate else beside_groups(posterior, groups, study.main_exposure),
        memory=screen.memory * screen.period,
        mesh_error=posterior.mesh_error,
        spectrum_met=posterior.spectrum_met,
    )


def _stretch(
    study: Study, posterior: Posterior[Events], window: CountingWindow, rng: np.random.Generator
) -> Stretch:
    rates = draw_rates(replace(posterior, events=window), rng, FEW_SAMPLES, whole=False)
    rate = target_rates(rates, window.hours, [], study.question.exposure / HOUR)[0]
    level = float(level_at(rates.estimate.per_hour[0], rates.levels, rate))
    return Stretch(window.start, window.end, level, window.hs)
