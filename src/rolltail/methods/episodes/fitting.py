"""Fitting the screen's parameters to the simulated episodes.

The fit is bounded and held by each parameter's prior. It matches the largest roll of each run and,
where there is a history, its envelope: on a raw history, a phase error would be "mended" by
shrinking the roll.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from operator import attrgetter

import numpy as np
from scipy.optimize import least_squares

from rolltail.arrays import Array, batches
from rolltail.methods.episodes.screen import Screen, values_at
from rolltail.response.fast import Motion, Series
from rolltail.response.interface import Status
from rolltail.response.surfaces import Nearby, waves_around
from rolltail.sea.course import BEAM_ON, Course
from rolltail.sea.wind import WindRecord
from rolltail.waves.lanes import WIDTH
from rolltail.waves.records import INSTANTS_A_PERIOD
from rolltail.waves.tracks import TrackWaves

# All tuned, on the ships that the package's docstring names.
_FEWEST_RUNS = 3
# The misfit that the search starts by allowing, and the least that it ever expects.
_FIRST_SCATTER, _LEAST_SCATTER = 0.06, 0.015
# In spreads of a parameter.
_SCAN = (-1.6, -0.8, -0.35, 0.35, 0.8, 1.6)
_STEP, _LONGEST_STEP = 0.02, 1.0
_STARTS = 3
# While the runs still miss by this share, the search may be in the wrong valley.
_POOR, _MORE_STARTS, _TRIED = 0.05, 5, 64
_SEARCH_STEPS, _FINAL_STEPS = 6, 8
# A history counts as this many more runs.
_WORTH_OF_A_HISTORY = 3
# On many courses, a search that leaves this scatter is the last.
_GOOD = 0.1
# In spreads. A valley of parametric roll is about one step wide.
_STIFFNESSES, _HARDENINGS = np.linspace(-2, 2.4, 23), (0.0, 1.2)

Values = tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Observation:
    """A simulated episode, on the instants of today's sea. `value` is as a `Run`'s."""

    elevation: Array
    status: Status
    value: float
    roll: Array | None = None
    foreign: bool = False
    """Whether it comes from another sea."""
    surface: Nearby | None = None
    """For a whole ship, on the same instants."""
    wave: float = 1.0
    """The period at which the peak's waves are met, in peak periods."""
    course: Course = BEAM_ON
    wind: WindRecord | None = None


@dataclass(frozen=True, eq=False)
class Fit:
    screen: Screen
    predicted: Array
    """The screen's largest roll in each episode, as if it had been fitted without that one."""


def aligned(rows: Sequence[Array]) -> Series:
    """Ending together. The shorter ones are calm for longer first."""
    longest = max(map(len, rows))
    return np.array([np.pad(row, (longest - len(row), 0)) for row in rows], np.float32)


def waves_in(observations: Sequence[Observation], screen: Screen) -> TrackWaves:
    """A ship for each, ending together."""
    waves = screen.waves_of(aligned([each.elevation for each in observations]))
    if ship := screen.whole_ship:
        surfaces = [each.surface for each in observations if each.surface]
        assert len(surfaces) == len(observations), "every episode has its surface"
        waves = waves_around(ship, surfaces, waves.step)
    return replace(waves, wind=WindRecord.of_ships([each.wind for each in observations]))


