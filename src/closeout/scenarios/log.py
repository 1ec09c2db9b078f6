"""What a scenario's steps have recorded so far."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from closeout.records.base import Basis
from closeout.records.runs import Confirmation, Figure, Observation, Result, Table
from closeout.records.units import Quantity, Unit


@dataclass(frozen=True)
class Value:
    """A recorded result: one quantity, a range of them, or one for each Monte Carlo run."""

    low: Quantity
    high: Quantity
    basis: Basis
    runs_si: tuple[float | None, ...] = ()
    files: frozenset[str] = frozenset()
    """The data files that it can rest on."""

    @property
    def uncertainty_si(self) -> float:
        return max(math.hypot(*end.shares.values()) for end in (self.low, self.high))

    def as_result(self, name: str, unit: Unit) -> Result:
        diverged = bool(self.runs_si) and all(run is None for run in self.runs_si)
        low, high = (None if diverged else _tidy(end.to(unit)) for end in (self.low, self.high))
        return Result(
            name=name,
            low=low,
            high=high,
            unit=unit.text,
            uncertainty=_tidy(self.uncertainty_si / unit.scale),
            basis=self.basis,
            runs=len(self.runs_si) or None,
        )


def _tidy(number: float) -> float:
    return float(f"{number:.12g}")


@dataclass
class Log:
    results: list[Result] = field(default_factory=list)
    observations: list[Observation] = field(default_factory=list)
    confirmations: list[Confirmation] = field(default_factory=list)
    checked_files: list[frozenset[str]] = field(default_factory=list)
    """For each observation and confirmation, the data files that it can rest on."""
    methods: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    images: dict[str, bytes] = field(default_factory=dict)
    """The content of each figure's file."""
