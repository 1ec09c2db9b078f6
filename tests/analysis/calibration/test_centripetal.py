import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from closeout.analysis.calibration import fit_centripetal, spin_acceleration
from closeout.analysis.errors import AnalysisError

ARM_M = np.array([0.1, 0.06, -0.08])


def test_the_acceleration_is_the_second_derivative_of_the_sensors_place():
    times_s = np.arange(0, 20, 0.01)
    axis = np.array([0.6, 0, 0.8])
    attitude = Rotation.from_rotvec(np.outer(0.02 * times_s**2, axis))
    inertial = np.diff(attitude.apply(ARM_M), 2, axis=0) / 0.01**2
    computed = spin_acceleration(np.outer(0.04 * times_s, axis), ARM_M, times_s)
    np.testing.assert_allclose(computed[1:-1], attitude[1:-1].inv().apply(inertial), atol=1e-6)


def spins(sensor, axes, gyro_noise=0.0):
    rates = np.repeat([rate * axis for axis in axes for rate in (1.5, 3.0)], 30, axis=0)
    readings = sensor.read(np.cross(rates, np.cross(rates, ARM_M)), 0.005)
    return readings, sensor.rng.normal(rates, gyro_noise)


def test_spins_about_three_axes_give_intervals_that_hold_the_truth(sensors):
    held = [
        sensor.held(fit_centripetal(*spins(sensor, np.eye(3)), ARM_M).calibration)
        for sensor in sensors(100)
    ]
    assert 0.92 <= np.mean(held) <= 0.98


def test_doubt_in_the_lever_arm_becomes_doubt_in_the_gain(sensor):
    log = spins(sensor, np.eye(3))
    fit = fit_centripetal(*log, ARM_M, lever_arm_uncertainty_m=0.001)
    moved = [fit_centripetal(*log, ARM_M + 0.001 * axis).calibration.gain for axis in np.eye(3)]
    expected = np.sqrt(np.sum((np.array(moved) - fit.calibration.gain) ** 2, axis=0))
    np.testing.assert_allclose(
        np.diag(fit.calibration.gain_uncertainty), np.diag(expected), rtol=0.1
    )


@pytest.mark.parametrize("axes", [1, 2])
@pytest.mark.parametrize("gyro_noise", [0, 0.02])
def test_spins_about_too_few_axes_are_refused(sensor, axes, gyro_noise):
    with pytest.raises(AnalysisError, match="three axes"):
        fit_centripetal(*spins(sensor, np.eye(3)[:axes], gyro_noise), ARM_M)


def test_a_lever_arm_of_the_wrong_sign_is_refused(sensor):
    with pytest.raises(AnalysisError, match="sign"):
        fit_centripetal(*spins(sensor, np.eye(3)), -ARM_M)
