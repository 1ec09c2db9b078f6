"""Expected values are the made-up sensor's own, unless a test names another source."""

import numpy as np
import pytest
from scipy.optimize import least_squares
from scipy.signal import lfilter
from scipy.spatial.transform import Rotation

from closeout.analysis.calibration import Calibration, Role, fit_magnitude
from closeout.analysis.calibration.model import symmetric
from closeout.analysis.errors import AnalysisError

X, Y, Z = np.eye(3)


def test_estcube2s_published_gyro_calibration_gives_the_recomputed_vector():
    # G and b are from section 2.1.2.1 of Teras (2020).
    gain = 1e-6 * symmetric([3797, 3815, 3820, 1.699, 2.400, 1.960])
    rate = Calibration(gain, np.array([4.425, 28.824, 7.878])).apply([2000, -1000, 500])
    assert rate == pytest.approx([7.5766314, -3.9206085, 1.8826789], abs=1e-7)
    assert np.linalg.norm(rate) == pytest.approx(8.736189, abs=1e-6)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e6])
def test_clean_readings_give_the_truth_in_any_unit_and_however_far_the_bias(sensors, scale):
    for sensor in sensors(5, distortion=0.7, offset=100):
        fit = fit_magnitude(scale * sensor.read(sensor.directions(50)), 48.0)
        np.testing.assert_allclose(fit.calibration.gain * scale / 48, sensor.gain, atol=1e-11)
        np.testing.assert_allclose(fit.calibration.bias / scale, sensor.bias, atol=1e-5)


def test_the_minimum_and_its_covariance_are_those_that_scipy_finds(sensor):
    readings = sensor.read(sensor.directions(3000), 0.003)

    def residuals(p):
        return np.linalg.norm((readings - p[6:]) @ symmetric(p[:6]), axis=1) - 1

    peer = least_squares(residuals, sensor.truth, x_scale="jac", xtol=1e-14, ftol=1e-14)
    deviations = np.sqrt(np.diag(np.linalg.inv(peer.jac.T @ peer.jac)) * np.mean(peer.fun**2))
    calibration = fit_magnitude(readings).calibration
    assert np.abs((calibration.parameters - peer.x) / deviations).max() < 0.01
    np.testing.assert_allclose(calibration.uncertainties, deviations, rtol=0.2)


def test_over_500_calibrations_95_percent_intervals_hold_the_truth_93_to_97_percent(sensors):
    held = []
    for sensor in sensors(500):
        count, noise = sensor.rng.choice([30, 80, 300]), sensor.rng.uniform(0.001, 0.01)
        sizes = sensor.rng.uniform(0.5, 1.2, count) if sensor.rng.random() < 0.3 else np.ones(count)
        readings = sensor.read(sensor.directions(count) * sizes[:, None], noise)
        held.append(sensor.held(fit_magnitude(readings, sizes).calibration))
    assert 0.93 <= np.mean(held) <= 0.97


def filtered_noise(sensor):
    noise = lfilter([0.436], [1, -0.9], sensor.rng.normal(size=(2000, 3)), axis=0)
    return sensor.read(sensor.tumble(2000) + 0.01 * noise)


def half_the_sphere(sensor):
    directions = sensor.directions(1500)
    return sensor.read(np.column_stack([directions[:, :2], np.abs(directions[:, 2])]), 0.015)


def half_the_sphere_with_a_noisy_axis(sensor):
    return sensor.rng.normal(half_the_sphere(sensor), [0, 0, 15])


def poses_that_each_err(sensor):
    directions = sensor.directions(20) * sensor.rng.normal(1, 0.002, (20, 1))
    return sensor.read(sensor.poses(directions, still=60, moving=20), 0.002)


@pytest.mark.parametrize(
    "log", [filtered_noise, half_the_sphere, half_the_sphere_with_a_noisy_axis, poses_that_each_err]
)
def test_intervals_stay_honest_where_the_textbook_covariance_is_not(sensors, log):
    held = [sensor.held(fit_magnitude(log(sensor)).calibration) for sensor in sensors(25)]
    assert 0.89 <= np.mean(held) <= 0.995


