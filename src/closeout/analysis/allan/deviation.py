"""The overlapping Allan deviation, as NIST SP 1065 defines it."""

from collections.abc import Sequence

import numpy as np

from closeout.analysis.arrays import Array
from closeout.analysis.errors import AnalysisError

# Blocks that stay in the processor's cache are several times quicker than whole arrays.
_BLOCK = 2**14


def octaves(samples: int) -> list[int]:
    """Return the averaging factors 1, 2, 4 and so on, up to a quarter of the record."""
    return [2**power for power in range((samples // 4).bit_length())]


def overlapping_deviation(rates: Array, factors: Sequence[int]) -> Array:
    """Return the deviation of evenly spaced readings, averaged in each of `factors` samples."""
    rates = np.asarray(rates, float)
    if rates.ndim != 1 or not all(1 <= factor <= len(rates) // 2 for factor in factors):
        raise AnalysisError("an Allan deviation needs one series, twice as long as each average")
    # Without its mean, the running sum stays small and keeps its digits.
    sums = np.zeros(len(rates) + 1)
    np.subtract(rates, rates.mean(), out=sums[1:])
    np.cumsum(sums, out=sums)
    if not np.isfinite(sums[-1]):
        raise AnalysisError("an Allan deviation needs a finite reading at every sample")
    return np.sqrt([_variance(sums, factor) for factor in factors])


def _variance(sums: Array, factor: int) -> float:
    count = len(sums) - 2 * factor
    early, middle, late = sums[:count], sums[factor:-factor], sums[2 * factor :]
    total = 0.0
    for start in range(0, count, _BLOCK):
        block = slice(start, start + _BLOCK)
        change = late[block] - middle[block]
        change -= middle[block]
        change += early[block]
        total += float(np.einsum("i,i", change, change))
    return total / (2 * factor**2 * count)
