"""The unscented Kalman filter: errors follow sigma points through the exact rotations.

Twelve points lie √3 deviations either way along the columns of the covariance's root, which matches
a Gaussian's fourth moment. The thirteenth is the estimate itself. In the usual notation α² = 1/2,
β = 2 and κ = 0, so every weight in a covariance is positive.
"""

import math

from closeout.analysis.compiled import compiled
from closeout.analysis.estimation.blocks import diagonal, outer, plus
from closeout.analysis.estimation.kalman import Innovation, turn_estimate, turn_onto
from closeout.analysis.estimation.state import FilterState, estimated_attitude
from closeout.analysis.quaternions import (
    conjugate,
    from_rotvec,
    multiply,
    rotate_back,
    to_rotvec,
)
from closeout.analysis.vectors import Mat3, Vec3, add_scaled, matvec, store, subtract

_SPREAD = math.sqrt(3.0)
_WEIGHT = 1 / 6
# Moments are summed about the centre point; this is what moving them to the mean then adds.
_MEAN_WEIGHT = 2.0 - 0.5


@compiled
def _draw_points(state: FilterState) -> None:
    """Spread the points by Cholesky's method, which here allows a state of no variance."""
    covariance, root, points = state["covariance"], state["root"], state["points"]
    for column in range(6):
        for row in range(column, 6):
            rest = covariance[row, column]
            for k in range(column):
                rest -= root[row, k] * root[column, k]
            if row == column:
                root[row, row] = math.sqrt(max(rest, 0.0))
            else:
                pivot = root[column, column]
                root[row, column] = rest / pivot if pivot > 0.0 else 0.0
        for row in range(6):
            points[column, row] = _SPREAD * root[row, column]
            points[column + 6, row] = -_SPREAD * root[row, column]


@compiled
def _point(state: FilterState, index: int) -> tuple[Vec3, Vec3]:
    """Return a point's errors of attitude and of bias."""
    point = state["points"][index]
    return (point[0], point[1], point[2]), (point[3], point[4], point[5])


@compiled
def propagate_errors(state: FilterState, turn: Vec3, dt_s: float) -> None:
    """Turn each point by its own rate, and take the covariance and mean from where they end."""
    _draw_points(state)
    start, points = estimated_attitude(state), state["points"]
    back = conjugate(multiply(start, from_rotvec(turn)))
    mean = (0.0, 0.0, 0.0)
    for index in range(12):
        attitude, bias = _point(state, index)
        drift = multiply(multiply(start, from_rotvec(add_scaled(turn, bias, -dt_s))), back)
        error = to_rotvec(multiply(from_rotvec(attitude), drift))
        store(points[index], error)
        mean = add_scaled(mean, error, _WEIGHT)
    covariance = state["covariance"]
    for row in range(3):
        for column in range(row, 6):
            moment = _MEAN_WEIGHT * mean[row] * mean[column] if column < 3 else 0.0
            for index in range(12):
                moment += _WEIGHT * points[index, row] * points[index, column]
            covariance[row, column] = covariance[column, row] = moment
    turn_estimate(state, mean)


@compiled
def innovation(state: FilterState, miss: Vec3, axes: Mat3, variances: Vec3) -> Innovation:
    """Return the innovation of a direction, whose reference is the last of `axes`."""
    _draw_points(state)
    mean = (0.0, 0.0, 0.0)
    covariance, with_attitude, with_bias = diagonal(variances), diagonal(mean), diagonal(mean)
    for index in range(12):
        attitude, bias = _point(state, index)
        predicted = matvec(axes, turn_onto(rotate_back(from_rotvec(attitude), axes[2]), axes[2]))
        mean = add_scaled(mean, predicted, _WEIGHT)
        covariance = plus(covariance, outer(predicted, predicted), _WEIGHT)
        with_attitude = plus(with_attitude, outer(attitude, predicted), _WEIGHT)
        with_bias = plus(with_bias, outer(bias, predicted), _WEIGHT)
    covariance = plus(covariance, outer(mean, mean), _MEAN_WEIGHT)
    return Innovation(subtract(matvec(axes, miss), mean), covariance, with_attitude, with_bias)
