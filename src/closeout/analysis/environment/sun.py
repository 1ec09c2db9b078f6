"""The Sun's position, and the Earth's shadow."""

import math

import erfa
from numpy.typing import ArrayLike

from closeout.analysis.arrays import Array, Vectors
from closeout.analysis.compiled import compiled
from closeout.analysis.environment.constants import AU_M, EARTH_RADIUS_M, SUN_RADIUS_M
from closeout.analysis.environment.times import as_times, julian_tt, slowly_varying
from closeout.analysis.vectors import Triple, angle_between, dot, norm, scale, subtract, vec3

_LIGHT_TIME_S = 499.0


def sun_position(utc_s: ArrayLike) -> Vectors:
    """Return the Sun's apparent position from the Earth's centre: inertial, in metres, (n, 3)."""
    return slowly_varying(_sun_position, as_times(utc_s))


def _sun_position(utc_s: Array) -> Vectors:
    # Going back by the light time gives the annual aberration.
    heliocentric, _ = erfa.epv00(*julian_tt(utc_s - _LIGHT_TIME_S))
    position: Vectors = -AU_M * heliocentric["p"]
    return position


@compiled
def sunlit_fraction(position_m: Triple, sun_position_m: Triple) -> float:
    """Return the part of the Sun's disc that a spherical Earth leaves in view, from 0 to 1."""
    to_sun, to_earth = subtract(vec3(sun_position_m), vec3(position_m)), scale(position_m, -1.0)
    sun_m, earth_m = norm(to_sun), norm(to_earth)
    sun = SUN_RADIUS_M / sun_m
    sine = min(EARTH_RADIUS_M / earth_m, 1.0)
    # The cosines of two angles differ by less than the angles do, which settles nearly every
    # call without trigonometry.
    clearance = math.sqrt(1.0 - sine * sine) - dot(to_sun, to_earth) / (sun_m * earth_m)
    if abs(clearance) > sun:
        return 1.0 if clearance > 0.0 else 0.0
    return 1.0 - _overlap(sun, math.asin(sine), angle_between(to_sun, to_earth)) / (
        math.pi * sun * sun
    )


@compiled
def _overlap(a: float, b: float, distance: float) -> float:
    """Return the area common to two discs of radii `a` and `b`."""
    if distance >= a + b:
        return 0.0
    if distance <= abs(a - b):
        return math.pi * min(a, b) * min(a, b)
    along = (distance * distance + a * a - b * b) / (2 * distance)
    across = math.sqrt(max(a * a - along * along, 0.0))
    sectors = a * a * math.atan2(across, along) + b * b * math.atan2(across, distance - along)
    return sectors - distance * across
