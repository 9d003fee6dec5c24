"""Each job runs in a process of its own, since a test runner's threads must not be forked."""

import signal
import subprocess
import sys

JOB = """
import os, signal, sys, time
from rolltail.system.forking import on_forked_ranks
from rolltail.system.ranks import shared_out
from rolltail.system.terminal import plain_errors

def work(world):
{}

with plain_errors():
    on_forked_ranks(3, work)
"""


def job(body):
    """Its output ends only once every rank has."""
    command = [sys.executable, "-c", JOB.format(body)]
    return subprocess.run(command, capture_output=True, text=True, timeout=30)


def test_every_rank_takes_a_share_and_the_results_come_in_order():
    done = job("""
    results = list(shared_out(world, lambda n: (n * n, os.getpid()), range(20), 2))
    if world.rank == 0:
        print([square for square, _ in results], len({pid for _, pid in results}))
    """)
    assert done.stdout == f"{[n * n for n in range(20)]} 3\n"


def test_a_rank_that_is_killed_ends_the_job_with_one_message():
    done = job("""
    if world.rank == 1:
        os.kill(os.getpid(), signal.SIGKILL)
    time.sleep(600 * (world.rank == 2))
    world.gather(0)
    """)
    assert done.returncode == 1
    assert done.stderr.startswith("Error: One of this job's processes ended")


def test_no_rank_outlives_a_killed_job():
    done = job("""
    if world.gather(0):
        os.kill(os.getpid(), signal.SIGKILL)
    time.sleep(600)
    """)
    assert done.returncode == -signal.SIGKILL


def test_tasks_share_a_local_runs_cores_and_a_fault_in_any_gets_one_message(tmp_path):
    tasks = f"""
import os
from pathlib import Path
from rolltail.system.forking import CORES_VARIABLE, side_by_side
from rolltail.system.terminal import plain_errors

os.chdir({str(tmp_path)!r})
os.environ[CORES_VARIABLE] = "2"
names = ["a", "b", "c", "no/folder"]
with plain_errors():
    side_by_side([lambda name=name: Path(name).write_text(str(os.getpid())) for name in names])
"""
    done = subprocess.run([sys.executable, "-c", tasks], capture_output=True, text=True, timeout=30)
    assert done.returncode == 1
    (message,) = done.stderr.splitlines()
    assert message.startswith("Error: No such file or directory: no/folder")
    assert len({(tmp_path / name).read_text() for name in "abc"}) == 2


def test_a_long_task_holds_up_no_other_and_the_results_keep_their_order(tmp_path):
    tasks = f"""
import os, time
from pathlib import Path
from rolltail.system.forking import CORES_VARIABLE, side_by_side

os.chdir({str(tmp_path)!r})
os.environ[CORES_VARIABLE] = "2"

def task(number):
    while number == 0 and not Path("4").exists():
        time.sleep(0.01)
    Path(str(number)).touch()
    return number

print(side_by_side([lambda number=number: task(number) for number in range(5)]))
"""
    done = subprocess.run([sys.executable, "-c", tasks], capture_output=True, text=True, timeout=30)
    assert done.stdout.strip() == "[0, 1, 2, 3, 4]"
