import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from closeout.analysis.acquisition import beacon_track, judge_tracking, least_probability
from closeout.analysis.camera import Camera

CAMERA = Camera(1e-5, 0.1, (400, 400), (199.5, 199.5))
TIME_S = np.arange(0, 60.01, 0.1)


def track(body_rate, target_rate=0.0):
    """Return the track of a body and a target that both turn about y from +z."""
    body, target = (
        Rotation.from_rotvec(np.outer(TIME_S, [0, r, 0])) for r in (body_rate, target_rate)
    )
    rates = np.tile([0, body_rate, 0], (len(TIME_S), 1))
    return beacon_track(TIME_S, body, rates, target.apply([0, 0, 1]), Rotation.identity())


@pytest.mark.parametrize("period_s", [0.01, 2.0])
def test_a_steady_drift_gives_its_closed_forms(period_s):
    judged = judge_tracking(track(0.011, 0.010), CAMERA, period_s)
    assert judged.absolute_rad == pytest.approx(0.06)
    assert judged.relative_rad == pytest.approx(0.001 * period_s / 2, rel=1e-3)
    assert judged.longest_view_s == pytest.approx(np.arctan(0.02) / 0.001, abs=0.11)


def test_a_perfect_slew_has_no_error():
    judged = judge_tracking(track(0.015, 0.015), CAMERA, 0.01)
    assert (judged.absolute_rad, judged.relative_rad) == pytest.approx((0, 0), abs=1e-9)
    assert judged.longest_view_s == pytest.approx(60)


def test_the_bound_on_a_probability_is_the_textbooks():
    assert least_probability(59, 59) == pytest.approx(0.05 ** (1 / 59))
    assert least_probability(9, 10) == pytest.approx(0.6058, abs=1e-4)
    assert least_probability(0, 10) == 0
