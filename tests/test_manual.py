"""The site's links, and the examples' commands as the manual gives them."""

import io
import re
import runpy
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace

import rolltail
from rolltail.bundled import ROOT
from rolltail.cli import main
from rolltail.hull.linear_roll import roll_in_sea
from tests.manual import DOCS, code_under

pytestmark = pytest.mark.slow

NAMED_PAGE = re.compile(r"\bdocs/([\w/-]+)\.md(?:#([\w-]+))?")
NAMING = "README.md", "Snakefile", "config/*.yaml", "src/**/*.py", "benchmarks/*.py"


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")  # of Sphinx, to its extensions
def test_every_link_and_anchor_leads_somewhere(tmp_path):
    warnings = io.StringIO()
    with docutils_namespace():
        site = Sphinx(DOCS, DOCS, tmp_path, tmp_path, "dummy", status=None, warning=warnings)
        site.build()
    assert warnings.getvalue() == ""
    for file in (file for pattern in NAMING for file in ROOT.glob(pattern)):
        for page, anchor in NAMED_PAGE.findall(file.read_text(encoding="utf-8")):
            assert page in site.env.found_docs, file
            assert not anchor or anchor in site.env.metadata[page]["myst_slugs"], file


@pytest.fixture
def commands(tmp_path, monkeypatch):
    """Go to a copy of the example, and return its commands' arguments."""

    def of(example, heading):
        monkeypatch.chdir(shutil.copytree(ROOT / "examples" / example, tmp_path / example))
        lines = code_under("tutorial/examples.md", heading).splitlines()
        return [shlex.split(line)[1:] for line in lines]

    return of


def said(arguments):
    result = CliRunner().invoke(main, arguments)
    assert result.exit_code == 0, result.output
    return result.output


def test_the_check_by_hand_agrees_with_statistical_linearization(commands):
    ((script,),) = commands("linear_roll", "A check by hand")
    names = runpy.run_path(script)
    frequency, density = rolltail.jonswap(hs=6, tp=13).over_frequency()
    rao = np.degrees(roll_in_sea(names["hull"], np.inf, frequency, density))
    variance = np.trapezoid(rao**2 * density, frequency)
    assert names["deviation"] == pytest.approx(variance**0.5, rel=0.03)


def test_a_simulated_decay_gives_its_ships_damping_back(commands):
    release, plan = commands("decay", "Damping from a decay test")
    given = said(release)
    fitted = subprocess.check_output(
        [sys.executable, "-m", "rolltail", *plan], stderr=subprocess.STDOUT, text=True
    )
    assert "swings of the decay" in fitted
    before, after = (float(re.search(r"([\d.]+)% at 10°", each)[1]) for each in (given, fitted))
    assert after == pytest.approx(before, rel=0.1)


def test_roll_grows_only_in_waves_of_half_its_period(commands):
    for arguments in commands("parametric_roll", "Parametric roll"):
        said(arguments)
    grows, dies = (pd.read_csv(f"{name}.csv")["roll"].abs()[-500:] for name in ("grows", "dies"))
    assert grows.max() > 15
    assert dies.max() < 1
