"""An orbit's plane and its elements, as designed or as fitted to a state."""

from __future__ import annotations

import math
import re
from dataclasses import astuple
from typing import Literal

import numpy as np

from closeout.analysis.arrays import Vector
from closeout.analysis.elements import (
    MEAN_SUN_RATE_RAD_S,
    Elements,
    fit_tle,
    local_time_of_node,
    mean_elements_of,
    node_at_local_time,
    node_drift,
    osculating_elements,
    sun_synchronous_inclination,
    tle_from_mean,
)
from closeout.analysis.environment import (
    EARTH_RADIUS_M,
    EARTH_RATE_RAD_S,
    TleOrbit,
    apply,
    apply_inverse,
    inertial_to_fixed,
    iso_utc,
    teme_to_inertial,
)
from closeout.analysis.environment.propagation import REENTRY_ALTITUDE_M
from closeout.analysis.environment.times import DAY_S
from closeout.analysis.time_scales import ut1_minus_utc
from closeout.records.errors import InputError, shortened
from closeout.studies.optics.passes import clock_time
from closeout.studies.optics.summary import Summary, degrees

StateFrame = Literal["GCRS", "TEME", "ECEF"]

_ELEMENTS = {
    "semi_major_axis_km": ("Semi-major axis, km", 1e-3, 3),
    "eccentricity": ("Eccentricity", 1.0, 7),
    "inclination_deg": ("Inclination, deg", math.degrees(1), 4),
    "raan_deg": ("Right ascension of the node, deg", math.degrees(1), 4),
    "argument_of_perigee_deg": ("Argument of perigee, deg", math.degrees(1), 4),
    "mean_anomaly_deg": ("Mean anomaly, deg", math.degrees(1), 4),
}


def node_time_s(text: str) -> float:
    """Return the seconds from midnight in text such as 14:30 or 14.5 h."""
    found = re.fullmatch(r"(\d\d?):([0-5]\d)(?::([0-5]\d))?|(\d\d?(?:\.\d+)?) ?h?", text.strip())
    hours, minutes, seconds, decimal = map(float, found.groups("0")) if found else [25.0] * 4
    if hours + decimal > 24:
        raise InputError(f"`{shortened(text)}` is not a time of day", "Write it like 14:30.")
    return 3600 * (hours + decimal) + 60 * minutes + seconds


def design_tle(
    utc_s: float,
    semi_major_axis_m: float,
    eccentricity: float,
    *,
    inclination_rad: float | None,
    raan_rad: float,
    local_time_s: float | None,
) -> TleOrbit:
    """Return a TLE: sun-synchronous with no inclination, and at `raan_rad` with no local time."""
    if inclination_rad is None:
        inclination_rad = sun_synchronous_inclination(semi_major_axis_m, eccentricity)
    if not (0 <= inclination_rad <= math.pi and math.isfinite(raan_rad)):
        raise InputError("no orbit has this plane", "The inclination is from 0° to 180°.")
    node_drift(semi_major_axis_m, eccentricity, inclination_rad)  # Refuses an impossible size.
    if semi_major_axis_m * (1 - eccentricity) < EARTH_RADIUS_M + REENTRY_ALTITUDE_M:
        raise InputError(
            f"the perigee is below {REENTRY_ALTITUDE_M / 1e3:.0f} km, where no orbit lasts",
            "Check the size, its unit and the eccentricity.",
        )
    node = raan_rad if local_time_s is None else node_at_local_time(local_time_s, utc_s)
    return tle_from_mean(Elements(semi_major_axis_m, eccentricity, inclination_rad, node), utc_s)


def tle_through(
    utc_s: float, position_m: Vector, velocity_m_s: Vector, frame: StateFrame
) -> TleOrbit:
    """Return the TLE through a state. An Earth-fixed velocity is over the ground, as GNSS's is."""
    state = np.array([position_m, velocity_m_s])
    if frame == "TEME":
        state = apply(teme_to_inertial(utc_s), state)
    elif frame == "ECEF":
        state[1] += np.cross([0.0, 0.0, EARTH_RATE_RAD_S], position_m)
        state = apply_inverse(inertial_to_fixed(utc_s + ut1_minus_utc(np.array(utc_s))), state)
    return fit_tle(utc_s, state[0], state[1])


def summarise_orbit(orbit: TleOrbit) -> Summary:
    epoch_s, mean = orbit.epoch_utc_s, mean_elements_of(orbit)
    both = {"mean": _scaled(mean), "osculating": _scaled(osculating_elements(mean, epoch_s))}
    drift = node_drift(mean.semi_major_axis_m, mean.eccentricity, mean.inclination_rad)
    local_time_s = local_time_of_node(mean.raan_rad, epoch_s)
    summary = Summary(
        json={
            "epoch": iso_utc(epoch_s),
            **both,
            "node_drift_deg_day": math.degrees(drift) * DAY_S,
            "local_time_of_node_h": local_time_s / 3600,
            "tle": [orbit.line1, orbit.line2],
        }
    )
    summary.table(
        f"Elements in TEME at {iso_utc(epoch_s)}",
        ("Element", "Mean (SGP4)", "Osculating"),
        (
            (label, *(f"{each[key]:.{digits}f}" for each in both.values()))
            for key, (label, _, digits) in _ELEMENTS.items()
        ),
    )
    summary.figures(
        "Plane",
        {
            "Mean local time of the ascending node": clock_time(local_time_s),
            "Drift of the node": f"{degrees(drift * DAY_S)} a day",
            "Drift of the mean Sun": f"{degrees(MEAN_SUN_RATE_RAD_S * DAY_S)} a day",
        },
    )
    return summary


def _scaled(elements: Elements) -> dict[str, float]:
    pairs = zip(_ELEMENTS.items(), astuple(elements), strict=True)
    return {key: value * scale for (key, (_, scale, _)), value in pairs}