def rolls_in(
    observations: Sequence[Observation], screen: Screen
) -> Callable[[Sequence[Values]], Iterable[Series]]:
    """From sets of the screen's values to each one's roll in every episode, on its own course."""
    if not screen.whole_ship:
        motion = screen.in_waves(waves_in(observations, screen))
        return lambda variants: (motion(values).roll for values in variants)
    courses, fleets = [each.course.label for each in observations], []
    instants = max(len(each.elevation) for each in observations) * screen.finer
    for course in dict.fromkeys(courses):
        rows = [row for row, each in enumerate(courses) if each == course]
        there = screen.on(observations[rows[0]].course)
        waves = waves_in([observations[row] for row in rows], there).refined(screen.finer)
        assert there.whole_ship
        fleets.append((rows, there.model, there.whole_ship.in_waves(waves)))

    def rolls(variants: Sequence[Values]) -> Series:
        offsets = [replace(screen, values=values).offsets for values in variants]
        found = np.zeros((len(variants), len(observations), instants), np.float32)
        for rows, model, motion in fleets:
            for some in batches(range(len(variants)), max(2 * WIDTH // len(rows), 1)):
                roll = motion([values_at(model, offsets[each]) for each in some]).roll
                roll = roll.reshape(len(some), len(rows), -1)
                found[some[0] : some[-1] + 1, rows, -roll.shape[2] :] = roll
        return found

    return lambda variants: (roll for some in batches(variants, WIDTH) for roll in rolls(some))


def peaks_in(observations: Sequence[Observation], screen: Screen) -> Array:
    """The screen's largest roll in each episode."""
    (roll,) = rolls_in(observations, screen)([screen.values])
    return screen.largest(Motion.of_roll(roll))


def fit_screen(guess: Screen, observations: Sequence[Observation]) -> Fit:
    """The guess is kept if the fit predicts the runs no better."""
    misfit = _Misfit(guess, observations)
    unfitted = Fit(guess, misfit.peaks(np.zeros(len(guess.values))))
    if misfit.completed.sum() < _FEWEST_RUNS or not guess.values or misfit.reference <= 0:
        return unfitted
    searches = [misfit.descend(start, _FIRST_SCATTER, _SEARCH_STEPS) for start in misfit.starts()]
    best = min(searches, key=lambda search: search.cost)
    if misfit.scatter(misfit.peaks(best.position)) > _POOR:
        more = misfit.scattered_starts(best.position)
        searches += [misfit.descend(start, _FIRST_SCATTER, 2 * _SEARCH_STEPS) for start in more]
        best = min(searches, key=lambda search: search.cost)
    fitted = misfit.polished(best)
    return min(fitted, unfitted, key=lambda fit: misfit.scatter(fit.predicted))


def fit_until_good(guess: Screen, observations: Sequence[Observation], earlier: Values) -> Fit:
    """For runs on many courses, each of which makes every search dearer.

    Parametric roll makes several valleys, so searches start from the `earlier` offsets, from other
    stiffnesses, and then from about the best so far, until one predicts the runs well.
    """
    misfit, origin = _Misfit(guess, observations), np.zeros(len(guess.values))
    if misfit.completed.sum() < _FEWEST_RUNS or misfit.reference <= 0:
        return Fit(guess, misfit.peaks(origin))
    searches: list[_Descent] = []

    def starts() -> Iterator[Array]:
        if earlier:
            yield np.array(earlier)
        yield from misfit.tunings()
        yield from misfit.scattered_starts(min(searches, key=attrgetter("cost")).position)

    for start in starts():
        searches.append(misfit.descend(start, _FIRST_SCATTER, _SEARCH_STEPS))
        if misfit.scatter(misfit.peaks(searches[-1].position)) <= _GOOD:
            break
    return misfit.polished(min(searches, key=attrgetter("cost")))


def scatter(predicted: Array, observations: Sequence[Observation]) -> float:
    """Of the completed runs, once a constant factor has been taken out."""
    completed = [each.status == "completed" for each in observations]
    values = np.array([each.value for each in observations])[completed]
    if len(values) < 2 or not values.any():
        return 0.0
    roots, targets = np.sqrt(predicted[completed]), np.sqrt(values)
    scaled = roots * targets.sum() / max(roots.sum(), 1e-30)
    return 2 * float(np.std(scaled - targets, ddof=1)) / float(values.mean()) ** 0.5


def tried_on(fit: Fit, observations: Sequence[Observation]) -> Fit:
    """The observations begin with those that it was fitted to. The rest test it as it is."""
    screen, later = fit.screen, observations[len(fit.predicted) :]
    if not later:
        return fit
    return Fit(screen, np.append(fit.predicted, peaks_in(later, screen)))


@dataclass(frozen=True, eq=False)
class _Descent:
    """Where a search ended, in spreads from the guess, with the residuals over their scatter."""

    position: Array
    residuals: Array
    slopes: Array
    cost: float


class _Misfit:
    """Residuals are differences of square roots: between degrees and shares, as errors are."""

    def __init__(self, guess: Screen, observations: Sequence[Observation]) -> None:
        self._guess, parameters = guess, guess.model.parameters
        self._spread = np.array([each.spread for each in parameters])
        ends = np.array([(each.lower, each.upper) for each in parameters]).reshape(-1, 2).T
        self._bounds = (ends - guess.values) / self._spread
        self._observations, self._rolls = observations, rolls_in(observations, guess)
        self.completed = np.array([each.status == "completed" for each in observations])
        values = np.array([each.value for each in observations])
        self.reference = float(values[self.completed].mean()) if self.completed.any() else 0.0
        # Past the worst upright run a ship may capsize at once, which no screen need follow.
        self._targets = np.minimum(values, values[self.completed].max(initial=0))

        swing = max(guess.model.natural_period / guess.period, 1)
        self._window = round(swing * INSTANTS_A_PERIOD)
        self._windows = max(len(each.elevation) for each in observations) // self._window
        rolls = [
            each.roll
            if each.roll is not None and each.status == "completed"
            else 0 * each.elevation
            for each in observations
        ]
        self._envelopes = self._envelope(aligned(rolls))
        # The calm start says little.
        telling = self._envelopes > 0.2 * self._envelopes.max(axis=1, keepdims=True, initial=0)
        counts = np.maximum(telling.sum(axis=1, keepdims=True), 1)
        self._weights = telling * np.sqrt(_WORTH_OF_A_HISTORY / counts)

    def values(self, position: Array) -> Values:
        return tuple((self._guess.values + position * self._spread).tolist())

    def peaks(self, position: Array) -> Array:
        (roll,) = self._rolls([self.values(position)])
        return self._largest(roll)

    def scatter(self, predicted: Array) -> float:
        return scatter(predicted, self._observations)

    def starts(self) -> list[Array]:
        """The guess, and the best that one parameter at a time can do."""
        origin = np.zeros(len(self._spread))
        scans = (np.clip(np.outer(_SCAN, axis), *self._bounds) for axis in np.eye(len(origin)))
        best = [self.ranked(list(each))[0] for each in scans]
        return [origin, *self.ranked(best)[: _STARTS - 1]]

    def ranked(self, positions: Sequence[Array]) -> list[Array]:
        """By their scatter."""
        rolls = self._rolls([self.values(each) for each in positions])
        scatters = [self.scatter(self._largest(each)) for each in rolls]
        return [positions[each] for each in np.argsort(scatters, kind="stable")]

    def tunings(self) -> list[Array]:
        """The best stiffnesses, each with its best hardening: a hull's first two parameters."""
        grid = np.zeros((len(_STIFFNESSES), len(_HARDENINGS), len(self._spread)))
        grid[..., 0], grid[..., 1] = _STIFFNESSES[:, None], _HARDENINGS
        rolls = self._rolls([self.values(each) for each in np.concatenate(grid)])
        costs = np.reshape([np.sum(self._residuals(each) ** 2) for each in rolls], grid.shape[:2])
        best = np.argsort(costs.min(axis=1), kind="stable")[:_MORE_STARTS]
        return [grid[each, costs[each].argmin()] for each in best]

    def scattered_starts(self, centre: Array) -> list[Array]:
        """The best of many points about `centre`."""
        offsets = np.random.default_rng(0).normal(0, 0.5, (_TRIED, len(centre)))
        tried = np.clip(centre + offsets, *self._bounds)
        return self.ranked(list(tried))[:_MORE_STARTS]

    def descend(self, start: Array, expected: float, steps: int) -> _Descent:
        def residuals(positions: Array) -> Array:
            rolls = self._rolls([self.values(each) for each in positions])
            return np.hstack([[self._residuals(x).ravel() / expected for x in rolls], positions])

        @lru_cache(maxsize=1)  # the slopes are asked for where the residuals just were
        def at(*position: float) -> Array:
            """The first row. A whole ship gives those of the slopes at no further cost."""
            here = np.array([position])
            return residuals(np.vstack([here, beside(here[0])]) if self._guess.whole_ship else here)

        def beside(position: Array) -> Array:
            return position + np.diag(np.where(position > 0, -_STEP, _STEP))

        def slopes(position: Array) -> Array:
            rows, near = at(*position), beside(position)
            changes = (rows[1:] if len(rows) > 1 else residuals(near)) - rows[0]
            return changes.T / np.diag(near - position)

        start = np.clip(start, *self._bounds)
        found = least_squares(
            lambda x: at(*x)[0].copy(), start, slopes, self._bounds, max_nfev=steps, ftol=1e-3
        )
        return _Descent(found.x, found.fun, found.jac, found.cost)

    def polished(self, best: _Descent) -> Fit:
        """With the scatter that the runs have shown."""
        expected = np.clip(self.scatter(self.left_out(best)), _LEAST_SCATTER, 3 * _FIRST_SCATTER)
        best = self.descend(best.position, expected, _FINAL_STEPS)
        return Fit(replace(self._guess, values=self.values(best.position)), self.left_out(best))

    def left_out(self, descent: _Descent) -> Array:
        """Each run's peak after one Gauss-Newton step of the fit without that run."""
        runs, count = len(self._targets), len(self._spread)
        slopes = descent.slopes[:-count].reshape(runs, -1, count)
        residuals = descent.residuals[:-count].reshape(runs, -1, 1)
        own = slopes.transpose(0, 2, 1)
        steps = np.linalg.solve(descent.slopes.T @ descent.slopes - own @ slopes, own @ residuals)
        # A largest roll has kinks, at which its slope says little of a long step.
        steps /= np.maximum(np.abs(steps).max(axis=1, keepdims=True) / _LONGEST_STEP, 1)
        positions = np.clip(descent.position + steps[..., 0], *self._bounds)
        rolls = self._rolls([self.values(each) for each in positions])
        return np.array([self._largest(roll[[run]])[0] for run, roll in enumerate(rolls)])

    def _largest(self, roll: Series) -> Array:
        return self._guess.largest(Motion.of_roll(roll))

    def _residuals(self, roll: Series) -> Array:
        """A row a run: its peak, then its envelope."""
        peak = np.sqrt(self._largest(roll)) - np.sqrt(self._targets)
        columns = [np.where(self.completed, peak, np.minimum(peak, 0))[:, None]]
        if self._weights.any():
            envelope = self._envelope(np.nan_to_num(roll[:, :: self._guess.finer]))
            columns.append(self._weights * (np.sqrt(envelope) - np.sqrt(self._envelopes)))
        return 2 * np.hstack(columns) / self.reference**0.5

    def _envelope(self, roll: Series) -> Array:
        """The amplitude in each swing, counted back from the end."""
        swings = roll[:, roll.shape[1] - self._windows * self._window :].astype(float)
        return np.sqrt(2 * (swings.reshape(len(roll), -1, self._window) ** 2).mean(axis=2))
