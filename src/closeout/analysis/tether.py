"""A tether that a spinning spacecraft pays out, with no torque from outside.

The tether is straight and turns with the body, and its mass is far less than the body's.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from closeout.analysis.arrays import Array
from closeout.analysis.errors import AnalysisError

__all__ = ["Payout"]

_LONGEST_M = 1e6


@dataclass(frozen=True, kw_only=True)
class Payout:
    """A spacecraft that has been spun up, with the tether still on its reel."""

    inertia_kg_m2: float
    """About the spin axis, without the end mass."""
    spin_rad_s: float
    end_mass_kg: float
    density_kg_m: float
    root_m: float
    """From the spin axis to where the tether leaves the body."""

    def __post_init__(self) -> None:
        if not (min(self.inertia_kg_m2, self.end_mass_kg, self.root_m) > 0 <= self.density_kg_m):
            raise AnalysisError(
                "a tether needs an inertia, an end mass and a root radius above zero, "
                "and a density that is not negative"
            )

    @property
    def momentum_nms(self) -> float:
        return float(self._inertia(0.0) * abs(self.spin_rad_s))

    def rate_rad_s(self, length_m: ArrayLike) -> Array:
        """Return the spin that is left at each length."""
        return self.momentum_nms / self._inertia(length_m)

    def tension_n(self, length_m: ArrayLike) -> Array:
        """Return the tension at the root, where it is greatest."""
        tip_m = self.root_m + np.asarray(length_m, float)
        moment = self.end_mass_kg * tip_m + self.density_kg_m * (tip_m**2 - self.root_m**2) / 2
        tension: Array = moment * self.rate_rad_s(length_m) ** 2
        return tension

    def reach_m(self, least_tension_n: float) -> float:
        """Return the length at which the tension first falls to what pulls the tether out."""
        if not least_tension_n > 0:
            raise AnalysisError("the least tension that pulls a tether out must be above zero")
        if self.tension_n(0.0) <= least_tension_n:
            return 0.0
        if self.tension_n(_LONGEST_M) > least_tension_n:
            return _LONGEST_M
        # The tension rises to one peak and then falls for good, so there is one crossing.
        return float(brentq(lambda length: self.tension_n(length) - least_tension_n, 0, _LONGEST_M))

    def _inertia(self, length_m: ArrayLike) -> Array:
        tip_m = self.root_m + np.asarray(length_m, float)
        tether = self.density_kg_m * (tip_m**3 - self.root_m**3) / 3
        inertia: Array = self.inertia_kg_m2 + self.end_mass_kg * tip_m**2 + tether
        return inertia
