"""The public names, as docs/reference/library.md describes them."""

import csv
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest

import rolltail
from tests.workflow.project import ROOT

STORED = ROOT / "tests" / "workflow" / "stored"
PAGE = (ROOT / "docs/reference/library.md").read_text()


def test_the_import_loads_nothing_heavy_and_reaches_the_errors():
    code = "import sys, rolltail; rolltail.errors.RolltailError; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert not {"numpy", "pydantic", "pandas"} & set(done.stdout.split())


@pytest.mark.parametrize("name", rolltail.__all__)
def test_every_public_name_loads_and_is_described(name):
    assert getattr(rolltail, name)
    assert f"| `{name}" in PAGE


def test_the_pages_example_runs(tmp_path, monkeypatch, capsys):
    shutil.copytree(STORED / "0.2.0/command", tmp_path / "results" / "my-ship")
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], names)
    assert 4 * np.trapezoid(names["density"], names["frequency"]) ** 0.5 == pytest.approx(6, 1e-3)
    worst = names["worst"]
    assert worst["response"] == pytest.approx(1.5 * worst.amplitude + worst.length / 1000, 1e-4)
    assert "expect 14.7°" in capsys.readouterr().out


@pytest.mark.parametrize("folder", sorted(STORED.glob("*/*")), ids=lambda p: "-".join(p.parts[-2:]))
def test_every_stored_campaign_opens_with_its_samples_and_summary(folder):
    campaign = rolltail.open_campaign(str(folder))
    with (folder / "samples.csv").open() as file:
        responses = [float(row["response"]) for row in csv.DictReader(file)]
    assert campaign.samples["response"].tolist() == responses
    assert campaign.summary["samples"]["completed"] == len(responses)


def test_a_folder_without_a_campaign_is_named(tmp_path):
    with pytest.raises(rolltail.errors.RolltailError, match="holds no campaign"):
        rolltail.open_campaign(tmp_path)
