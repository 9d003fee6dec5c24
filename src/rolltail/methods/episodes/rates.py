"""The rate past each angle: the events' chances to pass it, summed, over the hours watched."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import fft

from rolltail.arrays import Array
from rolltail.methods.episodes.belief import Belief, Opinion
from rolltail.methods.episodes.watch import Watch
from rolltail.risk.rates import Draws, Rates

_LEVELS = 501
# The warped roll is counted in these bins. The margins take the scatter.
_BINS, _REACH, _MARGIN = 4096, 8.0, 4.5
_WIDTH = 2 * _REACH / _BINS
_WAVENUMBERS = 2 * np.pi * fft.rfftfreq(_BINS, _WIDTH)
_DRAWS_AN_OPINION = 5
# Fewer events than this in the whole ensemble are the normal distribution's, not the ship's.
_NEGLIGIBLE = 1e-3
# Of the part of the roll that the screen carries from before the episodes.
_CARRIED_ERROR = 0.5
# The highest level, over the highest roll expected.
_HEADROOM = 1.6
# The unseen event's tail is exponential, and this much longer than that of the highest events.
_LONGER_TAIL, _HIGHEST_CLUSTERS = 1.5, 20


def draw_rates(
    belief: Belief, rng: np.random.Generator, opinions: int, *, whole: bool = True
) -> Rates:
    """Unless `whole`, the ensemble is not redrawn."""
    watch, count = belief.watch, opinions * _DRAWS_AN_OPINION
    each_hour = watch.weight / watch.hours
    drawn = list(belief.opinions(opinions, rng)) if belief.observations else []
    levels = _levels(belief, drawn)
    events = np.full(count, each_hour.sum())
    resampled = _Resampler(watch, rng)
    if not drawn:
        estimate = counted(watch.scores[:, 0], each_hour, levels)
        surrogate = Draws(np.tile(estimate, (count, 1)), events)
        curves = [
            counted(watch.scores[:, 0], resampled.draw(), levels) for _ in range(count * whole)
        ]
        ensemble = combined = resampled.as_draws(curves) if whole else surrogate
    else:
        error, plain, both = _CARRIED_ERROR * belief.carried, [], []
        for opinion in drawn:
            weights = opinion.correction.weights.draws(_DRAWS_AN_OPINION, rng)
            latents = weights @ opinion.features.T + rng.normal(0, error, (len(weights), 1))
            plain += [*_scattered(opinion, latents, [each_hour] * len(latents), levels)]
            if whole:
                both += [*_scattered(opinion, latents, [resampled.draw() for _ in latents], levels)]
        least = _NEGLIGIBLE / watch.hours
        surrogate = Draws(_without_dust(np.array(plain), least), events)
        estimate = np.median(surrogate.per_hour, axis=0)
        ensemble = combined = surrogate
        if whole:
            combined = resampled.as_draws(_without_dust(np.array(both), least))
            # The ensemble's part alone, by the opinion that is nearest the estimate.
            distance = np.abs(np.log((surrogate.per_hour + least) / (estimate + least))).sum(axis=1)
            middle, again = drawn[distance.argmin() // _DRAWS_AN_OPINION], _Resampler(watch, rng)
            alone = np.concatenate(
                [
                    _scattered(middle, middle.latent[None], [each], levels)
                    for each in (each_hour, *(again.draw() for _ in range(count)))
                ]
            )
            ensemble = again.as_draws(estimate * alone[1:] / np.maximum(alone[0], least))
    independent = max(float(watch.weight.sum()) / watch.cluster_size(), 1.0)
    rates = Rates(
        levels,
        estimate=Draws(estimate[None], events[:1]),
        surrogate=surrogate,
        ensemble=ensemble,
        combined=combined,
        unresolved=belief.unresolved(),
        events_observed=independent,
        capsize_angle=belief.capsize_angle,
    )
    return replace(rates, unseen_reach=_unseen_reach(rates, watch))


def counted(roll: Array, each_hour: Array, levels: Array) -> Array:
    """Times an hour that each level is reached, by events that come `each_hour`."""
    bins = np.minimum(np.maximum(roll, 0) / levels[1] + 1e-9, len(levels) - 1).astype(np.intp)
    return np.cumsum(np.bincount(bins, each_hour, len(levels))[::-1], dtype=float)[::-1]


def expected_roll(opinions: Sequence[Opinion], capsize_angle: float) -> Array:
    """In each event."""
    roll = np.median([each.correction.warp.roll(each.latent) for each in opinions], axis=0)
    lost = np.mean([each.over_cliff for each in opinions], axis=0) > 0.5
    return np.where(lost, capsize_angle, np.minimum(roll, capsize_angle))


class _Resampler:
    """The bootstrap. A field's berths see the same waves, so they go together."""

    def __init__(self, watch: Watch, rng: np.random.Generator) -> None:
        self._watch, self._rng = watch, rng
        self._events_per_hour: list[float] = []

    def draw(self) -> Array:
        """How often each event comes, an hour."""
        watch, fields = self._watch, len(self._watch.field_hours)
        times_drawn = np.bincount(self._rng.integers(fields, size=fields), minlength=fields)
        hours = max(float(times_drawn @ watch.field_hours), 1e-9)
        each_hour = watch.weight * times_drawn[watch.field] / hours
        self._events_per_hour.append(float(each_hour.sum()))
        return each_hour

    def as_draws(self, curves: Sequence[Array] | Array) -> Draws:
        return Draws(np.array(curves), np.array(self._events_per_hour))


