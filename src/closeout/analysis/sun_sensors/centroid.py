"""Where the light from a slit falls on a line of pixels."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike, NDArray

from closeout.analysis.arrays import Array
from closeout.analysis.errors import AnalysisError

_WIDEST_DIP_PX = 8
_FLAT_TOP_PX = 4


class Peak(IntEnum):
    """What an image shows. Only the first two give a position."""

    GOOD = 0
    SATURATED = 1
    MISSING = 2
    AT_EDGE = 3
    SEVERAL = 4


@dataclass(frozen=True)
class Spots:
    """For each image: the spot's middle, counted from pixel 0 and NaN if unknown, and its peak."""

    position_px: Array
    intensity: Array
    peak: NDArray[np.int8]


def line_centroids(
    images: ArrayLike,
    threshold: float | None = None,
    *,
    fraction: float = 0.7,
    full_scale: float | None = None,
) -> Spots:
    """Return the mean index of the pixels that reach `fraction` of each image's peak.

    `images` has a row for each. A peak must pass `threshold`, by default eight deviations of the
    noise above the dark level. Heights count from the dark level, the image's median: from zero,
    70 % of a weak peak would take in the whole line. A flat top, or one at `full_scale`, is
    saturated, and its middle still gives the position.
    """
    pixels = np.atleast_2d(np.asarray(images, float))
    if pixels.ndim != 2 or pixels.shape[1] < 16 or not np.isfinite(pixels).all():
        raise AnalysisError("each image must be a row of 16 or more finite pixel values")
    if not 0 < fraction < 1:
        raise AnalysisError("the fraction of the peak must be between 0 and 1")
    dark = np.median(pixels, axis=1)
    if threshold is None:
        noise = np.quantile(np.abs(pixels - dark[:, None]), 0.68, axis=1)
        floor = dark + 8 * np.maximum(noise, 0.5 * np.all(pixels == np.rint(pixels), axis=1))
    else:
        floor = np.maximum(dark, threshold)
    # The median of three neighbours drops a lone hot or dead pixel, and leaves a flank as it is.
    padded = np.pad(pixels, ((0, 0), (1, 1)), mode="reflect")
    left, right = padded[:, :-2], padded[:, 2:]
    cleaned = np.clip(pixels, np.minimum(left, right), np.maximum(left, right))
    top = cleaned.max(axis=1)
    lit = cleaned >= (dark + fraction * (top - dark))[:, None]
    count, width = lit.sum(axis=1), pixels.shape[1]
    first, last = lit.argmax(axis=1), width - 1 - lit[:, ::-1].argmax(axis=1)

    peak = np.full(len(pixels), Peak.GOOD, np.int8)
    if full_scale is None:
        peak[np.sum(pixels == pixels.max(), axis=1) >= _FLAT_TOP_PX] = Peak.SATURATED
    else:
        peak[top >= full_scale] = Peak.SATURATED
    peak[(first == 0) | (last == width - 1)] = Peak.AT_EDGE
    peak[last - first + 1 - count > _WIDEST_DIP_PX] = Peak.SEVERAL
    peak[top <= floor] = Peak.MISSING
    position = np.where(peak <= Peak.SATURATED, lit @ np.arange(width) / count, np.nan)
    return Spots(position, top, peak)
