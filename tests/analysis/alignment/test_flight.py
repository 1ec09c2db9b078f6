"""Expected values are PeakSat's, recomputed from the inputs that its thesis prints."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from closeout.analysis.alignment import (
    FlightConfiguration,
    StatedDirection,
    align_camera,
    corrected_mounting,
    remaining_error,
    tracking_vector,
)
from closeout.analysis.camera import Camera
from closeout.analysis.mounting import FrameRotation, angle_between

Z = np.array([0.0, 0.0, 1.0])
CAMERA = Camera(4.5e-6, 0.1431, (1464, 1936), (918.1, 804.1))
DESIGN = FrameRotation.from_mounting_angles("camera", "body", np.radians(-11.5), 0, 0)
APERTURE = StatedDirection(np.array([-0.00107, -0.00709, 0.99998]), 1e-4)
APERTURE_PX = np.array([971.1, 694.7])
PRINTED_CENTRE = np.array([-0.0009729, -0.007456, 0.9999717])


def mounting(*degrees):
    return FrameRotation.from_mounting_angles("tracker", "body", *np.radians(degrees))


NOMINAL = mounting(-2.5, 0, 90)


def test_the_cameras_centre_is_a_fifth_of_a_degree_from_the_printed_one():
    centre = align_camera(APERTURE, CAMERA, DESIGN, APERTURE_PX).centre.vector
    assert centre == pytest.approx([-0.000123, -0.010793, 0.999942], abs=1e-6)
    assert np.degrees(angle_between(centre, PRINTED_CENTRE)) == pytest.approx(0.197, abs=5e-4)


def test_the_printed_centre_follows_from_a_pixel_offset_ten_times_too_small():
    shrunk = CAMERA.centre_px + (APERTURE_PX - CAMERA.centre_px) / 10
    centre = align_camera(APERTURE, CAMERA, DESIGN, shrunk).centre.vector
    assert centre == pytest.approx(PRINTED_CENTRE, abs=5e-6)


def test_the_corrected_mounting_is_the_recomputed_one():
    corrected = corrected_mounting(NOMINAL, PRINTED_CENTRE, Z).tracker_to_body
    expected = [-2.500139, 0.037056, 89.570774]
    assert np.degrees(corrected.mounting_angles()) == pytest.approx(expected, abs=5e-6)


def test_the_printed_mounting_doubles_the_error():
    printed = FlightConfiguration(mounting(-2.500169, -0.037053, 90.429225), Z)
    left = np.degrees(remaining_error(printed, NOMINAL, PRINTED_CENTRE))
    assert left == pytest.approx(0.8616, abs=1e-4)


def test_the_printed_tracking_vector_is_a_degree_and_a_half_off_axis():
    printed = FlightConfiguration(NOMINAL, np.array([0.0067, -0.0253, 0.9997]))
    assert np.degrees(remaining_error(printed, NOMINAL, Z)) == pytest.approx(1.50, abs=0.005)


@settings(max_examples=15)
@given(st.floats(-0.1, 0.1), st.floats(-0.1, 0.1), st.integers(0, 999))
def test_any_tilted_camera_is_recovered_and_both_configurations_hit_the_target(x, y, seed):
    design, tracker = Rotation.random(2, rng=seed)
    truth = design * Rotation.from_rotvec([x, y, 0])
    normal = StatedDirection(truth.apply(CAMERA.direction(APERTURE_PX)), 0.0)
    found = align_camera(normal, CAMERA, FrameRotation("camera", "body", design), APERTURE_PX)
    assert (found.camera_to_body.rotation.inv() * truth).magnitude() < 1e-9

    surveyed, centre = FrameRotation("tracker", "body", tracker), found.centre.vector
    for flown in (
        tracking_vector(surveyed, centre),
        corrected_mounting(surveyed, centre, design.apply(Z)),
    ):
        # The controller turns what it takes for the body; the tracker, and the camera, follow.
        believed = Rotation.align_vectors([1, 2, 3], flown.tracking_vector)[0]
        camera = believed * flown.tracker_to_body.rotation * tracker.inv() * truth
        assert angle_between(camera.apply(Z), [1, 2, 3]) < 1e-8


def test_the_centres_uncertainty_is_the_closed_form_sum():
    found = align_camera(
        APERTURE, CAMERA, DESIGN, APERTURE_PX, pixel_uncertainty_px=2, roll_uncertainty_rad=0.01
    )
    lever = np.hypot(*(APERTURE_PX - CAMERA.centre_px)) * CAMERA.pixel_scale_rad
    variance = 2 * 1e-4**2 + 2 * (2 * CAMERA.pixel_scale_rad) ** 2 + (0.01 * lever) ** 2
    assert found.centre.spread.total_rad == pytest.approx(variance**0.5, rel=1e-3)
    assert found.centre.spread.confirmed
