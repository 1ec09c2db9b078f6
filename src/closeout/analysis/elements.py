"""Orbit design: sun-synchronous planes, mean and osculating elements, and a TLE from a state.

Elements refer to the TEME frame of their epoch, and mean elements are SGP4's, as a TLE's are.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import erfa
import numpy as np
from scipy.spatial.transform import Rotation
from sgp4.api import WGS72, Satrec
from sgp4.earth_gravity import wgs72
from sgp4.exporter import export_tle

from closeout.analysis.arrays import Array, Vector
from closeout.analysis.environment import (
    EARTH_J2,
    EARTH_MU,
    EARTH_RADIUS_M,
    TleOrbit,
    apply_inverse,
    teme_to_inertial,
)
from closeout.analysis.environment.times import DAY_S, POSIX_EPOCH_JD, as_times, julian_utc
from closeout.analysis.errors import AnalysisError

__all__ = [
    "Elements",
    "fit_tle",
    "local_time_of_node",
    "mean_elements",
    "mean_elements_of",
    "node_at_local_time",
    "node_drift",
    "osculating_elements",
    "sun_synchronous_inclination",
    "tle_from_mean",
]

MEAN_SUN_RATE_RAD_S = math.tau / (365.2421897 * DAY_S)
_SGP4_EPOCH_JD = 2_433_281.5
_TLE_YEARS_S = (-410_227_200, 2_745_532_800)
_MOST_CORRECTIONS = 30
_SGP4_MU = wgs72.mu * 1e9


@dataclass(frozen=True)
class Elements:
    """Keplerian elements of a closed orbit."""

    semi_major_axis_m: float
    eccentricity: float
    inclination_rad: float
    raan_rad: float
    argument_of_perigee_rad: float = 0.0
    mean_anomaly_rad: float = 0.0

    @classmethod
    def from_state(cls, position_m: Vector, velocity_m_s: Vector) -> Elements:
        """Return the osculating elements, in the state's own frame."""
        radius, momentum = np.linalg.norm(position_m), np.cross(position_m, velocity_m_s)
        if not radius > EARTH_RADIUS_M / 1.01:
            raise AnalysisError("this state is inside the Earth. Check the position's unit.")
        toward_perigee = np.cross(velocity_m_s, momentum) / EARTH_MU - position_m / radius
        e = float(np.linalg.norm(toward_perigee))
        if not e < 1:
            raise AnalysisError("this state is on no closed orbit. Check the units.")
        inclination = math.atan2(math.hypot(*momentum[:2]), momentum[2])
        raan = math.atan2(momentum[0], -momentum[1]) if momentum[:2].any() else 0.0
        plane = Rotation.from_euler("ZX", [raan, inclination]).inv()
        perigee, latitude = (
            math.atan2(y, x) for x, y, _ in plane.apply([toward_perigee, position_m])
        )
        true = latitude - perigee
        eccentric = math.atan2(math.sqrt(1 - e**2) * math.sin(true), e + math.cos(true))
        return cls(
            float(1 / (2 / radius - velocity_m_s @ velocity_m_s / EARTH_MU)),
            e,
            inclination,
            raan % math.tau,
            perigee % math.tau,
            (eccentric - e * math.sin(eccentric)) % math.tau,
        )

    def state(self) -> tuple[Vector, Vector]:
        """Return the position (m) and velocity (m/s) at which these are the osculating elements."""
        a, e = self.semi_major_axis_m, self.eccentricity
        eccentric, mean = math.pi, self.mean_anomaly_rad % math.tau
        for _ in range(30):
            eccentric -= (eccentric - e * math.sin(eccentric) - mean) / (
                1 - e * math.cos(eccentric)
            )
        cosine, sine, minor = math.cos(eccentric), math.sin(eccentric), math.sqrt(1 - e**2)
        speed = math.sqrt(EARTH_MU / a) / (1 - e * cosine)
        angles = [self.raan_rad, self.inclination_rad, self.argument_of_perigee_rad]
        position, velocity = Rotation.from_euler("ZXZ", angles).apply(
            [[a * (cosine - e), a * minor * sine, 0], [-speed * sine, speed * minor * cosine, 0]]
        )
        return position, velocity


def node_drift(semi_major_axis_m: float, eccentricity: float, inclination_rad: float) -> float:
    """Return the rate, in rad/s, at which the Earth's oblateness turns the node eastward."""
    if not (0 <= eccentricity < 1 and semi_major_axis_m < 1e9):
        raise AnalysisError(
            "an Earth orbit has an eccentricity from 0 to below 1, and stays within a million km."
        )
    if not semi_major_axis_m * (1 - eccentricity) > EARTH_RADIUS_M:
        raise AnalysisError(
            "the orbit passes inside the Earth. The semi-major axis counts from the Earth's centre."
        )
    motion = math.sqrt(EARTH_MU / semi_major_axis_m**3)
    parameter = semi_major_axis_m * (1 - eccentricity**2)
    return -1.5 * motion * EARTH_J2 * (EARTH_RADIUS_M / parameter) ** 2 * math.cos(inclination_rad)


