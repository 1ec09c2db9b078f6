"""Expected values come from numpy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from closeout.analysis import vectors


def test_matrix_algebra_agrees_with_numpy():
    a, b = np.random.default_rng(1).normal(size=(2, 3, 3))
    assert_allclose(vectors.matmul(vectors.mat3(a), vectors.mat3(b)), a @ b)
    assert_allclose(vectors.matvec(vectors.mat3(a), b[0]), a @ b[0])
    assert_allclose(vectors.cross(a[0], b[0]), np.cross(a[0], b[0]))


def test_tiny_angles_keep_their_precision():
    assert vectors.angle_between((2.0, 0.0, 0.0), (1.0, 1e-12, 0.0)) == pytest.approx(1e-12, abs=0)


def test_unit_leaves_zero_alone_and_hides_no_nan():
    assert vectors.unit((0.0, 0.0, 0.0)) == (0.0, 0.0, 0.0)
    assert np.isnan(vectors.unit((np.nan, 1.0, 0.0))).all()


@pytest.mark.parametrize("v", [*np.eye(3), (1.0, 1.0, 1.0)])
def test_every_direction_has_a_perpendicular(v):
    other = vectors.perpendicular(tuple(v))
    assert (np.dot(v, other), np.linalg.norm(other)) == pytest.approx((0, 1))