def _levels(belief: Belief, opinions: Sequence[Opinion]) -> Array:
    highest = belief.watch.scores[:, 0].max()
    if opinions:
        tops = [
            each.correction.warp.roll(each.latent.max() + 2 * each.correction.noise)
            for each in opinions
        ]
        highest = max(np.quantile(tops, 0.8), *(each.value for each in belief.observations))
    return np.linspace(0, min(max(_HEADROOM * highest, 1e-3), belief.capsize_angle), _LEVELS)


def _scattered(
    opinion: Opinion, latents: Array, each_hour: Sequence[Array], levels: Array
) -> Array:
    """A curve for each row of `latents`, which the scatter spreads."""
    inner = _REACH - _MARGIN
    bins = ((np.clip(latents, -inner, inner) + _REACH) / _WIDTH).astype(np.intp)
    counts = [
        np.bincount(row, often * (1 - opinion.over_cliff), _BINS)
        for row, often in zip(bins, each_hour, strict=True)
    ]
    noise = max(opinion.correction.noise, 2 * _WIDTH)  # any less would ring
    spread = fft.irfft(fft.rfft(counts) * np.exp(-((noise * _WAVENUMBERS) ** 2) / 2))
    above = np.cumsum(np.maximum(spread, 0)[:, ::-1], axis=1)[:, ::-1]
    places = (opinion.correction.warp.of_roll(levels) + _REACH) / _WIDTH
    places[0] = 0  # every event reaches 0
    curves = np.array([np.interp(places, np.arange(_BINS), row) for row in above])
    return curves + (np.array(each_hour) @ opinion.over_cliff)[:, None]


def _without_dust(curves: Array, least: float) -> Array:
    return np.where(curves > least, curves, 0.0)


def _unseen_reach(rates: Rates, watch: Watch) -> Array:
    """The chance that an event worse than any in the ensemble passes each level."""
    curve, levels = rates.estimate.per_hour[0] * watch.hours, rates.levels
    cluster = watch.weight.sum() / rates.events_observed
    start = int(np.argmax(curve <= max(_HIGHEST_CLUSTERS * cluster, curve[-1])))
    excess = curve[start:].sum() * levels[1] / max(curve[start], 1e-30)
    worst = levels[curve >= min(0.5, curve[0])][-1]
    return np.exp(-np.maximum(levels - worst, 0) / max(_LONGER_TAIL * excess, levels[1]))
