"""The Snakefile's view of a campaign: which jobs to ask for next.

The files on disk, not Snakemake's bookkeeping, say what is finished. Snakemake deletes the outputs
of a job that it thinks has failed, so no paid result is an output: such jobs only touch a marker.
"""

import os
from functools import cached_property
from pathlib import Path
from typing import Any

from rolltail import bundled
from rolltail.driver import cores, halting, orphans, submittable
from rolltail.driver.announcements import announce_answer
from rolltail.driver.commentary import Commentary
from rolltail.driver.cost import shares_of_wave_jobs
from rolltail.driver.guards import guard
from rolltail.driver.plan import announce_plan
from rolltail.driver.takeover import check_stored, sweep, take_over
from rolltail.driver.work import CampaignWork, given_up
from rolltail.errors import RolltailError
from rolltail.methods.cache import PosteriorCache
from rolltail.store import reuse
from rolltail.store.allocation import allocation_digest, is_all_allocated
from rolltail.store.campaign import Campaign, load
from rolltail.store.ensembles import parse_span, span_label
from rolltail.store.freshness import groups_are_current, is_current
from rolltail.store.inherited import wanted_campaign
from rolltail.store.layout import RESULTS, Layout
from rolltail.store.meshes import missing_meshes
from rolltail.store.rounds import next_round, screens_lag
from rolltail.store.samples import finished_samples
from rolltail.store.screenings import wave_jobs
from rolltail.system.forking import CORES_VARIABLE
from rolltail.system.processes import end_quickly
from rolltail.system.site import keep_slurm_variables
from rolltail.system.terminal import plain_errors, say, warn

_RETRIES = 3
_WAVE_TASKS = 2
_MARKER_NAMES = {
    "waves": "waves-{ensemble}-{span}{again}",
    "groups": "groups{again}",
    "allocate": "allocate-{allocation}",
    "mesh": "mesh-{mesh}",
    "propose": "propose-{round}",
    "simulate": "simulate-{round}-{sample}",
    "replay": "replay-{round}",
    "refit": "refit-{round}",
    "fit": "fit-{round}",
}


