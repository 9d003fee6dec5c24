"""What the sampler is told: the finished simulations, and how to choose more."""

from dataclasses import dataclass
from typing import Literal

from rolltail.response.interface import Status

Method = Literal["likelihood_weighted", "paper", "random"]


@dataclass(frozen=True)
class Sample:
    """One simulation. `value` is its response in degrees, or a lower bound if it has none."""

    amplitude: float
    length: float
    status: Status
    value: float


@dataclass(frozen=True)
class SamplerSettings:
    method: Method = "likelihood_weighted"
    capsize_angle: float = 90.0
