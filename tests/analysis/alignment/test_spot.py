import numpy as np
import pytest
from metrology_lab import spot_image

from closeout.analysis.alignment import find_spot
from closeout.analysis.errors import AnalysisError


def trials(count, signal_to_noise=50, ceiling=np.inf, **options):
    """Return each simulated spot's error, and its stated uncertainty."""
    random, found = np.random.default_rng(7), []
    for centre in random.uniform(20, 44, (count, 2)):
        spot = find_spot(
            np.minimum(spot_image(random, centre, signal_to_noise, **options), ceiling)
        )
        found.append((spot.centre_px - centre, spot.uncertainty_px))
    return np.transpose(found, (1, 0, 2))


@pytest.mark.parametrize("hot_pixels", [0, 40])
@pytest.mark.parametrize("width_px", [1.2, 2.5, 6])
def test_a_spot_is_found_within_a_twentieth_pixel_and_its_stated_uncertainty(width_px, hot_pixels):
    errors, stated = trials(25, width_px=width_px, hot_pixels=hot_pixels)
    assert np.sqrt(np.mean(np.sum(errors**2, axis=1))) < 0.05
    assert np.std(errors / stated) == pytest.approx(1, abs=0.35)


@pytest.mark.parametrize("signal_to_noise", [150, 3000])
def test_a_saturated_spot_is_found_from_its_flanks(signal_to_noise):
    errors, _ = trials(10, signal_to_noise, ceiling=1023, hot_pixels=10)
    assert np.hypot(*errors.T).max() < 0.05


def test_x_counts_columns_and_a_second_spot_is_reported():
    random = np.random.default_rng(1)
    image = sum(
        spot_image(random, *spot, shape=(48, 90)) for spot in (((70, 12), 90), ((20, 30), 70))
    )
    spot = find_spot(image)
    assert spot.centre_px == pytest.approx([70, 12], abs=0.1)
    assert spot.rivals == 1


@pytest.mark.parametrize(
    "image",
    [
        spot_image(np.random.default_rng(2), (30, 30), 0, hot_pixels=30),
        np.zeros((32, 32)),
        np.full((32, 32), 255),
        np.add.outer(np.arange(64), np.arange(64)) * 5.0,
    ],
    ids=["hot pixels", "black", "white", "gradient"],
)
def test_an_image_with_no_spot_says_so(image):
    with pytest.raises(AnalysisError, match="no spot"):
        find_spot(image)


def test_a_spot_across_two_strips_of_a_tall_image_is_found_and_every_row_is_counted():
    image = spot_image(np.random.default_rng(3), (20.3, 255.6), 80, shape=(600, 40), hot_pixels=60)
    rows = []
    assert find_spot(image, advance=rows.append).centre_px == pytest.approx([20.3, 255.6], abs=0.05)
    assert sum(rows) == 600