def sun_synchronous_inclination(semi_major_axis_m: float, eccentricity: float = 0.0) -> float:
    """Return the inclination, in radians, at which the node keeps pace with the mean Sun."""
    cosine = MEAN_SUN_RATE_RAD_S / node_drift(semi_major_axis_m, eccentricity, 0.0)
    if cosine < -1:
        raise AnalysisError("no orbit this high is sun-synchronous: the node turns too slowly.")
    return math.acos(cosine)


def node_at_local_time(local_time_s: float, utc_s: float) -> float:
    """Return the right ascension of a node at a mean local time, given in seconds from midnight."""
    return (_midnight_meridian(utc_s) + math.tau * local_time_s / DAY_S) % math.tau


def local_time_of_node(raan_rad: float, utc_s: float) -> float:
    """Return the mean local time of an ascending node, in seconds from midnight."""
    return (raan_rad - _midnight_meridian(utc_s)) % math.tau / math.tau * DAY_S


def osculating_elements(mean: Elements, utc_s: float) -> Elements:
    """Return mean elements with SGP4's periodic terms added."""
    state = _state_at_epoch(mean, utc_s)
    if not np.isfinite(state).all():
        raise AnalysisError("SGP4 cannot use these elements: the orbit passes inside the Earth.")
    return Elements.from_state(state[:3], state[3:])


def mean_elements(osculating: Elements, utc_s: float) -> Elements:
    """Return the mean elements from which SGP4 gives these osculating ones."""
    wanted = np.concatenate(osculating.state())
    # Correcting a Cartesian state has no singularity at a circular or equatorial orbit.
    guess, tried = wanted, []
    for _ in range(_MOST_CORRECTIONS):
        mean = Elements.from_state(guess[:3], guess[3:])
        miss = wanted - _state_at_epoch(mean, utc_s)
        if not np.isfinite(miss).all():
            raise AnalysisError("SGP4 cannot use this state: the orbit passes inside the Earth.")
        tried.append((float(np.linalg.norm(miss[:3]) + 1e3 * np.linalg.norm(miss[3:])), mean))
        if tried[-1][0] < 1e-4:
            break
        guess = guess + miss
    miss_m, mean = min(tried, key=lambda each: each[0])
    # SGP4 holds the eccentricity above 1e-6, so it cannot reach every state to the metre.
    if miss_m > 50:
        raise AnalysisError(f"no SGP4 elements give this state: the best miss by {miss_m:.0f} m.")
    return mean


def mean_elements_of(orbit: TleOrbit) -> Elements:
    """Return the mean elements that a TLE prints."""
    printed = Satrec.twoline2rv(orbit.line1, orbit.line2)
    axis_m = (_SGP4_MU / (printed.no_kozai / 60) ** 2) ** (1 / 3)
    return Elements(axis_m, printed.ecco, printed.inclo, printed.nodeo, printed.argpo, printed.mo)


def tle_from_mean(
    mean: Elements, utc_s: float, bstar: float = 0.0, catalog_number: int = 99999
) -> TleOrbit:
    """Return the TLE of mean elements. Its printed digits round the position by about 10 m."""
    if not _TLE_YEARS_S[0] <= utc_s < _TLE_YEARS_S[1]:
        raise AnalysisError("a TLE's two-digit year runs from 1957 to 2056.")
    return TleOrbit(*export_tle(_satellite(mean, utc_s, bstar, catalog_number)))


def fit_tle(
    utc_s: float,
    position_m: Vector,
    velocity_m_s: Vector,
    bstar: float = 0.0,
    catalog_number: int = 99999,
) -> TleOrbit:
    """Return the TLE that passes through an inertial (GCRS) state. One state cannot give B*."""
    state = apply_inverse(teme_to_inertial(utc_s), np.array([position_m, velocity_m_s]))
    mean = mean_elements(Elements.from_state(*state), utc_s)
    return tle_from_mean(mean, utc_s, bstar, catalog_number)


def _midnight_meridian(utc_s: float) -> float:
    day, fraction = julian_utc(as_times(utc_s))
    return float((erfa.gmst82(day, fraction) - math.tau * fraction)[0])


def _satellite(mean: Elements, utc_s: float, bstar: float = 0.0, catalog_number: int = 0) -> Satrec:
    satellite = Satrec()
    satellite.sgp4init(
        *(WGS72, "i", catalog_number, utc_s / DAY_S + (POSIX_EPOCH_JD - _SGP4_EPOCH_JD)),
        *(bstar, 0.0, 0.0, mean.eccentricity, mean.argument_of_perigee_rad % math.tau),
        *(mean.inclination_rad, mean.mean_anomaly_rad % math.tau),
        *(60 * math.sqrt(_SGP4_MU / mean.semi_major_axis_m**3), mean.raan_rad % math.tau),
    )
    return satellite


def _state_at_epoch(mean: Elements, utc_s: float) -> Array:
    error, position_km, velocity_km_s = _satellite(mean, utc_s).sgp4_tsince(0.0)
    return np.full(6, np.nan) if error else 1e3 * np.array([*position_km, *velocity_km_s])
