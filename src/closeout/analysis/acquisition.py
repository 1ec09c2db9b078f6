"""A tracked beacon in a camera: how far off it is, how steady, and whether it is seen."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation
from scipy.special import betaincinv

from closeout.analysis.arrays import Array, Vectors
from closeout.analysis.camera import BORESIGHT, Camera
from closeout.analysis.mounting import angle_between, offsets_from
from closeout.analysis.pointing import index_series

__all__ = ["Track", "Tracking", "beacon_track", "judge_tracking", "least_probability"]

_SAMPLES_A_PERIOD = 4


class Track(NamedTuple):
    """The beacon in the camera's frame."""

    time_s: Array
    beacon: Vectors
    speed_rad_s: Array


@dataclass(frozen=True)
class Tracking:
    """The worst of one pass."""

    absolute_rad: float
    """From the camera's centre to the beacon."""
    relative_rad: float
    """From the beacon's mean place over one period of the steering loop: ECSS's RPE."""
    longest_view_s: float
    """The longest that the beacon stays on the sensor without a break."""


def beacon_track(
    time_s: Array,
    attitude: Rotation,
    rate_rad_s: Vectors,
    line_of_sight: Vectors,
    camera_to_body: Rotation,
) -> Track:
    """Return the track that a body's attitudes and rates give an inertial line of sight."""
    in_body = attitude.inv().apply(line_of_sight)
    sweep = attitude.inv().apply(np.gradient(line_of_sight, time_s, axis=0, edge_order=2))
    speed = np.linalg.norm(sweep - np.cross(rate_rad_s, in_body), axis=1)
    return Track(time_s, in_body @ camera_to_body.as_matrix(), speed)


def judge_tracking(track: Track, camera: Camera, loop_period_s: float) -> Tracking:
    time_s, beacon, speed_rad_s = track
    if loop_period_s < _SAMPLES_A_PERIOD * np.diff(time_s).max():
        # No point is further from its mean than half a period at the highest speed.
        relative = speed_rad_s * loop_period_s / 2
    else:
        offsets = offsets_from(BORESIGHT, beacon)
        relative = np.hypot(*index_series("RPE", time_s, offsets, window_s=loop_period_s).T)
    changes = np.flatnonzero(np.diff(camera.sees(beacon), prepend=False, append=False))
    views_s = time_s[changes[1::2] - 1] - time_s[changes[0::2]]
    return Tracking(
        float(angle_between(beacon, BORESIGHT).max()),
        float(relative.max()),
        float(views_s.max(initial=0.0)),
    )


def least_probability(successes: int, trials: int, confidence: float = 0.95) -> float:
    """Return Clopper and Pearson's one-sided lower bound on a probability."""
    return (
        float(betaincinv(successes, trials - successes + 1, 1 - confidence)) if successes else 0.0
    )
