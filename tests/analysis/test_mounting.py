import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from closeout.analysis.errors import AnalysisError
from closeout.analysis.mounting import FrameRotation, axis_aligned_mountings, orbit_frame, tilt

angles = st.floats(-1.5, 1.5)


def about(axis, angle):
    """Return the textbook's elementary rotation about axis 0, 1 or 2."""
    matrix, (i, j) = np.eye(3), ((axis + 1) % 3, (axis + 2) % 3)
    matrix[i, i] = matrix[j, j] = np.cos(angle)
    matrix[j, i], matrix[i, j] = np.sin(angle), -np.sin(angle)
    return matrix


@given(angles, angles, angles)
def test_mounting_angles_are_the_product_of_elementary_3_2_1_rotations(yaw, pitch, roll):
    mounting = FrameRotation.from_mounting_angles("sensor", "body", yaw, pitch, roll)
    product = about(2, yaw) @ about(1, pitch) @ about(0, roll)
    assert mounting.rotation.as_matrix() == pytest.approx(product, abs=1e-12)
    assert mounting.mounting_angles() == pytest.approx([yaw, pitch, roll], abs=1e-9)


@given(angles, angles, angles)
def test_attitude_angles_are_the_product_of_elementary_2_1_3_rotations(roll, pitch, yaw):
    attitude = FrameRotation.from_attitude_angles("body", "orbit", roll, pitch, yaw)
    product = about(1, pitch) @ about(0, roll) @ about(2, yaw)
    assert attitude.rotation.as_matrix() == pytest.approx(product, abs=1e-12)
    assert attitude.attitude_angles() == pytest.approx([roll, pitch, yaw], abs=1e-9)


def test_rotations_compose_only_where_their_frames_agree():
    prism = FrameRotation.from_mounting_angles("prism", "tracker", 0.1, 0.2, 0.3)
    tracker = FrameRotation.from_mounting_angles("tracker", "body", -0.4, 0.5, 0.6)
    both = tracker @ prism
    assert (both.source, both.target) == ("prism", "body")
    assert both.apply([1, 2, 3]) == pytest.approx(tracker.apply(prism.apply([1, 2, 3])))
    for wrong in (lambda: prism @ tracker, lambda: tracker.inverse() @ prism):
        with pytest.raises(AnalysisError, match="cannot follow"):
            wrong()


def test_the_24_mountings_are_the_proper_signed_permutations_and_survive_their_angles():
    mountings = axis_aligned_mountings("wheel", "body")
    matrices = np.array([each.rotation.as_matrix() for each in mountings])
    assert len(np.unique(matrices.round(), axis=0)) == 24
    assert matrices == pytest.approx(matrices.round(), abs=1e-12)
    for each, matrix in zip(mountings, matrices, strict=True):
        again = FrameRotation.from_mounting_angles("wheel", "body", *each.mounting_angles())
        assert again.rotation.as_matrix() == pytest.approx(matrix, abs=1e-7)


def test_the_orbit_frame_is_orthonormal_on_an_eccentric_orbit():
    frame = orbit_frame(np.array([7e6, 0, 0]), np.array([2e3, 8e3, 0]))
    assert frame.apply(np.eye(3)) == pytest.approx(np.array([[0, 1, 0], [0, 0, -1], [-1, 0, 0]]))


def test_the_tilt_reproduces_equation_4_5_of_the_peaksat_thesis():
    turn = tilt(np.array([0, 0, 1]), np.array([-0.0009729, -0.007456, 0.9999717]))
    printed = [
        [0.9999995, -0.0000036, -0.0009729],
        [-0.0000036, 0.9999722, -0.0074560],
        [0.0009729, 0.0074560, 0.9999717],
    ]
    assert turn.as_matrix() == pytest.approx(np.array(printed), abs=1e-7)
    assert np.degrees(turn.magnitude()) == pytest.approx(0.4308, abs=5e-5)


@pytest.mark.parametrize(
    ("diagonal", "cause"), [([1, 1, -1], "reflection"), ([1, 0.99, 1], "not a rotation")]
)
def test_a_matrix_that_is_no_rotation_is_refused(diagonal, cause):
    with pytest.raises(AnalysisError, match=cause):
        FrameRotation.from_matrix("prism", "tracker", np.diag(diagonal))
