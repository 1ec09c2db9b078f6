"""A log of a gyro, a magnetometer and a Sun sensor, in SI, with what looks wrong in it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from closeout.analysis.arrays import Array, Mask, Vectors
from closeout.analysis.estimation.screening import gyro_scale
from closeout.records.errors import InputError, Place, counted
from closeout.records.tables.headers import log_unit
from closeout.records.tables.log import Column, Log
from closeout.records.units import UnitError
from closeout.studies.logs import read_showing_progress

SENSORS = ("mag", "sun")

_COLUMNS = (
    "The log needs `time`, `gyro_x|y|z`, and `mag_x|y|z` with `mag_ref_x|y|z` or "
    "`sun_x|y|z` with `sun_ref_x|y|z`."
)
_FASTEST_GYRO_RAD_S = math.radians(4000)
_FIELDS_T = (1e-9, 2e-3)
"""From beyond the geostationary orbit to a strong Helmholtz cage."""
# No sensor reads this, and the filters' squares of it stay finite.
_ABSURD = 1e30


@dataclass(frozen=True)
class VectorSeries:
    """A sensor's vectors in body axes, and the same in the reference frame. NaN is no sample."""

    measured: Vectors
    reference: Vectors

    @property
    def lengths(self) -> tuple[Array, Array]:
        return np.linalg.norm(self.measured, axis=1), np.linalg.norm(self.reference, axis=1)

    @property
    def complete(self) -> Mask:
        """The rows that have both vectors."""
        measured, reference = self.lengths
        return (measured > 0) & (reference > 0)

    @property
    def typical_lengths(self) -> tuple[float, float]:
        measured, reference = (float(np.median(each[self.complete])) for each in self.lengths)
        return measured, reference


@dataclass(frozen=True)
class SensorLog:
    """The series of a log. `sensors` holds `mag`, `sun` or both."""

    place: Place
    time_s: Array
    gyro_rad_s: Vectors
    sensors: dict[str, VectorSeries]
    notes: tuple[str, ...] = ()

    def warnings(self) -> Iterator[str]:
        """Yield a sentence for each row left out, and for each sign of a wrong unit."""
        yield from self.notes
        yield from self._doubts_of_gyro()
        if "mag" in self.sensors:
            yield from _doubts_of_field(*self.sensors["mag"].typical_lengths)

    def _doubts_of_gyro(self) -> Iterator[str]:
        remedy = "State the unit in the header, as `gyro_x (deg/s)`, or with --gyro-unit."
        fastest = np.nanmax(np.abs(self.gyro_rad_s))
        scales = [
            gyro_scale(self.time_s, self.gyro_rad_s, s.measured) for s in self.sensors.values()
        ]
        scale = min(filter(math.isfinite, scales), key=lambda each: abs(each - 1), default=1.0)
        if scale < -0.5:
            yield "the measured directions turn against the gyro. Check its sign and its axes."
        elif not 0.5 < scale < 2:
            yield (
                f"the measured directions turn {scale:.2g} times as fast as the gyro says. "
                f"{remedy} Check too that the time is in seconds, and the sensors' axes agree."
            )
        elif fastest > _FASTEST_GYRO_RAD_S:
            yield f"the gyro reads up to {math.degrees(fastest):,.0f} deg/s. {remedy}"


def is_field(strength_t: float) -> bool:
    """Return whether a length can be that of a magnetic field in tesla."""
    return _FIELDS_T[0] < strength_t < _FIELDS_T[1]


def _doubts_of_field(measured_t: float, reference_t: float) -> Iterator[str]:
    if not (is_field(measured_t) and 0.5 < measured_t / reference_t < 2):
        yield (
            f"the magnetometer reads about {measured_t:.3g} T, and its reference is "
            f"{reference_t:.3g} T. State their units in the header, as `mag_x (uT)`, or with "
            "--mag-unit. A raw magnetometer needs `closeout calibrate` first."
        )


def read_sensor_log(path: Path, *, gyro_unit: str = "rad/s", mag_unit: str = "T") -> SensorLog:
    """Read a log. The units are those of columns whose header states none."""
    for option, unit, expected in (("gyro", gyro_unit, "rad/s"), ("mag", mag_unit, "T")):
        try:
            log_unit(unit).require_dimension(log_unit(expected))
        except UnitError as error:
            raise InputError(f"in --{option}-unit, {error.message}", error.remedy) from None
    log = read_showing_progress(path)
    time = log.find("time") or log.time_column()
    if time is None:
        raise InputError("there is no column `time`", f"{_COLUMNS} {log.listing()}", log.place)
    gyro = _triad(log, "gyro")
    columns = {
        name: (_triad(log, name), _triad(log, f"{name}_ref"))
        for name in SENSORS
        if any(log.find(f"{name}_{axis}") for axis in "xyz")
    }
    optional = [*gyro, *(column for pair in columns.values() for column in pair[0] + pair[1])]
    log = log.complete([time], optional).in_time_order(time)
    absurd = np.fmax.reduce(np.abs(log.values([time, *optional])), axis=1) > _ABSURD
    log = log.without(absurd, f"with a value beyond {_ABSURD:g}")
    rates = log.si(gyro, "rad/s", gyro_unit)
    if not np.isfinite(rates).all(axis=1).any():
        raise InputError("no row has all three gyro rates", "The filters need them.", log.place)

    sensors, notes = {}, log.notes()
    for name, pair in columns.items():
        series = VectorSeries(
            *(
                log.si(triad, "T", mag_unit) if name == "mag" else log.values(triad)
                for triad in pair
            )
        )
        notes += _unused_samples(name, series, log)
        if series.complete.any():
            sensors[name] = series
    if not sensors:
        message = "no row has a measured direction with its reference"
        raise InputError(message, f"{_COLUMNS} {log.listing()}", log.place)
    return SensorLog(log.place, log.seconds(time), rates, sensors, tuple(notes))


def _triad(log: Log, stem: str) -> list[Column]:
    columns = []
    for name in (f"{stem}_{axis}" for axis in "xyz"):
        if (column := log.find(name)) is None:
            raise InputError(
                f"there is no column `{name}`", f"{_COLUMNS} {log.listing()}", log.place
            )
        columns.append(column)
    return columns


def _unused_samples(name: str, series: VectorSeries, log: Log) -> Iterator[str]:
    unused = (np.abs(series.measured) > 0).any(axis=1) & ~series.complete
    if unused.any():
        yield (
            f"{counted(int(unused.sum()), f'`{name}` sample')} skipped for want of an axis or of "
            f"`{name}_ref`, first on line {log.lines[unused][0]}"
        )
