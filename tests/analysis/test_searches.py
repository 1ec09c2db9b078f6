import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from scipy.stats import norm

from closeout.analysis.camera import Camera
from closeout.analysis.errors import AnalysisError
from closeout.analysis.mounting import FrameRotation
from closeout.analysis.searches import Spiral, search_grid

SPIRAL = Spiral(76.5e-6, 30e-6, 0.3, 1e-3, 30.0)
STEP = math.radians(1.5)
STRAIGHT = FrameRotation("camera", "body", Rotation.identity())


def square_camera(field_rad):
    return Camera(2 * math.tan(field_rad / 2) / 1000, 1.0, (1000, 1000), (499.5, 499.5))


def test_the_spiral_is_archimedean_with_equal_steps():
    points = SPIRAL.points_rad
    turns = np.unwrap(np.arctan2(points[:, 1], points[:, 0])) / math.tau
    assert np.hypot(*points.T) == pytest.approx(turns * 76.5e-6 * 0.7, abs=1e-12)
    assert np.hypot(*np.diff(points, axis=0)[20:].T) == pytest.approx(30e-6, rel=0.005)


def test_coverage_is_whole_with_overlap_and_the_share_of_touching_discs_without():
    assert SPIRAL.coverage() == 1
    assert Spiral(1e-4, 1e-4, 0, 3e-3, 30).coverage() == pytest.approx(math.pi / 4, abs=0.01)


def test_a_detection_time_gives_back_the_offset_within_its_uncertainty():
    misses, stated = [], []
    for station in np.random.default_rng(1).uniform(-7e-4, 7e-4, (200, 2)):
        lit = np.flatnonzero(np.hypot(*(SPIRAL.points_rad - station).T) <= 76.5e-6 / 2)
        offset, uncertainty = SPIRAL.offset_at(2 * 30.0 + (lit[0] + 0.5) * SPIRAL.dwell_s)
        misses.append(np.hypot(*(offset - station)))
        stated.append(uncertainty)
    assert max(misses) <= 76.5e-6 / 2
    assert np.sqrt(np.mean(np.square(misses))) == pytest.approx(np.mean(stated), rel=0.15)


def test_a_clock_error_moves_the_offset_along_the_path():
    _, uncertainty = SPIRAL.offset_at(20.0, 0.1)
    along = 0.1 * 30e-6 / SPIRAL.dwell_s
    assert uncertainty == pytest.approx(math.hypot(along, 76.5e-6 / 8**0.5), rel=0.05)


@pytest.mark.parametrize("usable", [1.0, 0.5])
def test_a_grid_of_touching_fields_matches_the_normal_distribution(usable):
    search = search_grid(square_camera(STEP), STRAIGHT, STEP, 1, STEP, usable_share=usable)
    cells = search.offsets_rad / STEP
    chances = np.prod(norm.cdf(cells + 0.5) - norm.cdf(cells - 0.5), axis=1)
    first_round = np.average(np.arange(1, 10), weights=chances)
    assert search.coverage == pytest.approx(chances.sum(), abs=0.003)
    assert search.found_by_pass == pytest.approx(usable * chances.cumsum(), abs=0.003)
    assert search.expected_passes == pytest.approx(first_round + 9 * (1 / usable - 1), abs=0.03)


def test_pointing_error_narrows_the_field():
    camera = square_camera(2 * STEP)
    search = search_grid(camera, STRAIGHT, STEP, 0, STEP, pointing_error_rad=STEP / 2)
    assert search.coverage == pytest.approx((2 * norm.cdf(0.5) - 1) ** 2, abs=0.003)


@pytest.mark.parametrize(
    ("work", "cause"),
    [
        (lambda: Spiral(1e-4, 1e-4, 1.0, 1e-3, 30), "overlap"),
        (lambda: Spiral(1e-6, 1e-6, 0.1, 1.0, 30), "points"),
        (lambda: SPIRAL.offset_at(-1), "before the spiral"),
        (lambda: search_grid(square_camera(STEP), STRAIGHT, STEP, 99, STEP), "rings"),
    ],
)
def test_an_impossible_search_is_refused_with_the_cause(work, cause):
    with pytest.raises(AnalysisError, match=cause):
        work()