class Driver:
    """Its methods are the rules' input functions, so they exit plainly rather than raise."""

    def __init__(self, workflow: Any) -> None:
        self._workflow, self._commentary = workflow, Commentary(workflow)
        self.posteriors = PosteriorCache()
        """For the steps that run in this process."""
        self._troubles: list[str] = []
        self._pass = ""
        self._passes: dict[str, list[range]] = {}
        """The chunks that each pass over the waves began without."""
        self._shares: dict[str, dict[tuple[str, range], float]] = {}
        keep_slurm_variables()
        end_quickly()
        if workflow.is_main_process:
            _give_meshes_the_resources_of_samples(workflow.resource_settings)
            self._commentary.listen()
            with plain_errors():
                self._wanted = self._read_config()
                check_stored(self._wanted)

    @property
    def name(self) -> str:
        return self._wanted.config.campaign

    @property
    def retries(self) -> int:
        """A job on a cluster reads the rules again, and must leave its retries to the driver."""
        return _RETRIES if self._workflow.is_main_process else 0

    def is_stopping(self) -> bool:
        return self._commentary.stopping

    def marker(self, job: str) -> str:
        """The pattern of the empty file that a job leaves."""
        markers = Layout(RESULTS / "{campaign}").markers
        # A dry run may not clear the last run's markers, so it looks where there are none.
        folder = markers / "dry-run" if self._workflow.output_settings.dryrun else markers
        return str(folder / _MARKER_NAMES.get(job, job))

    @plain_errors()
    def answer(self, _wildcards: Any) -> list[str]:
        return self._once_sampled("answer", self._campaign.files.report)

    @plain_errors()
    def validation(self, _wildcards: Any) -> list[str]:
        if self._wanted.climate:
            raise RolltailError("validate checks one sea, so it cannot be run with sea.climate.")
        if not self._wanted.model.equation(self._wanted.setup):
            raise RolltailError(
                "validate runs the ship through every wave field, so it needs "
                "response.model: roll_equation. Other campaigns get a quick check in their report."
            )
        return self._once_sampled("validation", self._campaign.files.validation)

    @plain_errors()
    def all_samples(self, wildcards: Any) -> list[str]:
        self._await_rounds()
        return [] if is_current(self._campaign, "answer") else self.groups(wildcards)

    @plain_errors()
    def waves(self, _wildcards: Any) -> list[str]:
        return [
            self._marker_of("waves", ensemble=ensemble.folder.name, span=span_label(span))
            for ensemble, span in wave_jobs(self._campaign)
        ]

    @plain_errors()
    def groups(self, _wildcards: Any) -> list[str]:
        if not self._workflow.is_main_process:
            return []
        ready = groups_are_current(self._campaign) and not wave_jobs(self._campaign)
        return [] if ready else [self._marker_of("groups")]

    @plain_errors()
    def meshes(self, _wildcards: Any) -> list[str]:
        if not self._workflow.is_main_process:
            return []
        return [self._marker_of("mesh", mesh=name) for name in missing_meshes(self._campaign)]

    @plain_errors()
    def simulations(self, wildcards: Any) -> list[str]:
        if not self._workflow.is_main_process:
            return []
        done = {sample.number for sample in finished_samples(self._campaign.files)}
        numbers = (number for number in parse_span(wildcards.round) if number not in done)
        markers = [self._marker_of("simulate", round=wildcards.round, sample=n) for n in numbers]
        if markers and self._campaign.is_brute_force and self._is_local:
            markers = [self._marker_of("replay", round=wildcards.round)]
        elif markers and done and screens_lag(self._campaign):
            markers.append(self._marker_of("refit", round=wildcards.round))
        return markers + self.groups(wildcards)

    def wave_ranks(self, wildcards: Any) -> int:
        if not self._is_local:
            return _WAVE_TASKS
        span = parse_span(wildcards.span)
        if share := self.share_of_the_pass(wildcards):
            return cores.ranks_by_work(span, share, self._workflow.cores)
        if not (spans := self._passes.get(now := self._pass)):
            spans = self._passes[now] = [span for _, span in wave_jobs(self._campaign)]
        return cores.wave_ranks(span, spans, self._workflow.cores)

    def share_of_the_pass(self, wildcards: Any) -> float:
        """A wave job's, of the work in a whole ship's climate, whose jobs differ widely. Else 0."""
        if not (self._is_local and self._campaign.is_surveyed_sparsely):
            return 0.0
        if not (shares := self._shares.get(now := self._pass)):
            shares = self._shares[now] = shares_of_wave_jobs(self._campaign)
        return shares.get((wildcards.ensemble, parse_span(wildcards.span)), 0.0)

    def case_ranks(self, wildcards: Any) -> int:
        is_driver = self._workflow.is_main_process
        campaign = self._wanted if is_driver else load(RESULTS / wildcards.campaign)
        return campaign.model.ranks(campaign.setup)

    def ranks(self, threads: int, resources: Any) -> int:
        """A local job has as many ranks as it was given cores; a cluster job, as it has tasks."""
        return threads if self._workflow.is_main_process else int(resources.tasks)

    @plain_errors()
    def start(self) -> None:
        os.environ[CORES_VARIABLE] = str(self._workflow.cores if self._is_local else 1)
        if "_campaign" in vars(self):  # a single job, named by its file, takes nothing over
            self._commentary.begin(self._campaign)
        else:
            self._make_submittable()

    @plain_errors()
    def finish(self) -> None:
        self._commentary.end()
        orphans.note_drained(self._campaign.files)
        sweep(self._campaign.files)
        announce_answer(self._campaign)
        self._warn_of_given_up("Then give the same command, to carry on with what is left.")

    def fail(self) -> None:
        self._commentary.end()
        if self._commentary.stopping:
            return
        lines = [f"A job could not finish: {trouble}" for trouble in self._troubles]
        lines = lines or ["A job could not finish; its log is named above."]
        lines += given_up(self._campaign.files)
        say("\n".join([*lines, "Nothing finished is lost: the same command carries on."]))

    @property
    def _is_local(self) -> bool:
        """Whether this is the driver, and its jobs share its machine."""
        workflow = self._workflow
        if not (workflow.is_main_process and workflow.executor_plugin):
            return False
        # A dry run hides the executor, but only a cluster's needs a number of jobs.
        return not workflow.resource_settings.nodes if workflow.dryrun else workflow.local_exec

    def _warn_of_given_up(self, next_step: str) -> None:
        if lines := list(given_up(self._wanted.files)):
            warn("\n".join([*lines, next_step]))

    def _marker_of(self, job: str, **wildcards: object) -> str:
        """A whole ship's later pass may need a job again that an earlier one has run."""
        again = f".{self._pass}" if self._pass and self._wanted.ship else ""
        return self.marker(job).format(campaign=self.name, again=again, **wildcards)

    def _read_config(self) -> Campaign:
        settings = self._workflow.config_settings
        named = [Path(path)] if (path := os.environ.get(bundled.CONFIG_VARIABLE)) else []
        paths = [*named, *settings.configfiles] or [bundled.ROOT / "config" / "config.yaml"]
        return wanted_campaign(paths, Path(), dict(settings.config))

    @cached_property
    def _campaign(self) -> Campaign:
        """The campaign, taken over at first use: only then is it known whether jobs will run."""
        campaign, workflow = self._wanted, self._workflow
        if workflow.executor_plugin is None:  # --dag, --report and the like
            return campaign
        self._make_submittable()
        if not workflow.dryrun:
            self._check_simulator()
            take_over(campaign)
            guard(workflow, CampaignWork(campaign), self._troubles)
            if workflow.execution_settings.retries:  # the user's, which a rule's own would hide
                for rule in workflow.rules:
                    rule.restart_times = None
        else:
            self._warn_of_given_up("A run would carry on with what is left.")
        if next_round(campaign) is None and is_current(campaign, "answer"):
            announce_answer(campaign)
            return campaign
        announce_plan(
            campaign,
            finished_samples(campaign.files) + reuse.importable_samples(campaign),
            workflow.dryrun,
        )
        return campaign

    def _make_submittable(self) -> None:
        if self._workflow.is_main_process and not self._is_local:
            submittable.check_workflow(self._workflow)
            submittable.leave_config_behind(self._workflow)

    def _check_simulator(self) -> None:
        if next_round(self._wanted) is None:
            return
        try:
            self._wanted.find_simulator()
        except RolltailError as error:
            if self._workflow.local_exec:
                raise
            warn(f"{error} Unless the compute nodes differ from this one, samples will not run.")

    def _once_sampled(self, product: str, path: Path) -> list[str]:
        self._await_rounds()
        current = is_current(self._campaign, product)
        return [str(path) if current else self._marker_of(product)]

    def _await_passes(self) -> None:
        campaign = self._campaign
        self._pass = allocation_digest(campaign) if campaign.climate or campaign.is_polar else ""
        if not is_all_allocated(campaign):
            self._await("allocate", "a pass over the waves", allocation=self._pass)

    def _await_rounds(self) -> None:
        """Ask for the next round only: a chain of checkpoints slows with every round."""
        self._await_passes()
        numbers = next_round(self._campaign)
        if self._workflow.executor_plugin and not self._workflow.dryrun:
            halting.halt_on_streak(self._campaign.files, sampling_is_over=numbers is None)
        if numbers is not None:
            self._await("fit", f"samples {span_label(numbers)}", round=span_label(numbers))

    def _await(self, checkpoint: str, work: str, **wildcards: str) -> None:
        # This raises, to have Snakemake call us again once the checkpoint has run.
        getattr(self._workflow.globals["checkpoints"], checkpoint).get(
            campaign=self.name, **wildcards
        )
        raise RolltailError(
            f"The jobs of {work} ended, but their files are not to be seen. Give the same command "
            "again."
        )


def _give_meshes_the_resources_of_samples(settings: Any) -> None:
    """A mesh's job runs the solver too, and most profiles do not name it."""
    by_rule = settings._parsed_overwrite_resources
    if "simulate" in by_rule:
        by_rule.setdefault("mesh", by_rule["simulate"])
