"""Finds where a sensor lay still, in a log that also holds the motion between its poses."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from closeout.analysis.arrays import Vectors

_BLOCK_SIZES = (320, 80, 20, 5)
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
    for size in _BLOCK_SIZES:
        if len(readings) >= 3 * _FEWEST_BLOCKS * size:
            poses = _poses_in_blocks(readings, size, reach)
            if (poses.count, poses.still_share) > (best.count, best.still_share + 0.1):
                best = poses
    return best


def _poses_in_blocks(readings: Vectors, size: int, reach: float) -> Poses:
    axes = [axis[: len(axis) // size * size].reshape(-1, size) for axis in readings.T]
    means = np.column_stack([blocks @ np.full(size, 1 / size) for blocks in axes])
    scatters = (blocks - mean[:, None] for blocks, mean in zip(axes, means.T, strict=True))
    variances = np.sum([np.einsum("bs,bs->b", each, each) for each in scatters], 0) / (size - 1)
    limit = max(_QUIET * float(np.quantile(variances, 0.1)), (0.002 * reach) ** 2)
    labels = np.full(len(readings), -1)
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
            return Poses(np.full(len(readings), -1), 0)
    return Poses(labels, len(centres))
