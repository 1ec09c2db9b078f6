"""Expected values come from scipy's Rotation, whose convention these functions follow."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from closeout.analysis import quaternions as quats

# Scales on both sides of each switch to a series.
vectors = st.builds(
    lambda v, scale: tuple(x * scale for x in v),
    st.tuples(*[st.floats(-1.8, 1.8, allow_subnormal=False)] * 3),
    st.sampled_from([1.0, 1.0, 1e-2, 2e-3, 1e-9]),
)
rotations = vectors.map(Rotation.from_rotvec)


def as_tuple(rotation):
    return tuple(rotation.as_quat())


def assert_same(q, rotation):
    assert np.linalg.norm(q) == pytest.approx(1, abs=1e-14)
    assert (Rotation.from_quat(q) * rotation.inv()).magnitude() < 1e-14


@given(rotations, rotations)
def test_products_and_errors_compose_as_scipy_does(p, q):
    assert_same(quats.multiply(as_tuple(p), as_tuple(q)), p * q)
    error = quats.attitude_error(as_tuple(p), as_tuple(q))
    assert_same(quats.from_rotvec(error), q.inv() * p)


@given(rotations, vectors)
def test_rotate_takes_body_vectors_to_the_reference_frame(q, v):
    assert_allclose(quats.rotate(as_tuple(q), v), q.apply(v), atol=1e-14)
    assert_allclose(quats.rotate_back(as_tuple(q), v), q.inv().apply(v), atol=1e-14)


@given(vectors)
def test_rotation_vectors_are_exact_for_either_sign_of_the_quaternion(v):
    q = quats.from_rotvec(v)
    assert_allclose(q, Rotation.from_rotvec(v).as_quat(), atol=1e-15)
    assert_allclose(quats.to_rotvec(q), v, rtol=1e-13, atol=1e-100)
    assert_allclose(quats.to_rotvec(tuple(-x for x in q)), v, rtol=1e-13, atol=1e-100)


@given(rotations | st.sampled_from([Rotation.from_rotvec(np.pi * axis) for axis in np.eye(3)]))
def test_matrices_convert_both_ways_even_at_half_a_turn(q):
    assert_allclose(quats.to_matrix(as_tuple(q)), q.as_matrix(), atol=1e-14)
    assert_same(quats.from_axes(*map(tuple, q.apply(np.eye(3)))), q)


@pytest.mark.parametrize("end", [(0.0, 3.0, 1.0), (2.0, 4.0, 6.0), (-1.0, -2.0, -3.0)])
def test_between_turns_one_direction_into_another_by_their_angle(end):
    start = np.array([1.0, 2.0, 3.0]) / np.sqrt(14)
    direction = end / np.linalg.norm(end)
    turn = Rotation.from_quat(quats.between((1.0, 2.0, 3.0), end))
    assert_allclose(turn.apply(start), direction, atol=1e-14)
    assert np.cos(turn.magnitude()) == pytest.approx(start @ direction)


def test_derivative_matches_a_small_turn_in_body_axes():
    q, rate, dt = Rotation.from_rotvec([0.3, -1.0, 0.5]), np.array([0.2, 0.1, -0.4]), 1e-7
    later = q * Rotation.from_rotvec(rate * dt)
    expected = (later.as_quat() - q.as_quat()) / dt
    assert_allclose(quats.derivative(q.as_quat(), rate), expected, atol=1e-7)
