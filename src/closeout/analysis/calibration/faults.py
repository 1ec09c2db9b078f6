"""Faults of a sensor that show in its raw readings: a dead, a wrapped and a saturated axis."""

from __future__ import annotations

import numpy as np

from closeout.analysis.arrays import Array, Mask, Vectors
from closeout.analysis.calibration.coverage import AXES
from closeout.analysis.errors import AnalysisError

MOST_CLIPPED = 0.02
"""An axis that is at its limit for a larger share of the samples is refused."""

_LARGEST_READING = 1e100
_WORD = 2**16


def require_three_axes(readings: Vectors, fewest: int, *, may_be_flat: bool = False) -> Vectors:
    """Return the readings as floats, refusing too few, non-finite ones and a faulty axis."""
    # Every later step runs down a column.
    readings = np.asarray(readings, float, order="F")
    if readings.ndim != 2 or readings.shape[1] != 3:
        raise AnalysisError(f"readings must have the shape (n, 3), not {readings.shape}")
    if not np.all(np.abs(readings) < _LARGEST_READING):
        raise AnalysisError("some readings are not finite: leave those rows out")
    if len(readings) < fewest:
        raise AnalysisError(
            f"{len(readings)} samples are too few poses for this fit. Log at least {fewest}, "
            "with the sensor in a different direction for each"
        )
    if may_be_flat:
        return readings
    dead = [name for name, axis in zip(AXES, readings.T, strict=True) if not np.ptp(axis)]
    if len(dead) == 3:
        raise AnalysisError(
            "the readings never change: the sensor is dead, or was not turned. "
            "Check it, and turn it about each of x, y and z"
        )
    if dead:
        raise AnalysisError(
            f"the {dead[0]} axis never changes: it is dead or saturated, or the sensor was turned "
            f"about {dead[0]} only. Check it, and turn the sensor about "
            f"{' and about '.join(AXES.replace(dead[0], ''))} too"
        )
    for name, axis in zip(AXES, readings.T, strict=True):
        _refuse_wrapped(name, axis)
    return readings


def _refuse_wrapped(name: str, values: Array) -> None:
    """Refuse counts that leave one end of a 16-bit range and come back at the other."""
    if not 0.98 * _WORD < np.ptp(values) < _WORD:
        return
    thirds = (values - values.min()) // (_WORD / 3)
    # Spikes to full scale lie at the ends too, but each end has only one value.
    varied = all(len(np.unique(values[thirds == end])) > 5 for end in (0, 2))
    if (
        varied
        and not np.any(thirds == 1)
        and MOST_CLIPPED < np.mean(thirds == 0) < 1 - MOST_CLIPPED
    ):
        raise AnalysisError(
            f"the {name} axis jumps by {_WORD:,} counts: it overflows, or its sign was lost. "
            "Log signed numbers, in a range that is wide enough"
        )


def clipped_samples(readings: Vectors) -> Mask:
    """Mark samples that pile up at the end of an axis's range, and refuse a log full of them."""
    clipped = np.zeros(len(readings), bool)
    for axis, values in enumerate(np.ascontiguousarray(readings.T)):
        for signed in (values, -values):
            at_end = signed == signed.max()
            count = int(at_end.sum())
            if count < 5 or count == len(values):
                continue
            levels, counts = np.unique(np.sort(signed[~at_end])[-3 * count :], return_counts=True)
            # A still pose at the end of the range piles up too, but so do its other two axes.
            others_vary = len(np.unique(np.delete(readings[at_end][:5000], axis, 1))) > 9
            # A spike to full scale lies far from the other readings: an outlier, not a flat top.
            adjoins = signed.max() - levels[-1] < 0.5 * (levels[-1] - signed.min())
            if others_vary and adjoins and count > 4 * counts[-3:].max():
                clipped |= at_end
                if count > MOST_CLIPPED * len(values):
                    raise AnalysisError(
                        f"the {AXES[axis]} axis is saturated: {count:,} of {len(values):,} samples "
                        f"read {values[at_end][0]:g}. Choose a wider range, and log it again"
                    )
    return clipped
