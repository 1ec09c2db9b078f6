"""The truth is that of the simulated passes in flown_pass.py."""

from dataclasses import replace

import numpy as np
import pytest
from flown_pass import ARCSEC, CENTRE_PX, STATION, culminations, fly
from scipy import stats
from scipy.spatial.transform import Rotation

from closeout.analysis.camera import Camera
from closeout.analysis.environment import TleOrbit
from closeout.analysis.errors import AnalysisError
from closeout.analysis.mounting import FrameRotation, angle_between
from closeout.analysis.passes import Station
from closeout.analysis.postpass import Series, estimate_camera_rotation, fit_orbit, split_errors

Z = np.array([0.0, 0.0, 1.0])
CONFIGURED = FrameRotation.from_mounting_angles("camera", "body", np.radians(-11.5), 0, 0)
INJECTED = Rotation.from_rotvec([0.12, -0.16, 0], degrees=True)
TRUE = INJECTED * CONFIGURED.rotation
PEAKS = culminations(6)


def flown(number=0, camera_to_body=TRUE, **options):
    return fly(np.random.default_rng(number), PEAKS[number], camera_to_body, **options)


def split(logs):
    return split_errors(
        Series("GNSS", *logs.gnss),
        Series("attitude", *logs.attitude),
        Series("beacon", *logs.beacon),
        station=Station(*np.radians(STATION[:2]), STATION[2]),
        camera=Camera(4.5e-6, 0.1431, (1464, 1936), tuple(CENTRE_PX)),
        camera_to_body=CONFIGURED,
        tracking_vector=Z,
        onboard_orbit=TleOrbit(*logs.onboard_lines),
        temperature=Series("temperature", logs.temperature[0], logs.temperature[1] + 273.15),
    )


def test_an_injected_fifth_of_a_degree_is_recovered_within_two_arcseconds():
    estimate = estimate_camera_rotation([split(flown())], CONFIGURED)
    assert angle_between(estimate.centre, TRUE.apply(Z)) < 2 * ARCSEC


def test_each_error_lands_in_its_own_part():
    errors = split(flown(sway_rad=5e-4, ahead_m=1500))
    phase = (errors.utc_s - PEAKS[0])[:, None] / [13.0, 9.0]
    swayed = 5e-4 * np.sin(phase) * [-1, 1]
    assert np.abs(np.mean(errors.control_rad - swayed, axis=0)).max() < 3 * ARCSEC
    assert np.std(errors.control_rad - swayed) < 15 * ARCSEC
    assert errors.misalignment_rad.mean(axis=0) == pytest.approx(-TRUE.apply(Z)[:2], abs=2 * ARCSEC)
    assert 1500 / 1000e3 < np.hypot(*errors.orbit_rad.T).max() < 1500 / 500e3
    aberration = np.hypot(*split(flown(ahead_m=0)).orbit_rad.T).max()
    assert aberration == pytest.approx(7.7e3 / 3e8, abs=2 * ARCSEC)


def test_nothing_is_interpolated_across_a_gap():
    logs = flown()
    lost = np.abs(logs.beacon[0] - PEAKS[0]) < 10
    logs.beacon = tuple(column[~lost] for column in logs.beacon)
    errors = split(logs)
    assert np.abs(errors.utc_s - PEAKS[0]).min() > 10
    assert errors.left_out == 20


def test_false_detections_are_left_out():
    logs = flown()
    logs.beacon[1][100:130] = 100, 1500
    estimate = estimate_camera_rotation([split(logs)], CONFIGURED)
    assert estimate.outliers == 6
    assert angle_between(estimate.centre, TRUE.apply(Z)) < 2 * ARCSEC


def test_roll_is_unobservable_until_the_beacon_moves_over_the_sensor():
    rolled = TRUE * Rotation.from_rotvec([0, 0, 0.01])
    still, swept = (
        estimate_camera_rotation([split(flown(0, rolled, sway_rad=sway, ahead_m=0))], CONFIGURED)
        for sway in (0, 0.01)
    )
    assert not still.roll_observable
    assert still.uncertainty_rad[2] == np.inf
    assert swept.roll_observable
    assert (swept.camera_to_body.rotation.inv() * rolled).magnitude() < 3 * swept.uncertainty_rad[2]


