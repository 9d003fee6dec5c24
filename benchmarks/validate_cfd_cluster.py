"""A whole hull's CFD as a cluster runs it: ranks, the blend's share, and a campaign on SLURM."""

import json
import re
import resource
import shutil
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil
from scipy.stats import chi2

from benchmarks.public_data import data_file
from benchmarks.ship_cases import public_hull
from benchmarks.validate_cfd_campaigns import through_slurm, with_interval
from benchmarks.validate_cfd_runs import Runs, edited_template
from benchmarks.validate_cfd_tables import Table, judged
from rolltail.bundled import SHIP_TEMPLATE
from rolltail.formats.atomic import write_json
from rolltail.methods.episodes.findings import findings_of
from rolltail.methods.episodes.fitting import peaks_in
from rolltail.methods.episodes.observations import observe
from rolltail.methods.episodes.voyages import guessed_screen
from rolltail.methods.interface import FINER
from rolltail.report.summary import Summary
from rolltail.response.openfoam.installation import find
from rolltail.response.openfoam.progress import BLEND_SECONDS
from rolltail.response.openfoam.ship.calibration import Calibration
from rolltail.response.openfoam.ship.mesh import make_mesh
from rolltail.response.openfoam.ship.model import ShipFoam, calibration_file
from rolltail.response.openfoam.ship.tank import longest_step, write_interval
from rolltail.response.waves import WaveRecord
from rolltail.risk.estimates import extreme
from rolltail.sea.course import KNOT, Course
from rolltail.store.campaign import Campaign, load
from rolltail.store.samples import finished_samples
from rolltail.store.study import method_of, whole_study

COURSE, PERIOD = Course(120, 8 * KNOT), 12.0
CAMPAIGN = {
    "campaign": "kcs",
    "sea": {"spectrum": "jonswap", "hs": 7, "tp": PERIOD, "spreading": 2},
    "hull": {"scale": 31.6, "draft": 10.8, "gm": 5.0, "gyradius": 12.2}
    | {"bilge_keel": 0.4, "bilge_keel_span": 0.3},
    "course": {"heading": COURSE.heading, "speed": "8 kn"},
    "waves": {"realizations": 12, "periods": 120, "chunk_size": 6},
    "sampling": {"initial": 6, "batch": 5, "budget": 11},
}
# To keep the campaign to an hour of one core. Its finer run has the cells of `coarse`.
_CELLS_A_BEAM, _LONGEST_LEAD = 7, 8
_SERIAL = "topoSet", "decomposePar", "reconstructPar"


def two_ranks(runs: Runs) -> Table:
    """By the clock, so the machine must be idle."""
    yield (
        "Ranks",
        "Cells",
        "Steps",
        "Solver and blend: CPU of a rank (s)",
        "By the clock (s)",
        "Whole sample (s)",
    )
    found = [
        _kept(runs, f"ranks-{ranks}", lambda folder, n=ranks: _timed(folder, n, 10, steps=45))
        for ranks in (1, 2)
    ]
    for ranks, each in enumerate(found, 1):
        cpu = sum(each["steps"]) + each["blends"][-1]
        seconds = (f"{each[name]:.1f}" for name in ("solving", "whole"))
        yield ranks, f"{each['cells']:,}", len(each["steps"]) + 1, f"{cpu:.1f}", *seconds


def blend_share(runs: Runs) -> Table:
    """A few steps with frequent blends, scaled to the steps that a run has between two."""
    each = _kept(runs, "million", lambda folder: _timed(folder, 2, 26, steps=8, a_blend=3))
    step, blend = np.median(each["steps"]), each["blends"][-1] - each["blends"][-2]
    stretch = each["steps_a_blend"] * step + blend
    yield "Figure", "Value"
    yield "Cells, ranks", f"{each['cells']:,}, 2"
    yield "A step (s a rank)", f"{step:.1f}"
    yield "Steps between blends", f"{each['steps_a_blend']:.0f}"
    yield "A blend (s a rank), and its share", f"{blend:.1f}, {blend / stretch:.1%}"
    yield "Meshing (s)", f"{each['meshing']:.0f}"
    yield "A sample's serial steps before and after (s)", f"{each['serial']:.0f}"
    yield "Memory: meshing, running (GB)", ", ".join(f"{x / 1e9:.1f}" for x in each["memory"])


def ship_campaign(runs: Runs) -> Table:
    campaign = _finished_campaign(runs)
    samples, study = finished_samples(campaign.files), whole_study(campaign)
    screen = guessed_screen(study)
    observed = [observe(each.run, study.sea.tp, study.sea_id, screen) for each in samples]
    fast = peaks_in(observed, screen)
    yield "Sample", "Chosen as", "CFD (deg)", "Ship model (deg)", "Ratio", "CPU (s)", "Attempts", ""
    for sample, roll in zip(samples, fast, strict=True):
        provenance, value = sample.result.provenance, sample.run.value
        yield (
            *(sample.number, sample.run.choice.reason, f"{value:.1f}", f"{roll:.1f}"),
            *(f"{value / roll:.2f}", f"{provenance.cpu_seconds:.0f}", provenance.attempts),
            judged(sample.status == "completed"),
        )


