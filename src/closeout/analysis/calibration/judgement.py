"""Whether a fit may be given at all, and what its user must be told."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from closeout.analysis.arrays import Array
from closeout.analysis.calibration.coverage import direction_name
from closeout.analysis.calibration.model import Fit, Role
from closeout.analysis.calibration.quadric import UndeterminedError

MOST_UNCERTAIN = 0.05
"""The largest standard uncertainty of the output, as a share of the field, where a gap is why."""
MOST_UNCERTAIN_WITHOUT_GAP = 0.15
MOST_RESIDUAL = 0.2
MOST_OUTLIERS = 0.2
GROSS_DEVIATIONS = 8.0
GROSS_SHARE = 0.02
"""An outlier is off by more than `GROSS_DEVIATIONS`, and by more than this share of the field."""

_NORMAL_80_PERCENT = 1.2816
_DOUBTFUL = 0.02
_WIDE_GAP_RAD = math.radians(70)


def gross_limit(residuals: Array, magnitude: float) -> float:
    """Return the size beyond which a residual is a fault of the sample, not noise."""
    deviation = float(np.quantile(np.abs(residuals), 0.8)) / _NORMAL_80_PERCENT
    return max(GROSS_DEVIATIONS * deviation, GROSS_SHARE * magnitude)


def judged(fit: Fit) -> Fit:
    """Return the fit with its warnings, or refuse it."""
    uncertainty = fit.worst_uncertainty / fit.magnitude
    gap = f"towards {direction_name(fit.coverage.gap_direction)}"
    outliers = fit.count(Role.OUTLIER) / (fit.count(Role.OUTLIER) + fit.count(Role.USED))
    if outliers > MOST_OUTLIERS or fit.rms_used > MOST_RESIDUAL * fit.magnitude:
        raise UndeterminedError(
            f"the readings do not follow the reference: they miss it by "
            f"{fit.rms_used / fit.magnitude:.1%}, with {outliers:.0%} of them set aside. "
            "Check the columns, the reference and its clock, and that nothing disturbed the sensor"
        )
    has_gap = fit.coverage.has_gap
    doubt = f"the calibrated vector is uncertain by {uncertainty:.1%} in the worst direction. " + (
        f"Turn the sensor so that the field or the spin also points {gap}, in the sensor's axes"
        if has_gap
        else "The directions are covered, so look in the residuals for noise, or for a drift"
    )
    if not uncertainty <= (MOST_UNCERTAIN if has_gap else MOST_UNCERTAIN_WITHOUT_GAP):
        raise UndeterminedError(doubt)
    warnings = []
    if uncertainty > _DOUBTFUL:
        warnings.append(doubt)
    elif fit.coverage.gap_rad > _WIDE_GAP_RAD:
        warnings.append(
            f"no sample is within {math.degrees(fit.coverage.gap_rad):.0f} deg of the direction "
            f"{direction_name(fit.coverage.gap_direction)}, so nothing tests the fit there"
        )
    if fit.held_out_rms is not None and fit.held_out_rms > 2 * fit.rms_used + 1e-6 * fit.magnitude:
        warnings.append(
            f"held-out samples miss by {fit.held_out_rms / fit.rms_used:.1f} times as much as "
            "fitted ones: trust the held-out figure"
        )
    return replace(fit, warnings=(*fit.warnings, *warnings))
