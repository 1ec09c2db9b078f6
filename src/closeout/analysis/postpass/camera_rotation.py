"""The camera-to-body rotation that flown passes show, and its trend with temperature."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation
from scipy.special import ndtri, stdtrit

from closeout.analysis.arrays import Array, Mask, Matrix, Vector
from closeout.analysis.camera import BORESIGHT
from closeout.analysis.errors import AnalysisError
from closeout.analysis.mounting import FrameRotation, across, unit
from closeout.analysis.postpass.errors import PassErrors

BLOCK_S = 10.0
"""Samples are averaged over this long, because an attitude filter's errors are not white."""
OBSERVABLE_RAD = np.radians(0.1)
"""An axis whose standard uncertainty would be larger is held at its configured value."""
_LEAST_TEMPERATURE_SPAN_K = 2.0
_OUTLIER_SIGMAS = 6.0


@dataclass(frozen=True)
class CameraEstimate:
    """A camera's rotation in flight. Small turns are about the rows of `axes`."""

    camera_to_body: FrameRotation
    axes: Matrix
    """In the body frame: two rows across the beacon's mean line of sight, then that line."""
    correction_rad: Vector
    """The turn from the configured rotation to this one."""
    covariance_rad2: Matrix
    """3 × 3. An unobservable axis has an infinite variance."""
    roll_observable: bool
    """Whether the beacon moved far enough over the sensor to show a turn about the third axis."""
    pass_scatter_rad: Array | None
    """How far whole passes may differ beyond noise. None with too few passes to tell, and the
    covariance then holds only the noise within them."""
    reference_temperature_k: float | None
    trend_rad_k: Array | None
    """The turn about the first two axes for each kelvin above the reference."""
    trend_uncertainty_rad_k: Array | None
    outliers: int
    """Samples left out as false detections."""

    @property
    def centre(self) -> Vector:
        """The camera's centre in the body frame."""
        return self.camera_to_body.apply(BORESIGHT)

    @property
    def uncertainty_rad(self) -> Vector:
        return np.sqrt(np.diag(self.covariance_rad2))


