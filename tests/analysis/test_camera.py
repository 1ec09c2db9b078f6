import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from closeout.analysis.camera import Camera
from closeout.analysis.errors import AnalysisError
from closeout.analysis.mounting import angle_between

BEACON = Camera(4.5e-6, 0.1431, (1464, 1936), (918.1, 804.1))


def test_peaksats_pixel_scale_and_field_are_the_recomputed_ones():
    assert BEACON.pixel_scale_rad == pytest.approx(31.447e-6, abs=5e-10)
    assert np.degrees(BEACON.pixel_scale_rad) * 3600 == pytest.approx(6.486, abs=5e-4)
    assert np.degrees(BEACON.field_of_view_rad) == pytest.approx([2.638, 3.488], abs=0.0015)


def test_peaksats_window_is_8_8_arcminutes_from_the_centre_and_not_the_printed_6():
    swapped = Camera(4.5e-6, 0.1431, (1464, 1936), (807, 916))
    apart = angle_between(swapped.direction(np.array([771, 989])), [0, 0, 1])
    assert np.degrees(apart) * 60 == pytest.approx(8.8, abs=0.01)


@given(st.floats(0, 1463), st.floats(0, 1935))
def test_a_pixel_comes_back_from_its_direction(x, y):
    direction = BEACON.direction(np.array([x, y]))
    assert BEACON.pixel(direction) == pytest.approx([x, y], abs=1e-8)
    assert BEACON.sees(direction)
    assert not BEACON.sees(-direction)


def test_the_clear_radius_reaches_the_nearest_edge_and_no_further():
    for share, seen in ((0.999, True), (1.001, False)):
        assert BEACON.sees([-np.tan(share * BEACON.clear_radius_rad), 0, 1]) == seen


def test_a_centre_off_the_sensor_is_refused():
    with pytest.raises(AnalysisError, match="off its sensor"):
        Camera(4.5e-6, 0.1431, (1464, 1936), (1800, 900))
