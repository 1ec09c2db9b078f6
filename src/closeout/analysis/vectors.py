"""Three-vectors and 3 × 3 matrices for compiled loops.

Each function takes tuples or arrays and returns tuples, which numba keeps in registers: an array
would cost an allocation at every step.
"""

import math
from typing import TypeAlias

from closeout.analysis.arrays import Array, Matrix, Vector
from closeout.analysis.compiled import compiled

Vec3: TypeAlias = tuple[float, float, float]
Mat3: TypeAlias = tuple[Vec3, Vec3, Vec3]
"""Three rows."""
Triple: TypeAlias = Vec3 | Vector


@compiled
def vec3(v: Triple) -> Vec3:
    """Return the first three elements of an array as a tuple."""
    return (v[0], v[1], v[2])


@compiled
def mat3(m: Matrix) -> Mat3:
    """Return the top left 3 × 3 block of an array as a tuple of rows."""
    return ((m[0, 0], m[0, 1], m[0, 2]), (m[1, 0], m[1, 1], m[1, 2]), (m[2, 0], m[2, 1], m[2, 2]))


@compiled
def store(target: Array, values: tuple[float, ...]) -> None:
    """Copy a tuple into the start of an array."""
    for index in range(len(values)):
        target[index] = values[index]


@compiled
def add(a: Triple, b: Triple) -> Vec3:
    return (a[0] + b[0], a[1] + b[1], a[2] + b[2])


@compiled
def subtract(a: Triple, b: Triple) -> Vec3:
    return (a[0] - b[0], a[1] - b[1], a[2] - b[2])


@compiled
def scale(v: Triple, factor: float) -> Vec3:
    return (v[0] * factor, v[1] * factor, v[2] * factor)


@compiled
def add_scaled(a: Triple, b: Triple, factor: float) -> Vec3:
    """Return a + factor b."""
    return (a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor)


@compiled
def dot(a: Triple, b: Triple) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@compiled
def cross(a: Triple, b: Triple) -> Vec3:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


@compiled
def norm(v: Triple) -> float:
    return math.sqrt(dot(v, v))


@compiled
def unit(v: Triple) -> Vec3:
    """Return the direction of a vector. Zero stays zero."""
    length = norm(v)
    return scale(v, 0.0 if length == 0.0 else 1.0 / length)


@compiled
def angle_between(a: Triple, b: Triple) -> float:
    """Return the angle, in radians, between two vectors of any length; exact near 0 and π too."""
    return math.atan2(norm(cross(a, b)), dot(a, b))


@compiled
def perpendicular(v: Triple) -> Vec3:
    """Return a unit vector at right angles to `v`."""
    return unit((-v[1], v[0], 0.0) if abs(v[0]) > abs(v[2]) else (0.0, -v[2], v[1]))


@compiled
def matvec(m: Mat3, v: Triple) -> Vec3:
    return (dot(m[0], v), dot(m[1], v), dot(m[2], v))


@compiled
def transpose(m: Mat3) -> Mat3:
    x, y, z = m
    return ((x[0], y[0], z[0]), (x[1], y[1], z[1]), (x[2], y[2], z[2]))


@compiled
def matmul(a: Mat3, b: Mat3) -> Mat3:
    columns = transpose(b)
    return (matvec(columns, a[0]), matvec(columns, a[1]), matvec(columns, a[2]))
