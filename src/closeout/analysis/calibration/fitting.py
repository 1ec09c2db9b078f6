"""One fit to chosen samples: a start, the minimum without gross outliers, and its covariance."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from closeout.analysis.arrays import Array, Mask, Vectors
from closeout.analysis.calibration.covariance import held_out_rms, sandwich
from closeout.analysis.calibration.coverage import coverage_of
from closeout.analysis.calibration.judgement import gross_limit, judged
from closeout.analysis.calibration.least_squares import Problem, State, minimise, without_noise_bias
from closeout.analysis.calibration.model import Calibration, Fit, Role, lengths, rms, rows_of
from closeout.analysis.calibration.poses import Poses
from closeout.analysis.calibration.quadric import (
    UndeterminedError,
    balanced_sample,
    first_ellipsoid,
)

_MATERIAL_BIAS = 2e-3
_LARGE_BIAS = 0.04
_LEFT_BY_CORRECTION = 0.15
"""The correction is of second order, and rests on an estimate of the noise."""


def fit_samples(
    readings: Vectors,
    reference: Array,
    terms: Array,
    roles: NDArray[np.int8],
    poses: Poses | None = None,
    reference_slope: Array | None = None,
) -> Fit:
    """Fit the samples whose role is `USED`, less any gross outliers among them.

    `reference_slope` is how the reference changes with one more unknown, such as a clock's
    offset, whose doubt then widens the covariance.
    """
    candidates = roles == Role.USED
    if candidates.sum() < len(terms) + 5:
        raise UndeterminedError("too few samples are left. Log the sensor in more directions")
    typical = np.flatnonzero(candidates)[balanced_sample(rows_of(readings, candidates))]
    start = first_ellipsoid(readings, reference, terms, typical)
    state, noise_bias, used = _minimum_without_outliers(
        start, readings, reference, terms, candidates, typical
    )
    labels = None if poses is None else poses.labels[used]
    held_out = held_out_rms(state, labels)
    slope = None if reference_slope is None else reference_slope[used] / state.problem.magnitude
    calibration = _with_covariance(state, noise_bias, labels, slope)
    magnitude = state.problem.magnitude
    del state
    calibrated = calibration.apply(readings)
    fit = Fit(
        calibration,
        reference,
        before=lengths(readings) - reference,
        after=lengths(calibrated) - reference,
        roles=np.where(candidates & ~used, np.int8(Role.OUTLIER), roles),
        held_out_rms=held_out,
        coverage=coverage_of(rows_of(calibrated, used & (reference > 0.1 * magnitude))),
        poses=poses.count if poses else 0,
    )
    return judged(fit)


def _minimum_without_outliers(
    calibration: Calibration,
    readings: Vectors,
    reference: Array,
    terms: Array,
    candidates: Mask,
    typical: NDArray[np.intp],
) -> tuple[State, Array, Mask]:
    used = np.zeros(len(readings), bool)
    state: State | None = None
    for _ in range(5):
        if state and used.all():
            residuals = state.problem.magnitude * state.residuals
        else:
            residuals = lengths(calibration.apply(readings)) - reference
        limit = gross_limit(residuals[typical], rms(reference[typical]))
        # With few samples to spare, the fit's own scatter says too little about the noise.
        near = candidates & ((np.abs(residuals) <= limit) | (candidates.sum() < 3 * len(terms) + 9))
        if np.array_equal(near, used):
            break
        used = near
        # A long log has no room for the last round's state beside the next one.
        state = None
        problem, start = Problem.around(
            calibration, rows_of(readings, used), rows_of(reference, used), terms
        )
        state, noise_bias = _settled(problem, start)
        calibration = state.calibration()
    assert state is not None
    return state, noise_bias, used


def _settled(problem: Problem, start: Array) -> tuple[State, Array]:
    """Return the solution, and the bias that noise in the readings may have left in it."""
    try:
        state = minimise(problem, start)
    except UndeterminedError:
        # On part of a sphere, noise can leave the cost no minimum near the truth.
        corrected = without_noise_bias(State(problem, start))
    else:
        bias = _noise_bias(state)
        size = np.abs(bias).max()
        # A gap magnifies the bias. Without one, the least residual is worth more than its removal.
        if size < _MATERIAL_BIAS or (
            size < _LARGE_BIAS and not coverage_of(state.directions.T).has_gap
        ):
            return state, bias
        corrected = without_noise_bias(state)
    return corrected, _LEFT_BY_CORRECTION * _noise_bias(corrected)


def _noise_bias(state: State) -> Array:
    curvature = state.jacobian @ state.jacobian.T
    return np.asarray(np.linalg.lstsq(curvature, -state.noise_score(state.white_variances()))[0])


def _with_covariance(
    state: State, noise_bias: Array, poses: NDArray[np.intp] | None, reference_slope: Array | None
) -> Calibration:
    """Return the state's calibration. To spare memory, this uses up its Jacobian."""
    jacobian, hessian = state.jacobian, state.hessian
    if reference_slope is not None and reference_slope.any():
        along = reference_slope / np.linalg.norm(reference_slope)
        shared = jacobian @ along
        for row, share in zip(jacobian, shared, strict=True):
            row -= share * along
        hessian = hessian - np.outer(shared, shared)
    covariance, freedom = sandwich(jacobian, hessian, state.residuals, poses)
    return state.calibration(covariance + np.outer(noise_bias, noise_bias), freedom)
