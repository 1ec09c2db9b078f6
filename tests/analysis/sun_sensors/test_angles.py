import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from closeout.analysis.errors import AnalysisError
from closeout.analysis.sun_sensors import angles_from_vector, stage_vector, sun_vector

ANGLE = st.floats(-1.5, 1.5)


def test_orca2s_equation_2_gives_the_recomputed_vector():
    vector = sun_vector(*np.radians([20, -35]))
    assert vector == pytest.approx([0.2857183, -0.5496661, 0.7850046], abs=1e-7)


@given(ANGLE, ANGLE)
def test_the_angles_come_back_from_the_vector(alpha, beta):
    assert angles_from_vector(sun_vector(alpha, beta)) == pytest.approx([alpha, beta], abs=1e-12)


@given(ANGLE, ANGLE)
def test_nested_stages_are_two_of_scipys_intrinsic_rotations(outer, inner):
    sensor_to_bench = Rotation.from_euler("YX", [-outer, inner])
    assert stage_vector(outer, inner) == pytest.approx(sensor_to_bench.inv().apply([0, 0, 1]))


def test_degrees_given_for_radians_are_refused():
    with pytest.raises(AnalysisError, match="radians"):
        sun_vector(20, -35)
