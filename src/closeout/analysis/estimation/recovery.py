"""Starting a filter, and telling a filter that is lost from a sensor that is wrong.

Either shows as a run of rejected samples. The angle between two directions does not depend on the
attitude, so two sensors can vouch for each other whatever the filter believes.
"""

import math

from closeout.analysis.compiled import compiled
from closeout.analysis.estimation.blocks import about_axis, diagonal, set_block, trace
from closeout.analysis.estimation.kalman import attitude_variance, turn_onto
from closeout.analysis.estimation.state import (
    CHANNELS,
    TRACKER,
    UNKNOWN_VARIANCE,
    FilterState,
    estimated_attitude,
    estimated_bias,
)
from closeout.analysis.estimation.wahba import solve_wahba
from closeout.analysis.quaternions import (
    Quat,
    attitude_error,
    conjugate,
    from_rotvec,
    multiply,
    quat,
    rotate,
    rotate_back,
)
from closeout.analysis.vectors import (
    Mat3,
    Vec3,
    angle_between,
    cross,
    dot,
    norm,
    store,
    subtract,
    vec3,
)

WIDE_VARIANCE = math.radians(10) ** 2
"""Beyond this a direct solution is safer than a correction."""

_FRESH_S = 10.0
# A streak counts from five steady misses. A wild sample shortens it, and a few end it.
_STREAK, _LONGEST_STREAK, _SETBACK = 5, 15, 3
# With no second sensor to vouch for the first, a passing disturbance must be outlasted. So must
# the chance agreement of a sensor that was seen to be wrong.
_PATIENCE_S, _LONG_PATIENCE_S = 10.0, 60.0
# What is allowed beyond the stated noise: between sensors that agree, and before calling one wild.
_CLOSE_RAD, _LOOSE_RAD = math.radians(0.5), math.radians(10)


@compiled
def hold(
    state: FilterState, channel: int, measured: Vec3, reference: Vec3, variance: float
) -> None:
    """Keep a sensor's latest direction, to pair with another's."""
    store(state["measured"][channel], rotate(quat(state["reckoned"]), measured))
    store(state["reference"][channel], reference)
    state["variance"][channel], state["seen_s"][channel] = variance, state["clock_s"]


@compiled
def reference_motion(state: FilterState, channel: int, reference: Vec3) -> float:
    """Return how far a sensor's reference has moved since its last sample, in radians."""
    if state["seen_s"][channel] == -math.inf:
        return 0.0
    return norm(subtract(reference, vec3(state["reference"][channel])))


@compiled
def _held(state: FilterState, channel: int) -> tuple[Vec3, Vec3, float]:
    """Return a held direction in the present body axes, its reference, and its variance by now."""
    p, age_s = state["covariance"], state["clock_s"] - state["seen_s"][channel]
    drift = max(p[3, 3], p[4, 4], p[5, 5]) * age_s**2 + state["gyro_noise"] ** 2 * age_s
    measured = rotate_back(quat(state["reckoned"]), vec3(state["measured"][channel]))
    return measured, vec3(state["reference"][channel]), state["variance"][channel] + drift


@compiled
def accept(state: FilterState, channel: int) -> None:
    """Note that a sensor's sample was used."""
    state["used_s"][channel] = state["clock_s"]
    state["streak"][channel], state["suspect"][channel] = 0, False


@compiled
def _is_recent(state: FilterState, time_s: float) -> bool:
    return bool(state["clock_s"] - time_s <= _FRESH_S)


@compiled
def restart(state: FilterState, attitude: Quat, covariance: Mat3, lost_s: float) -> None:
    """Take a new attitude, and doubt the bias again: it may be what went wrong over `lost_s`."""
    before = estimated_attitude(state)
    bias, jump = estimated_bias(state), attitude_error(attitude, before)
    variance = state["first_bias_sd"] ** 2 + dot(bias, bias) / 3 + dot(jump, jump) / lost_s**2
    # Composing with the jump keeps the quaternion's sign from flipping.
    store(state["attitude"], multiply(before, from_rotvec(jump)))
    set_block(state["covariance"], 0, 0, covariance)
    set_block(state["covariance"], 0, 3, diagonal((0.0, 0.0, 0.0)))
    set_block(state["covariance"], 3, 3, diagonal((variance, variance, variance)))
    state["started"] = True
    for channel in range(CHANNELS + 1):
        state["streak"][channel] = 0


@compiled
def restart_from_one(state: FilterState, channel: int, lost_s: float) -> None:
    """Fit one direction by the shortest turn, leaving the angle about it unknown."""
    measured, reference, variance = _held(state, channel)
    before = estimated_attitude(state)
    attitude = multiply(from_rotvec(turn_onto(rotate(before, measured), reference)), before)
    restart(state, attitude, about_axis(reference, variance, UNKNOWN_VARIANCE), lost_s)


