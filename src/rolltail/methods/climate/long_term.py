"""What a climate adds to the answer: the yearly figures, and each sea's part in them."""

from collections.abc import Sequence
from dataclasses import astuple, replace
from itertools import compress, groupby

import numpy as np
from numpy.typing import ArrayLike

from rolltail.constants import HOUR, YEAR
from rolltail.methods.climate.posterior import ClimatePosterior
from rolltail.methods.climate.warnings import of_the_seas
from rolltail.methods.episodes.choices import Episodes
from rolltail.methods.episodes.design_episodes import design_episode
from rolltail.methods.episodes.findings import Findings
from rolltail.methods.interface import Answer, Run
from rolltail.methods.study import Study
from rolltail.risk.estimates import extreme
from rolltail.risk.figures import DesignEpisode, Risk
from rolltail.risk.long_term import LONG_RETURN, LongTerm, Part, SeaRisk, SeaShares, yearly

_OF_THE_TABLE = "The error of the table itself, whose tallest seas rest on few observations."


def with_long_term(
    answer: Answer,
    study: Study,
    findings: Findings[ClimatePosterior],
    runs: Sequence[Run],
    episodes: Episodes,
) -> Answer:
    risk = answer.risk
    long_term = _long_term(study, findings, runs, risk, episodes)
    lying = "lies beam on to long-crested waves all the time, with no speed"
    if winds := {each.wind.speed for each in study.conditions if each.wind}:
        wind = f"a wind of {max(winds):.3g} m/s" if len(winds) == 1 else "a wind that follows Hs"
        long_term = replace(long_term, wind=wind)
    if ship := findings.posterior.fit.screen.whole_ship:
        lying = f"meets the waves on one course all the time, {ship.course}"
        long_term = replace(long_term, course=str(ship.course))
    if study.courses[1:]:
        lying = "holds each course for its share of the time, in any sea"
        long_term = replace(long_term, course=f"{len(study.courses)} courses, each for its share")
    assumes = f"The ship {lying}, in {long_term.wind}, and never avoids a storm."
    risk = replace(risk, leaves_out=[assumes, _OF_THE_TABLE, *risk.leaves_out])
    warnings = [*answer.warnings, *of_the_seas(long_term)]
    return replace(answer, risk=risk, warnings=warnings, climate=long_term)


def _long_term(
    study: Study,
    findings: Findings[ClimatePosterior],
    runs: Sequence[Run],
    risk: Risk,
    episodes: Episodes,
) -> LongTerm:
    def episode(level: float, name: str) -> DesignEpisode | None:
        return design_episode(findings, level, episodes, study.outputs.design / f"{name}.nc")

    assert study.climate
    posterior, rates = findings.posterior, findings.rates
    families = {each.family: each for each in study.conditions}.values()
    usual, rare = (
        replace(extreme(rates, 1.0, years * YEAR), per_group=None) for years in (1, LONG_RETURN)
    )
    on_courses = _seas(findings, runs, risk, usual.value, rare.value)
    seas, beyond = _by_sea(on_courses), posterior.lies_beyond
    return LongTerm(
        source=study.climate.source,
        period_name=study.climate.period_name,
        one_year=usual,
        twenty_five_year=rare,
        angles=[yearly(row) for row in risk.angles],
        capsize=yearly(risk.capsize),
        worst_sea=max(seas, key=lambda sea: sea.share_of_risk.one_year),
        one_year_episode=episode(usual.value, "one-year"),
        twenty_five_year_episode=episode(rare.value, "twenty-five-year"),
        years_watched=posterior.events.hours * HOUR / YEAR,
        ensembles=len(families),
        fields=sum(condition.solved for condition in families),
        failed_fields=sum(condition.unsolved(condition.solved) for condition in families),
        height_met=posterior.events.height_met,
        first_pass_only=_part(
            findings, [sea.fields <= study.sampling.first_pass for sea in on_courses], usual.value
        ),
        too_steep=_part(findings, [sea.too_steep for sea in on_courses], usual.value),
        beyond_the_runs=_part(
            findings, beyond(np.array([(sea.hs, sea.tp) for sea in on_courses])) > 0, usual.value
        )
        if posterior.observations
        else None,
        seas=seas,
    )


def _part(findings: Findings[ClimatePosterior], seas: ArrayLike, level: float) -> Part:
    """Of the seas that are marked true, in the rate past the level."""
    pool, chosen = findings.posterior.events, np.asarray(seas, bool)
    chance = findings.posterior.chances(findings.samples, level)
    rates = pool.per_hour @ (chance * chosen[pool.sea]).astype("f4")
    shares = rates / max(float(pool.per_hour[0] @ chance), 1e-300)
    return Part(
        seas=len({sea.condition.state.cell for sea in compress(pool.seas, chosen)}),
        share_of_time=float(chosen @ [sea.condition.state.share for sea in pool.seas]),
        share_of_risk=float(shares[0]),
        at_most=float(max(np.quantile(shares[1:], 0.975), shares[0])),
    )


def _by_sea(on_courses: Sequence[SeaRisk]) -> list[SeaRisk]:
    """Over all courses, which come together for each sea."""
    seas = []
    for _, group in groupby(on_courses, key=lambda sea: (sea.hs, sea.period)):
        parts = list(group)
        shares = [[*astuple(each.share_of_risk)] for each in parts]
        summed = (np.sum(each, axis=0).tolist() for each in zip(*shares, strict=True))
        seas.append(
            replace(
                max(parts, key=lambda each: each.fields),
                share_of_time=sum(each.share_of_time for each in parts),
                share_of_risk=SeaShares(*summed),
                hours=sum(each.hours for each in parts),
            )
        )
    return seas


def _seas(
    findings: Findings[ClimatePosterior], runs: Sequence[Run], risk: Risk, usual: float, rare: float
) -> list[SeaRisk]:
    levels = usual, rare, risk.capsize_angle, *(row.angle for row in risk.angles)
    shares = np.transpose([findings.shares(level) for level in levels]).tolist()
    simulated = [(getattr(run.choice, "hs", 0), getattr(run.choice, "tp", 0)) for run in runs]
    return [
        SeaRisk(
            hs=(state := sea.condition.state).hs,
            period=state.period,
            tp=state.tp,
            share_of_time=state.share,
            share_of_risk=SeaShares(one_year, twenty_five_year, angles, capsize),
            fields=sea.fields,
            hours=sea.hours,
            hs_met=sea.window.hs if sea.fields else state.hs,
            runs=simulated.count((state.hs, state.tp)),
            too_steep=sea.condition.stands_in,
        )
        for sea, (one_year, twenty_five_year, capsize, *angles) in zip(
            findings.posterior.events.seas, shares, strict=True
        )
    ]
