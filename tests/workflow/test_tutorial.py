"""The tutorial's own text, run from a built wheel outside the checkout."""

import re
import shlex
import subprocess
import sys
import sysconfig
import venv

import pytest

import rolltail
from tests.workflow.project import ROOT

PARTS = (ROOT / "docs/tutorial/first-campaign.md").read_text().split("\n## ")[1:]
BLOCK = re.compile(r"(?:`([\w.]+)`:\n\n)?```(\w+)\n(.*?)```", re.DOTALL)

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The `bin` of a new environment that has the wheel, and borrows only our dependencies."""
    tmp_path = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    home = tmp_path / "environment"
    venv.create(home, symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", home / "bin" / "python", "install", "--no-deps"]
    subprocess.run([*pip, *tmp_path.glob("*.whl")], check=True, capture_output=True)
    (packages,) = home.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return home / "bin"


def follow(part, installed, folder):
    """Save the part's files and give its commands. Returns what they said, and the report."""
    said = ""
    for name, language, text in BLOCK.findall(part):
        if name:
            (folder / name).write_text(text)
        for line in text.splitlines() if language == "sh" else []:
            program, *arguments = shlex.split(line)
            done = subprocess.run(
                [installed / program, *arguments], cwd=folder, capture_output=True, text=True
            )
            assert done.returncode == 0, done.stdout + done.stderr
            said += done.stdout + done.stderr
    assert "rolltail/_bundle" in said
    assert str(ROOT / "workflow") not in said
    report = folder / re.search(r"`(results/\S+/report.html)`", part)[1]
    page = report.read_text()
    assert page.count("<img") == len(list(report.parent.glob("figures/*.png"))) - 1
    assert not re.search(r"""(src|href)=(?!["']data:)|url\(""", page), "the page must be offline"
    return said, page


def assert_answers_as_quoted(part, said):
    """The same words, and figures as near as another processor's rounding leaves them."""
    number = r"\d+\.\d+"
    quoted = " ".join(re.findall(r"^> (.*)", part, re.MULTILINE))
    found = re.search(f"({number})".join(map(re.escape, re.split(number, quoted))), said)
    assert quoted and found, said
    expected = [float(each) for each in re.findall(number, quoted)]
    assert [float(each) for each in found.groups()] == pytest.approx(expected, rel=0.05)


def assert_shows_the_models_error(results, said, page):
    summary = rolltail.open_campaign(results).summary
    wider = summary["with_model_error"]
    counted, shown = (each["risk"]["most_probable_extreme"] for each in (summary, wider))
    if summary["climate"]:
        counted, shown = summary["climate"]["one_year"], wider["one_year"]
    assert shown["value"] == counted["value"]
    assert shown["lower"] < min(counted["lower"], (1 - 1.5 * wider["spread"]) * shown["value"])
    for text in said, page:
        assert f"{shown['lower']:.1f}°" in text
        assert "CFD would narrow them" in text


def test_a_sea_state_and_a_scatter_table_give_the_quoted_answers(installed, tmp_path):
    """In one test, since each new install has to compile the solver."""
    said, page = follow(PARTS[0], installed, tmp_path)
    assert_answers_as_quoted(PARTS[0], said)
    assert "A container ship in a gale" in page
    assert "More waves would do most" in page
    assert_shows_the_models_error(tmp_path / "results/container-ship", said, page)
    said, page = follow(PARTS[2], installed, tmp_path)
    assert_answers_as_quoted(PARTS[2], said)
    assert "The seas that matter" in page
    assert_shows_the_models_error(tmp_path / "results/container-year", said, page)


@pytest.mark.needs("openfoam")
def test_the_rehearsal_of_cfd_ends_in_a_report(installed, tmp_path):
    said, page = follow(PARTS[1], installed, tmp_path)
    assert "2 completed, of 2" in said
    assert "Hull and free surface" in page