@compiled
def _partner(state: FilterState, channel: int, slack_rad: float) -> tuple[int, bool]:
    """Return the fresh sensor that agrees with this one and adds most to it, or -1.

    Return too whether a sensor that the filter is using disagrees.
    """
    measured, reference, variance = _held(state, channel)
    best, least, contradicted = -1, UNKNOWN_VARIANCE, False
    for other in range(CHANNELS):
        if other == channel or not _is_recent(state, state["seen_s"][other]):
            continue
        its_measured, its_reference, its_variance = _held(state, other)
        gap = angle_between(measured, its_measured) - angle_between(reference, its_reference)
        spread = (variance + its_variance) / norm(cross(reference, its_reference)) ** 2
        if abs(gap) > 4.0 * math.sqrt(variance + its_variance) + slack_rad:
            contradicted |= _is_recent(state, state["used_s"][other])
        elif spread < least:
            best, least = other, spread
    return best, contradicted


@compiled
def _solve_pair(state: FilterState, channel: int, partner: int) -> tuple[Quat, Mat3]:
    one, two = _held(state, channel), _held(state, partner)
    return solve_wahba((one[0], two[0]), (one[1], two[1]), (math.sqrt(one[2]), math.sqrt(two[2])))


@compiled
def acquire(state: FilterState, channel: int) -> bool:
    """Replace a poorly known attitude by a direct solution, if there is a much better one."""
    partner, _ = _partner(state, channel, _LOOSE_RAD)
    if partner >= 0:
        attitude, covariance = _solve_pair(state, channel, partner)
        if trace(covariance) < attitude_variance(state) / 4:
            restart(state, attitude, covariance, math.inf)
            return True
    if state["started"]:
        return False
    restart_from_one(state, channel, math.inf)
    return True


@compiled
def _shorten_streak(state: FilterState, channel: int) -> bool:
    """Count a sample against a streak, and return whether any of the streak is left."""
    state["streak"][channel] = max(state["streak"][channel] - _SETBACK, 0)
    return bool(state["streak"][channel])


@compiled
def _extend_streak(state: FilterState, channel: int, miss: Vec3, variance: float) -> float:
    """Count a rejection. Return for how long the sensor has missed steadily, or 0 if too seldom.

    A lost filter misses by much the same each time, where wild readings do not.
    """
    change = norm(subtract(miss, vec3(state["last_miss"][channel])))
    if change > 6.0 * math.sqrt(variance) + _LOOSE_RAD and _shorten_streak(state, channel):
        return 0.0
    if not state["streak"][channel]:
        state["streak_start_s"][channel] = state["clock_s"]
    state["streak"][channel] = min(state["streak"][channel] + 1, _LONGEST_STREAK)
    store(state["last_miss"][channel], miss)
    if state["streak"][channel] < _STREAK:
        return 0.0
    return float(state["clock_s"] - state["streak_start_s"][channel])


@compiled
def recover_by_direction(state: FilterState, channel: int) -> bool:
    """Weigh a rejected direction, and restart from it if it is the filter that is wrong."""
    measured, reference, variance = _held(state, channel)
    partner, contradicted = _partner(state, channel, _CLOSE_RAD)
    if (contradicted and partner < 0) or _is_recent(state, state["used_s"][TRACKER]):
        if not _shorten_streak(state, channel):
            state["suspect"][channel] = True
        return False
    miss = subtract(rotate(estimated_attitude(state), measured), reference)
    steady_s = _extend_streak(state, channel, miss, variance)
    lost_s = state["clock_s"] - state["used_s"][channel]
    suspect = state["suspect"][channel]
    if partner >= 0 and steady_s >= (_LONG_PATIENCE_S if suspect else _PATIENCE_S):
        attitude, covariance = _solve_pair(state, channel, partner)
        restart(state, attitude, covariance, lost_s)
        return True
    if steady_s >= _LONG_PATIENCE_S and not suspect:
        restart_from_one(state, channel, lost_s)
        return True
    return False


@compiled
def tracker_prevails(state: FilterState, attitude: Quat, variance: float) -> bool:
    """Weigh a rejected attitude: it prevails if steady, unless far from a direction in use."""
    for channel in range(CHANNELS):
        if _is_recent(state, state["used_s"][channel]):
            measured, reference, its_variance = _held(state, channel)
            allowed = 4.0 * math.sqrt(variance + its_variance) + _LOOSE_RAD
            if angle_between(rotate(attitude, measured), reference) > allowed:
                _shorten_streak(state, TRACKER)
                return False
    # The axis times the angle's sine does not jump at half a turn, as the rotation vector does.
    x, y, z, w = multiply(attitude, conjugate(estimated_attitude(state)))
    miss = (2 * x * w, 2 * y * w, 2 * z * w)
    return _extend_streak(state, TRACKER, miss, variance) > 0.0
