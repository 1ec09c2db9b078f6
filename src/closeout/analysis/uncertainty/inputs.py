"""What is known of a measurement's inputs, alone and together."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, Self, TypeAlias

import numpy as np

from closeout.analysis.arrays import Matrix
from closeout.analysis.errors import AnalysisError

Shape: TypeAlias = Literal["normal", "rectangular", "triangular", "arcsine"]
"""An input's distribution. A normal one with finite degrees of freedom is Student's."""

HALF_WIDTH_IN_SIGMAS = {"rectangular": 3**0.5, "triangular": 6**0.5, "arcsine": 2**0.5}


@dataclass(frozen=True)
class Estimate:
    """An input's best value and standard uncertainty."""

    value: float
    uncertainty: float = 0.0
    degrees_of_freedom: float = math.inf
    shape: Shape = "normal"

    def __post_init__(self) -> None:
        if not (math.isfinite(self.value) and 0 <= self.uncertainty < math.inf):
            raise AnalysisError("an estimate needs a finite value and an uncertainty of 0 or more")
        if not self.degrees_of_freedom >= 1:
            raise AnalysisError("an estimate needs at least one degree of freedom")

    @classmethod
    def within(
        cls,
        value: float,
        half_width: float,
        shape: Shape = "rectangular",
        degrees_of_freedom: float = math.inf,
    ) -> Self:
        """Return the type B estimate of a quantity known to lie within `value ± half_width`."""
        if shape not in HALF_WIDTH_IN_SIGMAS:
            raise AnalysisError(f"a {shape} distribution has no half-width")
        return cls(value, half_width / HALF_WIDTH_IN_SIGMAS[shape], degrees_of_freedom, shape)


@dataclass(frozen=True)
class Inputs:
    """Estimates by name, and the correlation coefficients of the pairs that are not independent.

    List a pair that comes from one set of readings even if its coefficient is zero: the two
    then share their degrees of freedom.
    """

    estimates: Mapping[str, Estimate]
    correlations: Mapping[tuple[str, str], float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for first, second in self.correlations:
            if first == second or not {first, second} <= self.estimates.keys():
                raise AnalysisError(f"{first} and {second} are not two of the inputs")
        for names, matrix in self.groups:
            if not (np.isfinite(matrix).all() and np.linalg.eigvalsh(matrix)[0] > -1e-9):
                raise AnalysisError(
                    f"no quantities can have the correlations given for {', '.join(names)}: "
                    "check their signs, and give every pair among them"
                )

    @cached_property
    def groups(self) -> list[tuple[list[str], Matrix]]:
        """The sets of inputs that are independent of each other, with their correlations."""
        leaders = {name: name for name in self.estimates}
        for first, second in self.correlations:
            kept, merged = leaders[first], leaders[second]
            if kept != merged:
                leaders = {name: kept if old == merged else old for name, old in leaders.items()}
        members: dict[str, list[str]] = {}
        for name, leader in leaders.items():
            members.setdefault(leader, []).append(name)
        return [(names, self._matrix(names)) for names in members.values()]

    def _matrix(self, names: list[str]) -> Matrix:
        known = self.correlations
        return np.array(
            [[known.get((a, b), known.get((b, a), float(a == b))) for b in names] for a in names]
        )
