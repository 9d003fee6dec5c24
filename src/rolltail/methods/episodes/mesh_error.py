"""The response model's discretisation error, from episodes that were run again more finely."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rolltail.arrays import Array
from rolltail.methods.interface import FINER, EpisodeChoice, MeshError, Run
from rolltail.risk.figures import Advice, Risk

# Of the runs in order of the screen's roll. The very highest may be about to capsize.
_RANKS = (0.8, 0.5, 0.65, 0.35)
# At first order, cells 1.4 times finer leave 2.5 times the change. That is the 95% bound.
_LEFT = 2.5 / 1.96
# One run's change differs from another's by this much at least, so that none is taken on trust.
_LEAST_SCATTER = 0.02


@dataclass(frozen=True)
class Reruns:
    """The runs at the campaign's own resolution, and the finer ones."""

    own: Sequence[Run]
    finer: Sequence[Run]

    @classmethod
    def among(cls, runs: Sequence[Run]) -> "Reruns":
        return cls(
            [run for run in runs if not run.choice.is_finer],
            [run for run in runs if run.choice.is_finer],
        )

    def choices(self, predicted: Array, sea: str) -> Iterator[EpisodeChoice]:
        """Those to run again next, of this sea. `predicted` is the screen's roll in `own`."""
        done = {run.choice for run in self.finer}
        left = [
            again
            for run in (self.own[index] for index in np.argsort(predicted))
            if run.status == "completed" and (again := _again(run)).sea == sea
            if again not in done
        ]
        for number in range(len(done), len(done) + len(left)):
            yield left.pop(int(_RANKS[number % len(_RANKS)] * len(left)))

    def error(self) -> MeshError | None:
        """A finer run that capsized counts at its lower bound."""
        own = {_again(run): run.value for run in self.own if run.status == "completed"}
        changes = [
            math.log(run.value / own[run.choice])
            for run in self.finer
            if run.status != "failed" and run.value > 0 and isinstance(run.choice, EpisodeChoice)
            if own.get(run.choice, 0) > 0
        ]
        if not changes:
            return None
        shift = float(np.mean(changes))
        scatter = float(np.std(changes, ddof=1)) if len(changes) > 1 else abs(shift)
        doubt = max(scatter, _LEAST_SCATTER) / math.sqrt(len(changes))
        return MeshError(len(changes), shift, math.hypot(doubt, _LEFT * math.hypot(shift, doubt)))


def with_mesh_error(risk: Risk, error: MeshError) -> Risk:
    """Where the mesh makes most of the interval, neither more runs nor more waves would help."""
    own = "The CFD's own error, other than that of its mesh."
    risk, usual = replace(risk, leaves_out=[own, *risk.leaves_out[1:]]), risk.most_probable_extreme
    if usual.upper is None or not usual.lower:
        return risk
    if 2 * 1.96 * error.spread < math.log(usual.upper / usual.lower) / math.sqrt(2):
        return risk
    text = (
        "The mesh causes most of the uncertainty of the most probable largest roll: run a "
        "campaign of a new name at a finer response.openfoam.preset."
    )
    return replace(risk, advice=Advice("simulations", text))


def _again(run: Run) -> EpisodeChoice:
    assert isinstance(run.choice, EpisodeChoice)
    return replace(run.choice, reason=FINER)
