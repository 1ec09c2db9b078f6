"""Rotations that name their two frames, and the angle conventions of flight software."""

from __future__ import annotations

import warnings
from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from closeout.analysis.arrays import Array, Matrix, Vector
from closeout.analysis.errors import AnalysisError

__all__ = ["FrameRotation", "angle_between", "axis_aligned_mountings", "orbit_frame", "tilt"]

ARCSEC = np.pi / 648_000

# A matrix printed to four decimals is this far from orthonormal.
_MATRIX_TOLERANCE = 3e-4


@dataclass(frozen=True)
class FrameRotation:
    """Takes a vector's components in the frame `source` to its components in `target`.

    They compose as matrices do, and only where the frames agree:
    ``tracker_to_body @ prism_to_tracker`` goes from the prism to the body.
    """

    source: str
    target: str
    rotation: Rotation

    @classmethod
    def from_mounting_angles(
        cls, source: str, target: str, yaw_rad: float, pitch_rad: float, roll_rad: float
    ) -> FrameRotation:
        """Build from intrinsic 3-2-1 angles: the matrix Rz(yaw) Ry(pitch) Rx(roll)."""
        return cls(source, target, Rotation.from_euler("ZYX", [yaw_rad, pitch_rad, roll_rad]))

    @classmethod
    def from_attitude_angles(
        cls, source: str, target: str, roll_rad: Array, pitch_rad: Array, yaw_rad: Array
    ) -> FrameRotation:
        """Build from intrinsic 2-1-3 angles, one set or many: Ry(pitch) Rx(roll) Rz(yaw)."""
        angles = np.stack([pitch_rad, roll_rad, yaw_rad], axis=-1)
        return cls(source, target, Rotation.from_euler("YXZ", angles))

    @classmethod
    def from_quaternion(cls, source: str, target: str, quaternion: Array) -> FrameRotation:
        """Build from x, y, z and w, and refuse four numbers that are far from unit length."""
        if not abs((length := np.linalg.norm(quaternion)) - 1) <= 0.01:
            raise AnalysisError(f"the quaternion has the length {length:.4g}, where 1 is needed.")
        return cls(source, target, Rotation.from_quat(quaternion))

    @classmethod
    def from_matrix(cls, source: str, target: str, matrix: Matrix) -> FrameRotation:
        """Build from a matrix, and refuse one that is a rotation by no more than its name."""
        matrix = np.asarray(matrix, dtype=float)
        defect = np.abs(matrix.T @ matrix - np.eye(3)).max()
        if not defect <= _MATRIX_TOLERANCE:
            raise AnalysisError(
                f"the matrix from {source} to {target} is not a rotation: its columns are "
                f"{defect:.2g} from orthonormal. Look for a mistyped digit or sign."
            )
        if np.linalg.det(matrix) < 0:
            raise AnalysisError(
                f"the matrix from {source} to {target} is a reflection: one frame is left-handed, "
                "or two axes are swapped."
            )
        return cls(source, target, Rotation.from_matrix(matrix))

    def mounting_angles(self) -> Array:
        """Return the 3-2-1 yaw, pitch and roll, in radians."""
        return self._euler("ZYX")

    def attitude_angles(self) -> Array:
        """Return the 2-1-3 roll, pitch and yaw, in radians."""
        return self._euler("YXZ")[..., [1, 0, 2]]

    def apply(self, vectors: Array) -> Array:
        """Return vectors given in `source` as they are in `target`."""
        return np.asarray(self.rotation.apply(np.array(vectors, dtype=float)))

    def inverse(self) -> FrameRotation:
        """Return the rotation from `target` to `source`."""
        return FrameRotation(self.target, self.source, self.rotation.inv())

    def __matmul__(self, first: FrameRotation) -> FrameRotation:
        if first.target != self.source:
            raise AnalysisError(
                f"cannot follow a rotation from {first.source} to {first.target} with one from "
                f"{self.source} to {self.target}: {first.target} is not {self.source}."
            )
        return FrameRotation(first.source, self.target, self.rotation * first.rotation)

    def _euler(self, sequence: str) -> Array:
        # Eight of the axis-aligned mountings are in gimbal lock. Any split of the angle is right.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Gimbal lock")
            return np.asarray(self.rotation.as_euler(sequence))


def axis_aligned_mountings(source: str, target: str) -> list[FrameRotation]:
    """Return the 24 ways to mount a unit with its axes along those of `target`."""
    return [FrameRotation(source, target, turn) for turn in Rotation.create_group("O")]


def orbit_frame(position_m: Array, velocity_m_s: Array) -> FrameRotation:
    """Return orbit to inertial: z to nadir, y against the orbit normal, x near the velocity.

    The velocity is square to nadir only on a circular orbit, so x is taken from the other two.
    """
    z = -unit(position_m)
    y = unit(np.cross(velocity_m_s, position_m))
    axes = np.stack([np.cross(y, z), y, z], axis=-1)
    return FrameRotation("orbit", "inertial", Rotation.from_matrix(axes))


def tilt(start: Array, end: Array) -> Rotation:
    """Return the smallest rotation that turns the direction `start` onto `end`."""
    start, end = unit(start), unit(end)
    scalar = 1 + np.sum(start * end, axis=-1, keepdims=True)
    if np.any(scalar < 1e-12):
        raise AnalysisError("the two directions are opposite, so no one tilt is the smallest.")
    return Rotation.from_quat(np.concatenate([np.cross(start, end), scalar], axis=-1))


def angle_between(first: Array, second: Array) -> Array:
    """Return the angle between vectors, in radians, without arccos's loss near zero."""
    across = np.linalg.norm(np.cross(first, second), axis=-1)
    return np.asarray(np.arctan2(across, np.sum(np.multiply(first, second), axis=-1)))


def unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def across(direction: Vector) -> Matrix:
    """Return two rows that complete `direction` to a right-handed frame; x and y for +z."""
    pole = np.array([0.0, 0.0, 1.0 if direction[2] >= 0 else -1.0])
    return np.asarray(tilt(pole, direction).apply([[1.0, 0.0, 0.0], [0.0, pole[2], 0.0]]))


def offsets_from(axis: Vector, directions: Array) -> Array:
    """Return unit vectors as pairs of angles across `axis`, whose length is the angle from it."""
    sideways = directions @ across(axis).T
    return np.asarray(sideways / np.sinc(angle_between(directions, axis) / np.pi)[:, None])
