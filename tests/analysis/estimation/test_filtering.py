import numpy as np
import pytest
from scipy.linalg import expm
from scipy.spatial.transform import Rotation
from scipy.stats import chi2

from closeout.analysis import estimation
from closeout.analysis.errors import AnalysisError
from closeout.analysis.estimation import REJECTED, RESTARTED, SKIPPED, USED, FilterSettings

RUNS = 100
X, Y, Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
REST = (0.0, 0.0, 0.0)
LEVEL = (0.0, 0.0, 0.0, 1.0)


def settings(kind, **changes):
    gyro = {"gyro_noise": 1e-4, "gyro_walk": 1e-6, "bias_sd": 1e-3}
    return FilterSettings(kind=kind, **gyro | changes)


def chi_square_bounds(states, significance):
    return chi2.ppf([significance / 2, 1 - significance / 2], states * RUNS) / RUNS


@pytest.mark.parametrize("eclipse", [False, True])
def test_mean_nees_of_100_runs_lies_in_the_chi_square_interval(fly, kind, eclipse):
    nees = []
    for seed in range(RUNS):
        flight = fly(seed)
        if eclipse:
            flight.sun.measured[300:900] = np.nan
        nees.append(flight.nees(flight.replay(kind), every=20))
    mean = np.mean(nees, axis=0)
    low, high = chi_square_bounds(6, 0.05)
    assert low < mean.mean() < high
    # Sixty instants are looked at, so each is given a sixtieth of the 5 %.
    low, high = chi_square_bounds(6, 0.05 / len(mean))
    assert low < mean.min() and mean.max() < high


def test_nees_exposes_a_filter_that_trusts_its_gyro_too_much(fly, kind):
    flights = [fly(seed, duration_s=200) for seed in range(RUNS)]
    nees = [f.nees(f.replay(kind, gyro_noise=np.radians(0.0005)), every=20) for f in flights]
    assert np.mean(nees) > chi_square_bounds(6, 1e-6)[1]


def test_both_filters_agree_on_a_nearly_linear_problem(fly):
    flight = fly(3)
    mekf, ukf = flight.replay("mekf"), flight.replay("ukf")
    apart = (Rotation.from_quat(mekf.attitude).inv() * Rotation.from_quat(ukf.attitude)).magnitude()
    assert 0 < np.degrees(apart).max() < 1e-3
    assert ukf.attitude_sd_rad == pytest.approx(mekf.attitude_sd_rad, rel=1e-3)


def test_the_filter_equals_the_textbook_mekf_with_errors_in_body_axes(fly, kind):
    """Markley and Crassidis, section 6.2.4, with scipy's matrix exponential for the transition."""

    def skew(v):
        return np.cross(np.eye(3), v)

    flight, dt = fly(5, duration_s=100), 0.5
    tuning = settings(kind, gyro_noise=3.5e-5, gyro_walk=3.5e-7, bias_sd=2e-3)
    state = estimation.new_filter(tuning, flight.truth[0].as_quat(), 0.01)
    attitude, bias, p = flight.truth[0], np.zeros(3), np.diag(3 * [1e-4] + 3 * [4e-6])
    v, u = tuning.gyro_noise**2, tuning.gyro_walk**2
    noise = np.kron([[v * dt + u * dt**3 / 3, -u * dt**2 / 2], [-u * dt**2 / 2, u * dt]], np.eye(3))
    for i in range(1, len(flight.time)):
        gyro = flight.gyro[i - 1 : i + 1].mean(axis=0)
        estimation.predict(state, tuple(gyro), dt)
        phi = expm(np.block([[-skew(gyro - bias), -np.eye(3)], [np.zeros((3, 6))]]) * dt)
        attitude, p = attitude * Rotation.from_rotvec((gyro - bias) * dt), phi @ p @ phi.T + noise
        for channel, sensor in enumerate([flight.field, flight.sun]):
            measured, known = sensor.measured[i], sensor.reference[i]
            estimation.observe_direction(
                state, channel, tuple(measured), tuple(known), sensor.sd_rad
            )
            expected = attitude.inv().apply(known)
            h = np.hstack([skew(expected), np.zeros((3, 3))])
            gain = p @ h.T @ np.linalg.inv(h @ p @ h.T + sensor.sd_rad**2 * np.eye(3))
            change, p = gain @ (measured - expected), (np.eye(6) - gain @ h) @ p
            attitude, bias = attitude * Rotation.from_rotvec(change[:3]), bias + change[3:]
    ours = Rotation.from_quat(estimation.estimated_attitude(state))
    assert np.degrees((ours.inv() * attitude).magnitude()) < 2e-3
    assert estimation.estimated_bias(state) == pytest.approx(bias, abs=1e-6)
    sd = estimation.attitude_sd(state) + estimation.bias_sd(state)
    assert sd == pytest.approx(np.sqrt(np.diag(p)), rel=0.01)


