"""What every section of the config has in common."""

from collections.abc import Collection, Iterator
from typing import Self

from pydantic import BaseModel, ConfigDict

Idle = tuple[Collection[str], str]
"""Keys that have no effect, and the reason, which follows the word "since"."""


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True
    )

    _reads_as_released: bool = False

    def as_released(self) -> Self:
        """The section with its table read as release 0.2.0 read it."""
        copy = self.model_copy()
        copy._reads_as_released = True
        return copy

    def idle_keys(self) -> Iterator[Idle]:
        """Those that the rest of the section leaves without effect. Each is said if it is typed."""
        yield from ()
