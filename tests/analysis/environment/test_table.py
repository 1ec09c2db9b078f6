from datetime import datetime

import numpy as np
import pytest

from closeout.analysis import environment as env
from closeout.analysis.errors import AnalysisError

EPOCH = env.utc_seconds(datetime(2026, 1, 1))
POLAR = env.ElementsOrbit(EPOCH, 6678e3, 0.0, np.pi / 2, 1.5)
TRANSFER = env.ElementsOrbit(EPOCH, 24396e3, 0.73, 0.5, 1.0, np.pi, -2.0)


@pytest.mark.parametrize("orbit", [POLAR, TRANSFER])
def test_interpolation_keeps_its_stated_error(orbit):
    elapsed = np.linspace(0, 6000, 1777)
    table = env.tabulate(orbit, EPOCH, 6000)
    found = env.Surroundings(
        *map(np.array, zip(*(env.surroundings(table, t) for t in elapsed), strict=True))
    )
    position, velocity = orbit.states(EPOCH + elapsed)
    sun = env.sun_position(EPOCH + elapsed)
    height = env.geodetic_from_fixed(env.apply(env.inertial_to_fixed(EPOCH + elapsed), position))[2]

    def worst(a, b):
        return np.linalg.norm(a - b, axis=1).max()

    assert worst(found.position_m, position) < 0.1
    assert worst(found.velocity_m_s, velocity) < 1e-3
    assert worst(found.field_t, env.magnetic_field(EPOCH + elapsed, position)) < 0.1e-9
    assert worst(found.sun_direction * found.sun_distance_m[:, None], sun - position) < 1e3
    assert found.sunlit == pytest.approx(list(map(env.sunlit_fraction, position, sun)), abs=1e-4)
    assert found.density_kg_m3 == pytest.approx(list(map(env.air_density, height)), 0.01, abs=0)


@pytest.mark.parametrize("duration_s", [-1.0, np.nan, 1e12])
def test_an_impossible_span_is_refused(duration_s):
    with pytest.raises(AnalysisError, match="span"):
        env.tabulate(POLAR, EPOCH, duration_s)
