"""`rolltail status`"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from rolltail.cli.locating import config_argument, directory_option, results_home
from rolltail.store.layout import RESULTS, Layout
from rolltail.system.terminal import say


@click.command()
@config_argument
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for scripts.")
@directory_option
def status(config: Path, as_json: bool, directory: Path | None) -> None:
    """Show where the campaign in CONFIG stands. Changes nothing."""
    from rolltail.cli.standing import config_has_changed, read_status
    from rolltail.config.name import campaign_name
    from rolltail.store.campaign import load

    name = campaign_name(config)
    folder = results_home(config, name, directory) / RESULTS / name
    if Layout(folder).inputs.exists():
        stored = load(folder)
        state = read_status(stored) | {"config_changed": config_has_changed(stored, config)}
        text = "\n".join(f"{heading:<10}{line}" for heading, line in _lines(state))
    else:
        state = {"campaign": name, "folder": str(folder), "stage": "not_started"}
        text = f"Campaign {name} has not started: there is nothing in {folder}."
    say(json.dumps(state, indent=2) if as_json else text)


def _lines(state: dict[str, Any]) -> Iterator[tuple[str, str]]:
    from rolltail.cli.standing import STATES
    from rolltail.driver.ownership import describe
    from rolltail.report.phrases import duration, figure

    yield "campaign", f"{state['campaign']}, in {state['folder']}"
    yield "stage", state["stage"]
    if state["driver"]:
        yield "driver", describe(state["driver"])
    elif state["stage"] != "done":
        yield "driver", "none is running; give the same command as before to carry on"
    if state["slurm_jobs"] is None:
        yield "SLURM", "squeue gave no answer"
    elif state["slurm_jobs"]:
        yield "SLURM", ", ".join(f"{job} {s.lower()}" for job, s in state["slurm_jobs"].items())
    yield "waves", "{finished} of {wanted} realizations".format(**state["waves"])
    counts = [f"{count} {name}" for name in STATES if (count := state["samples"][name])]
    yield "samples", f"{', '.join(counts) or 'none yet'}, of {state['samples']['budget']}"
    for each in state["running"]:
        reached = f" at {each['simulated']:.1f} of {each['end']:.1f} s" if each["end"] else ""
        left = f", about {duration(each['seconds_left'])} left" if each["seconds_left"] else ""
        yield "running", f"sample {each['sample']}{reached}{left}"
    yield "CPU", f"{figure(state['cpu_hours'])} hours in finished jobs"
    for each in state["failures"]:
        yield "failed", f"sample {each['sample']}: {each['cause']}. See {each['log']}"
        yield "", each["mend"]
    for warning in state["warnings"]:
        yield "warning", warning
    if state["config_changed"]:
        yield "warning", "The config differs from the last run's. This is the last run's answer."
    yield "answer", state["answer"] or "none yet"
