"""Calibrates an accelerometer in free fall, against the acceleration that a spin gives it."""

from __future__ import annotations

import numpy as np

from closeout.analysis.arrays import Array, Matrix, Vector, Vectors
from closeout.analysis.calibration.covariance import score_covariance
from closeout.analysis.calibration.coverage import coverage_of, direction_name
from closeout.analysis.calibration.faults import require_three_axes
from closeout.analysis.calibration.judgement import gross_limit, judged
from closeout.analysis.calibration.magnitude import as_reference, raw_roles
from closeout.analysis.calibration.model import (
    Calibration,
    Fit,
    GainModel,
    Role,
    elements,
    gain_terms,
    lengths,
    rms,
)
from closeout.analysis.errors import AnalysisError

_SLOPE_WINDOW_S = 1.0
_HELD_OUT_BLOCKS = 20


def spin_acceleration(
    rates_rad_s: Vectors, lever_arm_m: Vector, times_s: Array | None = None
) -> Vectors:
    """Return ω × (ω × r) + ω̇ × r in m/s², at `lever_arm_m` from the centre of mass.

    Without times the spin is taken as steady.
    """
    acceleration = np.cross(rates_rad_s, np.cross(rates_rad_s, lever_arm_m))
    if times_s is None:
        return acceleration
    if not np.all(np.diff(times_s) >= 0):
        raise AnalysisError("the times must rise")
    # The mean just after less the mean just before: a plain difference would amplify the noise.
    rows = np.arange(len(times_s))
    first = np.minimum(np.searchsorted(times_s, times_s - _SLOPE_WINDOW_S), np.maximum(rows - 1, 0))
    last = np.maximum(np.searchsorted(times_s, times_s + _SLOPE_WINDOW_S, "right"), rows + 2)
    last = np.minimum(last, len(rows))
    series = np.column_stack([times_s - times_s[0], rates_rad_s])
    sums = np.vstack([np.zeros(4), np.cumsum(series, axis=0)])
    change = (sums[last] - sums[rows]) / (last - rows)[:, None]
    change -= (sums[rows + 1] - sums[first]) / (rows + 1 - first)[:, None]
    slopes = change[:, 1:] / np.where(change[:, :1] > 1e-9, change[:, :1], np.inf)
    return np.asarray(acceleration + np.cross(slopes, lever_arm_m))


def fit_centripetal(
    readings: Vectors,
    rates_rad_s: Vectors,
    lever_arm_m: Vector,
    times_s: Array | None = None,
    *,
    lever_arm_uncertainty_m: float = 0.0,
    model: GainModel = "full",
) -> Fit:
    """Fit n = G (m - b), in m/s², to `spin_acceleration`. All vectors are in the sensor's axes."""
    terms = gain_terms(model)
    readings = require_three_axes(readings, 12)
    rates_rad_s = require_three_axes(rates_rad_s, 12, may_be_flat=True)
    expected = spin_acceleration(rates_rad_s, np.asarray(lever_arm_m, float), times_s)
    if not expected.any():
        raise AnalysisError("the spin gives the sensor no acceleration: check the lever arm")
    reference = as_reference(lengths(expected), len(readings))
    roles = raw_roles(readings, reference)
    scale = rms(reference)
    _require_three_directions(expected[roles == Role.USED] / scale)

    # The noise is in the readings, so they are fitted as m = S a + b, and G is the inverse of S.
    design = _design(expected / scale, terms)
    used = roles == Role.USED
    for _ in range(5):
        rows = design[used].reshape(-1, design.shape[2])
        inverse = np.linalg.inv(rows.T @ rows)
        unknowns = inverse @ rows.T @ readings[used].ravel()
        errors = readings - design @ unknowns
        sensitivity = np.tensordot(unknowns[:-3], terms, 1)
        limit = gross_limit(lengths(errors), abs(np.trace(sensitivity)) / 3) / 2
        fitted, used = used, (roles == Role.USED) & (lengths(errors) <= limit)
    if np.linalg.eigvalsh(sensitivity)[0] <= 0:
        raise AnalysisError(
            "the readings do not grow with the spin's acceleration on every axis. Check the sign "
            "of the lever arm, and that the gyro's axes are the accelerometer's"
        )
    scores = np.einsum("nip,ni->pn", design[fitted], errors[fitted])
    middle, freedom = score_covariance(scores, per_sample=3)
    covariance = inverse @ middle @ inverse
    for axis in np.eye(3) * lever_arm_uncertainty_m:
        moved = spin_acceleration(rates_rad_s, axis, times_s)[fitted] / scale
        change = inverse @ rows.T @ (moved @ sensitivity).ravel()
        covariance += np.outer(change, change)

    gain = scale * np.linalg.inv(sensitivity)
    slopes = np.zeros((9, len(unknowns)))
    slopes[:6, :-3], slopes[6:, -3:] = -elements(gain @ terms @ gain).T / scale, np.eye(3)
    calibration = Calibration(gain, unknowns[-3:], slopes @ covariance @ slopes.T, freedom)
    held_out = _held_out_errors(design[fitted], errors[fitted]) @ gain + expected[fitted]
    fit = Fit(
        calibration,
        reference,
        before=lengths(readings) - reference,
        after=lengths(calibration.apply(readings)) - reference,
        roles=np.where((roles == Role.USED) & ~fitted, np.int8(Role.OUTLIER), roles),
        held_out_rms=rms(lengths(held_out) - reference[fitted]),
        coverage=coverage_of(expected[fitted & (reference > 0.1 * scale)]),
    )
    return judged(fit)


def _design(accelerations: Vectors, terms: Array) -> Array:
    by_gain = np.tensordot(accelerations, terms, (1, 2)).transpose(0, 2, 1)
    return np.concatenate([by_gain, np.broadcast_to(np.eye(3), (len(by_gain), 3, 3))], axis=2)


def _require_three_directions(accelerations: Vectors) -> None:
    variances, axes = np.linalg.eigh(np.cov(accelerations.T))
    # Noise in the gyro spreads the acceleration too, but differs from each sample to the next.
    noise = np.median(np.abs(np.diff(accelerations @ axes[:, 0]))) ** 2
    spread = (
        np.quantile(np.abs((accelerations - accelerations.mean(axis=0)) @ axes[:, 0]), 0.9) ** 2
    )
    if spread < 1e-4 or (variances[0] < 0.003 and spread < 30 * noise):
        raise AnalysisError(
            f"the acceleration never changes along {direction_name(axes[:, 0]).lstrip('+-')}. "
            "Spin about three axes in turn, none along the lever arm, each at two rates or more"
        )


def _held_out_errors(design: Array, errors: Vectors) -> Vectors:
    """Return the errors of each twentieth of the log, under a fit to the rest."""
    count = min(_HELD_OUT_BLOCKS, len(errors))
    blocks = [block.reshape(-1, design.shape[2]) for block in np.array_split(design, count)]
    total: Matrix = np.sum([block.T @ block for block in blocks], axis=0)
    held_out = [
        own.ravel() + block @ np.linalg.lstsq(total - block.T @ block, block.T @ own.ravel())[0]
        for block, own in zip(blocks, np.array_split(errors, count), strict=True)
    ]
    return np.concatenate(held_out).reshape(-1, 3)
