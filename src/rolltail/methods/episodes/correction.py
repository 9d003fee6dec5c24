"""What the fitted screen still gets wrong: a Gaussian process over each event's scores.

It learns the difference between the simulated roll and the screen's in the same episode, after a
warp. With power 0 that is the logarithm of their ratio; with 1, the difference in degrees.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.linalg import helmert

from rolltail.arrays import Array
from rolltail.methods.episodes.fitting import Observation
from rolltail.methods.episodes.peaks import INDICATORS
from rolltail.surrogate.evidence import log_evidence, representatives
from rolltail.surrogate.weights import Weights, bumps

# All tuned, on the ships that the package's docstring names.
# With the prior probability of each. Errors of a linear ship in a linear sea are in degrees.
_POWERS = {0.0: 0.15, 0.5: 0.35, 1.0: 0.5}
# Standard deviations, as shares of the roll: of its slope against a score, and of its scatter.
_SIGNALS, _USUAL_SIGNAL = np.geomspace(0.01, 2, 12), 0.15
_NOISES, _USUAL_NOISE = np.geomspace(0.003, 0.6, 26), 0.06
_DOUBT = 1.3
_BUMPS, _BUMP_SCALE = 24, 0.6
# A screen that lacks something usually lacks one thing, so one indicator may matter far more.
_OTHER_INDICATORS = 0.15
_CURVATURES = (0.03, 0.3, 1.0)
# A linear ship's standard deviation of roll, as a share of its extreme.
_LINEAR_SPREAD = 0.3
# Of the roll in another sea than the runs'.
_FOREIGN = 0.05
# Of the runs' roll: a smaller one has this logarithm. A polar's courses differ far more.
_LEAST_SHARE, _LEAST_OF_COURSES = 0.02, 1e-3
# Of the difference between courses, over that of the slope against a score.
_COURSE_EFFECTS = (0.3, 0.7, 1.5)


@dataclass(frozen=True)
class Inputs:
    """What the scores end with, where the runs are on several courses."""

    course_features: int = 0
    """So many columns, which are not warped."""
    has_level: bool = False
    """Whether the column before those is the screen's extreme on the event's course."""


@dataclass(frozen=True, eq=False)
class Warp:
    """`usual` holds the roll and the indicators at which it is 0, with a slope of 1 in shares."""

    power: float
    usual: Array
    factor: float
    """The screen's roll is multiplied by this first."""
    least: float = _LEAST_SHARE

    def of_roll(self, roll: Array | float) -> Array:
        return self._box_cox(np.asarray(roll) / self.usual[0])

    def roll(self, latent: Array) -> Array:
        if self.power == 0:
            return self.usual[0] * np.exp(np.minimum(latent, 10))
        return self.usual[0] * np.maximum(1 + self.power * latent, 0) ** (1 / self.power)

    def features(self, scores: Array, foreign: Array | float = 0.0) -> Array:
        """A constant, whether the sea is another, the warped scores, bumps over those, and any
        scores that are not warped."""
        scores, plain = np.hsplit(scores, [len(self.usual)])
        warped = self._box_cox(scores * [self.factor, *[1] * (len(self.usual) - 1)] / self.usual)
        first = np.ones((len(scores), 2)) * np.stack(np.broadcast_arrays(1.0, foreign), axis=-1)
        return np.hstack([first, warped, bumps(warped / _BUMP_SCALE, _BUMPS), plain])

    def _box_cox(self, share: Array) -> Array:
        if self.power == 0:
            return np.log(np.maximum(share, self.least))
        return (np.maximum(share, 0) ** self.power - 1) / self.power


SCREEN = 2
"""The column of the features that holds the screen's warped roll."""


@dataclass(frozen=True, eq=False)
class Correction:
    """The warped roll is `features @ weights` plus scatter of deviation `noise`."""

    warp: Warp
    weights: Weights
    noise: float
    prior: Weights

    def predicted(self, features: Array, weights: Weights | None = None) -> Array:
        """(3, point): the middle roll, and the lower and upper ends of its 95% interval."""
        weights = weights or self.weights
        spread = np.sqrt(weights.variance(features) + self.noise**2)
        return self.warp.roll(features @ weights.mean + np.array([[0], [-1.96], [1.96]]) * spread)

    def left_out(self, observations: Sequence[Observation], scores: Array) -> Array:
        """Likewise for each completed run, from the other completed ones. NaN for the rest."""
        features = self.warp.features(
            scores, np.array([each.foreign for each in observations], float)
        )
        latent = self.warp.of_roll(np.array([each.value for each in observations]))
        completed = np.flatnonzero([each.status == "completed" for each in observations])
        predictions = np.full((3, len(scores)), np.nan)
        for run in completed:
            others = completed[completed != run]
            weights = self.prior.given(features[others], latent[others], self.noise**2)
            predictions[:, [run]] = self.predicted(features[[run]], weights)
        return predictions


