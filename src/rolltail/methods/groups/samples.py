"""What the sampler is told: the finished simulations, and how to choose more."""

from dataclasses import dataclass

from rolltail.methods.interface import Acquisition
from rolltail.response.interface import Status


@dataclass(frozen=True)
class Sample:
    """One simulation. `value` is its response in degrees, or a lower bound if it has none."""

    amplitude: float
    length: float
    status: Status
    value: float


@dataclass(frozen=True)
class SamplerSettings:
    method: Acquisition = "likelihood_weighted"
    capsize_angle: float = 90.0
