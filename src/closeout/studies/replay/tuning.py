"""The noise that a replay assumes: as stated, or else as the log shows it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from closeout.analysis.arrays import Array
from closeout.analysis.estimation import Directions, FilterSettings
from closeout.analysis.estimation.screening import direction_scatter, gyro_noise_density
from closeout.records.errors import InputError
from closeout.records.units import Quantity, UnitError, parse_unit
from closeout.studies.replay.reading import SensorLog, VectorSeries, is_field

# Those of a small satellite's MEMS sensors. Each is reported in its default's unit.
_DEFAULTS = {
    "gyro_noise": "0.002 deg/s/Hz**0.5",
    "gyro_walk": "1e-5 deg/s**1.5",
    "gyro_bias": "0.5 deg/s",
    "gyro_scale": "0 %",
    "mag_noise": "200 nT",
    "sun_noise": "0.1 deg",
}
_UNDERSTATED = 2.0


@dataclass(frozen=True, kw_only=True)
class StatedNoise:
    """Noise as quantities in text, such as `200 nT`. What is None is chosen from the log."""

    gyro_noise: str | None = None
    gyro_walk: str | None = None
    gyro_bias: str | None = None
    gyro_scale: str | None = None
    mag_noise: str | None = None
    sun_noise: str | None = None

    def __post_init__(self) -> None:
        for name in _DEFAULTS:
            self.quantity(name)

    def quantity(self, name: str) -> Quantity:
        """Return one figure, or its default."""
        default, text = Quantity.parse(_DEFAULTS[name]), getattr(self, name)
        example = f'Write it like {_option(name)} "{default}".'
        try:
            quantity = default if text is None else Quantity.parse(text)
            if not (name == "mag_noise" and _is_angle(quantity)):
                quantity.unit.require_dimension(default.unit)
        except UnitError as error:
            raise InputError(f"in {_option(name)}, {error.message}", example) from None
        if not 0 <= quantity.si < 1e6:
            raise InputError(f"{_option(name)} cannot be {quantity}", example)
        return quantity


@dataclass(frozen=True)
class Noise:
    """One figure that the filter was given, and where it came from."""

    quantity: Quantity
    origin: Literal["given", "default", "from the log"]


class Tuning:
    """A filter's settings for one log. A default gives way to a larger scatter in the log."""

    def __init__(self, log: SensorLog, kind: Literal["mekf", "ukf"], stated: StatedNoise) -> None:
        self.noise: dict[str, Noise] = {}
        self.warnings: list[str] = []
        self._log, self._stated = log, stated
        self.settings = FilterSettings(
            kind=kind,
            gyro_noise=self._choose("gyro_noise", gyro_noise_density(log.time_s, log.gyro_rad_s)),
            gyro_walk=self._choose("gyro_walk"),
            bias_sd=self._choose("gyro_bias"),
            gyro_scale_sd=self._choose("gyro_scale"),
        )
        self.sensors = [self._directions(name, series) for name, series in log.sensors.items()]

    def _directions(self, sensor: str, series: VectorSeries) -> Directions:
        name = f"{sensor}_noise"
        in_angle = _is_angle(self._stated.quantity(name))
        strength = np.ones(len(series.measured)) if in_angle else _field_strength(series)
        with np.errstate(invalid="ignore", divide="ignore"):
            scaled = series.measured * (strength / series.lengths[0])[:, None]
            scatter = direction_scatter(self._log.time_s, self._log.gyro_rad_s, scaled)
            sd_rad = self._choose(name, scatter) / strength
        return Directions(series.measured, series.reference, sd_rad)

    def _choose(self, name: str, scatter_si: float = math.nan) -> float:
        quantity = self._stated.quantity(name)
        scatter = Quantity(float(f"{scatter_si / quantity.unit.scale:.3g}"), quantity.unit)
        if getattr(self._stated, name) is not None:
            self.noise[name] = Noise(quantity, "given")
            if scatter_si > _UNDERSTATED * quantity.si:
                self.warnings.append(
                    f"{_option(name)} is {quantity}, but the log scatters by about {scatter}. "
                    "If that is noise and not fast motion, the standard deviations are too small."
                )
        elif scatter_si > quantity.si:
            self.noise[name] = Noise(scatter, "from the log")
        else:
            self.noise[name] = Noise(quantity, "default")
        return self.noise[name].quantity.si


def _field_strength(series: VectorSeries) -> Array:
    """Return the reference's length, or the measured one if the reference is only a direction."""
    measured, reference = series.lengths
    return reference if is_field(series.typical_lengths[1]) else measured


def _is_angle(quantity: Quantity) -> bool:
    return quantity.unit.shares_dimension(parse_unit("rad"))


def _option(name: str) -> str:
    return f"--{name.replace('_', '-')}"
