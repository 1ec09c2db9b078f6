"""UTC from the time scales that receivers and computers log in, and the Earth's own time."""

from __future__ import annotations

from typing import Literal

import erfa
import numpy as np

from closeout.analysis.arrays import Array

__all__ = ["to_utc"]

TimeScale = Literal["UTC", "GPS", "TAI", "TT"]

_AHEAD_OF_TAI_S = {"GPS": -19.0, "TAI": 0.0, "TT": 32.184}
# TT - UT1 on 1 January of each year from 1973, from the IERS Earth orientation series.
_DELTA_T_S = (
    *(43.37, 44.48, 45.48, 46.46, 47.52, 48.53, 49.59, 50.54, 51.38, 52.17, 52.96, 53.79, 54.34),
    *(54.87, 55.32, 55.82, 56.30, 56.86, 57.57, 58.31, 59.12, 59.98, 60.79, 61.63, 62.30, 62.97),
    *(63.47, 63.83, 64.09, 64.30, 64.47, 64.57, 64.69, 64.85, 65.15, 65.46, 65.78, 66.07, 66.32),
    *(66.60, 66.91, 67.28, 67.64, 68.10, 68.59, 68.97, 69.22, 69.36, 69.36, 69.29, 69.20, 69.18),
    *(69.14, 69.11),
)
_NEW_YEARS_UTC_S = (3 + np.arange(len(_DELTA_T_S))) * 365.25 * 86_400


def to_utc(seconds: Array, scale: TimeScale) -> Array:
    """Return POSIX seconds of UTC, from the dates of another time scale counted the same way."""
    if scale == "UTC":
        return seconds
    tai = seconds - _AHEAD_OF_TAI_S[scale]
    return np.asarray(tai - tai_minus_utc(tai - tai_minus_utc(tai)))


def tai_minus_utc(utc_s: Array) -> Array:
    """Return the count of leap seconds, for dates since 1972."""
    leaps = erfa.leap_seconds.get()
    months = ((leaps["year"] - 1970) * 12 + leaps["month"] - 1).astype("datetime64[M]")
    starts = months.astype("datetime64[s]").astype(float)
    return np.asarray(leaps["tai_utc"][np.searchsorted(starts, utc_s, side="right") - 1])


def ut1_minus_utc(utc_s: Array) -> Array:
    """Return the Earth's lead on UTC to about 0.05 s. Beyond the table, its last value holds."""
    known = np.clip(utc_s, _NEW_YEARS_UTC_S[0], _NEW_YEARS_UTC_S[-1])
    delta_t = np.interp(known, _NEW_YEARS_UTC_S, _DELTA_T_S)
    return np.asarray(tai_minus_utc(known) + _AHEAD_OF_TAI_S["TT"] - delta_t)
