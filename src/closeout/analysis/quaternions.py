"""Quaternions for compiled loops, in scipy's convention: scalar last, body to reference frame.

Each function takes tuples or arrays and returns tuples. For whole series of rotations, use
`scipy.spatial.transform.Rotation`, which reads and writes the same numbers.
"""

import math
from typing import TypeAlias

from closeout.analysis.arrays import Quaternion
from closeout.analysis.compiled import compiled
from closeout.analysis.vectors import (
    Mat3,
    Triple,
    Vec3,
    add,
    add_scaled,
    angle_between,
    cross,
    norm,
    perpendicular,
    scale,
    transpose,
    unit,
    vec3,
)

Quat: TypeAlias = tuple[float, float, float, float]
Quadruple: TypeAlias = Quat | Quaternion

IDENTITY: Quat = (0.0, 0.0, 0.0, 1.0)


@compiled
def quat(q: Quadruple) -> Quat:
    """Return the first four elements of an array as a tuple."""
    return (q[0], q[1], q[2], q[3])


@compiled
def multiply(p: Quadruple, q: Quadruple) -> Quat:
    """Return the rotation `q` followed by `p`: Hamilton's product."""
    return (
        p[3] * q[0] + p[0] * q[3] + p[1] * q[2] - p[2] * q[1],
        p[3] * q[1] + p[1] * q[3] + p[2] * q[0] - p[0] * q[2],
        p[3] * q[2] + p[2] * q[3] + p[0] * q[1] - p[1] * q[0],
        p[3] * q[3] - p[0] * q[0] - p[1] * q[1] - p[2] * q[2],
    )


@compiled
def conjugate(q: Quadruple) -> Quat:
    """Return the inverse rotation."""
    return (-q[0], -q[1], -q[2], q[3])


@compiled
def normalize(q: Quadruple) -> Quat:
    factor = 1.0 / math.sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3])
    return (q[0] * factor, q[1] * factor, q[2] * factor, q[3] * factor)


@compiled
def rotate(q: Quadruple, v: Triple) -> Vec3:
    """Return a body vector in the reference frame."""
    axis = (q[0], q[1], q[2])
    twice = scale(cross(axis, vec3(v)), 2.0)
    return add(add_scaled(vec3(v), twice, q[3]), cross(axis, twice))


@compiled
def rotate_back(q: Quadruple, v: Triple) -> Vec3:
    """Return a reference vector in the body frame."""
    return rotate(conjugate(q), vec3(v))


@compiled
def from_rotvec(v: Triple) -> Quat:
    """Return the rotation about `v` by its length in radians."""
    square = v[0] * v[0] + v[1] * v[1] + v[2] * v[2]
    if square < 1e-4:
        # The series is exact to rounding here, and far cheaper than a sine and a cosine.
        factor = 0.5 - square * (1 / 48 - square * (1 / 3840))
        scalar = 1.0 - square * (1 / 8 - square * (1 / 384))
    else:
        angle = math.sqrt(square)
        factor, scalar = math.sin(angle / 2) / angle, math.cos(angle / 2)
    return (v[0] * factor, v[1] * factor, v[2] * factor, scalar)


@compiled
def to_rotvec(q: Quadruple) -> Vec3:
    """Return the axis times the angle in radians, the shorter way round."""
    axis = (q[0], q[1], q[2])
    sine, cosine = norm(axis), abs(q[3])
    if sine < 1e-3 * cosine:
        square = (sine / cosine) ** 2
        factor = 2.0 / cosine * (1.0 - square * (1 / 3 - square * (1 / 5)))
    else:
        factor = 2.0 * math.atan2(sine, cosine) / sine
    return scale(axis, math.copysign(factor, q[3]))


@compiled
def to_matrix(q: Quadruple) -> Mat3:
    """Return the matrix that takes body vectors to the reference frame."""
    x, y, z, w = q[0], q[1], q[2], q[3]
    return (
        (1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w)),
        (2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w)),
        (2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y)),
    )


@compiled
def from_matrix(m: Mat3) -> Quat:
    """Return the quaternion of a rotation matrix, built on its largest component (Shepperd)."""
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = m
    trace = xx + yy + zz
    if trace >= xx and trace >= yy and trace >= zz:
        return normalize((zy - yz, xz - zx, yx - xy, 1 + trace))
    if xx >= yy and xx >= zz:
        return normalize((1 + 2 * xx - trace, xy + yx, xz + zx, zy - yz))
    if yy >= zz:
        return normalize((xy + yx, 1 + 2 * yy - trace, yz + zy, xz - zx))
    return normalize((xz + zx, yz + zy, 1 + 2 * zz - trace, yx - xy))


@compiled
def from_axes(x: Triple, y: Triple, z: Triple) -> Quat:
    """Return the attitude whose body axes are these right-handed, orthonormal vectors."""
    return from_matrix(transpose((vec3(x), vec3(y), vec3(z))))


@compiled
def between(a: Triple, b: Triple) -> Quat:
    """Return the shortest rotation that turns the direction of `a` into that of `b`."""
    start, end = unit(a), unit(b)
    normal = cross(start, end)
    axis = unit(normal) if norm(normal) > 1e-12 else perpendicular(start)
    return from_rotvec(scale(axis, angle_between(start, end)))


@compiled
def attitude_error(q: Quadruple, reference: Quadruple) -> Vec3:
    """Return the rotation vector, in body axes, that leads from `reference` to `q`."""
    return to_rotvec(multiply(conjugate(reference), quat(q)))


@compiled
def derivative(q: Quadruple, rate_rad_s: Triple) -> Quat:
    """Return the rate of change of an attitude that turns at a rate given in body axes."""
    return multiply(quat(q), (rate_rad_s[0] / 2, rate_rad_s[1] / 2, rate_rad_s[2] / 2, 0.0))
