"""Reasons not to take the answer by episodes at face value."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from rolltail.arrays import Array
from rolltail.methods.episodes.events import Events
from rolltail.methods.episodes.findings import Findings
from rolltail.methods.episodes.posterior import Posterior
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.spectrum_met import is_as_stated
from rolltail.methods.episodes.timing import COUNTED_ABOUT
from rolltail.methods.episodes.voyages import screen_in
from rolltail.methods.episodes.window import CountingWindow
from rolltail.methods.interface import Run
from rolltail.methods.study import Study
from rolltail.notes import Note
from rolltail.risk.estimates import short_exposure
from rolltail.risk.figures import Estimate, Risk
from rolltail.risk.warnings import beyond_reach, capsizes, of_the_question
from rolltail.sea.dispersion import GRAVITY, wavenumber
from rolltail.sea.suitability import is_too_shallow
from rolltail.waves.files import count_unsound_records
from rolltail.waves.settings import WaveFile, WaveSettings

_POOR_SCREEN = 0.12
_NEAR_THE_CUTOFF = 0.75
_LEAST_SHARE = 1e-3  # of the risk
# The share of its roll that a ship may lack when it is first counted.
_UNSETTLED = 0.03
NOTICEABLE = 0.05
"""A share of the risk."""


def warnings_of(
    study: Study,
    findings: Findings[Posterior[Events]],
    runs: Sequence[Run],
    risk: Risk,
    at_risk: Array,
) -> Iterator[str]:
    """`at_risk` holds each condition's share of the rate past the most probable extreme."""
    posterior, is_one_sea = findings.posterior, study.climate is None
    if is_one_sea or not study.ship.is_the_screen:
        yield from capsizes(risk, sum(run.status == "capsized" for run in runs))
    yield from _of_runs(posterior, runs, risk)
    families = {each.family: each for each in study.conditions}.values()
    fields = sum(each.solved for each in families)
    yield from _of_the_fields([file for each in families for file in each.unscaled], fields)
    yield from _of_the_conditions(study, posterior, at_risk)
    # A climate's rare figures come from each sea's model of its tail.
    if is_one_sea and (beyond := beyond_reach(risk, risk.largest_observed)):
        yield (
            f"In {float(f'{posterior.events.hours:.3g}'):g} hours of waves the ship seldom or "
            f"never reached {', '.join(beyond)}. Go by the intervals there, since the estimates "
            "may be far too low, or raise waves.realizations."
        )
    yield from of_the_question(risk, fields)
    yield from of_the_spectrum(posterior.spectrum_met, study.waves)
    if is_one_sea:
        yield from short_exposure(findings.rates, study.question.exposure, "event")


def _of_runs(posterior: Posterior[Events], runs: Sequence[Run], risk: Risk) -> Iterator[str]:
    observations = posterior.observations
    if not observations:
        return
    if failed := sum(each.status == "failed" for each in observations):
        effect = (
            f"Waves as severe have a chance of {risk.unresolved.probability:.2%} in the exposure, "
            "and the upper end of every interval takes them to capsize the ship."
            if risk.unresolved.probability > 0
            else "Worse episodes completed, so the fit covers the gap."
        )
        yield f"{failed} sample(s) failed, and tell only the roll that they had reached. {effect}"
    responses = [each.value for each in observations if each.status == "completed"]
    if not responses:
        yield "No sample stayed upright, so the roll in milder episodes is a guess."
    elif len(responses) > 2 and max(responses) == min(responses):
        yield (
            f"Every completed sample gave {responses[0]:g} degrees: check that the response "
            "model reads the episode's waves."
        )
    elif risk.noise > _POOR_SCREEN:
        yield (
            f"The fast model predicts the runs poorly: they scatter by about {risk.noise:.0%} "
            "around it. The intervals allow for that, so go by them. More samples, a better guess "
            "of the ship, or a history of each run's roll would narrow them."
        )
    if foreign := sum(each.foreign for each in observations):
        yield Note(
            f"{foreign} of the {len(observations)} samples are episodes of another sea. They help "
            "to fit the fast model, and do not count towards sampling.budget."
        )
    pairs = zip(runs, observations, strict=True)
    if unused := sum(
        run.status == "completed" and run.history.exists() and each.roll is None
        for run, each in pairs
    ):
        yield (
            f"The histories of {unused} sample(s) were left out of the fit. A history must span "
            "its episode, on the waves' own clock, and peak at the printed roll, in degrees."
        )


def _of_the_fields(files: Sequence[WaveFile], fields: int) -> Iterator[str]:
    retried, failed = count_unsound_records(files)
    if retried:
        yield Note(
            f"{retried} of {fields} wave realizations were too steep for the "
            "solver and were run again with stronger breaking, which lowers their tallest waves."
        )
    if failed:
        yield (
            f"{failed} of {fields} wave realizations failed at every attempt. "
            "They are the steepest, so the estimates are too low; the intervals allow for a "
            "capsize in each. Lower waves.order or waves.breaking_cutoff."
        )