def test_no_step_from_the_fit_lowers_its_cost(sensor):
    """A search that stops one step early leaves a gradient that a global optimiser would beat."""
    readings = sensor.read(sensor.directions(20_000), 0.004)
    outputs = fit_magnitude(readings).calibration.apply(readings)
    sizes = np.linalg.norm(outputs, axis=1)
    gradient = (1 - 1 / sizes) @ outputs
    # Over a whole sphere, the curvature in the bias is a third of the count.
    gain = gradient @ gradient / (len(sizes) / 3)
    assert gain < np.finfo(float).eps * np.sum((sizes - 1) ** 2)


def test_the_held_out_error_is_that_of_real_refits(sensor):
    readings = sensor.read(sensor.directions(60), 0.005)
    errors = []
    for block in np.split(np.arange(60), 20):
        refit = fit_magnitude(np.delete(readings, block, axis=0)).calibration
        errors += list(np.linalg.norm(refit.apply(readings[block]), axis=1) - 1)
    fit = fit_magnitude(readings)
    assert fit.held_out_rms == pytest.approx(np.sqrt(np.mean(np.square(errors))), rel=0.01)
    assert fit.held_out_rms > 1.1 * fit.rms_after


def test_coverage_of_a_hemisphere_is_the_area_within_20_degrees_of_it(sensor):
    coverage = fit_magnitude(half_the_sphere(sensor)).coverage
    assert coverage.share == pytest.approx((1 + np.sin(np.radians(20))) / 2, abs=0.03)
    assert coverage.gap_direction[2] < -0.98


@pytest.mark.parametrize("spike", [[32767, 0, 0], [4000, -3000, 5000], None])
def test_gross_outliers_are_set_aside_counted_and_still_in_the_rms(sensor, spike):
    readings, rows = sensor.read(sensor.directions(1000), 0.005), np.arange(7, 1000, 20)
    readings[rows] = 0 if spike is None else readings[rows] + spike
    fit = fit_magnitude(readings)
    np.testing.assert_array_equal(np.flatnonzero(fit.roles == Role.OUTLIER), rows)
    assert sensor.error(fit.calibration) < 0.003
    assert fit.rms_after > 20 * fit.rms_used


def test_heavy_tailed_noise_is_not_trimmed_to_flatter_the_fit(sensor):
    noise = 0.01 * sensor.rng.laplace(size=(3000, 3))
    assert fit_magnitude(sensor.read(sensor.directions(3000) + noise)).count(Role.OUTLIER) <= 1


def test_a_long_rest_before_the_motion_does_not_hide_it(sensor):
    vectors = np.vstack([np.tile([0, 0.6, 0.8], (19_000, 1)), sensor.tumble(1000)])
    assert sensor.error(fit_magnitude(sensor.read(vectors, 0.005)).calibration) < 0.004


@pytest.mark.parametrize(("still", "moving"), [(40, 80), (150, 100), (1500, 600)])
def test_still_poses_are_fitted_without_the_motion_between_them(sensor, still, moving):
    fit = fit_magnitude(sensor.read(sensor.poses(sensor.fourteen, still, moving, 0.1), 0.004))
    assert fit.poses == 14
    assert fit.count(Role.MOVING) >= 13 * moving * 0.9
    assert sensor.error(fit.calibration) < 0.002


def test_a_magnetometers_motion_between_too_few_poses_is_used(sensor):
    vectors = np.vstack([*(np.tile(face, (300, 1)) for face in sensor.faces), sensor.tumble(900)])
    fit = fit_magnitude(sensor.read(vectors, 0.004))
    assert (fit.poses, fit.count(Role.MOVING)) == (0, 0)
    assert sensor.error(fit.calibration) < 0.002


def test_six_faces_give_the_diagonal_model_and_say_that_nothing_checks_it(sensor):
    sensor.gain = np.diag(np.diag(sensor.gain))
    readings = sensor.read(sensor.poses(sensor.faces), 0.003)
    with pytest.raises(AnalysisError, match=r"too few poses.*diagonal"):
        fit_magnitude(readings)
    fit = fit_magnitude(readings, model="diagonal")
    assert sensor.error(fit.calibration) < 0.002
    assert fit.held_out_rms is None
    assert "nothing checks" in fit.warnings[0]


