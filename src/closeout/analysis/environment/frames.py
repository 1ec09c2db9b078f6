"""The inertial (GCRS), Earth-fixed and TEME frames, and places on the WGS 84 ellipsoid.

UT1 is taken as UTC and the pole as fixed, since their tables would need a download. That turns
the Earth by at most 14″, or 420 m at the equator.
"""

import erfa
import numpy as np
from numpy.typing import ArrayLike

from closeout.analysis.arrays import Array, Vectors
from closeout.analysis.environment.constants import EARTH_RATE_RAD_S
from closeout.analysis.environment.times import as_times, julian_tt, julian_utc, slowly_varying


def apply(matrices: Array, vectors: Array) -> Vectors:
    """Turn each of n vectors by its own matrix. A single matrix or vector serves for all."""
    turned: Vectors = np.einsum("...ij,...j->...i", matrices, vectors)
    return turned


def apply_inverse(matrices: Array, vectors: Array) -> Vectors:
    """Undo `apply`."""
    return apply(np.swapaxes(matrices, -1, -2), vectors)


def _inertial_to_intermediate(utc_s: Array) -> Array:
    matrices: Array = erfa.c2i00b(*julian_tt(utc_s))
    return matrices


def _teme_to_inertial(utc_s: Array) -> Array:
    # TEME is the frame that the 1982 sidereal time turns into the Earth-fixed one.
    date = julian_utc(utc_s)
    angle = erfa.era00(*date) - erfa.gmst82(*date)
    matrices: Array = erfa.rz(angle, _inertial_to_intermediate(utc_s))
    return np.swapaxes(matrices, -1, -2)


def inertial_to_fixed(utc_s: ArrayLike) -> Array:
    """Return the matrices, shape (n, 3, 3), that take inertial vectors to the Earth-fixed frame."""
    times = as_times(utc_s)
    matrices: Array = erfa.rz(
        erfa.era00(*julian_utc(times)), slowly_varying(_inertial_to_intermediate, times)
    )
    return matrices


def teme_to_inertial(utc_s: ArrayLike) -> Array:
    """Return the matrices, shape (n, 3, 3), that take SGP4's vectors to the inertial frame."""
    return slowly_varying(_teme_to_inertial, as_times(utc_s))


def fixed_from_geodetic(
    latitude_rad: ArrayLike, longitude_rad: ArrayLike, height_m: ArrayLike
) -> Array:
    """Return the Earth-fixed position, in metres, of a place. Longitude is positive eastward."""
    position: Array = erfa.gd2gc(erfa.WGS84, longitude_rad, latitude_rad, height_m)
    return position


def geodetic_from_fixed(position_m: Array) -> tuple[Array, Array, Array]:
    """Return the latitude and longitude in radians, and the height in metres."""
    longitude, latitude, height = erfa.gc2gd(erfa.WGS84, position_m)
    return latitude, longitude, height


def ground_states(
    latitude_rad: float, longitude_rad: float, height_m: float, utc_s: ArrayLike
) -> tuple[Vectors, Vectors]:
    """Return the inertial position (m) and velocity (m/s) of a place on the ground."""
    position = fixed_from_geodetic(latitude_rad, longitude_rad, height_m)
    velocity = EARTH_RATE_RAD_S * np.array([-position[1], position[0], 0.0])
    matrices = inertial_to_fixed(utc_s)
    return apply_inverse(matrices, position), apply_inverse(matrices, velocity)
