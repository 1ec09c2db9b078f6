import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from closeout.analysis.calibration import align_sensors
from closeout.analysis.errors import AnalysisError

MOUNT = Rotation.from_euler("zyx", [91, -2, 0.5], degrees=True)


def pair(sensor, directions, noise=0.005):
    noisy = directions + sensor.rng.normal(0, noise, (2, *directions.shape))
    return 50 * MOUNT.inv().apply(noisy[0]), 3 * noisy[1]


def test_the_rotation_is_that_of_scipys_align_vectors(sensor):
    ours, theirs = pair(sensor, sensor.directions(200))
    units = (v / np.linalg.norm(v, axis=1, keepdims=True) for v in (theirs, ours))
    assert align_sensors(ours, theirs).rotation.approx_equal(
        Rotation.align_vectors(*units)[0], 1e-10
    )


def test_errors_have_the_stated_covariance_on_a_narrow_cone(sensors):
    squares = []
    for sensor in sensors(150):
        alignment = align_sensors(*pair(sensor, 0.3 * sensor.directions(100) + [0, 0.6, 0.8]))
        error = (alignment.rotation * MOUNT.inv()).as_rotvec()
        squares.append(error @ np.linalg.solve(alignment.covariance_rad2, error))
    assert np.mean(squares) == pytest.approx(3, abs=0.6)


def test_wild_pairs_and_vectors_of_no_length_are_left_out(sensor):
    ours, theirs = pair(sensor, sensor.directions(200))
    ours[:10], ours[10:15] = -ours[:10], 0
    alignment = align_sensors(ours, theirs)
    assert np.flatnonzero(~alignment.used).tolist() == list(range(15))
    assert alignment.rotation.approx_equal(MOUNT, 0.002)


def test_one_direction_a_mirror_image_and_unrelated_vectors_are_refused(sensor):
    with pytest.raises(AnalysisError, match="turn about it is unknown"):
        align_sensors(*pair(sensor, np.tile([0.0, 0, 1], (5000, 1))))
    ours, theirs = pair(sensor, sensor.directions(200))
    with pytest.raises(AnalysisError, match="mirror image"):
        align_sensors(ours * [1, 1, -1], theirs)
    with pytest.raises(AnalysisError, match="not see the same direction"):
        align_sensors(ours[::-1], theirs)
