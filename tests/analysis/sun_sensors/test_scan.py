"""A slit at a height of 300 pixels, whose spot lies at 300 tan α: the expected values follow."""

from itertools import product

import numpy as np
import pytest

from closeout.analysis.errors import AnalysisError
from closeout.analysis.sun_sensors import analyse_scan, stage_vector

DEGREES = np.array([*product(range(-60, 61, 5), repeat=2)], float)
ANGLES = np.radians(DEGREES)
SUN = stage_vector(*ANGLES.T)


@pytest.fixture
def spots():
    return [569, 605] + 300 * SUN[:, :2] / SUN[:, 2:]


def at(first, second):
    return np.all(np.isclose(DEGREES, [first, second]), axis=1)


def test_an_ideal_sensor_is_calibrated_exactly_and_its_intensity_is_mapped(spots):
    scan = analyse_scan(ANGLES, spots, np.outer(SUN[:, 2], [300, 400]))
    np.testing.assert_allclose(scan.calibration.direction(spots), SUN, atol=1e-9)
    np.testing.assert_allclose(scan.intensity.ravel(), 500 * SUN[:, 2])
    assert scan.field_of_view.reaches_scan_edge


def test_the_error_at_the_boresight_is_the_noise_over_the_slits_height(spots):
    noisy = np.random.default_rng(0).normal(np.tile(spots, (10, 1)), 0.5)
    errors = analyse_scan(np.tile(ANGLES, (10, 1)), noisy).errors_within(np.radians(10))
    assert np.sqrt(np.mean(errors**2)) == pytest.approx(np.sqrt(2) * 0.5 / 300, rel=0.1)


def test_the_field_of_view_ends_at_the_last_step_seen_on_the_narrower_side(spots):
    spots[(DEGREES[:, 0] > 57) | (np.abs(DEGREES[:, 1]) > 48)] = np.nan
    view = analyse_scan(ANGLES, spots).field_of_view
    assert np.degrees([view.first_rad, view.second_rad, view.square_rad]) == pytest.approx(
        [55, 45, 45]
    )
    assert not view.reaches_scan_edge


def test_a_blind_spot_or_a_reflection_ends_the_field_though_the_sensor_sees_beyond(spots):
    spots[at(0, -35)] = np.nan
    spots[at(20, 25)] = [100, 900]
    scan = analyse_scan(ANGLES, spots)
    view = scan.field_of_view
    assert np.degrees([view.second_rad, view.square_rad]) == pytest.approx([30, 20])
    assert (scan.missing, scan.strays) == (1, 1)
    assert scan.errors_within(np.radians(20)).max() < 1e-8
    with pytest.raises(AnalysisError, match="only out to 20 deg"):
        scan.errors_within(np.radians(45))


def test_a_local_flaw_shows_in_full_because_its_position_is_held_out(spots):
    spots[at(0, 0), 0] += 3
    assert analyse_scan(ANGLES, spots).error_rad[12, 12] == pytest.approx(np.arctan(3 / 300))


def test_a_scan_of_one_axis_and_spots_that_ignore_the_stages_are_refused(spots):
    along = DEGREES[:, 1] == 0
    with pytest.raises(AnalysisError, match="One axis alone"):
        analyse_scan(ANGLES[along], spots[along])
    with pytest.raises(AnalysisError, match="do not follow"):
        analyse_scan(ANGLES, np.random.default_rng(0).permutation(spots))
