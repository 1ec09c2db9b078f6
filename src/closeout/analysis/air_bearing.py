"""A detumbling trial on an air bearing: the braking that it shows, and what that means in orbit."""

import math

import numpy as np
from scipy.integrate import cumulative_trapezoid

from closeout.analysis.arrays import Array
from closeout.analysis.errors import AnalysisError
from closeout.analysis.uncertainty import Estimate, mean_of

__all__ = ["added_braking", "rate_removed", "time_to_remove"]

_FEWEST_SAMPLES = 10
_SAME_START = 0.1


def added_braking(
    driven_s: Array, driven_rad_s: Array, free_s: Array, free_rad_s: Array
) -> Estimate:
    """Return the deceleration, in rad/s², that a driven spin has over a free one.

    Each is smoothed by a straight line over the time that both last, so an unbalanced stand's
    oscillation averages out. Drag grows with the rate, so both must start from the same one.
    """
    duration_s = min(np.ptp(driven_s), np.ptp(free_s))
    driven_start, driven = _slowing(driven_s - driven_s[0], driven_rad_s, duration_s)
    free_start, free = _slowing(free_s - free_s[0], free_rad_s, duration_s)
    if not math.isclose(driven_start, free_start, rel_tol=_SAME_START):
        raise AnalysisError(
            f"the driven spin starts at {math.degrees(driven_start):.3g} deg/s and the free one at "
            f"{math.degrees(free_start):.3g} deg/s, so their drag differs: trim the faster log"
        )
    return Estimate(driven.value - free.value, math.hypot(driven.uncertainty, free.uncertainty))


def _slowing(time_s: Array, rate_rad_s: Array, duration_s: float) -> tuple[float, Estimate]:
    """Return the starting rate and the deceleration, whichever way the spin goes."""
    kept = time_s <= duration_s
    if kept.sum() < _FEWEST_SAMPLES or not duration_s > 0:
        raise AnalysisError(f"each spin needs at least {_FEWEST_SAMPLES} samples, over some time")
    time_s, speed = time_s[kept], rate_rad_s[kept] * np.sign(rate_rad_s[kept].sum())
    offsets = time_s - time_s.mean()
    # The slope is the mean of these weights times the speed, and so has a mean's uncertainty.
    weights = offsets / offsets.var()
    slope = float(np.mean(weights * speed))
    spread = mean_of(weights * (speed - speed.mean() - slope * offsets)).estimate.uncertainty
    return float(speed.mean() - slope * time_s.mean()), Estimate(-slope, spread)


def rate_removed(
    time_s: Array,
    field_t: Array,
    duty: float,
    braking: float,
    trial_field_t: float,
    trial_duty: float,
) -> Array:
    """Return the rate removed by each time, if braking scales with field strength and duty."""
    if not (0 < duty <= 1 and 0 < trial_duty <= 1):
        raise AnalysisError("a duty lies above 0 and up to 100 %")
    if not (braking > 0 and trial_field_t > 0):
        raise AnalysisError("a trial can be scaled only if its braking and its field are positive")
    scale = braking * duty / (trial_duty * trial_field_t)
    return np.asarray(scale * cumulative_trapezoid(field_t, time_s, initial=0))


def time_to_remove(rate: float, time_s: Array, removed: Array) -> float:
    """Return when `rate_removed` reaches a rate; infinity if it never does."""
    return float(np.interp(rate, removed, time_s, right=math.inf))
