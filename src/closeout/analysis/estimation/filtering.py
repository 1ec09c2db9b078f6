"""The one interface of both filters: predict with the gyro, then observe."""

import math

from closeout.analysis.compiled import compiled
from closeout.analysis.estimation import kalman, mekf, recovery, ukf
from closeout.analysis.estimation.blocks import about_axis
from closeout.analysis.estimation.state import (
    CHANNELS,
    TRACKER,
    UNKNOWN_VARIANCE,
    FilterState,
    estimated_attitude,
    estimated_bias,
)
from closeout.analysis.quaternions import (
    Quadruple,
    conjugate,
    from_rotvec,
    multiply,
    normalize,
    quat,
    rotate,
    to_rotvec,
)
from closeout.analysis.vectors import (
    Mat3,
    Triple,
    Vec3,
    cross,
    dot,
    perpendicular,
    scale,
    store,
    subtract,
    unit,
)

SKIPPED = 0
"""There was no measurement."""
USED = 1
"""The measurement corrected the estimate."""
REJECTED = 2
"""The measurement was an outlier."""
RESTARTED = 3
"""The filter started, or started again, from the measurement."""

# Rounding would make the covariance of a perfect sensor negative.
_LEAST_VARIANCE = 1e-7**2


@compiled
def predict(state: FilterState, rate_rad_s: Triple, dt_s: float) -> None:
    """Advance by `dt_s`, given the gyro's mean reading over that time."""
    rate = subtract(rate_rad_s, estimated_bias(state))
    turn = scale(rate, dt_s)
    if state["unscented"]:
        ukf.propagate_errors(state, turn, dt_s)
    else:
        mekf.propagate_errors(state, turn, dt_s)
    step = from_rotvec(turn)
    store(state["attitude"], multiply(estimated_attitude(state), step))
    store(state["reckoned"], multiply(quat(state["reckoned"]), step))
    kalman.add_process_noise(state, rate, dt_s)
    state["clock_s"] += dt_s


@compiled
def _axes_about(last: Vec3) -> Mat3:
    first = perpendicular(last)
    return (first, cross(last, first), last)


@compiled
def observe_direction(
    state: FilterState, channel: int, measured: Triple, reference: Triple, sd_rad: float
) -> int:
    """Offer a direction in body axes, with the same direction in the reference frame.

    `channel`, from 0 to 15, tells sensors apart. `sd_rad` is the noise about each axis across the
    direction. Lengths do not matter, and a vector of NaN or zeros is no measurement.
    Return `SKIPPED`, `USED`, `REJECTED` or `RESTARTED`.
    """
    if not 0 <= channel < CHANNELS:
        raise ValueError("a filter has channels 0 to 15")
    body, known = unit(measured), unit(reference)
    if not (dot(body, body) * dot(known, known) > 0.0 and sd_rad < math.inf):
        return SKIPPED
    variance = max(sd_rad * sd_rad, _LEAST_VARIANCE)
    kalman.add_curvature_noise(state, known, recovery.reference_motion(state, channel, known))
    recovery.hold(state, channel, body, known, variance)
    if kalman.attitude_variance(state) > recovery.WIDE_VARIANCE and recovery.acquire(
        state, channel
    ):
        outcome = RESTARTED
    elif kalman.correct(state, _direction_innovation(state, body, known, variance)):
        outcome = USED
    elif recovery.recover_by_direction(state, channel):
        outcome = RESTARTED
    else:
        return REJECTED
    recovery.accept(state, channel)
    return outcome


@compiled(inline=True)
def _direction_innovation(
    state: FilterState, measured: Vec3, reference: Vec3, variance: float
) -> kalman.Innovation:
    miss = kalman.turn_onto(rotate(estimated_attitude(state), measured), reference)
    # A direction says nothing of the turn about itself.
    axes, variances = _axes_about(reference), (variance, variance, math.inf)
    if state["unscented"]:
        return ukf.innovation(state, miss, axes, variances)
    return mekf.innovation(state, miss, axes, variances)


@compiled
def observe_attitude(
    state: FilterState,
    measured: Quadruple,
    boresight: Triple,
    cross_sd_rad: float,
    roll_sd_rad: float,
) -> int:
    """Offer a star tracker's attitude of the body, with its noise across and about its boresight.

    `boresight` is in body axes. Return `SKIPPED`, `USED`, `REJECTED` or `RESTARTED`.
    """
    attitude = normalize(measured)
    if math.isnan(attitude[0] + attitude[1] + attitude[2] + attitude[3]):
        return SKIPPED
    across = max(cross_sd_rad * cross_sd_rad, _LEAST_VARIANCE)
    about = max(roll_sd_rad * roll_sd_rad, _LEAST_VARIANCE)
    axis = rotate(attitude, unit(boresight))
    miss = to_rotvec(multiply(attitude, conjugate(estimated_attitude(state))))
    # The measurement is the error state itself, so sigma points would give the same.
    innovation = mekf.innovation(state, miss, _axes_about(axis), (across, across, about))
    outcome, lost_s = RESTARTED, math.inf
    if kalman.attitude_variance(state) < UNKNOWN_VARIANCE / 2:
        if kalman.correct(state, innovation):
            outcome = USED
        elif recovery.tracker_prevails(state, attitude, max(across, about)):
            lost_s = state["clock_s"] - state["used_s"][TRACKER]
        else:
            return REJECTED
    if outcome == RESTARTED:
        recovery.restart(state, attitude, about_axis(axis, across, about), lost_s)
    recovery.accept(state, TRACKER)
    return outcome
