"""Synthetic flights whose truth is in closed form, made with scipy alone."""

from dataclasses import dataclass

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from closeout.analysis.estimation import Directions, FilterSettings, replay

GYRO = {"gyro_noise": np.radians(0.002), "gyro_walk": np.radians(2e-5), "bias_sd": np.radians(0.1)}
FIELD_SD, SUN_SD = np.radians(0.4), np.radians(0.1)


@dataclass
class Flight:
    time: np.ndarray
    truth: Rotation
    bias: np.ndarray
    gyro: np.ndarray
    field: Directions
    sun: Directions

    def replay(self, kind, **settings):
        settings = FilterSettings(kind=kind, **GYRO | settings)
        return replay(settings, self.time, self.gyro, [self.field, self.sun], covariance=True)

    def error(self, estimate):
        """The attitude error in body axes, in radians."""
        return (Rotation.from_quat(estimate.attitude).inv() * self.truth).as_rotvec()

    def error_deg(self, estimate):
        return np.degrees(np.linalg.norm(self.error(estimate), axis=1))

    def nees(self, estimate, every):
        """The normalised error squared of all six states, at some of the samples."""
        rows = slice(every - 1, None, every)
        errors = np.hstack([self.error(estimate), self.bias - estimate.bias_rad_s])[rows, :, None]
        return (errors * np.linalg.solve(estimate.covariance[rows], errors)).sum(axis=(1, 2))


def _fly(seed, duration_s=600, dt_s=0.5, rate_deg_s=1.0):
    """A spin about a body axis, which itself precesses about a fixed one."""
    rng = np.random.default_rng(seed)
    time = np.arange(0, duration_s, dt_s)
    spin, precession = np.radians(rate_deg_s) * rng.normal(size=(2, 3)) / np.sqrt(6)
    truth = (
        Rotation.from_rotvec(np.outer(time, precession))
        * Rotation.random(rng=rng)
        * Rotation.from_rotvec(np.outer(time, spin))
    )

    def noise(sd):
        return rng.normal(0, sd, (len(time), 3))

    def sensor(reference, sd):
        return Directions(truth.inv().apply(reference) + noise(sd), reference, sd)

    bias = rng.normal(0, GYRO["bias_sd"], 3) + noise(GYRO["gyro_walk"] * np.sqrt(dt_s)).cumsum(0)
    gyro = spin + truth.inv().apply(precession) + bias + noise(GYRO["gyro_noise"] / np.sqrt(dt_s))
    # In a polar orbit the field turns twice a revolution.
    field = Rotation.from_rotvec(np.outer(time, [0, 0, 2.2e-3])).apply([1.0, 0, 0])
    sun = np.tile([0.0, 0.6, 0.8], (len(time), 1))
    return Flight(time, truth, bias, gyro, sensor(field, FIELD_SD), sensor(sun, SUN_SD))


@pytest.fixture(scope="session")
def fly():
    return _fly


@pytest.fixture(params=["mekf", "ukf"])
def kind(request):
    return request.param