def test_a_thermal_trend_is_found_and_the_bias_of_each_pass_widens_the_covariance():
    trend = np.array([3, -2, 0]) * ARCSEC
    steady = {"sway_rad": 0, "ahead_m": 0, "trend_rad_k": trend, "tracker_bias_rad": 5 * ARCSEC}
    passes = [split(flown(n, celsius=5 * n - 2.5, **steady)) for n in range(6)]
    estimate = estimate_camera_rotation(passes, CONFIGURED)
    assert np.all(np.abs(estimate.trend_rad_k - trend[:2]) < 3 * estimate.trend_uncertainty_rad_k)
    assert np.all(estimate.trend_uncertainty_rad_k < 0.5 * ARCSEC)
    assert not estimate.roll_observable
    # A line through the six passes' means has four degrees of freedom. A turn about x shows in y.
    kelvins = np.array([each.temperature_k.mean() for each in passes])
    means = np.array([each.misalignment_rad.mean(axis=0) for each in passes])
    lines = [stats.linregress(kelvins - kelvins.mean(), means[:, axis]) for axis in (1, 0)]
    widened = [line.intercept_stderr * stats.t.ppf(0.975, 4) / 1.96 for line in lines]
    assert estimate.uncertainty_rad[:2] == pytest.approx(widened, rel=0.05)


def test_with_four_biased_passes_the_truth_is_within_two_deviations_19_times_in_20():
    random, scores = np.random.default_rng(0), []
    flights = [split(flown(n, seconds=120, celsius=5 * n)) for n in range(4)]
    for _ in range(60):
        passes = []
        for each in flights:
            noise = random.normal(0, 5 * ARCSEC, (len(each.utc_s), 3))
            tracker = Rotation.from_rotvec(noise + random.normal(0, 4 * ARCSEC, 3))
            passes += [replace(each, expected_in_body=(tracker * TRUE).apply(each.seen_in_camera))]
        found = estimate_camera_rotation(passes, CONFIGURED)
        miss = found.correction_rad - found.axes @ INJECTED.as_rotvec()
        scores += [
            miss[:2] / found.uncertainty_rad[:2],
            found.trend_rad_k / found.trend_uncertainty_rad_k,
        ]
    assert 0.89 <= np.mean(np.abs(scores) < 2) <= 0.99


def test_two_passes_give_no_thermal_trend():
    passes = [split(flown(n, seconds=120, celsius=10 * n)) for n in range(2)]
    assert estimate_camera_rotation(passes, CONFIGURED).trend_rad_k is None


def test_the_fitted_orbit_beats_its_fixes_and_ignores_wild_ones():
    times, fixes = flown(seconds=600, rates_hz=(1, 1, 1)).gnss
    spoiled = fixes.copy()
    spoiled[[0, 50]], spoiled[300] = 0.0, fixes[300] + 5e3
    fit = fit_orbit(times, spoiled)
    assert np.flatnonzero(~fit.kept).tolist() == [0, 50, 300]
    assert fit.rms_m == pytest.approx(5 * 3**0.5, rel=0.08)


@pytest.mark.parametrize(
    ("log", "spoil", "cause"),
    [
        ("beacon", lambda t, v: (t + 7200, v), "attitude and beacon logs do not overlap"),
        ("gnss", lambda t, v: (t, v / 1e3), "State their unit"),
        ("gnss", lambda t, v: (t, v * [1, 1, 1.03]), "no orbit fits"),
        ("attitude", lambda t, v: (t, np.roll(v, 1, axis=1)), "order and sense"),
    ],
)
def test_logs_that_cannot_be_joined_are_refused_with_the_cause(log, spoil, cause):
    logs = flown()
    setattr(logs, log, spoil(*getattr(logs, log)))
    with pytest.raises(AnalysisError, match=cause):
        split(logs)
