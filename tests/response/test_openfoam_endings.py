"""Telling a crash from an interruption by what a launcher prints and returns."""

import pytest

from rolltail.errors import Interrupted, RolltailError
from rolltail.response.openfoam.installation import Installation
from rolltail.response.openfoam.programs import Crash, exclusive

BEGUN = "trapFpe: Floating point exception trapping enabled (FOAM_SIGFPE).\nCreate time\n"
FATAL = "[1] --> FOAM FATAL ERROR: \n[1] {}\n[1]     From function solve\n"
KILLED = "srun: error: node1: task 0: Killed\n"


def rank_ended(how):
    return f"srun: error: node2: task 1: {how}\n"


@pytest.mark.parametrize("code", [137, 143])
@pytest.mark.parametrize(
    ("said", "verdict", "words"),
    [
        (BEGUN + "[1] #1  Foam::sigFpe::sigHandler(int)\n" + KILLED, Crash, "floating-point"),
        (BEGUN + KILLED + rank_ended("Floating point exception"), Crash, "floating-point"),
        (BEGUN + rank_ended("Segmentation fault (core dumped)") + KILLED, Crash, "segmentation"),
        (BEGUN + rank_ended("Aborted") + KILLED, Crash, "an abort"),
        (BEGUN + FATAL.format("Negative volume") + KILLED, Crash, "Negative volume"),
        (rank_ended("Exited with exit code 1") + KILLED, RolltailError, "did not start"),
        (BEGUN + KILLED, Interrupted, "lack of memory"),
        (BEGUN + KILLED + rank_ended("Segmentation fault"), Interrupted, "lack of memory"),
        (BEGUN + FATAL.format("MPI_Recv cannot receive") + KILLED, Interrupted, "lack of memory"),
    ],
)
def test_the_log_is_believed_before_the_signal_of_the_other_ranks(
    tmp_path, code, said, verdict, words
):
    srun = ("sh", "-c", f'printf %s "$0"; exit {code}', said)
    installation = Installation("", (), srun, ranks=2)
    with exclusive(installation, tmp_path) as programs, pytest.raises(verdict, match=words):
        programs.run(tmp_path, "interFoam", ranks=2)
