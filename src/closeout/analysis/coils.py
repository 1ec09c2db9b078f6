"""Air-cored magnetorquer coils: their size, what they draw, and how their current dies away."""

import math
from dataclasses import dataclass

from closeout.analysis.errors import AnalysisError

__all__ = [
    "COPPER_PER_KELVIN",
    "AirCoil",
    "OperatingPoint",
    "copper_ohm_per_m",
    "decay_time_s",
    "largest_rectangle_m2",
    "rectangle_inductance_h",
]

COPPER_PER_KELVIN = 0.00393
"""The temperature coefficient of annealed copper's resistance, at 20 °C."""

_COPPER_OHM_M = 1.7241e-8
_ROOM_K = 293.15
_MU_0 = 1.25663706e-6


@dataclass(frozen=True)
class OperatingPoint:
    """A coil that is steadily on, at one voltage and one temperature."""

    resistance_ohm: float
    current_a: float
    power_w: float
    dipole_am2: float


@dataclass(frozen=True)
class AirCoil:
    """A winding. The perimeter and the area are those of its mean turn."""

    turns: float
    perimeter_m: float
    area_m2: float
    wire_ohm_per_m: float
    reference_k: float = _ROOM_K
    """The temperature at which the wire has that resistance."""
    per_kelvin: float = COPPER_PER_KELVIN

    def __post_init__(self) -> None:
        if not all(
            x > 0 for x in (self.turns, self.perimeter_m, self.area_m2, self.wire_ohm_per_m)
        ):
            raise AnalysisError("a coil's turns, size and resistance must be positive")
        # The slack lets a circle pass with its figures rounded.
        if self.area_m2 > 1.02 * self.perimeter_m**2 / (4 * math.pi):
            raise AnalysisError(
                f"no loop of {self.perimeter_m:.4g} m encloses {self.area_m2:.4g} m²: "
                "check the units"
            )

    @property
    def wire_length_m(self) -> float:
        return self.turns * self.perimeter_m

    def at(self, voltage_v: float, temperature_k: float | None = None) -> OperatingPoint:
        """Return its steady state. The dipole does not depend on the number of turns."""
        rise_k = 0.0 if temperature_k is None else temperature_k - self.reference_k
        factor = 1 + self.per_kelvin * rise_k
        if factor < 0.25:
            raise AnalysisError(
                f"at {temperature_k:g} K the wire's resistance is no longer linear in temperature"
            )
        resistance = self.wire_ohm_per_m * self.wire_length_m * factor
        current = voltage_v / resistance
        dipole = self.turns * current * self.area_m2
        return OperatingPoint(resistance, current, voltage_v * current, dipole)

    def fewest_turns(
        self, voltage_v: float, most_current_a: float, temperature_k: float | None = None
    ) -> float:
        """Return the turns, not rounded, at which the current just reaches its limit."""
        if not most_current_a > 0:
            raise AnalysisError("the limit on a coil's current must be positive")
        return self.turns * abs(self.at(voltage_v, temperature_k).current_a) / most_current_a


def copper_ohm_per_m(diameter_m: float) -> float:
    """Return the resistance of round annealed copper wire at 20 °C, from its bare diameter."""
    if not diameter_m > 0:
        raise AnalysisError("a wire's diameter must be positive")
    return _COPPER_OHM_M / (math.pi * diameter_m**2 / 4)


def largest_rectangle_m2(perimeter_m: float) -> float:
    """Return the area of the square: a bound for a rectangular coil whose sides are unknown."""
    return (perimeter_m / 4) ** 2


def rectangle_inductance_h(turns: float, width_m: float, length_m: float, bundle_m: float) -> float:
    """Return the inductance of turns that lie in a round bundle, `bundle_m` across."""
    if not 0 < bundle_m <= min(width_m, length_m) / 4:
        raise AnalysisError("the bundle of turns must be under a quarter of the coil's short side")
    # Current spread over a round section acts as a filament at this mean distance from itself.
    distance_m = bundle_m / 2 * math.exp(-1 / 4)
    per_side = (
        _parallel(side, distance_m) - _parallel(side, across)
        for side, across in ((width_m, length_m), (length_m, width_m))
    )
    return 2 * turns**2 * sum(per_side)


def _parallel(length_m: float, apart_m: float) -> float:
    """Return the mutual inductance of two straight filaments that lie side by side."""
    reach = length_m * math.asinh(length_m / apart_m) - math.hypot(length_m, apart_m) + apart_m
    return _MU_0 / (2 * math.pi) * reach


def decay_time_s(
    inductance_h: float,
    resistance_ohm: float,
    start_a: float,
    threshold_a: float,
    clamp_v: float = 0.0,
) -> float:
    """Return how long the current takes to fall to a threshold once the supply is cut.

    `clamp_v` is the voltage that opposes it, such as a flyback diode's; 0 for a shorted coil.
    """
    if not (inductance_h > 0 and resistance_ohm > 0 and min(threshold_a, clamp_v) >= 0):
        raise AnalysisError("inductance, resistance, threshold and clamp voltage must be positive")
    if not (threshold_a or clamp_v):
        raise AnalysisError(
            "a shorted coil's current never reaches zero: give a threshold above it"
        )
    pull_a = clamp_v / resistance_ohm
    ratio = (abs(start_a) + pull_a) / (threshold_a + pull_a)
    return inductance_h / resistance_ohm * math.log(max(ratio, 1.0))
