"""Suggests the ID that a mistyped one was meant to be, quickly even among many thousands."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Collection
from functools import cached_property

from closeout.records.errors import did_you_mean

_COMPARE_ALL_BELOW = 300
_NEIGHBOURS = 12


class NearestName:
    def __init__(self, names: Collection[str]) -> None:
        self._names = names
        self._hints: dict[str, str] = {}

    def hint(self, typed: str) -> str:
        """Return "Did you mean X? ", or nothing."""
        if typed not in self._hints:
            self._hints[typed] = did_you_mean(typed, self._candidates(typed))
        return self._hints[typed]

    def _candidates(self, typed: str) -> Collection[str]:
        if len(self._names) < _COMPARE_ALL_BELOW:
            return self._names
        # One slip leaves either the start or the end of a name whole.
        found = []
        for order, key in zip(
            self._orders, (typed.casefold(), typed.casefold()[::-1]), strict=True
        ):
            at = bisect(order, (key, ""))
            found += [name for _, name in order[max(at - _NEIGHBOURS, 0) : at + _NEIGHBOURS]]
        return found

    @cached_property
    def _orders(self) -> list[list[tuple[str, str]]]:
        return [sorted((name.casefold()[::way], name) for name in self._names) for way in (1, -1)]