def _of_the_conditions(study: Study, posterior: Posterior[Events], at_risk: Array) -> Iterator[str]:
    conditions, windows = posterior.conditions, posterior.windows
    at_risk = at_risk * (at_risk > _LEAST_SHARE)  # each of the others takes a run of the screen
    where = " in the seas that matter" if study.climate else ""
    screens = [screen_in(posterior.fit.screen, each) for each in conditions]
    lacking = [
        screen.lacking((window.start + window.end) / 2) if share and window.start else 0
        for screen, window, share in zip(screens, windows, at_risk, strict=True)
    ]
    if at_risk @ [window.start == 0 for window in windows] > 0.5:
        yield (
            f"Most ships capsize within a few waves of setting out{where}, so they are counted "
            "from their calm start. The rates are lower than those of a ship that is already "
            "rolling."
        )
    if at_risk @ lacking > _UNSETTLED:
        warm_up = screens[int(np.argmax(at_risk * lacking))].warm_up
        yield (
            f"This ship is so lightly damped that{where} its roll is still building up when the "
            f"waves end, and is about {at_risk @ lacking:.0%} too low. Raise waves.periods to "
            f"{math.ceil(warm_up) + COUNTED_ABOUT}."
        )
    if posterior.fit.screen.whole_ship and posterior.is_drifting:
        yield (
            "The roll is still growing when the voyages end, so only their last third counts, and "
            f"it may be far too low. Raise waves.periods to {2 * study.waves.periods:g} or more."
        )
    elif posterior.fit.screen.whole_ship:
        yield from _of_the_growth(screens, windows, at_risk)
    frequency = _resonant_frequency(posterior.fit.screen)
    resonant = wavenumber(frequency, study.sea.depth) / np.array([c.sea.k0 for c in conditions])
    past = resonant > _NEAR_THE_CUTOFF * study.waves.band[1]
    # Such seas seem to matter little for that very reason, so their time counts too.
    if max(at_risk @ past, past @ [each.state.share for each in conditions]) > NOTICEABLE:
        usual = float(np.median(resonant[past]))
        yield (
            f"The waves that resonate with this ship, at {usual:.1f} k0"
            f"{' in the longer seas' if study.climate else ''}, are at or past the end of the "
            f"wave grid, so its roll is too low. {_finer_grid(usual, study.waves)}"
        )
    # One sea is checked before its campaign starts.
    if study.climate and at_risk @ [is_too_shallow(c.sea) for c in conditions] > NOTICEABLE:
        yield (
            "The water is shallow for the seas that matter, so the wave solver is unreliable in "
            "them. Check sea.depth."
        )


def _of_the_growth(
    screens: Sequence[Screen], windows: Sequence[CountingWindow], at_risk: Array
) -> Iterator[str]:
    warm_ups = np.array([s.warm_up if x else 0 for s, x in zip(screens, at_risk, strict=True)])
    starts = np.array([each.start for each in windows])
    is_early = (starts > 0) & (starts < warm_ups)
    if at_risk @ is_early > 0.5:
        worst = int(np.argmax(at_risk * is_early))
        yield (
            f"Parametric roll may take {warm_ups[worst]:.0f} peak periods to grow, but rolls are "
            f"counted after {starts[worst]}, so they may be far too low. Raise waves.periods to "
            f"{2 * math.ceil(warm_ups[worst])} or more."
        )


def _resonant_frequency(screen: Screen) -> float:
    """In rad/s, of the longest deep-water waves that are met at, or nearest, the roll's."""
    roll = 2 * math.pi / screen.model.natural_period
    ahead = 4 * roll * screen.course.speed_with_waves / GRAVITY
    return 2 * roll / (1 + math.sqrt(max(1 - ahead, 0)))


def _finer_grid(resonant: float, waves: WaveSettings) -> str:
    """The advice that brings in waves of this wavenumber, in units of k0."""
    last = math.ceil(1.5 * resonant)
    if waves.keep_spectrum:
        return f"Raise waves.points_per_wavelength to {2 * last}."
    return f"Raise waves.breaking_cutoff to {last}, and waves.points_per_wavelength to twice that."


def of_the_spectrum(met: Estimate, waves: WaveSettings) -> Iterator[str]:
    """A miss that chance explains is in the intervals already."""
    if is_as_stated(met) is not False:
        return
    if not waves.keep_spectrum:
        why = "The waves change as they evolve: set waves.keep_spectrum to true to prevent that."
    elif met.value < 1:
        why = "Raise waves.points_per_wavelength if the ship is stiff, or else waves.realizations."
    else:
        why = "Steep waves add bound ones to the spectrum, most of all in shallow water."
    yield (
        f"Weighted by this ship's response, the waves had {met.value:.0%} of the stated spectrum's "
        f"amplitude, so its roll may be {abs(met.value - 1):.0%} too "
        f"{'low' if met.value < 1 else 'high'} for that spectrum. {why}"
    )
