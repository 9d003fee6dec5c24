import json
import os

import pytest

from rolltail.driver import orphans
from rolltail.store.layout import Layout


@pytest.fixture
def gale(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    return Layout(tmp_path / "results" / "gale")


def found_among(files, *jobs):
    """Each job is a name, a comment and a working folder."""
    rows = "\n".join(f"{n}|PENDING|Priority|{'|'.join(map(str, x))}" for n, x in enumerate(jobs))
    squeue = files.folder.parents[1] / "squeue"
    squeue.write_text(f"#!/bin/sh\necho '{rows}'\n")
    squeue.chmod(0o755)
    return list(orphans.queued_jobs(files))


def test_a_runs_jobs_are_known_by_their_name_whatever_their_rule(gale, tmp_path):
    orphans.note_submitting(gale, "run-1", [""], "")
    others = "run-2", "rule_simulate_wildcards_gale_1-6_3", tmp_path
    assert found_among(gale, others, ("run-1", "rule_of_a_user", tmp_path)) == ["1"]


@pytest.mark.parametrize(
    "comment",
    [
        "rule_waves_wildcards_{}_c2887839a856_0-1_",
        "rule_waves_wildcards_{}_c2887839a856_0-1_.31f969804a1d",
        "rule_mesh_wildcards_{}_coarse-b451bcd8ef2e",
        "rule_simulate_wildcards_{}_1-6_3",
    ],
)
def test_jobs_of_release_0_6_are_told_from_another_campaigns(gale, tmp_path, comment):
    note = {"folder": str(gale.folder), "started_in": str(tmp_path), "clusters": [""]}
    gale.lock("slurm.json").parent.mkdir(parents=True)
    gale.lock("slurm.json").write_text(json.dumps({"format_version": 2} | note))
    places = ("gale", tmp_path), ("gale_2", tmp_path), ("gale", "/elsewhere")
    assert found_among(gale, *(("run", comment.format(x), at) for x, at in places)) == ["0"]
