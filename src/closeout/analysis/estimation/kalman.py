"""The steps that both filters share: process noise, the gate and the correction."""

import math
from typing import NamedTuple

from closeout.analysis.compiled import compiled
from closeout.analysis.estimation.blocks import (
    about_axis,
    block,
    plus,
    set_block,
    times_transposed,
    trace,
    whitener,
)
from closeout.analysis.estimation.state import (
    UNKNOWN_VARIANCE,
    FilterState,
    estimated_attitude,
    estimated_bias,
)
from closeout.analysis.quaternions import from_rotvec, multiply, normalize, to_matrix
from closeout.analysis.vectors import (
    Mat3,
    Vec3,
    add,
    cross,
    dot,
    matvec,
    norm,
    perpendicular,
    scale,
    store,
)

# A good direction exceeds this once in 270,000 samples, and a good attitude once in 65,000.
_GATE = 25.0
_SCALE_CORRELATION_S = 1.0
# How far a reference moves before the error about it is a new one.
_CURVATURE_SPAN_RAD = 0.5


class Innovation(NamedTuple):
    """How a measurement differs from its prediction, as a rotation about three axes."""

    residual: Vec3
    covariance: Mat3
    with_attitude: Mat3
    """The covariance of each attitude error (rows) with the residual (columns)."""
    with_bias: Mat3


@compiled
def turn_onto(measured: Vec3, reference: Vec3) -> Vec3:
    """Return the shortest rotation vector from one unit vector to another."""
    normal, cosine = cross(measured, reference), dot(measured, reference)
    square = dot(normal, normal)
    if square < 1e-4 and cosine > 0.0:
        return scale(normal, 1.0 + square * (1 / 6 + square * (3 / 40)))
    if square == 0.0:
        return scale(perpendicular(reference), math.pi)
    return scale(normal, math.atan2(norm(normal), cosine) / norm(normal))


@compiled
def attitude_variance(state: FilterState) -> float:
    """Return the expected square of the whole attitude error, rad²."""
    return trace(block(state["covariance"], 0, 0))


@compiled
def add_process_noise(state: FilterState, rate_rad_s: Vec3, dt_s: float) -> None:
    """Add what the gyro's noise and the walk of its bias contribute over a step."""
    covariance, walk = state["covariance"], state["gyro_walk"] ** 2 * dt_s
    scale_noise = state["gyro_scale_sd"] ** 2 * dot(rate_rad_s, rate_rad_s) * _SCALE_CORRELATION_S
    to_reference = to_matrix(estimated_attitude(state))
    set_block(covariance, 0, 3, plus(block(covariance, 0, 3), to_reference, -walk * dt_s / 2))
    for axis in range(3, 6):
        covariance[axis, axis] += walk
    widen(state, (state["gyro_noise"] ** 2 + scale_noise + walk * dt_s / 3) * dt_s)


@compiled
def add_curvature_noise(state: FilterState, reference: Vec3, moved_rad: float) -> None:
    """Allow for the second-order error of a direction whose reference has moved.

    An error θ about the direction turns that motion, which leaves a part θ² / 2 of it unexplained.
    A filter that starts from the field alone would take this for a bias, and be sure of it.
    """
    p = block(state["covariance"], 0, 0)
    variance = 0.75 * dot(reference, matvec(p, reference)) ** 2 * moved_rad * _CURVATURE_SPAN_RAD
    set_block(state["covariance"], 0, 0, plus(p, about_axis(reference, variance, 0.0), 1.0))


@compiled
def widen(state: FilterState, variance: float) -> None:
    """Add a variance about each axis, up to that of an unknown attitude."""
    covariance = state["covariance"]
    for axis in range(3):
        covariance[axis, axis] += variance
    total = attitude_variance(state)
    if total > UNKNOWN_VARIANCE:
        factor = math.sqrt(UNKNOWN_VARIANCE / total)
        for axis in range(3):
            for other in range(6):
                covariance[axis, other] *= factor
                covariance[other, axis] *= factor


@compiled
def turn_estimate(state: FilterState, rotation: Vec3) -> None:
    """Turn the estimate by a rotation vector in reference axes."""
    store(state["attitude"], normalize(multiply(from_rotvec(rotation), estimated_attitude(state))))


@compiled
def correct(state: FilterState, innovation: Innovation) -> bool:
    """Apply a measurement unless it is an outlier, and return whether it was applied."""
    whiten = whitener(innovation.covariance)
    residual = matvec(whiten, innovation.residual)
    if not dot(residual, residual) <= _GATE:
        return False
    attitude = times_transposed(innovation.with_attitude, whiten)
    bias = times_transposed(innovation.with_bias, whiten)
    turn_estimate(state, matvec(attitude, residual))
    store(state["bias"], add(estimated_bias(state), matvec(bias, residual)))
    p = state["covariance"]
    set_block(p, 0, 0, plus(block(p, 0, 0), times_transposed(attitude, attitude), -1.0))
    set_block(p, 0, 3, plus(block(p, 0, 3), times_transposed(attitude, bias), -1.0))
    set_block(p, 3, 3, plus(block(p, 3, 3), times_transposed(bias, bias), -1.0))
    return True