def test_a_star_tracker_settles_at_farrenkopfs_steady_state_about_each_axis(kind):
    tuning, dt, cross, roll = settings(kind), 1.0, 5e-5, 4e-4
    state = estimation.new_filter(tuning)
    for _ in range(3000):
        estimation.predict(state, REST, dt)
        estimation.observe_attitude(state, LEVEL, Z, cross, roll)

    def after_update(sd):
        s_u, s_v = tuning.gyro_walk * dt**1.5 / sd, tuning.gyro_noise * dt**0.5 / sd
        gamma = np.sqrt(1 + s_v**2 / 4 + s_u**2 / 48)
        zeta = gamma + s_u / 4 + np.sqrt(2 * gamma * s_u + s_v**2 + s_u**2 / 3) / 2
        return sd * np.sqrt(1 - zeta**-2)

    expected = [after_update(cross), after_update(cross), after_update(roll)]
    assert estimation.attitude_sd(state) == pytest.approx(expected, rel=1e-5)


def test_the_gyro_alone_grows_the_variance_as_its_random_walks_say_at_any_step(kind):
    for dt in (0.1, 10.0):
        state = estimation.new_filter(settings(kind, bias_sd=1e-5), LEVEL, 1e-3)
        for _ in range(round(200 / dt)):
            estimation.predict(state, REST, dt)
        variance = 1e-6 + 1e-8 * 200 + 1e-10 * 200**2 + 1e-12 * 200**3 / 3
        assert estimation.attitude_sd(state) == pytest.approx(3 * [variance**0.5], rel=1e-5)


def test_one_fixed_direction_never_teaches_the_turn_about_itself(fly, kind):
    flight = fly(2)
    flight.field.measured[:] = np.nan
    estimate = flight.replay(kind)
    assert np.degrees(np.linalg.norm(estimate.attitude_sd_rad, axis=1)).min() > 30
    sun = Rotation.from_quat(estimate.attitude[-1]).apply(
        flight.truth[-1].inv().apply([0, 0.6, 0.8])
    )
    assert sun == pytest.approx([0, 0.6, 0.8], abs=2e-3)


def test_a_spin_of_360_degrees_a_second_is_tracked(fly, kind):
    flight = fly(1, duration_s=60, dt_s=0.01, rate_deg_s=360)
    assert flight.error_deg(flight.replay(kind, gyro_scale_sd=1e-4))[-1000:].max() < 0.3


@pytest.mark.parametrize("nothing", [REST, (np.nan, 0.0, 1.0), (np.inf, 0.0, 1.0)])
def test_what_is_no_direction_is_skipped(kind, nothing):
    state = estimation.new_filter(settings(kind), LEVEL)
    assert estimation.observe_direction(state, 0, nothing, X, 0.01) == SKIPPED
    assert estimation.observe_direction(state, 0, X, nothing, 0.01) == SKIPPED
    assert estimation.observe_attitude(state, (*nothing, 0.0), Z, 1e-4, 1e-3) == SKIPPED
    assert estimation.estimated_attitude(state) == LEVEL


def test_each_measurement_reports_what_became_of_it(kind):
    state = estimation.new_filter(settings(kind))
    offers = [(0, X, X), (1, Y, Y), (0, X, X), (1, Z, Y)]
    outcomes = [estimation.observe_direction(state, *offer, 0.01) for offer in offers]
    assert outcomes == [RESTARTED, RESTARTED, USED, REJECTED]


def test_perfect_sensors_keep_the_covariance_finite(kind):
    state = estimation.new_filter(settings(kind, gyro_noise=0, gyro_walk=0, bias_sd=0))
    for _ in range(100):
        estimation.predict(state, REST, 1.0)
        estimation.observe_direction(state, 0, X, X, 0.0)
        estimation.observe_direction(state, 1, Y, Y, 0.0)
    assert np.max(estimation.attitude_sd(state)) < 1e-6


@pytest.mark.parametrize("wrong", [{"gyro_noise": -1}, {"bias_sd": np.nan}, {"gyro_walk": np.inf}])
def test_impossible_noise_is_refused(wrong):
    with pytest.raises(AnalysisError, match=next(iter(wrong))):
        settings("mekf", **wrong)
