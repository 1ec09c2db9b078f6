import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from closeout.analysis.errors import AnalysisError
from closeout.analysis.estimation import REJECTED, Directions, FilterSettings, replay

SETTINGS = FilterSettings(gyro_noise=1e-4, gyro_walk=1e-6, bias_sd=1e-3)


def test_a_rate_that_grows_steadily_integrates_exactly_at_uneven_steps():
    time = np.cumsum(np.random.default_rng(0).uniform(0.1, 0.2, 200))
    time -= time[0]
    sensors = [Directions(np.full((200, 3), np.nan), axis, 0.01) for axis in np.eye(3)[:2]]
    for sensor in sensors:
        sensor.measured[0] = sensor.reference
    estimate = replay(SETTINGS, time, np.outer(time, [0, 0, 0.02]), sensors)
    truth = Rotation.from_rotvec(np.outer(0.01 * time**2, [0, 0, 1]))
    assert Rotation.from_quat(estimate.attitude).approx_equal(truth, atol=1e-9).all()


def test_rows_before_the_first_measurement_hold_no_estimate(fly, kind):
    flight = fly(0)
    flight.sun.measured[:7] = flight.field.measured[:7] = np.nan
    missing = np.isnan(flight.replay(kind).attitude).any(axis=1)
    assert np.flatnonzero(missing).tolist() == list(range(7))


@pytest.mark.parametrize("seed", range(5))
def test_a_gap_in_the_gyro_widens_the_bounds_enough_to_hold_the_error(fly, kind, seed):
    flight = fly(seed, rate_deg_s=3.0)
    for series in (flight.gyro, flight.sun.measured, flight.field.measured):
        series[500:560] = np.nan
    estimate = flight.replay(kind)
    assert (np.abs(flight.error(estimate)) < 4.5 * estimate.attitude_sd_rad).all()
    assert (estimate.outcomes == REJECTED).sum() <= 1


def test_times_that_step_back_are_refused():
    sensor = Directions(np.ones((3, 3)), np.ones(3), 0.01)
    with pytest.raises(AnalysisError, match="in order"):
        replay(SETTINGS, np.array([0.0, 1.0, 0.5]), np.zeros((3, 3)), [sensor])


def test_a_single_sample_gives_wahbas_solution():
    sensors = [Directions(np.eye(3)[[i]], np.eye(3)[i + 1], 0.01) for i in range(2)]
    estimate = replay(SETTINGS, np.zeros(1), np.zeros((1, 3)), sensors)
    assert estimate.attitude[0] == pytest.approx([0.5, 0.5, 0.5, 0.5])


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_filter_that_diverges_says_when():
    gyro = np.zeros((3, 3))
    gyro[2, 0] = 1e200
    with pytest.raises(AnalysisError, match=r"diverged at the time [12] s"):
        replay(SETTINGS, np.arange(3.0), gyro, [Directions(np.ones((3, 3)), np.ones(3), 0.01)])
