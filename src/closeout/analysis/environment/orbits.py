"""Orbits from a two-line element set or from Keplerian elements. Both give inertial states."""

import math
from dataclasses import astuple, dataclass
from typing import Protocol

import erfa
import numpy as np
from numpy.typing import ArrayLike
from sgp4.api import SGP4_ERRORS, Satrec

from closeout.analysis.arrays import Vector, Vectors
from closeout.analysis.environment.constants import EARTH_J2, EARTH_MU, EARTH_RADIUS_M
from closeout.analysis.environment.frames import apply, teme_to_inertial
from closeout.analysis.environment.propagation import REENTRY_ALTITUDE_M, propagate
from closeout.analysis.environment.times import (
    DAY_S,
    POSIX_EPOCH_JD,
    as_times,
    iso_utc,
    julian_utc,
)
from closeout.analysis.errors import AnalysisError

_MAX_YEARS_FROM_EPOCH = 10


class Orbit(Protocol):
    """Anything that tells where a spacecraft is."""

    @property
    def epoch_utc_s(self) -> float:
        """The time at which the orbit is given."""

    @property
    def period_s(self) -> float:
        """The time from one perigee to the next, at the epoch."""

    def states(self, utc_s: ArrayLike) -> tuple[Vectors, Vectors]:
        """Return the inertial position (m) and velocity (m/s), each of shape (n, 3)."""


@dataclass(frozen=True)
class TleOrbit:
    """A two-line element set, propagated by SGP4."""

    line1: str
    line2: str

    def __post_init__(self) -> None:
        try:
            usable = self._satellite.no_kozai > 0 and math.isfinite(self.epoch_utc_s)
        except ValueError:
            usable = False
        if not usable:
            raise AnalysisError("these lines are not a two-line element set")

    @property
    def _satellite(self) -> Satrec:
        return Satrec.twoline2rv(self.line1, self.line2)

    @property
    def epoch_utc_s(self) -> float:
        satellite = self._satellite
        return float(satellite.jdsatepoch - POSIX_EPOCH_JD + satellite.jdsatepochF) * DAY_S

    @property
    def period_s(self) -> float:
        return 60.0 * math.tau / float(self._satellite.no_kozai)

    def states(self, utc_s: ArrayLike) -> tuple[Vectors, Vectors]:
        times = as_times(utc_s)
        errors, position_km, velocity_km_s = self._satellite.sgp4_array(*julian_utc(times))
        failed = np.flatnonzero(errors | ~np.isfinite(position_km).all(axis=1))
        if failed.size:
            cause = SGP4_ERRORS.get(errors[failed[0]], "it gives no position")
            raise AnalysisError(
                f"SGP4 fails at {iso_utc(times[failed[0]])}: {cause}. The element set is of "
                f"{iso_utc(self.epoch_utc_s)}; use one nearer to that date."
            )
        matrices = 1e3 * teme_to_inertial(times)
        return apply(matrices, position_km), apply(matrices, velocity_km_s)


