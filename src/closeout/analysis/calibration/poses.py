"""Finds where a sensor lay still, in a log that also holds the motion between its poses."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from closeout.analysis.arrays import Array, Vectors

_BLOCK_SIZES = (5, 20, 80, 320)
_FEWEST_BLOCKS = 4
_QUIET = 4.0
"""A still block has at most this many times the variance of the quietest ones."""
_SAME_POSE = 0.1
"""Poses nearer than this share of the readings' reach, about 6°, count as one."""
_MOST_POSES = 500


@dataclass(frozen=True)
class Poses:
    """`labels` gives each sample's pose, counted from 0, and -1 while the sensor moves."""

    labels: NDArray[np.intp]
    count: int

    @property
    def still_share(self) -> float:
        return float(np.mean(self.labels >= 0))


def find_poses(readings: Vectors) -> Poses:
    """Return the distinct still poses. No sample rate is needed: several time scales are tried."""
    best = Poses(np.full(len(readings), -1), 0)
    thinned = readings[:: 1 + len(readings) // 20_000]
    reach = float(np.linalg.norm(np.ptp(np.quantile(thinned, [0.01, 0.99], axis=0), axis=0))) / 3
    for size, means, variances in reversed(list(_blocks(readings))):
        poses = _poses_in_blocks(len(readings), size, means, variances, reach)
        if (poses.count, poses.still_share) > (best.count, best.still_share + 0.1):
            best = poses
    return best


def _blocks(readings: Vectors) -> Iterator[tuple[int, Vectors, Array]]:
    """Yield each size of block, with the blocks' means and variances, pooled from the last."""
    means, squares, last = readings.T, np.zeros(len(readings)), 1
    for size in _BLOCK_SIZES:
        if len(readings) < 3 * _FEWEST_BLOCKS * size:
            return
        group, end = size // last, len(readings) // size * (size // last)
        members = [means[:, i:end:group] for i in range(group)]
        means = np.asarray(sum(members)) / group
        between = sum(np.square(member - means) for member in members)
        squares = squares[:end].reshape(-1, group) @ np.ones(group) + last * np.sum(between, axis=0)
        last = size
        yield size, means.T, squares / (size - 1)


def _poses_in_blocks(
    count: int, size: int, means: Vectors, variances: Array, reach: float
) -> Poses:
    limit = max(_QUIET * float(np.quantile(variances, 0.1)), (0.002 * reach) ** 2)
    labels = np.full(count, -1)
    if limit > (0.15 * reach) ** 2:
        return Poses(labels, 0)

    steps = np.sum(np.diff(means, axis=0) ** 2, axis=1)
    quiet = (variances[1:] <= limit) & (variances[:-1] <= limit) & (steps <= limit)
    starts, ends = np.flatnonzero(np.diff(quiet, prepend=False, append=False)).reshape(-1, 2).T
    # A hand also pauses for a moment where it turns back, but for much less time than in a pose.
    usual = np.sort(ends - starts)[-6:].min(initial=len(quiet))
    long_enough = ends - starts >= max(_FEWEST_BLOCKS - 1, usual / 8)
    centres = np.empty((0, 3))
    # The first and the last block of a run may hold the end of a motion.
    for start, end in zip(starts[long_enough] + 1, ends[long_enough], strict=True):
        if means[start:end].var(axis=0).sum() > limit / _QUIET:
            continue
        centre = means[start:end].mean(axis=0)
        near = np.flatnonzero(np.linalg.norm(centres - centre, axis=1) < _SAME_POSE * reach)
        labels[start * size : end * size] = near[0] if near.size else len(centres)
        centres = centres if near.size else np.vstack([centres, centre])
        if len(centres) > _MOST_POSES:
            return Poses(np.full(count, -1), 0)
    return Poses(labels, len(centres))
