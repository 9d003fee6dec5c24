"""Lateral acceleration, as a second response from the runs that were chosen for the roll.

The screen keeps the parameters that the roll gave it, and gets a correction of its own.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rolltail.arrays import Array
from rolltail.methods.episodes.belief import Belief
from rolltail.methods.episodes.events import Events
from rolltail.methods.episodes.fitting import Fit, Observation
from rolltail.methods.episodes.rates import draw_rates
from rolltail.methods.episodes.run_motion import motions_of
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.voyages import screen_again
from rolltail.methods.episodes.watch import Watch
from rolltail.methods.interface import Run, Study
from rolltail.response.acceleration import Accelerometer
from rolltail.response.interface import LARGEST_ACCELERATION
from rolltail.response.section.model import Motion, SectionShip
from rolltail.risk.acceleration import acceleration_risk, with_the_rolls_unknowns
from rolltail.risk.figures import AccelerationRisk
from rolltail.risk.rates import Rates

_OPINIONS = 96


@dataclass(frozen=True, eq=False)
class AccelerationScreen(Screen):
    """Its "roll" is the acceleration to either side. Its events are timed as the roll's are."""

    model: Accelerometer

    @classmethod
    def beside(cls, roll: Screen, height: float) -> "AccelerationScreen":
        assert isinstance(roll.model, SectionShip), "the config refuses any other"
        model = Accelerometer(roll.model, height)
        return cls(
            model, roll.values, roll.period, "max_abs", LARGEST_ACCELERATION, roll.typical_wave
        )

    @cached_property
    def of_roll(self) -> Screen:
        ship = self.model.ship
        return Screen(
            ship, self.values, self.period, ship.measure, ship.capsize_angle, self.typical_wave
        )

    @cached_property
    def memory(self) -> float:
        return self.of_roll.memory

    def motion(self, elevation: Array) -> Motion:
        """Of one ship, every `step`."""
        waves = self.refined(elevation[None].astype(np.float32))
        motion = self.model.ship.motion_in_waves(waves, self.step)(self.values)
        return Motion(motion.sway[0], motion.heave[0], motion.roll[0])

    def largest_in(self, motion: Motion) -> float:
        return float(self.largest(self.model.reading(motion, self.step)[None])[0])


@dataclass(frozen=True, eq=False)
class Readings:
    """The acceleration in the runs that tell it, which are those at `kept` among all."""

    kept: list[int]
    observations: list[Observation]
    predicted: Array
    warnings: list[str]
    are_wanting: bool = False
    """Whether the screen needs a correction that no run can give."""


def read_runs(
    study: Study,
    roll: Belief[Events],
    runs: Sequence[Run],
    screens: Sequence[AccelerationScreen],
    observations: Sequence[Observation],
) -> Readings:
    """Each run has a screen, and an observation of its roll, on the instants of its own sea."""
    runs, predicted_roll = runs[: len(observations)], roll.fit.predicted
    own = [s.motion(each.elevation) for s, each in zip(screens, observations, strict=True)]
    motions, warnings = motions_of(runs, observations, own, [each.step for each in screens])
    kept = [n for n, run in enumerate(runs) if motions[n] or run.status == "capsized"]
    values, predicted = [], []
    for n in kept:
        screen, motion = screens[n], motions[n]
        values.append(screen.largest_in(motion) if motion else LARGEST_ACCELERATION)
        # The screen was fitted to this very run. Without it, it errs as its roll then does.
        fitted = float(screen.of_roll.largest(own[n].roll[None])[0])
        acceleration = screen.largest_in(own[n])
        is_upright = (
            acceleration < LARGEST_ACCELERATION and 0 < predicted_roll[n] < screen.of_roll.limit
        )
        predicted.append(acceleration * (predicted_roll[n] / fitted if is_upright and fitted else 1))
    seen = [replace(observations[n], value=v, roll=None) for n, v in zip(kept, values, strict=True)]
    are_wanting = not (study.screen_is_the_ship or any(motions))
    if are_wanting:
        warnings.append("risk.acceleration has no answer, since no completed run gives its motion.")
    return Readings(kept, seen, np.array(predicted), warnings, are_wanting)


def in_one_sea(
    study: Study, roll: Belief[Watch], rates: Rates, runs: Sequence[Run], rng: np.random.Generator
) -> tuple[AccelerationRisk | None, list[str]]:
    """The figures, if they are asked for and can be had, and warnings. `rates` are the roll's."""
    if (height := study.acceleration_height) is None:
        return None, []
    screen = AccelerationScreen.beside(roll.fit.screen, height)
    readings = read_runs(study, roll, runs, [screen] * len(roll.observations), roll.observations)
    if readings.are_wanting:
        return None, readings.warnings
    watch = replace(roll.watch, screening=screen_again(study, screen, study.waves.realizations, 1))
    fit, seen = Fit(screen, readings.predicted), readings.observations
    belief = Belief(fit, seen, [], watch, LARGEST_ACCELERATION, roll.mesh_error)
    own = with_the_rolls_unknowns(draw_rates(belief, rng, _OPINIONS), rates)
    levels = study.acceleration_levels
    return acceleration_risk(own, height, levels, study.exposure, len(seen)), readings.warnings
