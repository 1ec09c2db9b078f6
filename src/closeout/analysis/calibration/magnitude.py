"""Calibrates a three-axis sensor against the known length of what it measures."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from closeout.analysis.arrays import Array, Vectors
from closeout.analysis.calibration.faults import clipped_samples, require_three_axes
from closeout.analysis.calibration.fitting import fit_samples
from closeout.analysis.calibration.judgement import judged
from closeout.analysis.calibration.model import (
    PARAMETER_NAMES,
    Calibration,
    Fit,
    GainModel,
    Role,
    gain_terms,
    lengths,
)
from closeout.analysis.calibration.poses import Poses, find_poses
from closeout.analysis.calibration.quadric import UndeterminedError
from closeout.analysis.errors import AnalysisError

Samples = Literal["auto", "still", "all"]
"""Which samples to fit. `auto` leaves out the motion between poses where it spoils the fit."""

_USUAL_CROSS_GAIN = 0.02
"""The cross-axis sensitivity that datasheets of MEMS sensors commonly allow."""


def fit_magnitude(
    readings: Vectors,
    reference: ArrayLike = 1.0,
    *,
    model: GainModel = "full",
    samples: Samples = "auto",
) -> Fit:
    """Fit n = G (m - b), with G symmetric and positive, so that `|n|` equals `reference`.

    `readings` are in the order taken, in any unit. `reference` is one length, or one for each
    reading, and n takes its unit. Readings that cannot determine the fit raise `AnalysisError`.
    """
    terms = gain_terms(model)
    readings = require_three_axes(readings, len(terms) + 5)
    expected = as_reference(reference, len(readings))
    roles = raw_roles(readings, expected)
    if samples == "all" or (samples == "auto" and np.ptp(expected) > 0):
        return fit_samples(readings, expected, terms, roles)

    poses = find_poses(readings)
    if samples == "auto" and (poses.count < 3 or poses.still_share < 0.15):
        return fit_samples(readings, expected, terms, roles)
    try:
        on_poses = _fit_poses(readings, expected, terms, roles, poses)
    except UndeterminedError as too_few:
        # A magnetometer's motion can make up for missing poses. An accelerometer's cannot.
        try:
            on_all = fit_samples(readings, expected, terms, roles)
        except UndeterminedError:
            raise too_few from None
        if samples == "still" or not _motion_is_clean(on_all, poses):
            raise too_few from None
        return on_all
    if samples == "auto" and _motion_is_clean(on_poses, poses) and poses.still_share < 0.8:
        return fit_samples(readings, expected, terms, roles)
    return on_poses


def as_reference(reference: ArrayLike, count: int) -> Array:
    lengths_given = np.asarray(reference, float)
    if lengths_given.shape not in ((), (count,)):
        raise AnalysisError(f"give one reference, or one for each of the {count:,} readings")
    if not (
        np.all((lengths_given >= 0) & (lengths_given < 1e100)) and lengths_given.max() > 1e-100
    ):
        raise AnalysisError("the reference is a length: it must be finite, and above zero")
    return np.broadcast_to(lengths_given, count)


def raw_roles(readings: Vectors, reference: Array) -> NDArray[np.int8]:
    """Set aside what needs no fit to be seen: clipped samples, and the zeros of a failed read."""
    roles = np.zeros(len(readings), np.int8)
    roles[~readings.any(axis=1) & (reference > 0.1 * reference.max())] = Role.OUTLIER
    roles[clipped_samples(readings)] = Role.CLIPPED
    return roles


def _fit_poses(
    readings: Vectors, reference: Array, terms: Array, roles: NDArray[np.int8], poses: Poses
) -> Fit:
    unknowns = len(terms) + 3
    simpler = ", or fit the diagonal model" if unknowns == 9 and poses.count >= 6 else ""
    advice = f"Hold the sensor still on each of its 6 faces and on its 8 corners{simpler}"
    if poses.count < unknowns:
        raise UndeterminedError(
            f"too few poses: the log holds {poses.count} still ones, and the fit has {unknowns} "
            f"unknowns. {advice}"
        )
    roles = np.where((roles == Role.USED) & (poses.labels < 0), np.int8(Role.MOVING), roles)
    try:
        fit = fit_samples(readings, reference, terms, roles, poses)
    except UndeterminedError as error:
        if unknowns == 9 and (partial := _fit_but_one_term(readings, reference, roles, poses)):
            return partial
        message = f"in the log's {poses.count} still poses, {error}{simpler}"
        raise UndeterminedError(message) from None
    if poses.count == unknowns:
        unchecked = "there are only as many poses as unknowns, so nothing checks the fit"
        return replace(fit, warnings=(*fit.warnings, unchecked))
    return fit


def _fit_but_one_term(
    readings: Vectors, reference: Array, roles: NDArray[np.int8], poses: Poses
) -> Fit | None:
    """Fit poses that are never tilted between two of the axes, and so cannot show their term."""
    fits = {}
    for held in (3, 4, 5):
        with suppress(UndeterminedError):
            terms = np.delete(gain_terms("full"), held, axis=0)
            fits[held] = fit_samples(readings, reference, terms, roles, poses)
    ranked = sorted(fits, key=lambda held: fits[held].worst_uncertainty)
    doubts = [fits[held].worst_uncertainty for held in ranked]
    # If holding another term does nearly as well, what is missing is a mix of them.
    if not ranked or any(doubt < 3 * doubts[0] for doubt in doubts[1:]):
        return None
    held, fit = ranked[0], fits[ranked[0]]
    parameters = fit.calibration.parameters
    doubt = max(_USUAL_CROSS_GAIN * parameters[:3].mean(), np.abs(parameters[3:6]).max())
    change = doubt * _change_with(held, fit.calibration, readings[fit.used])
    covariance = fit.calibration.covariance + np.outer(change, change)
    name = PARAMETER_NAMES[held]
    warning = (
        f"no pose is tilted between {name[1]} and {name[2]}, so {name} is not measured: it is "
        f"held at zero, with an assumed uncertainty of {doubt / parameters[:3].mean():.0%} of the "
        "gain. Add such a pose"
    )
    calibration = replace(fit.calibration, covariance=covariance)
    widened = replace(fit, calibration=calibration, warnings=(warning,))
    # The assumption may stand for its own term, but the other parameters must not rest on it.
    if widened.worst_uncertainty > 1.5 * doubt / parameters[:3].mean() * fit.magnitude:
        return None
    with suppress(UndeterminedError):
        return judged(widened)
    return None


def _change_with(held: int, calibration: Calibration, readings: Vectors) -> Array:
    """Return how all nine parameters move when the `held` one is given another value."""
    outputs = calibration.apply(readings)
    directions = outputs / lengths(outputs)[:, None]
    moments = directions[:, :, None] * (readings - calibration.bias)[:, None]
    slopes = np.hstack(
        [
            np.tensordot(moments, gain_terms("full"), ((1, 2), (1, 2))),
            -directions @ calibration.gain,
        ]
    )
    others = np.delete(slopes, held, axis=1)
    sizes = np.linalg.norm(others, axis=0)
    return np.insert(np.linalg.lstsq(others / sizes, -slopes[:, held])[0] / sizes, held, 1.0)


def _motion_is_clean(fit: Fit, poses: Poses) -> bool:
    """Tell whether the moving samples fit about as well as the still ones."""
    errors, still = np.abs(fit.after), poses.labels >= 0
    if still.all():
        return False
    moving, resting = (float(np.quantile(errors[rows], 0.9)) for rows in (~still, still))
    return moving <= 1.5 * resting + 1e-6 * fit.magnitude
