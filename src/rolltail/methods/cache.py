"""A round's fit and the next round's proposal rest on the same runs, so they share a posterior."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

_Posterior = TypeVar("_Posterior")


class PosteriorCache:
    """It holds those of the latest key only, since one is large, and must serve one campaign."""

    def __init__(self) -> None:
        self._key: Hashable = None
        self._by_effort: dict[str, Any] = {}

    def get(self, key: Hashable, effort: str, infer: Callable[[], _Posterior]) -> _Posterior:
        if key != self._key:
            self._key, self._by_effort = key, {}
        if effort not in self._by_effort:
            self._by_effort[effort] = infer()
        return self._by_effort[effort]
