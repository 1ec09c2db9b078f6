"""The multiplicative extended Kalman filter: errors follow the linearised equations."""

import math

from closeout.analysis.compiled import compiled
from closeout.analysis.estimation.blocks import block, diagonal, plus, set_block, times_transposed
from closeout.analysis.estimation.kalman import Innovation
from closeout.analysis.estimation.state import FilterState, estimated_attitude
from closeout.analysis.quaternions import to_matrix
from closeout.analysis.vectors import Mat3, Vec3, add_scaled, cross, dot, matmul, matvec


@compiled
def _mean_matrix(start: Mat3, turn: Vec3) -> Mat3:
    """Return the mean of the attitude matrix over a steady turn, given in body axes."""
    square = dot(turn, turn)
    if square < 1e-4:
        first, second = 0.5 - square * (1 / 24), 1 / 6 - square * (1 / 120)
    else:
        angle = math.sqrt(square)
        first, second = (1 - math.cos(angle)) / square, (1 - math.sin(angle) / angle) / square
    return (
        _mean_row(start[0], turn, first, second),
        _mean_row(start[1], turn, first, second),
        _mean_row(start[2], turn, first, second),
    )


@compiled
def _mean_row(row: Vec3, turn: Vec3, first: float, second: float) -> Vec3:
    once = cross(row, turn)
    return add_scaled(add_scaled(row, once, first), cross(once, turn), second)


@compiled
def propagate_errors(state: FilterState, turn: Vec3, dt_s: float) -> None:
    """Carry the covariance over a step: δθ gains the bias error, turned into reference axes."""
    p = state["covariance"]
    mean = _mean_matrix(to_matrix(estimated_attitude(state)), turn)
    before = block(p, 0, 3)
    after = plus(before, times_transposed(mean, block(p, 3, 3)), -dt_s)
    attitude = plus(block(p, 0, 0), times_transposed(mean, before), -dt_s)
    set_block(p, 0, 0, plus(attitude, times_transposed(after, mean), -dt_s))
    set_block(p, 0, 3, after)


@compiled
def innovation(state: FilterState, miss: Vec3, axes: Mat3, variances: Vec3) -> Innovation:
    """Return the innovation of a measured δθ, whose noise is independent about three axes."""
    with_attitude = times_transposed(block(state["covariance"], 0, 0), axes)
    with_bias = times_transposed(block(state["covariance"], 3, 0), axes)
    covariance = plus(diagonal(variances), matmul(axes, with_attitude), 1.0)
    return Innovation(matvec(axes, miss), covariance, with_attitude, with_bias)
