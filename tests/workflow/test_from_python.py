"""`rolltail.run`, as docs/reference/library.md describes it."""

import re
import signal
import sys
from pathlib import Path

import numpy as np
import pytest

import rolltail
from rolltail.errors import RolltailError
from tests.workflow.project import ROOT, merged, wait_for

INTERRUPTED = """
import os, sys, rolltail
os.chdir(sys.argv[1])
try:
    rolltail.run("config.yaml", cores=1)
except KeyboardInterrupt:
    print("KeyboardInterrupt reached the caller")
"""


@pytest.mark.slow
def test_the_manuals_example_runs_a_campaign(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs/reference/library.md").read_text()
    exec(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[1], names := {})
    assert names["campaign"] == rolltail.open_campaign("results/trawler")
    assert f"most probably {names['extreme']:.1f}°" in capsys.readouterr().out


@pytest.mark.slow
def test_a_dict_means_what_the_file_did_so_nothing_is_redone(finished, monkeypatch, tmp_path):
    before = finished.written("samples/*/result.json") | finished.written("waves/*/*.nc")
    (tmp_path / "notebook").mkdir()
    (finished.folder / "ship.py").rename(tmp_path / "notebook" / "ship.py")
    monkeypatch.chdir(tmp_path / "notebook")
    command = (Path(sys.executable), "ship.py", "{amplitude}", "{length}")
    changes = {"waves": {"order": np.int64(3)}, "response": {"command": command}}
    campaign = rolltail.run(merged(finished.config, changes), directory=finished.folder)
    assert campaign.folder == finished.results and len(campaign.samples) == 4
    assert finished.written("samples/*/result.json") | finished.written("waves/*/*.nc") == before
    assert [each.name for each in Path().iterdir()] == ["ship.py"]


@pytest.mark.slow
def test_an_interruption_and_a_failing_simulator_are_exceptions(with_waves):
    project = with_waves
    (project.folder / "hold").touch()
    caller = project.start(command=[sys.executable, "-c", INTERRUPTED, project.folder])
    wait_for(lambda: project.calls("start") or caller.poll() is not None)
    caller.send_signal(signal.SIGINT)
    assert "KeyboardInterrupt reached the caller" in project.finish(caller)
    assert not project.calls("end")

    (project.folder / "hold").rename(project.folder / "fail")
    with pytest.raises(RolltailError, match=r"(?s)^The campaign stopped.*no licence"):
        rolltail.run(project.folder / "config.yaml")


@pytest.mark.parametrize(
    ("config", "options", "message"),
    [
        ({"sea": {"hs": -4}}, {}, r"sea.hs \(the dict\)"),
        ({"sae": {"hs": 4}}, {}, "sae .*sea"),
        ({"hull": {"beam": {32}}}, {}, r"config\['hull'\]\['beam'\] is a set"),
        ("absent.yaml", {}, "absent.yaml"),
        (None, {}, "a config's path or a dict"),
        ({}, {"cores": 0}, "cores should be"),
    ],
)
def test_a_fault_is_raised_and_nothing_is_written(config, options, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(RolltailError, match=message):
        rolltail.run(config, **options)
    assert not list(tmp_path.iterdir())
