"""Ranks without MPI: copies of this process on this machine, joined by pipes."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import chain
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from rolltail.errors import RolltailError
from rolltail.system.ranks import World
from rolltail.system.terminal import plain_errors

# A local run's driver gives its cores here, for the steps that have the machine to themselves.
CORES_VARIABLE = "ROLLTAIL_CORES"
_BYTES_A_NUMBER = 2
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class _Pipes:
    """Rank 0 has a pipe to each other rank, and they have one to it."""

    rank: int
    size: int
    pipes: Sequence[Connection]

    def gather(self, value: Any) -> list[Any] | None:
        if self.rank == 0:
            return [value, *(pipe.recv() for pipe in self.pipes)]
        self.pipes[0].send(value)
        return None

    def scatter(self, values: list[Any]) -> Any:
        if self.rank > 0:
            return self.pipes[0].recv()
        for pipe, value in zip(self.pipes, values[1:], strict=True):
            pipe.send(value)
        return values[0]


def on_forked_ranks(ranks: int, work: Callable[[World], None]) -> None:
    """Call `work` on each rank. This process is rank 0, and the others cannot outlive it."""
    from threadpoolctl import threadpool_limits

    context, pipes, others = multiprocessing.get_context("fork"), [], []
    with threadpool_limits(1):  # ranks take the cores, not threads
        try:
            for rank in range(1, ranks):
                mine, theirs = context.Pipe()
                other = context.Process(target=_follow, args=(work, _Pipes(rank, ranks, [theirs])))
                other.start()
                theirs.close()  # so that the pipe ends when that rank does
                pipes.append(mine)
                others.append(other)
            work(_Pipes(0, ranks, pipes))
        except (EOFError, ConnectionError):
            raise RolltailError(
                "One of this job's processes ended before its work was done. If memory is short, "
                "give fewer --cores."
            ) from None
        finally:
            for other in others:
                other.kill()
                other.join()


def side_by_side(tasks: Sequence[Callable[[], _Result]]) -> list[_Result]:
    """The tasks' results, on a local run's cores. Elsewhere they take turns.

    A task may write files. Whatever else it changes may be lost with its copy of this process.
    """
    if not tasks:
        return []
    ranks = min(int(os.environ.get(CORES_VARIABLE, 1)), len(tasks))
    results: dict[int, _Result | Exception] = {}

    def attempt(number: int) -> _Result | Exception:
        try:
            return tasks[number]()
        except (RolltailError, OSError) as error:
            return error

    def work(world: World) -> None:
        mine = {each: attempt(each) for each in chain([world.rank], remaining())}
        for theirs in world.gather(mine) or ():
            results.update(theirs)

    with _numbers_to_take(range(ranks, len(tasks))) as remaining:
        on_forked_ranks(ranks, work)
    return [_unless_failed(results[each]) for each in range(len(tasks))]


def _unless_failed(result: _Result | Exception) -> _Result:
    if isinstance(result, Exception):
        raise result
    return result


@contextmanager
def _numbers_to_take(numbers: range) -> Iterator[Callable[[], Iterator[int]]]:
    """Each goes to the first process that asks, so that none waits behind a long task.

    They wait in a pipe, which needs no lock that a killed process could leave held.
    """
    reading, writing = os.pipe()
    with os.fdopen(reading, "rb", buffering=0) as waiting:
        with os.fdopen(writing, "wb") as pipe:
            pipe.write(b"".join(each.to_bytes(_BYTES_A_NUMBER) for each in numbers))
        yield lambda: map(int.from_bytes, iter(partial(waiting.read, _BYTES_A_NUMBER), b""))


def usable_cores() -> int:
    """Those that this process may run on. A cluster job's other tasks may be on other nodes."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _follow(work: Callable[[World], None], world: World) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # rank 0 heeds it, and ends the others
    threading.Thread(target=_end_with_rank_0, daemon=True).start()
    with plain_errors():
        work(world)
    os._exit(0)  # Python's own ending would wait for the threads of the process that was copied


def _end_with_rank_0() -> None:
    first = multiprocessing.parent_process()
    assert first is not None
    first.join()
    os.kill(os.getpid(), signal.SIGKILL)
