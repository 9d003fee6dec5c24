"""What a config means where it is silent. A campaign keeps the meanings that it began with."""

from enum import IntEnum


class Meanings(IntEnum):
    RELEASE_0_2 = 1
    """Every key that is left out takes the paper's value."""
    CURRENT = 2
