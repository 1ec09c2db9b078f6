"""A ground station, and a satellite as seen from it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import erfa
import numpy as np
from numpy.typing import ArrayLike
from sgp4.api import Satrec

from closeout.analysis.arrays import Array, Matrix, Vector, Vectors
from closeout.analysis.environment import (
    EARTH_RATE_RAD_S,
    Orbit,
    TleOrbit,
    apply,
    fixed_from_geodetic,
    inertial_to_fixed,
)
from closeout.analysis.environment.times import as_times, julian_utc
from closeout.analysis.errors import AnalysisError
from closeout.analysis.time_scales import ut1_minus_utc


@dataclass(frozen=True)
class Station:
    """A place on the WGS 84 ellipsoid. Longitude is positive eastward."""

    latitude_rad: float
    longitude_rad: float
    height_m: float = 0.0

    def __post_init__(self) -> None:
        if not (abs(self.latitude_rad) <= math.pi / 2 and abs(self.longitude_rad) <= math.tau):
            raise AnalysisError(
                f"no place is at latitude {math.degrees(self.latitude_rad):g}°, longitude "
                f"{math.degrees(self.longitude_rad):g}°. The latitude comes first, within ±90°."
            )
        if not -1e3 <= self.height_m <= 1e5:
            raise AnalysisError(
                f"a station's height of {self.height_m:g} m is not between -1 km and 100 km."
            )

    @property
    def position_m(self) -> Vector:
        """In the Earth-fixed frame."""
        return fixed_from_geodetic(self.latitude_rad, self.longitude_rad, self.height_m)

    @property
    def axes(self) -> Matrix:
        """Rows: east, north and up, in the Earth-fixed frame."""
        to_meridian = erfa.rz(self.longitude_rad + math.pi / 2, np.eye(3))
        return np.asarray(erfa.rx(math.pi / 2 - self.latitude_rad, to_meridian))


def fixed_states(orbit: Orbit, utc_s: Array) -> tuple[Vectors, Vectors]:
    """Return the position and the velocity over the ground, in the Earth-fixed frame."""
    # Half a second of the Earth's turning would move an overhead pass by 0.03°.
    turn = EARTH_RATE_RAD_S * ut1_minus_utc(utc_s)
    if isinstance(orbit, TleOrbit):
        # SGP4's frame is one turn from the Earth's, so precession and nutation need no computing.
        date = julian_utc(utc_s)
        failed, position, velocity = Satrec.twoline2rv(orbit.line1, orbit.line2).sgp4_array(*date)
        if failed.any() or not np.isfinite(position).all():
            orbit.states(utc_s)  # Raises, with the time and the cause.
        position, velocity, turn = 1e3 * position, 1e3 * velocity, turn + erfa.gmst82(*date)
    else:
        to_fixed = inertial_to_fixed(utc_s)
        position, velocity = (apply(to_fixed, vectors) for vectors in orbit.states(utc_s))
    phase = np.exp(-1j * turn)
    place, motion = (
        (vectors[:, 0] + 1j * vectors[:, 1]) * phase for vectors in (position, velocity)
    )
    motion -= 1j * EARTH_RATE_RAD_S * place
    position[:, 0], position[:, 1] = place.real, place.imag
    velocity[:, 0], velocity[:, 1] = motion.real, motion.imag
    return position, velocity


def local_states(orbit: Orbit, station: Station, utc_s: Array) -> tuple[Vectors, Vectors]:
    """Return the satellite's position and velocity from the station: east, north and up."""
    position, velocity = fixed_states(orbit, utc_s)
    axes = np.ascontiguousarray(station.axes.T)
    return (position - station.position_m) @ axes, velocity @ axes


def look_angles(orbit: Orbit, station: Station, utc_s: ArrayLike) -> tuple[Array, Array, Array]:
    """Return azimuth (from north, through east) and elevation in radians, and range in metres.

    They are geometric: there is no refraction.
    """
    return spherical(local_states(orbit, station, as_times(utc_s))[0])


def spherical(local_m: Array) -> tuple[Array, Array, Array]:
    east, north, up = np.moveaxis(local_m, -1, 0)
    level = np.hypot(east, north)
    return np.arctan2(east, north) % math.tau, np.arctan2(up, level), np.hypot(level, up)
