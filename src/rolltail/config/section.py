"""What every section of the config has in common."""

from collections.abc import Collection, Iterator

from pydantic import BaseModel, ConfigDict

Idle = tuple[Collection[str], str]
"""Keys that have no effect, and the reason, which follows the word "since"."""


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True
    )

    def idle_keys(self) -> Iterator[Idle]:
        """Those that the rest of the section leaves without effect. Each is said if it is typed."""
        yield from ()
