"""The rate past each angle: the events' chances to pass it, summed, over the hours counted."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from rolltail.arrays import Array
from rolltail.methods.episodes.events import Events
from rolltail.methods.episodes.posterior import Posterior, PosteriorSample, expected_roll
from rolltail.risk.rates import Draws, Rates

_LEVELS = 501
# The warped roll is counted in so many bins, at least this far to either side. The margin beyond
# takes the scatter.
_BINS, _REACH, _MARGIN = 4096, 3.5, 4.5
_DRAWS_A_SAMPLE = 5
# Of the part of the roll that the screen carries from before the episodes.
_CARRIED_ERROR = 0.5
# Of the scatter, which is only roughly normal, and only roughly alike in all events.
_SHAPE_ERROR = 0.4
# A roll up to this much larger than an upright run's is taken not to capsize the ship either.
_AS_FAR = 0.02
# The highest level, over the highest roll expected.
_HEADROOM = 1.6
# The unseen event's tail is exponential, and this much longer than that of the highest events.
_LONGER_TAIL, _HIGHEST_CLUSTERS = 1.5, 20


def draw_rates(
    posterior: Posterior[Events], rng: np.random.Generator, samples: int, *, whole: bool = True
) -> Rates:
    """Unless `whole`, the ensemble is not redrawn."""
    events, count = posterior.events, samples * _DRAWS_A_SAMPLE
    drawn = list(posterior.samples(samples, rng))
    levels, each_hour = _levels(posterior, drawn), events.weight / events.hours
    least, cluster, rescaling = events.negligible, posterior.cluster, posterior.rescaling
    by_the_screen = events.scores[:, 0] * (1 if rescaling is None else rescaling)

    def curves(sample: PosteriorSample | None, latents: Array, often: Sequence[Array]) -> Array:
        if sample is None:
            return np.array([counted(by_the_screen, each, levels) for each in often])
        return _without_dust(_scattered(sample, latents, often, levels), least)

    def resampled(sample: PosteriorSample | None, latents: Array) -> Array:
        return curves(sample, latents, [events.resampled(rng) for _ in latents])

    rolls: list[tuple[PosteriorSample | None, Array]] = [
        (each, _latent_draws(each, posterior, rng, whole)) for each in drawn
    ] or [(None, np.zeros((1, 1)))]
    plain = np.concatenate([curves(each, rows, [each_hour] * len(rows)) for each, rows in rolls])
    modelled = _without_dust(events.with_tail(plain, levels), least)
    estimate, counted_curve = np.median(modelled, axis=0), np.median(plain, axis=0)
    ensemble = combined = modelled
    if whole:
        # The ensemble's part alone is taken at the draw that is nearest the estimate.
        distance = np.abs(np.log((modelled + least) / (estimate + least))).sum(axis=1)
        middle, row = divmod(int(distance.argmin()), _DRAWS_A_SAMPLE)
        sample, latents = rolls[middle]
        ensemble = combined = resampled(
            sample, np.broadcast_to(latents[row], (count, latents.shape[1]))
        )
        if drawn:
            combined = np.concatenate([resampled(each, rows) for each, rows in rolls])
    share, past_the_runs = events.weight / events.weight.sum(), _past_the_runs(posterior, drawn)
    return Rates(
        levels,
        estimate=_as_draws(estimate[None]),
        surrogate=_as_draws(modelled),
        ensemble=_as_draws(ensemble),
        combined=_as_draws(combined),
        unresolved=posterior.unresolved(),
        events_observed=max(float(events.weight.sum()) / cluster, 1.0),
        limit=posterior.limit,
        cluster=cluster,
        unseen_reach=_unseen_reach(counted_curve * events.hours, levels, cluster),
        untried=float(share[past_the_runs & events.can_be_simulated].sum()),
        past_the_runs=float(share[past_the_runs].sum()),
        # What passes a level passes every lower one.
        crowding=np.maximum.accumulate(events.crowding(counted_curve)[::-1])[::-1],
    )


def _past_the_runs(
    posterior: Posterior[Events], samples: Sequence[PosteriorSample]
) -> NDArray[np.bool_]:
    """The events past the worst upright run. Once a run has capsized, the boundary tells."""
    if not samples or samples[0].boundary:
        return np.zeros(len(posterior.events.weight), bool)
    reached = max(each.value for each in posterior.observations if each.status == "completed")
    return expected_roll(samples, np.inf) > (1 + _AS_FAR) * reached


def counted(roll: Array, each_hour: Array, levels: Array) -> Array:
    """Times an hour that each level is reached, by events that come `each_hour`."""
    bins = np.minimum(np.maximum(roll, 0) / levels[1] + 1e-9, len(levels) - 1).astype(np.intp)
    return np.cumsum(np.bincount(bins, each_hour, len(levels))[::-1], dtype=float)[::-1]


def _as_draws(curves: Array) -> Draws:
    """Every event reaches the first level, which is 0."""
    return Draws(curves, curves[:, 0])


def _latent_draws(
    sample: PosteriorSample, posterior: Posterior[Events], rng: np.random.Generator, whole: bool
) -> Array:
    """The warped roll of every event, a row a draw. No further run lessens the mesh's doubt."""
    correction = sample.correction
    error = np.hypot(_CARRIED_ERROR * posterior.carried, _SHAPE_ERROR * correction.noise)
    weights = correction.weights.draws(_DRAWS_A_SAMPLE, rng)
    latents = weights @ sample.features.T + rng.normal(0, error, (_DRAWS_A_SAMPLE, 1))
    factor = posterior.rescaling
    if mesh := posterior.mesh_error:
        of_mesh = rng.lognormal(mesh.shift, mesh.spread * whole, (_DRAWS_A_SAMPLE, 1))
        factor = of_mesh if factor is None else of_mesh * factor
    if factor is None:
        return latents
    return correction.warp.of_roll(correction.warp.roll(latents) * factor)


