"""Sharing work among the MPI ranks of a job."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol, TypeVar

from rolltail.arrays import batches
from rolltail.errors import RolltailError

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")


class World(Protocol):
    """The part of an MPI communicator that we use."""

    @property
    def rank(self) -> int: ...
    @property
    def size(self) -> int: ...

    def gather(self, value: Any, /) -> Any: ...

    def scatter(self, values: Any, /) -> Any: ...


class OneRank:
    """Stands in for a communicator, so that one rank needs no MPI library."""

    rank, size = 0, 1

    def gather(self, value: Any) -> list[Any]:
        return [value]

    def scatter(self, values: list[Any]) -> Any:
        return values[0]


@contextmanager
def joined(ranks: int) -> Iterator[World]:
    """Every rank enters this, and all end if one of them fails within it."""
    if ranks == 1:
        yield OneRank()
        return
    world = _mpi_world(ranks)
    try:
        yield world
    except BaseException:
        from mpi4py.run import set_abort_status

        set_abort_status(1)
        raise


def shared_out(
    world: World, work: Callable[[_Task], _Result], tasks: Iterable[_Task], each: int
) -> Iterator[_Result]:
    """Deal out the tasks, `each` at a time. Only rank 0 reads them, and gets their results."""
    remaining = batches(tasks if world.rank == 0 else (), each * world.size)
    while True:
        batch = next(remaining, None)
        mine = world.scatter([batch and batch[rank :: world.size] for rank in range(world.size)])
        if mine is None:
            return
        hands = world.gather([work(task) for task in mine])
        if batch:
            yield from (hands[n % world.size][n // world.size] for n in range(len(batch)))


def _mpi_world(ranks: int) -> World:
    try:
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        raise RolltailError(
            f"a wave job was given {ranks} ranks, but mpi4py finds no MPI library: "
            "load your MPI module, or run on one rank"
        ) from error
    if MPI.COMM_WORLD.size != ranks:
        raise RolltailError(
            f"a wave job was given {ranks} ranks, but MPI joined {MPI.COMM_WORLD.size}: use the "
            f"launcher of the library that mpi4py loads ({MPI.get_vendor()[0]})"
        )
    return MPI.COMM_WORLD
