"""Responses other than the roll, from the runs and the fields that were chosen for the roll.

The screen keeps the parameters that the roll gave it, and gets a correction of its own.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from rolltail.methods.episodes.events import Events
from rolltail.methods.episodes.findings import Findings, findings_of
from rolltail.methods.episodes.fitting import Fit, Observation, waves_in
from rolltail.methods.episodes.posterior import Posterior
from rolltail.methods.episodes.run_motion import motions_of
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.interface import Run
from rolltail.methods.study import Study
from rolltail.response.fast import Motion
from rolltail.response.quantity import Quantity
from rolltail.risk.figures import QuantityRisk
from rolltail.risk.quantity import quantity_risk, with_the_rolls_unknowns
from rolltail.risk.rates import Rates

_Inferred = TypeVar("_Inferred", bound=Posterior[Events])

EventsOf = Callable[[Screen, Sequence[float]], Events]
"""Screens the fields again, for the rates past some levels."""


@dataclass(frozen=True, eq=False)
class InTheRuns:
    """A quantity in the runs that are `kept`, and by the screen. Without a fit it has no answer."""

    quantity: Quantity
    levels: Sequence[float]
    warnings: list[str]
    fit: Fit | None = None
    kept: Sequence[int] = ()
    observations: Sequence[Observation] = ()


def in_the_runs(study: Study, roll: Posterior[Events], runs: Sequence[Run]) -> list[InTheRuns]:
    """Each quantity that is asked for."""
    return [_of_one(study, *each, roll, runs) for each in study.question.further]


def further_risk(
    study: Study,
    known: InTheRuns,
    roll: Findings[Posterior[Events]],
    events_of: EventsOf,
    rng: np.random.Generator,
) -> tuple[QuantityRisk | None, Rates | None]:
    """The figures and their rates, if they can be had."""
    if known.fit is None:
        return None, None
    quantity, levels, runs = known.quantity, known.levels, len(known.kept)
    posterior = posterior_of(known, roll.posterior, events_of)
    rates = with_the_rolls_unknowns(findings_of(posterior, rng).rates, roll.rates)
    is_long_term = study.climate is not None
    return quantity_risk(rates, quantity, levels, study.main_exposure, runs, is_long_term), rates


def posterior_of(known: InTheRuns, roll: _Inferred, events_of: EventsOf) -> _Inferred:
    assert known.fit
    return replace(
        roll.of_runs(known.kept),
        fit=known.fit,
        observations=known.observations,
        events=events_of(known.fit.screen, known.levels),
        limit=known.quantity.limit,
    )


def _of_one(
    study: Study,
    quantity: Quantity,
    levels: Sequence[float],
    roll: Posterior[Events],
    runs: Sequence[Run],
) -> InTheRuns:
    screen = replace(roll.fit.screen, other=quantity)
    pairs = roll.in_their_seas(screen)
    screens, observations = [each for each, _ in pairs], [each for _, each in pairs]
    runs = runs[: len(pairs)]  # the screen that is the ship has no observations
    own = [each.motion(waves_in([seen], each)) for each, seen in pairs]
    motions, warnings = motions_of(
        quantity, runs, observations, [each.of_ship(0) for each in own], [s.step for s in screens]
    )
    if not (study.ship.is_the_screen or any(motions)):
        lack = f"risk.{quantity.key} has no answer, since no completed run gives its motion."
        return InTheRuns(quantity, levels, [*warnings, lack])
    kept = [n for n, run in enumerate(runs) if motions[n] or run.status == "capsized"]
    predicted = [_left_out(screens[n], own[n], roll.fit.predicted[n]) for n in kept]
    seen = [
        replace(observations[n], value=_largest(screens[n], motions[n]), roll=None) for n in kept
    ]
    return InTheRuns(quantity, levels, warnings, Fit(screen, np.array(predicted)), kept, seen)


def _largest(screen: Screen, motion: Motion | None) -> float:
    """Without a motion, that of a capsize."""
    return float(screen.largest(motion)) if motion else screen.limit


def _left_out(screen: Screen, own: Motion, left_out: float) -> float:
    """As if fitted without this run: by the share that its roll then changes, to `left_out`."""
    largest, roll = (float(s.largest(own)[0]) for s in (screen, replace(screen, other=None)))
    is_upright = largest < screen.limit and left_out < screen.capsize_angle
    return largest * left_out / roll if is_upright and roll > 0 else largest
