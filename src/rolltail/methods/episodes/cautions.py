"""Reasons not to take the answer by episodes at face value."""

import math
from collections.abc import Iterator, Sequence

from rolltail.methods.episodes.belief import Belief
from rolltail.methods.episodes.events import Events
from rolltail.methods.episodes.timing import WATCHED_ABOUT
from rolltail.methods.episodes.watch import Watch
from rolltail.methods.interface import Run, Study
from rolltail.notes import note
from rolltail.risk.cautions import beyond_reach, capsizes, of_the_question
from rolltail.risk.figures import Risk
from rolltail.sea.dispersion import wavenumber
from rolltail.waves.files import count_unsound_records

_POOR_SCREEN = 0.12
NEAR_THE_CUTOFF = 0.75
# Shares of the roll: what a ship may lack when it is first watched, and a sea of its Hs.
UNSETTLED, LOST_HEIGHT = 0.03, 0.05


def cautions(study: Study, belief: Belief[Watch], runs: Sequence[Run], risk: Risk) -> Iterator[str]:
    yield from capsizes(risk, sum(run.status == "capsized" for run in runs))
    yield from of_runs(belief, runs, risk)
    yield from _of_the_watch(study, belief)
    if beyond := beyond_reach(risk, risk.largest_observed):
        yield (
            f"In {float(f'{belief.watch.hours:.3g}'):g} hours of waves the ship seldom or never "
            f"reached {', '.join(beyond)}. Go by the intervals there, since the estimates may be "
            "far too low, or raise waves.realizations."
        )
    yield from of_the_question(risk, study.waves.realizations)


def of_runs(belief: Belief[Events], runs: Sequence[Run], risk: Risk) -> Iterator[str]:
    observations = belief.observations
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
        yield note(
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


def _of_the_watch(study: Study, belief: Belief[Watch]) -> Iterator[str]:
    watch, screen = belief.watch, belief.fit.screen
    retried, failed = count_unsound_records(study.wave_files)
    if retried:
        yield note(
            f"{retried} of {study.waves.realizations} wave realizations were too steep for the "
            "solver and were run again with stronger breaking, which lowers their tallest waves."
        )
    if failed:
        yield (
            f"{failed} of {study.waves.realizations} wave realizations failed at every attempt. "
            "They are the steepest, so the estimates are too low; the intervals allow for a "
            "capsize in each. Lower waves.order or waves.breaking_cutoff."
        )
    if watch.start == 0:
        yield (
            "Most ships capsize within a few waves of setting out, so they are counted from their "
            "calm start. The rates are lower than those of a ship that is already rolling."
        )
    elif (lacking := screen.lacking((watch.start + watch.end) / 2)) > UNSETTLED:
        yield (
            f"This ship is so lightly damped that its roll is still building up when the waves "
            f"end, and is about {lacking:.0%} too low. Raise waves.periods to "
            f"{math.ceil(screen.warm_up) + WATCHED_ABOUT}."
        )
    resonant = float(wavenumber(2 * math.pi / screen.model.natural_period, study.sea.depth))
    if resonant > NEAR_THE_CUTOFF * study.waves.band[1] * study.sea.k0:
        yield (
            f"The waves that resonate with this ship, at {resonant / study.sea.k0:.1f} k0, are at "
            "or past the end of the wave grid, so its roll is too low. Raise "
            f"waves.breaking_cutoff to {math.ceil(1.5 * resonant / study.sea.k0)}, and "
            "waves.points_per_wavelength to twice that."
        )
    if abs(watch.hs / study.sea.hs - 1) > LOST_HEIGHT:
        yield (
            f"The ships met an Hs of {watch.hs:.3g} m, not {study.sea.hs:.3g} m, and the answer is "
            "for that. Breaking takes energy out as waves.periods grows, and the fields' heights "
            "differ by chance if waves.realizations is small."
        )
