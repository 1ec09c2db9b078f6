"""How far to trust a least-squares fit whose residuals may be uneven, correlated or by pose."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from closeout.analysis.arrays import Array, Matrix
from closeout.analysis.calibration.least_squares import State, parts_of
from closeout.analysis.uncertainty import mean_of

_SERIES_LENGTHS = (4096, 200)
_ESSENTIAL = 0.95
"""A block with this share of what is known about some parameter cannot be held out."""


def correlation_length(series: Matrix) -> float:
    """Return over how many samples the rows of `series` stay correlated; 1 if they are white.

    Means of blocks are tested too, since a ripple or white noise can hide a slow wander.
    """
    found = np.ones(len(series))
    for points in _SERIES_LENGTHS:
        step = -(-series.shape[1] // points)
        for row, values in enumerate(series[:, : series.shape[1] // step * step]):
            mean = mean_of(values.reshape(-1, step) @ np.full(step, 1 / step))
            if mean.autocorrelated:
                found[row] = max(found[row], step * mean.count / mean.effective_count)
    # Among many rows, one often looks correlated by chance.
    return float(np.sort(found)[-2 if len(found) > 3 else -1])


def score_covariance(scores: Matrix, per_sample: int = 1) -> tuple[Matrix, float]:
    """Return the covariance of the sum of `scores`' columns, and its degrees of freedom.

    For correlated errors this is the estimate of Newey and West. `per_sample` is how many
    residuals each column holds.
    """
    unknowns, count = scores.shape
    length = correlation_length(scores)
    window = 1 if length == 1 else max(min(round(4 * length), count // 10), 1)
    spare = max(per_sample * count / length - unknowns, count / window / 2, 1.0)
    if window == 1:
        return scores @ scores.T * (1 + unknowns / spare), spare
    # Windows a fiftieth of their width apart say as much as all of them, in far less room.
    stride = 1 + window // 50
    ends = np.arange(1, count + window, stride)
    starts, ends = (ends - window).clip(0), ends.clip(max=count)
    sums = np.empty((unknowns, len(ends)))
    for row, score in zip(sums, scores, strict=True):
        running = np.concatenate([[0.0], np.cumsum(score)])
        row[:] = running[ends] - running[starts]
    # A triangular window misses some of the correlation's tail, and a fit absorbs some scatter.
    widening = (1 + (length - 1 / length) / (2 * window)) * (1 + unknowns / spare)
    return sums @ sums.T * stride / window * min(widening, 2.0), min(spare, count / window)


def sandwich(
    jacobian: Matrix, hessian: Matrix, residuals: Array, poses: NDArray[np.intp] | None
) -> tuple[Matrix, float]:
    """Return the covariance of the unknowns and its degrees of freedom. Overwrites `jacobian`."""
    inverse, unknowns = np.linalg.inv(hessian), len(hessian)
    if poses is None and len(residuals) < 10 * unknowns:
        spare = max(len(residuals) - unknowns, 1)
        return inverse * float(residuals @ residuals) / spare, spare
    if poses is None:
        leverages = np.concatenate(
            [
                np.einsum("pn,pn->n", inverse @ jacobian[:, part], jacobian[:, part]).clip(0, 0.9)
                for part in parts_of(len(residuals))
            ]
        )
        evened = residuals * np.sqrt((1 - leverages.mean()) / (1 - leverages))
        middle, freedom = score_covariance(np.multiply(jacobian, evened, out=jacobian))
        return inverse @ middle @ inverse, freedom

    counts = np.maximum(np.bincount(poses), 1)
    means = np.bincount(poses, residuals) / counts
    within = residuals - means[poses]
    sums = np.array([np.bincount(poses, row) for row in jacobian])
    middle, freedom = score_covariance(np.multiply(jacobian, within, out=jacobian))
    # What the poses' means miss by, beyond their noise, is an error that each pose has as a whole.
    free_shares = 1 - np.sum(inverse @ sums * sums, axis=0) / counts
    spare = len(np.unique(poses)) - unknowns
    excess = counts @ means**2 - spare * np.trace(inverse @ middle) / unknowns
    if spare > 0 and excess > 0:
        shared = excess / (counts @ free_shares) * sums @ sums.T
        share = np.trace(inverse @ shared) / np.trace(inverse @ (middle + shared))
        middle, freedom = middle + shared, 1 / (share**2 / spare + (1 - share) ** 2 / freedom)
    return inverse @ middle @ inverse, float(freedom)


def held_out_rms(state: State, poses: NDArray[np.intp] | None) -> float | None:
    """Return the RMS residual of each pose, or twentieth of the log, under a fit to the rest.

    Whole stretches are held out, since a sample's neighbours share its error.
    """
    blocks: Sequence[slice | NDArray[np.intp]]
    if poses is None:
        blocks, hessians = state.stretches, state.stretch_hessians
    else:
        order = np.argsort(poses, kind="stable")
        blocks = list(np.split(order, np.flatnonzero(np.diff(poses[order])) + 1))
        hessians = [state.hessian_of(block) for block in blocks]
    total = np.sum(hessians, axis=0)
    errors = []
    shares = np.linalg.eigvals(np.linalg.solve(total, np.array(hessians))).real.max(axis=1)
    for block, hessian, share in zip(blocks, hessians, shares, strict=True):
        if share < _ESSENTIAL:
            # One Newton step from the full fit is the fit without the block.
            jacobian, residuals = state.jacobian[:, block], state.residuals[block]
            step = np.linalg.solve(total - hessian, jacobian @ residuals)
            errors.append(residuals + step @ jacobian)
    if 2 * len(errors) < len(blocks):
        return None
    return state.problem.magnitude * float(np.sqrt(np.mean(np.concatenate(errors) ** 2)))