def _levels(posterior: Posterior[Events], samples: Sequence[PosteriorSample]) -> Array:
    highest = posterior.events.scores[:, 0].max()
    if samples:
        tops = [
            each.correction.warp.roll(each.latent.max() + 2 * each.correction.noise)
            for each in samples
        ]
        highest = max(np.quantile(tops, 0.8), posterior.largest_run)
    if mesh := posterior.mesh_error:
        highest *= np.exp(max(mesh.shift + mesh.spread, 0))
    return np.linspace(0, min(max(_HEADROOM * highest, 1e-3), posterior.limit), _LEVELS)


def _scattered(
    sample: PosteriorSample, latents: Array, each_hour: Sequence[Array], levels: Array
) -> Array:
    """A curve for each row of `latents`, which the scatter spreads."""
    # A polar's quietest course may lie far under the runs, about which the warp is 0.
    middle = min(float(latents.max()), 0.0)
    latents, warped = latents - middle, sample.correction.warp.of_roll(levels) - middle
    inner = max(_REACH, float(min(latents.max(), warped[-1] + _REACH)))
    reach = inner + _MARGIN
    width = 2 * reach / _BINS
    bins = ((np.clip(latents, -inner, inner) + reach) / width).astype(np.intp)
    counts = [
        np.bincount(row, often * (1 - sample.sudden_capsize), _BINS)
        for row, often in zip(bins, each_hour, strict=True)
    ]
    noise = max(sample.correction.noise, 2 * width)  # any less would ring
    spread = fft.irfft(
        fft.rfft(counts) * np.exp(-2 * (np.pi * noise * fft.rfftfreq(_BINS, width)) ** 2)
    )
    above = np.cumsum(np.maximum(spread, 0)[:, ::-1], axis=1)[:, ::-1]
    places = (warped + reach) / width
    places[0] = 0  # every event reaches 0
    curves = np.array([np.interp(places, np.arange(_BINS), row) for row in above])
    return curves + (np.array(each_hour) @ sample.sudden_capsize)[:, None]


def _without_dust(curves: Array, least: float) -> Array:
    return np.where(curves > least, curves, 0.0)


def _unseen_reach(curve: Array, levels: Array, cluster: float) -> Array:
    """The chance that an event worse than any in the ensemble passes each level.

    `curve` counts the ensemble's events.
    """
    start = int(np.argmax(curve <= max(_HIGHEST_CLUSTERS * cluster, curve[-1])))
    excess = curve[start:].sum() * levels[1] / max(curve[start], 1e-30)
    worst = levels[curve >= min(0.5, curve[0])][-1]
    return np.exp(-np.maximum(levels - worst, 0) / max(_LONGER_TAIL * excess, levels[1]))