def ship_model_error(runs: Runs) -> Table:
    campaign = _finished_campaign(runs)
    rows = [row for row in list(ship_campaign(runs))[1:] if row[1] != FINER]
    errors = np.log([float(row[2]) / float(row[3]) for row in rows])
    summary, exposure = Summary.read(campaign.files.summary), campaign.config.risk.exposure
    alone = findings_of(
        method_of(campaign).posterior_from([], whole=True), np.random.default_rng(0)
    )
    yield "Figure", "Value"
    yield "Mean of ln(CFD / ship model)", f"{errors.mean():+.3f}"
    yield "Its standard deviation", f"{errors.std(ddof=1):.3f}"
    yield "Its root mean square", f"{np.sqrt(np.mean(errors**2)):.3f}"
    yield "The 95% limit of that", f"{np.sqrt(errors @ errors / chi2.ppf(0.05, len(errors))):.3f}"
    yield "Scatter about the fitted screen", f"{summary.risk.noise:.0%}"
    yield "Three-hour extreme, ship model (deg)", with_interval(extreme(alone.rates, 1.0, exposure))
    yield "With the runs (deg)", with_interval(summary.risk.most_probable_extreme)


def _finished_campaign(runs: Runs) -> Campaign:
    folder = runs.root / "ship-campaign"
    results, config = folder / "results" / CAMPAIGN["campaign"], folder / "kcs.yaml"
    if not (results / "summary.json").exists():
        shutil.rmtree(folder / "template", ignore_errors=True)
        openfoam = {"template": str(_template(folder, _CELLS_A_BEAM)), "finer_runs": 1}
        response = {"model": "openfoam", "openfoam": openfoam | {"longest_lead": _LONGEST_LEAD}}
        hull = CAMPAIGN["hull"] | {"mesh": str(data_file("ships/kcs.obj"))}
        write_json(config, CAMPAIGN | {"hull": hull, "response": response})
        through_slurm(config, results, folder / "driver.log", in_turn=False)
    return load(results)


def _template(folder: Path, cells_a_beam: int) -> Path:
    line = "cellsABeam      {};"
    old, new = line.format(10), line.format(cells_a_beam)
    return edited_template(folder, "system/rolltailDict", old, new, SHIP_TEMPLATE)


def _kept(runs: Runs, name: str, measure: Callable[[Path], dict]) -> dict:
    folder = runs.root / "ship-ranks" / name
    if not (path := folder.with_suffix(".json")).exists():
        shutil.rmtree(folder, ignore_errors=True)
        write_json(path, measure(folder))
        shutil.rmtree(folder)
    return json.loads(path.read_text())


def _timed(folder: Path, ranks: int, cells_a_beam: int, steps: int, a_blend: int = 0) -> dict:
    """So many steps of KCS in regular waves. Times are CPU but for `solving` and `whole`."""
    template, mesh = _template(folder, cells_a_beam), folder / "mesh"
    model = ShipFoam(
        find(ranks=ranks),
        public_hull("KCS"),
        template,
        wave_period=PERIOD,
        course=COURSE,
        mesh=mesh,
    )
    step = longest_step(model.grid, COURSE)
    with (template / "system/controlDict").open("a") as controls:
        controls.write(f"endTime {steps * step};\n")
        controls.write(f"writeInterval {a_blend * step};\n" if a_blend else "")
    began = time.process_time()
    report = make_mesh(model.grid, mesh)
    meshing, meshed = time.process_time() - began, resource.getrusage(resource.RUSAGE_SELF)

    Calibration().save(calibration_file(mesh, COURSE.speed))  # which spares the mesh's decay
    clock = np.linspace(0, 4 * PERIOD, 65)
    rise = np.sin(np.pi / 2 * np.minimum(clock / PERIOD + 0.3, 1)) ** 2
    record = WaveRecord(clock, 2 * rise * np.sin(2 * np.pi * clock / PERIOD), np.inf)
    began, own, solving, memory = time.monotonic(), time.process_time(), [], 0
    with ThreadPoolExecutor(1) as pool:
        run, serial = pool.submit(model.simulate, record, folder / "sample"), {}
        while not run.done():
            programs = _programs()
            memory = max(memory, sum(each["memory_info"].rss for each in programs))
            serial |= {p["name"]: sum(p["cpu_times"][:2]) for p in programs if p["name"] in _SERIAL}
            solving += [time.monotonic()] * any("steering" in str(p["cmdline"]) for p in programs)
            time.sleep(0.2)
    assert run.result().status == "completed", run.result().cause
    log = (folder / "sample" / run.result().log).read_text()
    return {
        "cells": report.cells,
        "steps": np.diff(np.array(re.findall(r"ExecutionTime = (\S+)", log), float)).tolist(),
        "blends": [float(each) for each in re.findall(rf"{BLEND_SECONDS} +(\S+);", log)],
        "steps_a_blend": write_interval(model.grid, COURSE) / step,
        "solving": solving[-1] - solving[0],
        "whole": time.monotonic() - began,
        "meshing": meshing,
        "serial": sum(serial.values()) + time.process_time() - own,
        "memory": [meshed.ru_maxrss * 1024, memory],
    }


def _programs() -> list[dict]:
    """Those that this process has started, and that still live."""
    found = []
    for child in psutil.Process().children(recursive=True):
        try:
            found.append(child.as_dict(["name", "cmdline", "memory_info", "cpu_times"]))
        except psutil.NoSuchProcess:
            continue
    return found
