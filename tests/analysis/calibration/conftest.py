"""A made-up sensor whose true gain and bias are known."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

FACES = np.vstack([np.eye(3), -np.eye(3)])
CORNERS = np.array([[x, y, z] for x in (1, -1) for y in (1, -1) for z in (1, -1)]) / np.sqrt(3)


@dataclass
class Sensor:
    rng: np.random.Generator
    gain: np.ndarray
    bias: np.ndarray

    faces = FACES
    fourteen = np.vstack([FACES, CORNERS])

    @classmethod
    def seeded(cls, seed, distortion=0.15, offset=3.0):
        """Gains near 1e-3 a count, and a bias of about `offset` times a unit field."""
        rng = np.random.default_rng(seed)
        axes = Rotation.random(rng=rng).as_matrix()
        gain = 1e-3 * axes * np.exp(rng.uniform(-distortion, distortion, 3)) @ axes.T
        return cls(rng, gain, 1e3 * offset * rng.normal(size=3))

    @property
    def truth(self):
        return np.r_[np.diag(self.gain), self.gain[[0, 0, 1], [1, 2, 2]], self.bias]

    def read(self, vectors, noise=0.0):
        """Return counts. `noise` is in the unit of `vectors`."""
        clean = np.linalg.solve(self.gain, np.transpose(vectors)).T + self.bias
        return clean + 1e3 * noise * self.rng.normal(size=clean.shape)

    def directions(self, count):
        vectors = self.rng.normal(size=(count, 3))
        return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)

    def tumble(self, count):
        """A smooth path over the whole sphere."""
        turn = np.linspace(0, 1, count)[:, None]
        rates = self.rng.uniform(40, 90, 3) * [1, 0.31, 0.13]
        return Rotation.from_euler("xyz", turn * rates).apply([0, 0.6, 0.8], inverse=True)

    def circle(self, axis, count, start=(0.6, 0.48, 0.64)):
        angles = np.linspace(0, 4 * np.pi, count)
        return Rotation.from_rotvec(np.outer(angles, axis)).apply(start)

    def poses(self, directions, still=150, moving=100, shake=0.2):
        """Gravity in still poses, and the hand's acceleration too on the way between them."""
        parts = [np.tile(directions[0], (still, 1))]
        for start, end in pairwise(directions):
            share = np.linspace(0, 1, moving)[:, None]
            bump = np.sin(np.pi * share)
            path = (1 - share) * start + share * end + 0.3 * bump * self.rng.normal(size=3)
            path /= np.linalg.norm(path, axis=1, keepdims=True)
            hand = shake * bump * (path + np.sin(20 * share) * self.rng.normal(size=3))
            parts += [path + hand, np.tile(end, (still, 1))]
        return np.vstack(parts)

    def error(self, calibration):
        """The largest error of a calibrated unit vector."""
        misses = calibration.apply(self.read(self.fourteen)) - self.fourteen
        return np.linalg.norm(misses, axis=1).max()

    def held(self, calibration):
        """Whether each 95 % interval holds the truth."""
        low, high = calibration.intervals().T
        return (low <= self.truth) & (self.truth <= high)


@pytest.fixture
def sensor():
    return Sensor.seeded(1)


@pytest.fixture
def sensors():
    """`sensors(500)` yields that many, each with a seed of its own."""
    return lambda count, **options: (Sensor.seeded(seed, **options) for seed in range(count))
