"""Time as POSIX seconds of UTC, and its conversion to the dates that ERFA takes."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta

import numpy as np
from numpy.typing import ArrayLike

from closeout.analysis.arrays import Array
from closeout.analysis.errors import AnalysisError

DAY_S = 86_400.0
POSIX_EPOCH_JD = 2_440_587.5

_POSIX_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
# Exact since 2017. Only the Sun and the precession use it, and 25 s moves the Sun by 1″.
_TT_MINUS_UTC_S = 69.184
_KNOT_S = DAY_S / 4


def utc_seconds(when: datetime) -> float:
    """Return a date as POSIX seconds. One without a zone is taken as UTC."""
    return ((when if when.tzinfo else when.replace(tzinfo=UTC)) - _POSIX_EPOCH).total_seconds()


def iso_utc(utc_s: float) -> str:
    """Return a time to the nearest second, such as ``2026-03-29T14:00:00Z``."""
    return (_POSIX_EPOCH + timedelta(seconds=round(utc_s))).isoformat().replace("+00:00", "Z")


def as_times(utc_s: ArrayLike) -> Array:
    """Return one time or many as an array of shape (n,), refusing what is no date."""
    times = np.ascontiguousarray(utc_s, dtype=float).ravel()
    wild = times[~(np.abs(times) < 200 * 365.25 * DAY_S)]
    if wild.size:
        raise AnalysisError(
            f"the time {wild[0]:g} is not within 200 years of 1970: give POSIX seconds, "
            "not milliseconds"
        )
    return times


def julian_utc(utc_s: Array) -> tuple[Array, Array]:
    """Return Julian dates in two parts, which keeps their precision."""
    days, seconds = np.divmod(utc_s, DAY_S)
    return POSIX_EPOCH_JD + days, seconds / DAY_S


def julian_tt(utc_s: Array) -> tuple[Array, Array]:
    """Return two-part Julian dates in Terrestrial Time."""
    return julian_utc(utc_s + _TT_MINUS_UTC_S)


def slowly_varying(evaluate: Callable[[Array], Array], utc_s: Array) -> Array:
    """Evaluate a costly, slow function of time every six hours, and interpolate linearly.

    The knots are fixed in UTC, so a result does not depend on the other times asked for.
    """
    interval, fraction = np.divmod(utc_s / _KNOT_S, 1.0)
    starts, which = np.unique(interval, return_inverse=True)
    before, after = evaluate(starts * _KNOT_S), evaluate((starts + 1) * _KNOT_S)
    weight = fraction.reshape(-1, *[1] * (before.ndim - 1))
    values: Array = before[which] + weight * (after - before)[which]
    return values
