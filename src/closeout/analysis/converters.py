"""An analogue magnetometer behind an amplifier and a converter."""

from dataclasses import dataclass

import numpy as np

from closeout.analysis.arrays import Array
from closeout.analysis.errors import AnalysisError

__all__ = ["FieldConverter"]


@dataclass(frozen=True)
class FieldConverter:
    """A magnetoresistive bridge, whose output is `sensitivity_per_t` of its supply per tesla."""

    sensitivity_per_t: float
    supply_v: float
    gain: float
    zero_v: float
    """What the converter reads in no field."""
    top_v: float
    """The top of the converter's range, which starts at 0 V."""

    def __post_init__(self) -> None:
        if not all(x > 0 for x in (self.sensitivity_per_t, self.supply_v, self.gain)):
            raise AnalysisError("a converter's sensitivity, supply and gain must be positive")
        if not 0 < self.zero_v < self.top_v:
            raise AnalysisError("the voltage of zero field must lie inside the converter's range")

    @property
    def volts_per_tesla(self) -> float:
        return self.sensitivity_per_t * self.supply_v * self.gain

    @property
    def full_scale_t(self) -> float:
        """The strongest field that it reads with either sign."""
        return min(self.zero_v, self.top_v - self.zero_v) / self.volts_per_tesla

    def step_t(self, bits: int) -> float:
        """Return the field of one count."""
        return self.top_v / 2.0**bits / self.volts_per_tesla

    def field_t(self, volts: Array | float) -> Array:
        """Return the field; NaN at or beyond either end of the range, where it is unknown."""
        inside = np.greater(volts, 0) & np.less(volts, self.top_v)
        return np.where(inside, np.subtract(volts, self.zero_v) / self.volts_per_tesla, np.nan)
