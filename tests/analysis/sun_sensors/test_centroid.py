"""The dark level of 660 and the threshold of 700 are those of Teras (2020), section 2.1.5.1."""

import numpy as np
import pytest

from closeout.analysis.sun_sensors import Peak, line_centroids

PIXELS = np.arange(1024)


def image(*centres, height=300.0):
    light = sum(height * np.exp(-0.5 * ((PIXELS - centre) / 8) ** 2) for centre in centres)
    return np.rint(np.random.default_rng(0).normal(660 + light, 1.5, 1024))


def test_the_position_is_the_mean_index_of_the_pixels_at_70_percent():
    line = np.full(1024, 660)
    line[500:508] += [30, 69, 70, 100, 100, 90, 60, 10]
    assert line_centroids(line, 700).position_px.item() == 503.5


@pytest.mark.parametrize("threshold", [700, None])
@pytest.mark.parametrize("height", [80, 300])
def test_strong_and_weak_peaks_are_placed_to_about_half_a_pixel(height, threshold):
    centres = np.linspace(40, 980, 37)
    spots = line_centroids([image(centre, height=height) for centre in centres], threshold)
    errors = spots.position_px - centres
    assert errors.std() < 0.3
    assert np.abs(errors).max() < 0.75
    assert set(spots.peak) == {Peak.GOOD}


@pytest.mark.parametrize("full_scale", [1023, None])
def test_a_saturated_peak_is_flagged_and_still_placed(full_scale):
    spots = line_centroids(np.minimum(image(300.2, height=2000), 1023), 700, full_scale=full_scale)
    assert spots.peak.item() == Peak.SATURATED
    assert spots.position_px.item() == pytest.approx(300.2, abs=0.5)


def test_a_hot_pixel_is_neither_a_peak_nor_moves_one():
    lines = np.array([image(), image(300)])
    lines[:, 800] = 1023
    spots = line_centroids(lines, 700)
    assert spots.peak.tolist() == [Peak.MISSING, Peak.GOOD]
    assert spots.position_px[1] == pytest.approx(300, abs=0.5)


@pytest.mark.parametrize(
    ("line", "peak"),
    [
        (image(500, height=30), Peak.MISSING),
        (np.full(1024, 1023), Peak.MISSING),
        (image(2), Peak.AT_EDGE),
        (image(300, 700), Peak.SEVERAL),
    ],
)
def test_an_image_that_cannot_be_trusted_gives_no_position(line, peak):
    spots = line_centroids(line, 700)
    assert spots.peak.item() == peak
    assert np.isnan(spots.position_px.item())
