"""The 3 × 3 blocks that covariances are made of."""

import math

from closeout.analysis.arrays import Matrix
from closeout.analysis.compiled import compiled
from closeout.analysis.vectors import Mat3, Vec3, add_scaled, matvec, scale


@compiled(inline=True)
def block(matrix: Matrix, row: int, column: int) -> Mat3:
    """Return the block whose first element is at `row` and `column`."""
    m, i, j = matrix, row, column
    return (
        (m[i, j], m[i, j + 1], m[i, j + 2]),
        (m[i + 1, j], m[i + 1, j + 1], m[i + 1, j + 2]),
        (m[i + 2, j], m[i + 2, j + 1], m[i + 2, j + 2]),
    )


@compiled(inline=True)
def set_block(matrix: Matrix, row: int, column: int, value: Mat3) -> None:
    """Write a block of a symmetric matrix, and its mirror image."""
    for i in range(3):
        for j in range(3):
            matrix[row + i, column + j] = matrix[column + j, row + i] = value[i][j]


@compiled
def diagonal(d: Vec3) -> Mat3:
    return ((d[0], 0.0, 0.0), (0.0, d[1], 0.0), (0.0, 0.0, d[2]))


@compiled
def trace(m: Mat3) -> float:
    return m[0][0] + m[1][1] + m[2][2]


@compiled
def outer(a: Vec3, b: Vec3) -> Mat3:
    return (scale(b, a[0]), scale(b, a[1]), scale(b, a[2]))


@compiled(inline=True)
def plus(a: Mat3, b: Mat3, factor: float) -> Mat3:
    """Return a + factor b."""
    return (
        add_scaled(a[0], b[0], factor),
        add_scaled(a[1], b[1], factor),
        add_scaled(a[2], b[2], factor),
    )


@compiled(inline=True)
def times_transposed(a: Mat3, b: Mat3) -> Mat3:
    """Return a bᵀ."""
    return (matvec(b, a[0]), matvec(b, a[1]), matvec(b, a[2]))


@compiled
def about_axis(axis: Vec3, across: float, along: float) -> Mat3:
    """Return the covariance with one variance along a unit vector and another across it."""
    return plus(diagonal((across, across, across)), outer(axis, axis), along - across)


@compiled(inline=True)
def whitener(covariance: Mat3) -> Mat3:
    """Return the inverse of the Cholesky factor. An infinite last variance gives a row of zeros."""
    (xx, _, _), (yx, yy, _), (zx, zy, zz) = covariance
    a = 1.0 / math.sqrt(xx)
    lower_yx, lower_zx = yx * a, zx * a
    b = 1.0 / math.sqrt(yy - lower_yx * lower_yx)
    lower_zy = (zy - lower_zx * lower_yx) * b
    c = 1.0 / math.sqrt(zz - lower_zx * lower_zx - lower_zy * lower_zy)
    ba = -lower_yx * a * b
    return (
        (a, 0.0, 0.0),
        (ba, b, 0.0),
        (-(lower_zx * a + lower_zy * ba) * c, -lower_zy * b * c, c),
    )
