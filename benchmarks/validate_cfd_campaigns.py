"""Whole campaigns of episodes by CFD, and further episodes that their fits never saw."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path

import numpy as np

from benchmarks.validate_cfd_runs import SHIPS, Runs
from benchmarks.validate_cfd_tables import Table, judged
from rolltail.bundled import ROOT
from rolltail.constants import HOUR
from rolltail.errors import RolltailError
from rolltail.formats.atomic import write_json, write_text
from rolltail.formats.netcdf import write_dataset
from rolltail.methods.episodes.design import Pick
from rolltail.methods.episodes.fitting import Fit, aligned
from rolltail.methods.episodes.observations import observe
from rolltail.methods.episodes.posterior import Posterior
from rolltail.methods.episodes.rates import draw_rates
from rolltail.methods.interface import EpisodeChoice, Run
from rolltail.report.summary import Summary
from rolltail.response.openfoam.progress import read_progress
from rolltail.risk.estimates import extreme
from rolltail.store.campaign import Campaign, load
from rolltail.store.ensembles import wave_files
from rolltail.store.samples import finished_samples
from rolltail.store.study import method_of, study_of

BIN = Path(sys.executable).parent
# This campaign has the default waves and lead, and runs on SLURM. The others are made cheaper.
ON_SLURM = "defaults"
CAMPAIGNS = {ON_SLURM: SHIPS["resonant"], **SHIPS}
HELD_OUT = 25
# An event is low in the screen's ranking if one as high comes this often in the exposure.
LOW = 10


def campaigns(runs: Runs) -> Table:
    counts = "Completed, capsized, failed", "Second attempts", "CPU a run, finer (s)"
    answer = "Scatter", "Mesh: shift, left", "Three-hour extreme (deg)"
    yield "Campaign", "Template", *counts, *answer, ""
    for name in CAMPAIGNS:
        campaign = finished_campaign(runs, name)
        summary, samples = Summary.read(campaign.files.summary), finished_samples(campaign.files)
        statuses, error = [sample.status for sample in samples], summary.episodes.mesh_error
        found = summary.risk.most_probable_extreme
        seconds = [
            [s.result.provenance.cpu_seconds for s in samples if s.result.choice.is_finer == finer]
            for finer in (False, True)
        ]
        yield (
            name,
            campaign.template_release,
            ", ".join(str(statuses.count(each)) for each in ("completed", "capsized", "failed")),
            sum(sample.result.provenance.attempts > 1 for sample in samples),
            ", ".join(f"{np.mean(each):.0f}" for each in seconds),
            f"{summary.risk.noise:.0%}",
            f"{np.expm1(error.shift):+.1%}, ±{1.96 * error.spread:.0%}" if error else "unknown",
            with_interval(found),
            judged(len(samples) == 20 and error is not None and "failed" not in statuses),
        )


def held_out(runs: Runs, names: Sequence[str] = (ON_SLURM, "resonant", "soft")) -> Table:
    extremes = "Campaign's extreme (deg)", "From all runs", "By their weights alone"
    yield "Campaign", "Low in the ranking", "Inside 95% predictions", "Bias, scatter", *extremes
    for name in names:
        campaign = finished_campaign(runs, name)
        method, own = method_of(campaign), [each.run for each in finished_samples(campaign.files)]
        posterior = method.posterior_from(own, whole=True)
        draws = _drawn(campaign, posterior, runs.root / "held-out" / name)
        further = [simulated(campaign, draw, runs.root / "held-out" / name) for draw in draws]
        values = np.array([run.value for run in further])
        screened, (middle, lower, upper) = _predicted(campaign, posterior, further)
        completed = np.array([run.status == "completed" for run in further])
        inside = int(np.sum(completed & (lower <= values) & (values <= upper)))
        errors = np.log(values / middle)[completed]

        exposure, rng = campaign.config.risk.exposure, np.random.default_rng(0)
        claimed = Summary.read(campaign.files.summary).risk.most_probable_extreme
        rates = draw_rates(method.posterior_from(own + further, whole=True), rng, 48)
        from_all = extreme(rates, 1.0, exposure).value
        # Each run stands for its event, with the roll that the screen says came before the episode.
        rolls = values * [draw["roll"] for draw in draws] / screened
        rolls *= np.exp(posterior.mesh_error.shift if posterior.mesh_error else 0)
        order = np.argsort(-rolls)
        often = np.array([draw["stands_for"] for draw in draws])[order] / len(draws)
        weighted = np.interp(1, np.cumsum(often) - often / 2, rolls[order])
        yield (
            name,
            sum(draw["rank"] > LOW for draw in draws),
            f"{inside} of {len(draws)} ({judged(inside >= 0.85 * HELD_OUT)})",
            f"{errors.mean():+.1%}, {errors.std(ddof=1):.1%}",
            with_interval(claimed),
            f"{from_all:.1f} ({judged(claimed.lower <= from_all <= (claimed.upper or np.inf))})",
            f"{weighted:.1f}",
        )


def finished_campaign(runs: Runs, name: str) -> Campaign:
    folder, (hull, hs, tp) = runs.root / "campaigns", CAMPAIGNS[name]
    config, results = folder / f"{name}.yaml", folder / "results" / name
    keys = {key: getattr(hull, key) for key in ("beam", "depth", "draft", "kg", "gyradius")}
    settings = {
        "campaign": name,
        "sea": {"spectrum": "jonswap", "hs": hs, "tp": tp},
        "hull": keys | {"bilge_radius": hull.beam / 2 - hull.offsets[0][0]},
        "response": {"model": "openfoam"},
        "sampling": {"initial": 6, "batch": 7, "budget": 20},
    }
    if name != ON_SLURM:
        settings["waves"] = {"realizations": 48}
        settings["response"] |= {"openfoam": {"longest_lead": 8}}
    write_json(config, settings)
    log = folder / f"{name}.log"
    if name == ON_SLURM and not (results / "summary.json").exists():
        through_slurm(config, results, log)
    command = [BIN / "rolltail", "run", config, "--directory", folder, "--cores", "1"]
    with log.open("a") as output:
        if subprocess.run(command, stdout=output, stderr=output, check=False).returncode:
            raise RolltailError(f"The {name} campaign stopped: see {log}")
    return load(results)


def simulated(campaign: Campaign, draw: dict, root: Path) -> Run:
    choice = EpisodeChoice(**draw["choice"])
    folder = root / f"{choice.realization}-{choice.berth}-{choice.last_instant}"
    waves, history, result = (folder / name for name in ("waves.nc", "history.nc", "result.json"))
    if not result.exists():
        method_of(campaign).keep_waves(choice, waves)
        model = campaign.model.build(campaign.setup)
        outcome = model.simulate(choice.incident(campaign.sea, waves), folder)
        if outcome.history is not None:
            write_dataset(history, outcome.history)
        write_json(result, [outcome.status, outcome.largest_roll])
    return Run(choice, *json.loads(result.read_text()), waves, history)


def _drawn(campaign: Campaign, posterior: Posterior, folder: Path) -> list[dict]:
    """Evenly in the logarithm of their rank, from ten times rarer than the extreme to the last."""
    if not (path := folder / "drawn.json").exists():
        events, hours = posterior.events, campaign.config.risk.exposure / HOUR
        rank = events.rates(events.scores[:, 0]) * hours
        chance = events.weight / (rank + 0.1)
        chance /= chance.sum()
        chosen = np.random.default_rng(1).choice(len(rank), HELD_OUT, p=chance)
        method = method_of(campaign)
        draws = [
            {
                "choice": asdict(method.choice_of(posterior, Pick(int(event), "held out"))),
                "roll": float(events.scores[event, 0]),
                "rank": float(rank[event]),
                "stands_for": float(events.weight[event] / chance[event] / events.hours * hours),
            }
            for event in chosen
        ]
        write_json(path, draws)
    return json.loads(path.read_text())


def _predicted(
    campaign: Campaign, posterior: Posterior, further: Sequence[Run]
) -> tuple[np.ndarray, np.ndarray]:
    """The screen's roll in each run, and the fit's middle and 95% ends."""
    study, screen = study_of(campaign, wave_files(campaign)), posterior.fit.screen
    observations = [observe(run, study.sea.tp, study.sea_id) for run in further]
    motion = screen.motion(screen.waves_of(aligned([each.elevation for each in observations])))
    scores = replace(
        posterior, fit=Fit(screen, screen.largest(motion)), observations=observations
    ).scores
    corrections = [each.correction for each in posterior.samples(24, np.random.default_rng(0))]
    predictions = [each.predicted(each.warp.features(scores)) for each in corrections]
    return scores[:, 0], np.mean(predictions, axis=0)


def with_interval(found) -> str:
    upper = "no end" if found.upper is None else f"{found.upper:.1f}"
    return f"{found.value:.1f} ({found.lower:.1f} to {upper})"


def through_slurm(config: Path, results: Path, log: Path, *, in_turn: bool = True) -> None:
    """The driver is killed while the second sample runs, and started again."""
    # Samples run in turn if each takes a whole node.
    whole_node = f"  simulate:\n    cpus_per_task: {max(os.cpu_count(), 2) if in_turn else 1}\n"
    profile = (ROOT / "profiles" / "slurm" / "config.yaml").read_text()
    write_text(
        config.parent / "slurm" / "config.yaml", profile.replace("  simulate:\n", whole_node)
    )
    command = [
        *(BIN / "snakemake", "--profile", config.parent / "slurm", "--configfile", config),
        *("--directory", config.parent),
    ]
    with _private_slurm() as environment, log.open("a") as output:
        options = {"cwd": ROOT, "env": environment, "stdout": output, "stderr": output}
        with subprocess.Popen(command, **options) as driver:
            while driver.poll() is None and _begun(results) < 2:
                time.sleep(1)
            driver.kill()
        print("The driver was killed.", file=output, flush=True)
        if subprocess.run(command, **options, check=False).returncode:
            raise RolltailError(f"The campaign on SLURM stopped: see {log}")


def _begun(results: Path) -> int:
    return sum(bool(read_progress(folder)) for folder in results.glob("samples/*"))


@contextmanager
def _private_slurm() -> Iterator[dict[str, str]]:
    helper = ROOT / "scripts" / "test-slurm"
    with tempfile.TemporaryDirectory(prefix="slurm-") as folder:
        if subprocess.run([helper, "start", folder], check=False).returncode:
            raise RolltailError(f"A campaign on SLURM needs {helper}, which needs root.")
        try:
            yield os.environ | {"PATH": f"{folder}/bin{os.pathsep}{os.environ['PATH']}"}
        finally:
            subprocess.run([helper, "stop", folder], check=True)
