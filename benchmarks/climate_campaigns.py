"""A climate's campaign in one process, with a ship that is a function in place of a command."""

import contextlib
import io
from collections.abc import Callable
from pathlib import Path

import numpy as np

from rolltail.config.loading import understand
from rolltail.jobs import allocate, waves
from rolltail.methods.climate.method import ClimateMethod
from rolltail.methods.episodes.findings import findings_of
from rolltail.methods.interface import Run
from rolltail.risk.rates import Rates
from rolltail.store.allocation import is_all_allocated, parts_of
from rolltail.store.campaign import Campaign, resolve, store
from rolltail.store.ensembles import ensemble_of
from rolltail.store.screenings import wave_jobs
from rolltail.store.study import whole_study
from rolltail.waves.record_file import read_record
from tests.methods.studies import changed

ROUNDS = (6, 10, 14, 19, 24, 29, 34, 40)


def campaign_in(folder: Path, keys: dict) -> Campaign:
    """Its waves stay in the folder for the next one, and its allocation starts afresh."""
    campaign = resolve(understand([], keys)[0], folder)
    store(campaign)
    campaign.files.allocation.unlink(missing_ok=True)
    return campaign


def with_waves(campaign: Campaign, **changes) -> ClimateMethod:
    """After all of its passes. `changes` are to its study."""
    for part in parts_of(campaign):
        ensemble_of(part).create()
    while True:
        with contextlib.redirect_stdout(io.StringIO()):
            for ensemble, span in wave_jobs(campaign):
                waves.run(campaign, ensemble.folder.name, span, 1, "")
        study = changed(whole_study(campaign), **changes)
        if is_all_allocated(campaign):
            return ClimateMethod(study)
        allocate.allocate(campaign, study)


def sampled(
    method: ClimateMethod, largest_roll: Callable, folder: Path, rounds=ROUNDS
) -> list[Run]:
    """`largest_roll` takes an episode's elevation and its time step."""
    runs: list[Run] = []
    for count in rounds:
        for choice in method.propose(runs, count - len(runs)):
            path = folder / f"episode-{len(runs)}.nc"
            method.keep_waves(choice, path)
            time, elevation, _ = read_record(path)
            roll = float(largest_roll(elevation, time[1]))
            status = "completed" if roll < 90 else "capsized"
            runs = [*runs, Run(choice, status, min(roll, 90), path, folder / "none")]
    return runs


def rates_of(method: ClimateMethod, runs: list[Run]) -> Rates:
    posterior, rng = method.posterior_from(runs, whole=True), np.random.default_rng(0)
    return findings_of(posterior, rng).rates
