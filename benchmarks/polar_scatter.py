"""How far a course's extreme scatters from few long-crested fields, over many sets of them.

The ship of `polar_linear` rolls here by its response amplitude operators, which takes no time. The
fields, the counting and the intervals are a campaign's.
"""

import argparse
import math
import tempfile
from dataclasses import replace
from pathlib import Path
from unittest import mock

import numpy as np

from benchmarks import polar_campaigns, polar_linear
from rolltail.methods.episodes.screening import events_of_motion, join
from rolltail.methods.episodes.voyages import kept_screen
from rolltail.methods.polar.method import PolarMethod
from rolltail.methods.polar.posterior import PolarPosterior
from rolltail.response.fast import Motion
from rolltail.ship.rao import motions
from rolltail.ship.seakeeping import ROLL
from rolltail.store.study import whole_study
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.lanes import WIDTH
from rolltail.waves.records import INSTANTS_A_PERIOD, TrackRecords, instants_in

COURSES = {"heading": [30, 90, 150], "speed": [0, "12 kn"]}
FIRST_PASSES, _MODES = (8, 32), slice(10, 260)


def screenings(study, condition, screen, fields):
    """Of each field."""
    ensemble, course = Ensemble(study.sea, study.waves, condition.seed), condition.course
    k = ensemble.wavenumber[_MODES]
    gain = motions(polar_linear.hull(), k, course, math.inf, 0)[:, ROLL] * 180 / np.pi
    at_tracks = gain * np.exp(1j * np.outer(np.arange(WIDTH) * ensemble.length / WIDTH, k))
    time = np.arange(instants_in(condition.recorded)) * study.sea.tp / INSTANTS_A_PERIOD
    turns = np.exp(-1j * np.outer(course.encounter(k, math.inf), time)).astype(np.complex64)
    for field in range(fields):
        modes = [2, 2j] @ ensemble.initial_state(field)[0, :, _MODES]
        roll = np.ascontiguousarray(((modes * at_tracks).astype(np.complex64) @ turns).real)
        records = TrackRecords(np.array([field]), roll[None], spacing=2)
        yield events_of_motion([screen], records, roll, Motion.of_roll(roll))[0]


def main(folder):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fields", type=int, default=256)
    parser.add_argument("--seed", type=int, default=21)
    options = parser.parse_args()
    keys = polar_linear.keys_of(options.seed, 0) | {"course": COURSES}
    study = whole_study(polar_campaigns.campaign_in(folder, keys), lambda _: [])
    conditions = [replace(each, allocated=options.fields) for each in study.conditions]
    study, screen = replace(study, conditions=conditions), kept_screen(study)
    screened = {each: list(screenings(study, each, screen, options.fields)) for each in conditions}
    for count in FIRST_PASSES:
        answered, counted, growing = [], [], 0
        for first in range(0, options.fields, count):
            some = {each: join(found[first : first + count]) for each, found in screened.items()}
            method = PolarMethod(study)
            vars(method).update(_kept=screen, _screening=lambda _, each, some=some: some[each])
            posteriors = method.posterior_from([], whole=True).on_every_course()
            growing += sum(each.is_drifting for each in posteriors)
            with mock.patch.object(PolarPosterior, "rescaling", None):
                counted.append(polar_linear.errors_of(posteriors, 0))
            answered.append(polar_linear.errors_of(posteriors, 0))
        print(f"From {count} fields, {growing} courses seem to roll more and more.")
        print(f"The answer: {polar_linear.in_words(answered)}.")
        print(f"By counting alone: {polar_linear.in_words(counted)}.", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