def test_a_cross_term_that_no_pose_shows_is_held_and_declared(sensor):
    sensor.gain = 1e-3 * symmetric([1.02, 0.97, 1.0, 0, 0.004, -0.006])
    tilted = np.array([[1, 0, 1], [-1, 0, 1], [0, 1, 1], [0, -1, 1]]) / np.sqrt(2)
    fit = fit_magnitude(sensor.read(sensor.poses(np.vstack([sensor.faces, tilted])), 0.004))
    assert "Gxy is not measured" in fit.warnings[0]
    assert fit.calibration.gain_uncertainty[0, 1] == pytest.approx(2e-5, rel=0.02)


def test_what_the_other_parameters_owe_to_a_held_term_is_in_their_uncertainty(sensor):
    """The frame is 4 deg askew, so what the poses cannot show is mostly, but not only, Gxy."""
    sensor.gain = 1e-3 * symmetric([1.02, 0.97, 1.0, 0.02, 0.004, -0.006])
    tilted = np.array([[1, 0, 1], [-1, 0, 1], [0, 1, 1], [0, -1, 1]]) / np.sqrt(2)
    turn = Rotation.from_rotvec([0, 0, 4], degrees=True)
    fit = fit_magnitude(
        sensor.read(sensor.poses(turn.apply(np.vstack([sensor.faces, tilted]))), 0.002)
    )
    errors = np.abs(fit.calibration.parameters - sensor.truth)
    assert errors[0] > 1e-3 * sensor.truth[0]
    assert np.all(errors < 3 * fit.calibration.uncertainties)


def unsigned(sensor):
    return np.rint(sensor.read(sensor.directions(900), 0.01) - sensor.bias * X) % 2**16


def with_strays(sensor):
    readings = sensor.read(sensor.circle(Z, 1000), 0.005)
    readings[::100] += 500 * sensor.rng.normal(size=(10, 3))
    return readings


def narrow_cap(sensor):
    directions = sensor.directions(8000)
    return sensor.read(directions[directions[:, 2] > 0.87], 0.005)


UNDETERMINED = {
    "z axis only.*about x and about y": lambda s: s.read(s.circle(Z, 500), 0.01),
    "x axis only": lambda s: s.read(s.circle(X, 500)),
    "about its z axis only": with_strays,
    "more than one ellipsoid": lambda s: s.read(
        np.vstack([s.circle(a, 300) for a in (X, Y)]), 0.005
    ),
    "a few poses": lambda s: s.read(np.tile(s.directions(8), (50, 1)), 0.002),
    "not turned": lambda s: s.read(np.tile(X, (500, 1)), 0.01),
    "too few poses": lambda s: s.read(s.faces),
    "Turn the sensor": narrow_cap,
    "y axis never changes": lambda s: s.read(s.directions(500)) * [1, 0, 1],
    "or that axis is dead": lambda s: (
        s.read(s.directions(500)) * [1, 0, 1] + s.rng.normal(size=(500, 3))
    ),
    "x axis is saturated": lambda s: np.minimum(
        s.read(s.directions(900), 0.01), s.bias + 700 / (X + 1e-9)
    ),
    "x axis jumps by 65,536": unsigned,
    "not finite": lambda s: s.read(s.directions(50)) * np.nan,
}


@pytest.mark.parametrize("message", UNDETERMINED)
def test_a_log_that_cannot_determine_the_fit_is_refused_with_what_it_lacks(sensors, message):
    for sensor in sensors(4):
        with pytest.raises(AnalysisError, match=message):
            fit_magnitude(UNDETERMINED[message](sensor))


def test_a_few_clipped_samples_are_set_aside(sensor):
    readings = sensor.read(sensor.directions(3000), 0.003)
    limit = np.sort(readings[:, 0])[-30]
    fit = fit_magnitude(np.minimum(readings, [limit, np.inf, np.inf]))
    assert fit.count(Role.CLIPPED) == 30


@pytest.mark.parametrize("reference", [0, -1, np.nan, [1, 2]])
def test_a_reference_that_is_no_length_is_refused(sensor, reference):
    with pytest.raises(AnalysisError, match="reference"):
        fit_magnitude(sensor.read(sensor.directions(50)), reference)