@dataclass(frozen=True)
class ElementsOrbit:
    """Osculating elements, integrated numerically.

    The angles refer to the Earth's equator at the epoch and to its mean equinox, as those of a
    two-line element set do.
    """

    epoch_utc_s: float
    semi_major_axis_m: float
    eccentricity: float
    inclination_rad: float
    raan_rad: float = 0.0
    argument_of_perigee_rad: float = 0.0
    true_anomaly_rad: float = 0.0
    j2: bool = True
    """Whether the Earth is oblate."""
    drag_area_per_mass_m2_kg: float = 0.0
    """The drag coefficient times the area, over the mass."""

    def __post_init__(self) -> None:
        if not np.isfinite(astuple(self)).all():
            raise AnalysisError("an element of the orbit is not a finite number")
        if not 0 <= self.eccentricity < 1:
            raise AnalysisError(
                f"an eccentricity of {self.eccentricity:g} gives no closed orbit: "
                "it must be at least 0 and below 1"
            )
        perigee_m = self.semi_major_axis_m * (1 - self.eccentricity) - EARTH_RADIUS_M
        if perigee_m <= REENTRY_ALTITUDE_M:
            where = "inside the Earth" if perigee_m < 0 else "inside the atmosphere"
            raise AnalysisError(
                f"the orbit passes {where}: its perigee altitude is {perigee_m / 1e3:,.0f} km and "
                f"must be above {REENTRY_ALTITUDE_M / 1e3:g} km. The semi-major axis counts from "
                f"the Earth's centre, {EARTH_RADIUS_M / 1e3:,.0f} km below the equator."
            )
        if abs(self.inclination_rad - math.pi / 2) > math.pi * 0.51:  # Dispersions may overstep.
            raise AnalysisError(
                f"an inclination of {math.degrees(self.inclination_rad):g}° is impossible: "
                "it lies between 0° and 180°"
            )
        if self.drag_area_per_mass_m2_kg < 0:
            raise AnalysisError("the drag area per mass cannot be negative")

    @property
    def period_s(self) -> float:
        # To first order the period follows the whole energy, that of the oblateness included.
        # The osculating axis alone makes a transfer orbit from perigee some minutes too long.
        position, _ = self._state_at_epoch()
        radius = math.hypot(*position)
        shape = EARTH_J2 * EARTH_RADIUS_M**2 * (1 - 3 * (position[2] / radius) ** 2) / radius**3
        inverse_axis = 1 / self.semi_major_axis_m + (shape if self.j2 else 0.0)
        if not inverse_axis > 0:
            raise AnalysisError("the orbit is so eccentric that it does not come back")
        return math.tau / math.sqrt(EARTH_MU * inverse_axis**3)

    def _state_at_epoch(self) -> tuple[Vector, Vector]:
        parameter = self.semi_major_axis_m * (1 - self.eccentricity**2)
        cosine, sine = math.cos(self.true_anomaly_rad), math.sin(self.true_anomaly_rad)
        position = parameter / (1 + self.eccentricity * cosine) * np.array([cosine, sine, 0])
        velocity = math.sqrt(EARTH_MU / parameter) * np.array(
            [-sine, self.eccentricity + cosine, 0]
        )
        to_plane = erfa.rx(self.inclination_rad, erfa.rz(self.raan_rad, np.eye(3)))
        to_perifocal = erfa.rz(self.argument_of_perigee_rad, to_plane)
        return position @ to_perifocal, velocity @ to_perifocal

    def states(self, utc_s: ArrayLike) -> tuple[Vectors, Vectors]:
        elapsed_s = as_times(utc_s) - self.epoch_utc_s
        if (np.abs(elapsed_s) > _MAX_YEARS_FROM_EPOCH * 365.25 * DAY_S).any():
            raise AnalysisError(
                f"a time is more than {_MAX_YEARS_FROM_EPOCH} years from the orbit's epoch, "
                f"{iso_utc(self.epoch_utc_s)}: give elements of a nearer date"
            )
        (x, y, z), (vx, vy, vz) = self._state_at_epoch()
        forces = (EARTH_J2 if self.j2 else 0.0, float(self.drag_area_per_mass_m2_kg))
        outward = np.argsort(np.abs(elapsed_s))
        states = np.empty((len(elapsed_s), 6))
        for leg in (outward[elapsed_s[outward] >= 0], outward[elapsed_s[outward] < 0]):
            reached = np.empty((len(leg), 6))
            reentry_s = propagate((x, y, z), (vx, vy, vz), *forces, elapsed_s[leg], reached)
            if not math.isnan(reentry_s):
                raise AnalysisError(
                    f"the spacecraft re-enters at {iso_utc(self.epoch_utc_s + reentry_s)}: "
                    "raise the orbit or shorten the span"
                )
            states[leg] = reached
        matrix = teme_to_inertial(self.epoch_utc_s)[0]
        return apply(matrix, states[:, :3]), apply(matrix, states[:, 3:])
