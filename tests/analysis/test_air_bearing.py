import numpy as np
import pytest

from closeout.analysis.air_bearing import added_braking, rate_removed, time_to_remove
from closeout.analysis.errors import AnalysisError

TIME = np.arange(0, 900, 0.5)
TRIAL = (0.0018935, 77.2e-6, 0.3001)


def spin(rng, slowing, start=0.3):
    swing = 0.01 * np.sin(TIME / 5 + rng.uniform(0, 7))
    return start - slowing * TIME + swing + rng.normal(0, 0.002, len(TIME))


@pytest.mark.parametrize("sense", [1, -1])
def test_braking_is_recovered_through_an_unbalanced_stands_swing(sense):
    rng = np.random.default_rng(0)
    for _ in range(20):
        driven, free = sense * spin(rng, 1.3e-4), sense * spin(rng, 1e-4)
        braking = added_braking(TIME + 1e9, driven, TIME[:1500], free[:1500])
        assert abs(braking.value - 3e-5) < 2 * braking.uncertainty < 2e-5


def test_spins_from_different_rates_are_not_compared():
    rng = np.random.default_rng(0)
    with pytest.raises(AnalysisError, match="drag differs"):
        added_braking(TIME, spin(rng, 1e-4), TIME, spin(rng, 1e-4, start=0.5))


def test_the_trials_own_conditions_take_the_88_minutes_of_the_orca2_paper():
    time = np.linspace(0, 6000, 7)
    removed = rate_removed(time, np.full(7, 77.2e-6), 0.3001, *TRIAL)
    assert time_to_remove(10, time, removed) / 60 == pytest.approx(88.0, abs=0.05)
    assert time_to_remove(20, time, removed) == np.inf


def test_a_transfer_orbit_in_a_dipole_field_gives_the_closed_form_of_keplers_second_law():
    axis, eccentricity, mu = 24_396e3, 0.7283, 3.986004e14
    anomaly = np.linspace(0, 2 * np.pi, 4000)
    time = (anomaly - eccentricity * np.sin(anomaly)) * np.sqrt(axis**3 / mu)
    moment = 30e-6 * 6371e3**3
    field = moment / (axis * (1 - eccentricity * np.cos(anomaly))) ** 3
    per_orbit = rate_removed(time, field, 0.75, *TRIAL)[-1]
    exposure = moment * 2 * np.pi / np.sqrt(mu * (axis * (1 - eccentricity**2)) ** 3)
    assert per_orbit == pytest.approx(exposure * 0.0018935 * 0.75 / 0.3001 / 77.2e-6, rel=1e-4)
    assert 3.6 < per_orbit < 3.9
