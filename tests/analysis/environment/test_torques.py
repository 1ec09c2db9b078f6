import itertools

import numpy as np
import pytest

from closeout.analysis import environment
from closeout.analysis.environment import AU_M, EARTH_MU

SIZE = np.array([0.1, 0.2, 0.34])
AREAS = tuple(SIZE.prod() / SIZE)
MIDDLE = (0.004, -0.01, 0.02)


def directions():
    vectors = np.random.default_rng(1).normal(size=(20, 3))
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def torque_on_six_plates(direction, force_on_plate):
    """Sum over the faces that look along `direction`, each with the lever of its own middle."""
    torque = np.zeros(3)
    for axis, sign in itertools.product(range(3), (1, -1)):
        normal = sign * np.eye(3)[axis]
        if (cosine := normal @ direction) > 0:
            lever = MIDDLE + normal * SIZE / 2
            torque += np.cross(lever, force_on_plate(normal, cosine) * AREAS[axis])
    return torque


def test_gravity_gradient_equals_newtons_pull_summed_over_point_masses():
    points = np.random.default_rng(0).normal(0, 5, (12, 3))
    points -= points.mean(axis=0)
    inertia = (points**2).sum() * np.eye(3) - points.T @ points
    for position in 7e6 * directions():
        places = position + points
        pulls = -EARTH_MU * places / np.linalg.norm(places, axis=1, keepdims=True) ** 3
        torque = environment.gravity_gradient_torque(tuple(position), tuple(map(tuple, inertia)))
        assert torque == pytest.approx(np.cross(points, pulls).sum(axis=0), abs=1e-8)


def test_drag_on_the_box_equals_the_sum_over_six_plates():
    for flow in directions():
        expected = torque_on_six_plates(
            flow, lambda _, cosine, flow=flow: -0.5 * 1e-12 * 7500**2 * 2.2 * cosine * flow
        )
        torque = environment.aerodynamic_torque(tuple(7500 * flow), 1e-12, AREAS, MIDDLE, 2.2)
        assert torque == pytest.approx(expected, rel=1e-9, abs=0)


def test_sunlight_on_the_box_equals_the_photon_momentum_on_six_plates():
    pressure = 0.5 * 4.54e-6 / 1.1**2
    for sun in directions():
        expected = torque_on_six_plates(
            sun, lambda n, cosine, sun=sun: -pressure * cosine * (0.7 * sun + 0.6 * cosine * n)
        )
        torque = environment.solar_torque(tuple(sun), 0.5, 1.1 * AU_M, AREAS, MIDDLE, 0.3)
        assert torque == pytest.approx(expected, rel=1e-4, abs=0)


def test_a_dipole_turns_towards_the_field():
    assert environment.magnetic_torque((0.2, 0.0, 0.0), (0.0, 3e-5, 0.0)) == (0, 0, 0.2 * 3e-5)


def test_a_geostationary_spacecraft_has_no_airspeed():
    flow = environment.airspeed((42_164e3, 0.0, 0.0), (0.0, 3074.65, 0.0))
    assert flow == pytest.approx((0, 0, 0), abs=0.01)