def estimate_camera_rotation(
    passes: Sequence[PassErrors], configured: FrameRotation
) -> CameraEstimate:
    """Fit the rotation that takes each detection onto the station's true line of sight."""
    seen = configured.apply(np.concatenate([each.seen_in_camera for each in passes]))
    expected = np.concatenate([each.expected_in_body for each in passes])
    owner = np.concatenate([np.full(len(each.utc_s), n) for n, each in enumerate(passes)])
    block = np.concatenate([(each.utc_s - each.utc_s[0]) // BLOCK_S for each in passes])
    kept = np.concatenate([_plausible(each.misalignment_rad) for each in passes])
    keys, group = np.unique(np.column_stack([owner, block])[kept], axis=0, return_inverse=True)
    seen, expected, block_owner = seen[kept], expected[kept], keys[:, 0].astype(int)
    if len(keys) < len(passes) + 3:
        raise AnalysisError(
            "the detections are too few to show their own scatter: "
            f"about {4 * BLOCK_S:.0f} s of them are needed."
        )

    temperatures = [each.temperature_k for each in passes if each.temperature_k is not None]
    warmth, reference = None, None
    # Between two passes, a trend cannot be told from any other difference.
    if len(temperatures) == len(passes) > 2:
        kelvins = _means(np.concatenate(temperatures)[kept], group)
        if np.ptp(kelvins) >= _LEAST_TEMPERATURE_SPAN_K:
            reference = float(kelvins.mean())
            warmth = kelvins - reference

    sight = unit(seen.mean(axis=0))
    axes = np.vstack([across(sight), sight])
    seen, expected = seen @ axes.T, expected @ axes.T

    def fit(with_roll: bool) -> tuple[Rotation, Array, Matrix, Array | None]:
        turn = Rotation.identity()
        for _ in range(3):
            misses = _means(turn.inv().apply(expected) - seen, group)[:, :2]
            design = _design(_means(seen, group), warmth, with_roll)
            solution, covariance, scatter = _solve(design, misses, block_owner)
            turn = turn * Rotation.from_rotvec([*solution[:2], solution[-1] if with_roll else 0.0])
        return turn, solution, covariance, scatter

    turn, solution, covariance, scatter = fit(with_roll=False)
    observable = False
    if np.ptp(_means(seen, group)[:, :2], axis=0).max() > 1e-4:
        rolled = fit(with_roll=True)
        if observable := bool(rolled[2][-1, -1] < OBSERVABLE_RAD**2):
            turn, solution, covariance, scatter = rolled

    full = np.diag([0.0, 0.0, np.inf])
    angles = [0, 1, -1] if observable else [0, 1]
    full[np.ix_(angles, angles)] = covariance[np.ix_(angles, angles)]
    rotation = Rotation.from_rotvec(turn.as_rotvec() @ axes) * configured.rotation
    return CameraEstimate(
        camera_to_body=FrameRotation(configured.source, configured.target, rotation),
        axes=axes,
        correction_rad=turn.as_rotvec(),
        covariance_rad2=full,
        roll_observable=observable,
        pass_scatter_rad=None if scatter is None else scatter[::-1],
        reference_temperature_k=reference,
        trend_rad_k=None if warmth is None else solution[2:4],
        trend_uncertainty_rad_k=None if warmth is None else np.sqrt(np.diag(covariance)[2:4]),
        outliers=int(np.count_nonzero(~kept)),
    )


def _plausible(misalignment_rad: Array) -> Mask:
    offsets = np.abs(misalignment_rad - np.median(misalignment_rad, axis=0))
    deviations = 1.4826 * np.median(offsets, axis=0) + 1e-6
    return np.asarray(np.all(offsets < _OUTLIER_SIGMAS * deviations.max(), axis=1))


def _means(values: Array, group: NDArray[np.intp]) -> Array:
    sums = np.zeros((group.max() + 1, *values.shape[1:]))
    np.add.at(sums, group, values)
    return np.asarray((sums.T / np.bincount(group)).T)


def _design(seen: Array, warmth: Array | None, with_roll: bool) -> Array:
    """Return how each unknown moves each direction: shape (blocks, 2, unknowns)."""
    about_x, about_y, about_z = (np.cross(axis, seen)[:, :2] for axis in np.eye(3))
    columns = [about_x, about_y]
    if warmth is not None:
        columns += [about_x * warmth[:, None], about_y * warmth[:, None]]
    return np.stack([*columns, about_z] if with_roll else columns, axis=-1)


def _solve(
    design: Array, misses: Array, owner: NDArray[np.intp]
) -> tuple[Array, Matrix, Array | None]:
    """Solve with noise in each block and an offset of each whole pass: a random-effects model.

    Thousands of samples of one pass share its tracker bias and its thermal state. Taken as
    independent, they would claim a precision that the next pass would refute.
    """
    unknowns, counts = design.shape[-1], np.bincount(owner)[:, None]
    pass_design, pass_misses = _means(design, owner), _means(misses, owner)

    def residuals(rows: Array, values: Array) -> Array:
        return np.asarray(
            values - rows @ np.linalg.lstsq(rows.reshape(-1, unknowns), values.ravel(), 1e-9)[0]
        )

    per_axis = unknowns / 2
    within = residuals(design - pass_design[owner], misses - pass_misses[owner])
    noise = np.sum(within**2, axis=0) / max(len(owner) - len(counts) - per_axis + 1, 1) + 1e-20
    offsets = None
    if (freedom := len(counts) - per_axis) >= 1:
        between = np.sum(residuals(pass_design, pass_misses) ** 2, axis=0)
        # A few passes may agree by chance. Student's t keeps two deviations worth 95 %.
        widening = (stdtrit(freedom, 0.975) / ndtri(0.975)) ** 2
        offsets = np.maximum(widening * between / freedom - noise * np.mean(1 / counts), 0)

    # Taking away this share of each pass's mean leaves errors that are independent.
    share = 1 - np.sqrt(noise / (noise + counts * (0.0 if offsets is None else offsets)))
    rows = (design - (share[..., None] * pass_design)[owner]) / np.sqrt(noise)[:, None]
    values = (misses - (share * pass_misses)[owner]) / np.sqrt(noise)
    inverse = np.linalg.pinv(rows.reshape(-1, unknowns), rcond=1e-14)
    solution, covariance = inverse @ values.ravel(), inverse @ inverse.T
    # Where passes disagree and are too few to say how, the misfit still widens the covariance.
    misfit = np.sum((values - rows @ solution) ** 2) / max(values.size - unknowns, 1)
    return solution, covariance * max(misfit, 1.0), None if offsets is None else np.sqrt(offsets)
