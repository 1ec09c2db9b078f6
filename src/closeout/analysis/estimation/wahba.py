"""Wahba's problem: the attitude that best fits two measured directions."""

import math

from closeout.analysis.compiled import compiled
from closeout.analysis.estimation.blocks import diagonal, outer, plus
from closeout.analysis.quaternions import Quat, between, from_rotvec, multiply, rotate
from closeout.analysis.vectors import Mat3, Triple, Vec3, cross, dot, scale, unit


@compiled
def solve_wahba(
    measured: tuple[Triple, Triple], reference: tuple[Triple, Triple], sd_rad: tuple[float, float]
) -> tuple[Quat, Mat3]:
    """Return the optimal attitude from two directions, and its covariance in reference axes.

    `measured` is in body axes; lengths do not matter. Parallel directions leave the turn about
    them unknown, and give a covariance that is not finite.
    """
    body = (unit(measured[0]), unit(measured[1]))
    known = (unit(reference[0]), unit(reference[1]))
    variances = (sd_rad[0] * sd_rad[0], sd_rad[1] * sd_rad[1])
    # The optimum lays the two planes together, and shares what is left within the plane.
    normal = unit(cross(known[0], known[1]))
    tilt = between(cross(body[0], body[1]), normal)
    sine = cosine = 0.0
    for i in range(2):
        tilted = rotate(tilt, body[i])
        sine += dot(cross(tilted, known[i]), normal) / variances[i]
        cosine += dot(tilted, known[i]) / variances[i]
    turn = from_rotvec(scale(normal, math.atan2(sine, cosine)))
    return multiply(turn, tilt), _covariance(known[0], known[1], variances[0], variances[1])


@compiled
def _covariance(a: Vec3, b: Vec3, variance_a: float, variance_b: float) -> Mat3:
    """Invert the sum of the information (I - v vᵀ) / σ² of both directions, in closed form."""
    normal = cross(a, b)
    weight = 1.0 / dot(normal, normal)
    in_plane = variance_a * variance_b / (variance_a + variance_b)
    covariance = plus(diagonal((0.0, 0.0, 0.0)), outer(normal, normal), in_plane * weight)
    covariance = plus(covariance, outer(a, a), variance_b * weight)
    return plus(covariance, outer(b, b), variance_a * weight)
