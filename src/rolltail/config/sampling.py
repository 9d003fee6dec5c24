"""The `sampling` section: which waves are simulated, and how many."""

from collections.abc import Iterator
from typing import Self

from pydantic import Field, model_validator

from rolltail.config.section import Idle, Section
from rolltail.methods.interface import Acquisition
from rolltail.response.kind import Unit


class SamplingSection(Section):
    """Which waves are simulated, and how many."""

    unit: Unit | None = None
    """What a sample is: an `episode` of the real sea, or the paper's Gaussian wave `group`. Null
    means episodes, unless the campaign began with groups, names a `method`, imports group samples,
    or has a model that runs only groups."""
    method: Acquisition = "likelihood_weighted"
    """How groups are chosen. `paper` is the published method: a random start, an isotropic
    kernel, and Q with s = 6 minimised by particle swarm. `random` draws every group from
    p(A, L), as a baseline."""
    initial: int = Field(6, ge=2, le=1000)
    """Samples in the first round, run side by side. For CFD or a command in a polar, the default
    is 12."""
    budget: int = Field(18, ge=2, le=1000)
    """The most samples to run, the initial ones included. For CFD or a command in a climate or a
    polar, the default is 40. With the `ship` model they are only the episodes shown: 2 to 8."""
    batch: int = Field(1, ge=1, le=100)
    """Samples in each later round, run side by side."""
    tolerance: float = Field(0.02, ge=0, le=1)
    """Stop before the budget is spent once the rare rolls are known to this fraction and have
    stopped moving. It takes at least 18 samples, or 12 if this is 0.05 or more; 0 never stops."""

    @model_validator(mode="after")
    def _budget_holds_the_first_round(self) -> Self:
        if self.budget < self.initial:
            raise ValueError(
                f"sampling.budget ({self.budget}) includes sampling.initial ({self.initial}): "
                "raise the one or lower the other"
            )
        return self

    def idle_keys(self) -> Iterator[Idle]:
        if self.budget == self.initial:
            yield ("batch",), "the first round spends the whole budget"
