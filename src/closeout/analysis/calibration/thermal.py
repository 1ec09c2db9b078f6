"""Calibrations at several temperatures, joined by straight lines and never extrapolated."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from closeout.analysis.arrays import Array, Mask, Vectors
from closeout.analysis.calibration.model import Calibration, symmetric
from closeout.analysis.errors import AnalysisError

ZERO_CELSIUS_K = 273.15
PLATEAU_K = 2.0
"""A plateau holds the samples within this of its middle."""


@dataclass(frozen=True)
class ThermalCalibration:
    """Calibrations at rising temperatures. `range_k` is the span of the samples behind them."""

    temperatures_k: Array
    calibrations: Sequence[Calibration]
    range_k: tuple[float, float]

    def __post_init__(self) -> None:
        count = len(self.calibrations)
        if (
            count < 2
            or len(self.temperatures_k) != count
            or np.diff(self.temperatures_k).min() <= 0
        ):
            raise AnalysisError("interpolation needs fits at two or more different temperatures")

    def covers(self, temperatures_k: Array | float) -> Mask:
        low, high = self.range_k
        return np.asarray((temperatures_k >= low - 1e-9) & (temperatures_k <= high + 1e-9))

    def at(self, temperature_k: float) -> Calibration:
        """Return the calibration at a temperature within `range_k`."""
        (weights,) = self._weights(np.array([temperature_k]))
        parameters = weights @ [each.parameters for each in self.calibrations]
        covariance = np.tensordot(weights**2, [each.covariance for each in self.calibrations], 1)
        freedom = min(each.degrees_of_freedom for each in self.calibrations)
        return Calibration(symmetric(parameters[:6]), parameters[6:], covariance, freedom)

    def apply(self, readings: Vectors, temperatures_k: Array) -> Vectors:
        """Return calibrated vectors, each by the gain and bias at its own temperature."""
        weights = self._weights(np.asarray(temperatures_k, float))
        centred = readings - weights @ [each.bias for each in self.calibrations]
        parts = (
            w[:, None] * (centred @ c.gain)
            for w, c in zip(weights.T, self.calibrations, strict=True)
        )
        return np.asarray(sum(parts))

    def interpolation_error(self, magnitude: float) -> float | None:
        """Return the output's largest error when an inner fit is predicted from its neighbours.

        That spans twice the real step, so it overstates the error between smooth fits. With two
        temperatures nothing can be predicted, and the result is None.
        """
        errors = []
        for middle in range(1, len(self.calibrations) - 1):
            ends = slice(middle - 1, middle + 2, 2)
            outer = ThermalCalibration(
                self.temperatures_k[ends], self.calibrations[ends], self.range_k
            )
            predicted = outer.at(self.temperatures_k[middle])
            errors.append(self.calibrations[middle].largest_difference(predicted, magnitude))
        return max(errors, default=None)

    def _weights(self, temperatures_k: Array) -> Array:
        low, high = self.range_k
        outside = temperatures_k[~self.covers(temperatures_k)]
        if outside.size:
            raise AnalysisError(
                f"{outside[0] - ZERO_CELSIUS_K:.4g} degC is outside the calibrated range, "
                f"{low - ZERO_CELSIUS_K:.4g} to {high - ZERO_CELSIUS_K:.4g} degC. "
                "Calibrate at that temperature too: nothing is extrapolated"
            )
        knots = np.eye(len(self.calibrations))
        return np.column_stack(
            [np.interp(temperatures_k, self.temperatures_k, row) for row in knots]
        )


def find_plateaus(temperatures_k: Array) -> list[Mask]:
    """Mark the samples of each temperature at which a log dwells, coldest first."""
    ordered = np.sort(temperatures_k)
    middles = np.unique(ordered[:: 1 + len(ordered) // 5000])

    def within(reach_k: float) -> Array:
        above = np.searchsorted(ordered, middles + reach_k, side="right")
        return np.asarray(above - np.searchsorted(ordered, middles - reach_k), float)

    counts = within(PLATEAU_K)
    # On a ramp, a window twice as wide holds twice as many samples.
    counts[(within(2 * PLATEAU_K) > 1.4 * counts) | (counts < max(counts.max() / 20, 10))] = 0
    found = []
    while counts.any():
        near = np.abs(temperatures_k - middles[counts.argmax()]) <= PLATEAU_K
        found.append(float(np.median(temperatures_k[near])))
        counts[np.abs(middles - found[-1]) <= 2 * PLATEAU_K] = 0
    if not found:
        raise AnalysisError(
            f"the temperature never settles. Hold it within {PLATEAU_K:g} K while the sensor is "
            "turned, at each of several temperatures at least 5 K apart"
        )
    return [np.abs(temperatures_k - middle) <= PLATEAU_K for middle in sorted(found)]
