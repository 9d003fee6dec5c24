import fcntl
import subprocess
import sys
import time

import numpy as np
import pytest
from pydantic import ValidationError

from rolltail.config.response import ResponseSection
from rolltail.errors import Interrupted, RolltailError
from rolltail.response.command import Command
from rolltail.response.waves import Group

GROUP = Group(8.5, 300.0, 0.018, np.inf)
# A grandchild holds a lock for as long as it lives.
LINGERING = ("sh", "-c", "flock lock sh -c 'touch started; sleep 60' & wait")


def shell(script, folder):
    return Command(("sh", "-c", script), 90.0).simulate(GROUP, folder)


def wait_until(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def unlocked(path):
    with path.open() as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
    return True


def test_placeholders_are_filled_and_other_text_arrives_untouched(tmp_path):
    script = "import sys; print({1: sys.argv[3]}); print(float(sys.argv[1]) + float(sys.argv[2]))"
    words = ["python", "-c", script, "{amplitude}", "{length}e-2", "a b; $HOME {mine}"]
    response = ResponseSection(model="command", command=words)
    outcome = response.kind.build(response.setup()).simulate(GROUP, tmp_path)
    assert (outcome.status, outcome.response) == ("completed", 11.5)
    assert "a b; $HOME {mine}" in (tmp_path / outcome.log).read_text()


@pytest.mark.parametrize("line", ["capsized", "90", "183.2"])
def test_a_capsize_is_a_word_or_an_angle(line, tmp_path):
    outcome = shell(f"echo {line}; echo", tmp_path)
    assert (outcome.status, outcome.response, outcome.largest_roll) == ("capsized", None, 90)


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("echo 12; echo no licence >&2; exit 3", "code 3: no licence"),
        ("echo 12; kill -SEGV $$", "crashed"),
        ("true", "printed nothing"),
        ("echo 12; echo done", "'done'"),
        ("echo nan", "'nan'"),
        ("echo inf", "'inf'"),
        ("echo 1e30", "'1e30'"),
        ("echo 9999", "'9999'"),
        ("echo -1", "'-1'"),
        (r"printf '\377'", "last line must be"),
    ],
)
def test_a_bad_run_never_yields_a_response(script, cause, tmp_path):
    outcome = shell(script, tmp_path)
    assert (outcome.status, outcome.response) == ("failed", None)
    assert cause in outcome.cause
    assert (tmp_path / outcome.log).exists()


@pytest.mark.parametrize("script", ["kill $$", "sh -c 'kill $$'; exit $?"])
def test_a_run_stopped_from_outside_has_no_outcome(script, tmp_path):
    with pytest.raises(Interrupted, match="SIGTERM"):
        shell(script, tmp_path)


def test_the_time_limit_ends_every_descendant(tmp_path):
    outcome = Command(LINGERING, 90.0, time_limit=1.0).simulate(GROUP, tmp_path)
    assert outcome.status == "failed"
    assert "response.time_limit" in outcome.cause
    wait_until(lambda: unlocked(tmp_path / "lock"))


def test_no_descendant_outlives_a_killed_job(tmp_path):
    job = (
        f"from rolltail.system.processes import tethered\nwith tethered({LINGERING}) as c: c.wait()"
    )
    with subprocess.Popen([sys.executable, "-c", job], cwd=tmp_path) as parent:
        wait_until((tmp_path / "started").exists)
        assert not unlocked(tmp_path / "lock")
        parent.kill()
    wait_until(lambda: unlocked(tmp_path / "lock"))


def test_a_program_that_cannot_start_is_the_users_to_mend(tmp_path):
    script = tmp_path / "ship"
    with pytest.raises(RolltailError, match="not an executable"):
        Command((str(script),), 90.0).simulate(GROUP, tmp_path)
    script.write_text("print(1)")
    script.chmod(0o755)
    with pytest.raises(RolltailError, match="#! line"):
        Command((str(script),), 90.0).simulate(GROUP, tmp_path)


@pytest.mark.parametrize(
    ("words", "mend"), [([], "give response.command"), (["ship", "{lenght}"], "write {length}")]
)
def test_a_missing_command_or_misspelt_placeholder_is_refused(words, mend):
    with pytest.raises(ValidationError, match=mend):
        ResponseSection(model="command", command=words)