def fit_corrections(
    observations: Sequence[Observation], scores: Array, count: int, inputs: Inputs | None = None
) -> list[Correction]:
    """Equally likely ones. `scores` are those of the observations' episodes."""
    values = np.array([each.value for each in observations])
    status = np.array([each.status for each in observations])
    foreign = np.array([float(each.foreign) for each in observations])
    # Capsizes are the capsize boundary's to explain, unless nothing else is known.
    exact = status == ("completed" if "completed" in status else "capsized")
    bounded = (status == "failed") & (values > 0)
    inputs = inputs or Inputs()
    indicators = scores.shape[1] - inputs.course_features - 1
    warps = _warps(values[exact], scores[exact, : 1 + indicators], inputs)
    features = [warp.features(scores, foreign) for warp in warps]
    relevances = (
        np.ones(indicators),
        *(_OTHER_INDICATORS + (1 - _OTHER_INDICATORS) * np.eye(indicators)),
    )
    effects = np.outer(_COURSE_EFFECTS, np.ones(inputs.course_features))
    grid = product(relevances, _CURVATURES, effects if inputs.course_features else effects[:1])
    shapes = [_deviations(*each) for each in grid]
    means = [_expected(w, table[exact], inputs) for w, table in zip(warps, features, strict=True)]
    log_weight = np.array(
        [
            [_log_weight(warp, table[exact], values[exact], mean, shape) for shape in shapes]
            for warp, table, mean in zip(warps, features, means, strict=True)
        ]
    )
    corrections = []
    chosen = np.unravel_index(representatives(log_weight, count), log_weight.shape)
    for w, shape, signal, noise in zip(*chosen, strict=True):
        deviations = np.concatenate([[1.0, _FOREIGN], _SIGNALS[signal] * shapes[shape]])
        prior = Weights(means[w][noise], np.diag(deviations**2))
        latent, variance = warps[w].of_roll(values), _NOISES[noise] ** 2
        weights = prior.given(features[w][exact], latent[exact], variance)
        weights = weights.given_above(features[w][bounded], latent[bounded], variance)
        corrections.append(Correction(warps[w], weights, _NOISES[noise], prior))
    return corrections


def _warps(values: Array, scores: Array, inputs: Inputs) -> list[Warp]:
    usual = np.maximum([values.mean(), *scores[:, 1:].mean(axis=0)], 1e-6)
    factor = usual[0] / max(float(scores[:, 0].mean()), 1e-9)
    # An error in degrees cannot hold from a calm to a storm, nor from a quiet course to a bad one.
    powers = [0.0] if _spans_seas(usual) else _POWERS
    least = _LEAST_OF_COURSES if inputs.has_level else _LEAST_SHARE
    return [Warp(power, usual, factor, least) for power in powers]


def _spans_seas(scores: Array) -> bool:
    return len(scores) > 1 + len(INDICATORS)


def _expected(warp: Warp, features: Array, inputs: Inputs) -> Array:
    """The weights before any run, a row for each scatter.

    The screen's roll counts for what it would if ship and screen varied as widely. Across seas,
    the rest goes to the tallest wave, since calm water rolls no ship. Across courses, it goes to
    the course's level: a screen that ranks one course's events badly may still rank the courses.
    """
    anchor = SCREEN + (len(warp.usual) - 1 if inputs.has_level else 1 + INDICATORS.index("tall"))
    varying = features[:, SCREEN] - inputs.has_level * features[:, anchor]
    spread = max(_LINEAR_SPREAD, 1.5 * float(varying.std()))
    weights = np.zeros((len(_NOISES), features.shape[1]))
    weights[:, SCREEN] = np.sqrt(np.maximum(1 - (_NOISES / spread) ** 2, 0))
    if _spans_seas(warp.usual):
        weights[:, anchor] = 1 - weights[:, SCREEN]
    return weights


def _deviations(relevance: Array, curvature: float, courses: Array) -> Array:
    return np.concatenate([[1.0], relevance, np.full(_BUMPS, curvature), courses])


def _log_weight(warp: Warp, features: Array, values: Array, means: Array, shape: Array) -> Array:
    """By signal and noise. The constant is left free, by weighing only differences between runs."""
    doubted = np.log(_SIGNALS[:, None] / np.hypot(_USUAL_SIGNAL, 2 * _NOISES)) ** 2
    log_prior = -(doubted + np.log(_NOISES / _USUAL_NOISE) ** 2) / (2 * _DOUBT**2)
    log_prior += np.log(_POWERS[warp.power])
    if len(values) < 2:
        return log_prior
    contrasts = helmert(len(values))
    spanned = contrasts @ features[:, SCREEN:] * shape
    latents = (warp.of_roll(values) - means @ features.T) @ contrasts.T
    slope = (warp.power - 1) * np.log(np.maximum(values / warp.usual[0], warp.least)).sum()
    evidence = log_evidence(spanned @ spanned.T, latents, _SIGNALS, _NOISES)
    return log_prior + slope + np.diagonal(evidence, axis1=0, axis2=2)
