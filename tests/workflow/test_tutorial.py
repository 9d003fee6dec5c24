"""The tutorial's own text, run from a built wheel outside the checkout."""

import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import venv

import pytest

from tests.workflow.project import ROOT

TUTORIAL = (ROOT / "docs" / "tutorial.md").read_text()
BLOCKS = re.findall(r"(?:`([\w.]+)`:\n\n)?```(\w+)\n(.*?)```", TUTORIAL, re.DOTALL)

pytestmark = pytest.mark.slow


@pytest.fixture
def installed(tmp_path):
    """The `bin` of a new environment that has the wheel, and borrows only our dependencies."""
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    home = tmp_path / "environment"
    venv.create(home, symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", home / "bin" / "python", "install", "--no-deps"]
    subprocess.run([*pip, *tmp_path.glob("*.whl")], check=True, capture_output=True)
    (packages,) = home.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return home / "bin"


@pytest.mark.needs("openfoam")
def test_tutorial_ends_in_a_report(installed, public_data, tmp_path):
    folder = tmp_path / "user"
    folder.mkdir()
    shutil.copy(public_data / "ndbc_2018_swden.txt", folder / "buoy.txt")
    said = ""
    for name, language, text in BLOCKS:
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
    assert "2 completed, of 2" in said
    page = (folder / "results" / "rehearsal" / "report.html").read_text()
    assert "Our section in the storm" in page
    assert page.count("<img") == len(list((folder / "results/rehearsal/figures").glob("*.png"))) - 1
    assert "Hull and free surface" in page
    assert (
        "Its large rolls were counted"
        in (folder / "results/container-ship/report.html").read_text()
    )
    assert not re.search(r"""(src|href)=(?!["']data:)|url\(""", page), "the page must be offline"


def test_library_example_finds_its_group_where_it_has_travelled():
    (code,) = (text for _, language, text in BLOCKS if language == "python")
    names = {}
    exec(code, names)
    tallest = names["groups"].sortby("amplitude").isel(group=-1)
    assert tallest["amplitude"] == pytest.approx(2, rel=0.05)
    assert tallest["position"] == pytest.approx(8000 + 100 * 0.5 * (9.81 / 0.018) ** 0.5, abs=60)
